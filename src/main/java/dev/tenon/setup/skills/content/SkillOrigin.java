package dev.tenon.setup.skills.content;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where skills come from.
 *
 * @param repository a git address, or "" for a folder on this machine
 * @param path the place in the repository, or the folder's absolute path
 * @param ref a branch, tag or commit, or "" for the default branch
 */
@StoredAs("Origin")
public record SkillOrigin(String repository, String path, String ref) {
  private static final String GITHUB = "https://github.com/";
  private static final String OWNER_AND_NAME = "(\\w[\\w.-]*/\\.?\\w[\\w.-]*?)(?:\\.git)?";
  private static final Pattern SHORT = Pattern.compile(OWNER_AND_NAME + "(?:/(.*))?");
  private static final Pattern PAGE =
      Pattern.compile(
          "https://(?:www\\.)?github\\.com/"
              + OWNER_AND_NAME
              + "(?:/(?:tree|blob)/([^/]+)(?:/(.*))?)?/?");
  private static final String HTTPS = "https://\\w[\\w.-]*(?::\\d+)?/[\\w.~%/-]+";
  private static final String OTHER =
      "(?:ssh://(?:\\w[\\w.-]*@)?\\w[\\w.:-]*/|\\w[\\w.-]*@\\w[\\w.-]*:|file:///)\\P{C}+";

  /** Parses the source that the user typed, together with {@code --path} and {@code --ref}. */
  public static SkillOrigin fromUserInput(Path directory, String source, String path, String ref) {
    Path local = FileOperations.tryResolve(directory, source).orElse(null);
    if (!source.isBlank() && local != null && Files.exists(local)) {
      if (!ref.isEmpty() || !path.isEmpty()) {
        throw new InputException(
            ErrorCode.USAGE,
            "--ref and --path are for a git repository, and " + source + " is read as a local path",
            "leave them out, or give "
                + SafeNames.shellQuote("file://" + FileOperations.realPath(local)));
      }
      return onDisk(local);
    }
    if (source.matches("(?is)https?://[^/]*@.*")) {
      throw new InputException(
          ErrorCode.BAD_SOURCE,
          "the address contains a login, which would be recorded with the skill",
          "remove the login from the address; git's credential helper can supply it");
    }
    if (source.matches("[./~].*")) {
      throw new InputException(
          ErrorCode.NOT_FOUND,
          source + " does not exist",
          "give a skill's folder, or an agent's file");
    }
    return fromRegistry(source, path, ref)
        .or(() -> source.matches(OTHER) ? ifValid(source, path, ref) : Optional.empty())
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.BAD_SOURCE,
                    Strings.list(
                            Stream.of(source, path, ref)
                                .filter(part -> !part.isEmpty())
                                .map(Strings::codeSpan)
                                .toList())
                        + " is not a valid source for a skill",
                    "give a name, OWNER/REPO[/PATH], an https or ssh address, or a folder; a path must stay inside its repository"));
  }

  public static SkillOrigin onDisk(Path path) {
    return new SkillOrigin("", FileOperations.realPath(path).toString(), "");
  }

  /**
   * Parses an origin that a registry names. Only https addresses are accepted, so a registry cannot
   * make Tenon use this machine's files or SSH keys.
   */
  public static Optional<SkillOrigin> fromRegistry(String source, String path, String ref) {
    Matcher page = PAGE.matcher(source);
    if (page.matches()) {
      return ifValid(
          GITHUB + page.group(1),
          joined(page.group(3), path),
          ref.isEmpty() ? requireNonNullElse(page.group(2), "") : ref);
    }
    Matcher brief = SHORT.matcher(source);
    if (brief.matches()) {
      return ifValid(GITHUB + brief.group(1), joined(brief.group(2), path), ref);
    }
    return source.matches(HTTPS) ? ifValid(source, path, ref) : Optional.empty();
  }

  private static String joined(@Nullable String first, String second) {
    return first == null ? second : first + "/" + second;
  }

  private static Optional<SkillOrigin> ifValid(String repository, String path, String ref) {
    String plain =
        Arrays.stream(path.split("/")).filter(step -> !step.matches("\\.?")).collect(joining("/"));
    return (plain.isEmpty() || SkillFileEntry.isSafe(plain))
            && ref.matches("(?:\\w[\\w./-]*)?")
            && plain.length() + repository.length() < 500
        ? Optional.of(new SkillOrigin(repository, plain, ref))
        : Optional.empty();
  }

  public boolean local() {
    return repository.isEmpty();
  }

  /** Returns {@code OWNER/REPO} for a GitHub repository, and the whole address for any other. */
  public String shortName() {
    return repository.startsWith(GITHUB) ? repository.substring(GITHUB.length()) : repository;
  }

  public String owner() {
    return shortName().replaceFirst("/[^/]*$", "").toLowerCase(Locale.ROOT);
  }

  /** Returns the repository and path in the form that messages show. */
  public String displayName() {
    return local() ? path : shortName() + (path.isEmpty() ? "" : "/" + path);
  }

  /** Returns the quoted arguments that name this origin in a shell command. */
  public String commandArguments() {
    return (local() || path.isEmpty() || repository.startsWith(GITHUB)
            ? SafeNames.shellQuote(displayName())
            : SafeNames.shellQuote(repository) + " --path=" + SafeNames.shellQuote(path))
        + (ref.isEmpty() ? "" : " --ref " + ref);
  }
}
