package dev.tenon.run.team;

import dev.tenon.git.Git;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The user's identity, as git knows it.
 *
 * @param aliases other names that plans use for the user, from the git setting {@code tenon.owner}
 */
public record GitIdentity(String name, String email, List<String> aliases) {
  private static final Set<String> NOBODY =
      Set.of("", "-", "–", "—", "?", "none", "nobody", "n/a", "tbd", "unassigned", "anyone");

  public static GitIdentity of(Project project) {
    var settings = new HashMap<String, String>();
    var aliases = new ArrayList<String>();
    for (String entry :
        Git.from(project.environment(), project.root())
            .tryRun("config", "-z", "--get-regexp", "^(user\\.(name|email)|tenon\\.owner)$")
            .fields()) {
      String[] pair = entry.split("\n", 2);
      String value = pair.length < 2 ? "" : pair[1];
      if (pair[0].equals("tenon.owner")) {
        aliases.add(value);
      } else {
        settings.put(pair[0], value);
      }
    }
    return new GitIdentity(
        Strings.oneLine(
            project
                .environment()
                .get("GIT_AUTHOR_NAME")
                .orElse(settings.getOrDefault("user.name", ""))),
        Strings.oneLine(
            project
                .environment()
                .get("GIT_AUTHOR_EMAIL")
                .orElse(settings.getOrDefault("user.email", ""))),
        aliases);
  }

  public GitIdentity requireKnown() {
    if (name.isEmpty() && email.isEmpty()) {
      throw new InputException(
          ErrorCode.NO_IDENTITY,
          "git does not know who you are, so no task can be assigned to you",
          "run `git config user.name \"Your Name\"` and `git config user.email you@example.com`");
    }
    return this;
  }

  /** Returns the text that a claim writes into a task's {@code owner} field. */
  public String ownerName() {
    return name.isEmpty() || isNobody(name) ? email : name;
  }

  /** Whether an {@code owner} is only a placeholder. */
  public static boolean isNobody(String owner) {
    return NOBODY.contains(normalize(owner));
  }

  /** Whether an {@code owner} names the user, alone or among others. */
  public boolean isNamedIn(String owner) {
    return matches(owner) || people(owner).anyMatch(this::matches);
  }

  /**
   * Removes the user from an {@code owner} value. The result is "" if the value names nobody else.
   */
  public String removeFrom(String owner) {
    return matches(owner)
        ? ""
        : String.join(", ", people(owner).filter(one -> !matches(one)).toList());
  }

  /**
   * Whether a name and email address are the user's. Two people may have the same name, so the
   * addresses are compared if both are known.
   */
  boolean matches(String otherName, String otherEmail) {
    return (otherEmail.isEmpty() || email.isEmpty())
        ? matches(otherName)
        : Stream.concat(Stream.of(email), aliases.stream()).anyMatch(otherEmail::equalsIgnoreCase);
  }

  private boolean matches(String person) {
    int open = person.indexOf('<');
    if (open >= 0 && person.indexOf('>') == person.length() - 1 && !email.isEmpty()) {
      return matches(person.substring(0, open), person.substring(open + 1, person.length() - 1));
    }
    // GitHub's private addresses are NUMBER+HANDLE@users.noreply.github.com.
    String handle = email.replaceFirst("^\\d+\\+", "").replaceFirst("@.*", "");
    return !isNobody(person)
        && Stream.concat(Stream.of(name, email, handle), aliases.stream())
            .map(GitIdentity::normalize)
            .anyMatch(normalize(person)::equals);
  }

  private static Stream<String> people(String owner) {
    return Stream.of(owner.split("[,;]")).map(String::strip).filter(one -> !one.isEmpty());
  }

  private static String normalize(String person) {
    return person.strip().replaceFirst("^@", "").toLowerCase(Locale.ROOT);
  }
}
