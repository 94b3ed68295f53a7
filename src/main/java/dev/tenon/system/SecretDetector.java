package dev.tenon.system;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Decides whether an environment variable holds a secret, from its name and the form of its value.
 */
final class SecretDetector {
  // Names are matched word by word: KEYCLOAK and TOKENIZER do not match, but PGPASSWORD does.
  private static final Pattern SECRET_WORD =
      Pattern.compile(
          "_(?:(?!(?:MON|TUR|HOC|DON|HOT)KEYS?_)[A-Z]*KEY(?:S|STORE|FILE|PAIR)?"
              + "|[A-Z]*TOKENS?|PASS|[A-Z]+_PWD"
              + "|[A-Z]*(?:SECRET(?!AR)|PASSWORD|PASSWD|PASSPHRASE|CREDENTIAL)[A-Z]*)_");
  private static final Pattern NEVER_SECRET =
      Pattern.compile("^_(?:GIT_CONFIG_KEY|NEXT_PUBLIC|EXPO_PUBLIC)_|_(?:PUBLIC|PUBLISHABLE)_KEY_");
  // A variable with such a name usually describes a secret, or holds a lookup key, not a secret.
  private static final Pattern DESCRIPTIVE =
      Pattern.compile(
          "_(?:URL|URI|ENDPOINT|HOST|DOMAIN|PATH|FILE|DIR|NAME|ID|ALIAS|TYPE|FORMAT|MODE|ALG|ALGORITHM"
              + "|HEADER|PREFIX|ISSUER|AUDIENCE|SCOPES?|REGION|PROVIDER|BACKEND|STORE|HELPER|COMMAND"
              + "|VERSION|TTL|TIMEOUT|LIFETIME|EXPIRY|EXPIRES_IN|EXPIRES_AT|EXPIRATION|LENGTH|SIZE|LIMIT)_$"
              + "|_(?:CACHE|PROJECT|PARTITION|SORT|ROUTING|OBJECT|ISSUE)_KEY_|KEY(?:STORE|FILE|PAIR)_$");

  // These values also occur in ordinary text, so they are not hidden: a short word such as
  // "postgres", a number, or the path of a key file.
  private static final Pattern ORDINARY =
      Pattern.compile(
          "[a-zA-Z]{0,15}|\\d{0,11}|(?:/[\\w.-]+/|~/|\\.\\.?/)[\\w./-]*|[A-Za-z]:\\\\.*"
              + "|[\\w./-]+\\.(?:json|pem|key|pub|p12|pfx|jks|crt|ya?ml)");
  private static final Pattern URL = Pattern.compile("(?i)[a-z][a-z0-9+.:-]*://\\S*");
  private static final Pattern URL_PASSWORD =
      Pattern.compile("://[^\\s/:@]*:([^\\s/@]+)@|(?i)[?&;](?:password|token|key)=([^\\s&;]+)");
  // Matches generated values: a long run of letters and digits that is not a word, or a UUID.
  private static final Pattern GENERATED =
      Pattern.compile(
          "(?<![A-Za-z0-9])(?=[A-Za-z]*(?:\\d|[A-Z]{4}))[A-Za-z0-9]{16}"
              + "|^\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}$");
  private static final Pattern JSON_MEMBER = Pattern.compile("\"([^\"]+)\": *\"(.*)\",?");
  private static final Pattern PEM_BOUNDARY = Pattern.compile("-----[A-Z0-9 ]+-----");
  private static final int SHORTEST = 8;

  private SecretDetector() {}

  /** The parts of a variable's value that must be kept secret. Most variables have none. */
  static List<String> secretsIn(String name, String value) {
    if (!hasSecretName(name)) {
      return value.contains("://")
          ? urlAndPasswords(value.strip(), GENERATED.asPredicate())
          : List.of();
    }
    boolean descriptive = DESCRIPTIVE.matcher(words(name)).find();
    return value
        .lines()
        .map(String::strip)
        .flatMap(line -> secretsInLine(line, descriptive).stream())
        .toList();
  }

  static boolean hasSecretName(String name) {
    String words = words(name);
    return SECRET_WORD.matcher(words).find() && !NEVER_SECRET.matcher(words).find();
  }

  private static List<String> secretsInLine(String line, boolean descriptive) {
    Matcher member = JSON_MEMBER.matcher(line);
    if (member.matches()) {
      return hasSecretName(member.group(1)) || !GENERATED.matcher(member.group(2)).find()
          ? secretsIn(member.group(1), member.group(2))
          : List.of(member.group(2));
    }
    List<String> passwords = urlAndPasswords(line, SecretDetector::isDistinctive);
    if (!passwords.isEmpty()) {
      return passwords;
    }
    boolean secret =
        isDistinctive(line)
            && !PEM_BOUNDARY.matcher(line).matches()
            && (!(descriptive || URL.matcher(line).matches()) || GENERATED.matcher(line).find());
    return secret ? List.of(line) : List.of();
  }

  /** Returns the URL and those of its passwords that pass the filter, or nothing if none passes. */
  private static List<String> urlAndPasswords(String address, Predicate<String> isSecret) {
    List<String> passwords =
        URL_PASSWORD
            .matcher(address)
            .results()
            .map(found -> found.group(found.group(1) == null ? 2 : 1))
            .filter(isSecret)
            .toList();
    return passwords.isEmpty()
        ? passwords
        : Stream.concat(Stream.of(address), passwords.stream()).toList();
  }

  private static boolean isDistinctive(String value) {
    return value.length() >= SHORTEST && !ORDINARY.matcher(value).matches();
  }

  /** The name in capitals, with an underscore before and after each word. */
  private static String words(String name) {
    var words = new StringBuilder("_");
    char previous = '_';
    for (int at = 0; at < name.length(); at++) {
      char letter = name.charAt(at);
      if (Character.isLetter(letter)) {
        boolean camelCase = Character.isLowerCase(previous) && Character.isUpperCase(letter);
        words.append(camelCase ? "_" : "").append(letter);
      } else if (Character.isLetter(previous)) {
        words.append('_');
      }
      previous = letter;
    }
    return words
        .append(Character.isLetter(previous) ? "_" : "")
        .toString()
        .toUpperCase(Locale.ROOT);
  }
}
