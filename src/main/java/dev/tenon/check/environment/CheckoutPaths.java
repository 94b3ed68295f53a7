package dev.tenon.check.environment;

import dev.tenon.system.FileOperations;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Translates paths in the user's checkouts to the same paths in one worktree.
 *
 * @param checkouts the real paths of the repository's checkouts
 * @param shared the folders in them that hold tools or caches, and none of the project's code
 */
record CheckoutPaths(List<Path> checkouts, List<Path> shared, Path worktree) {
  private static final String REST = "(?:[/\\\\][^\\s:;,\"'`()]*)?(?![^\\s:;,\"'`()&|])";
  // A path starts a word or follows an option such as `-I`. In `http://app`, `/app` is none.
  private static final String START = "(?:(?<![\\w.~}-])(?<!:/)|(?<=(?:^|\\s)-[A-Za-z]))";

  /** The worktree's counterpart, if the path leads into a checkout, through links or not. */
  Optional<Path> counterpart(Path path) {
    Path real = FileOperations.real(path);
    if (real.startsWith(worktree) || shared.stream().anyMatch(real::startsWith)) {
      return Optional.empty();
    }
    return checkouts.stream()
        .filter(real::startsWith)
        .max(Comparator.comparing(Path::getNameCount))
        .map(checkout -> worktree.resolve(checkout.relativize(real)));
  }

  /** The same translation, but with none of these folders left where it is. */
  CheckoutPaths notSharing(List<Path> folders) {
    return new CheckoutPaths(
        checkouts, shared.stream().filter(folder -> !folders.contains(folder)).toList(), worktree);
  }

  /** A variable's value, which may be a path, a list of paths or a text that holds some. */
  String inValue(String value) {
    return entries(value)
        .map(
            entry ->
                absolute(entry)
                    .filter(Files::exists)
                    .map(path -> counterpart(path).map(Path::toString).orElse(entry))
                    .orElseGet(() -> inText(entry)))
        .collect(Collectors.joining(File.pathSeparator));
  }

  String inText(String text) {
    if (!text.contains("/") && !text.contains(File.separator)) {
      return text;
    }
    return mentions()
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    absolute(found.group())
                        .flatMap(this::counterpart)
                        .map(path -> path + (found.group().endsWith("/") ? "/" : ""))
                        .orElse(found.group())));
  }

  /** The paths in a checkout that a text spells out. */
  Stream<Path> namedIn(String text) {
    return mentions()
        .matcher(text)
        .results()
        .flatMap(found -> absolute(found.group()).stream())
        .filter(path -> counterpart(path).isPresent());
  }

  static Stream<String> entries(String value) {
    return Stream.of(value.split(File.pathSeparator, -1));
  }

  static Optional<Path> absolute(String text) {
    return FileOperations.named(Path.of(""), text).filter(Path::isAbsolute);
  }

  // Any other absolute path may lead into a checkout through a link, as /tmp does on macOS.
  private Pattern mentions() {
    return Pattern.compile(
        checkouts.stream()
            .map(Path::toString)
            .sorted(Comparator.reverseOrder())
            .map(Pattern::quote)
            .collect(Collectors.joining("|", START + "(?:", "|/[\\w.-]+)" + REST)));
  }
}
