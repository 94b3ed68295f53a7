package dev.tenon.github;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A reference to an issue: {@code #42}, {@code owner/name#42} or the issue's URL. */
public record IssueRef(@Nullable String host, @Nullable String path, long number) {
  private static final String NUMBER = "([1-9]\\d{0,9})";
  private static final Pattern SHORT =
      Pattern.compile("(" + GitHubRepositoryAddress.PATH + ")?#" + NUMBER);
  private static final Pattern URL =
      Pattern.compile(
          "https?://(%s%s)/(%s)/issues/%s/?(?:[?#]\\S*)?"
              .formatted(
                  GitHubRepositoryAddress.HOST,
                  GitHubRepositoryAddress.PORT,
                  GitHubRepositoryAddress.PATH,
                  NUMBER));

  public static Optional<IssueRef> parse(String text) {
    Matcher url = URL.matcher(text);
    if (url.matches()) {
      return Optional.of(
          new IssueRef(
              GitHubServerAddress.canonical(url.group(1)),
              url.group(2),
              Long.parseLong(url.group(3))));
    }
    Matcher brief = SHORT.matcher(text);
    return brief.matches()
        ? Optional.of(new IssueRef(null, brief.group(1), Long.parseLong(brief.group(2))))
        : Optional.empty();
  }

  /** Parses a plan's {@code issue} field, which may be a bare number and may end in a remark. */
  public static Optional<IssueRef> parseField(String written) {
    String name = written.strip().split("\\s", 2)[0];
    return parse(name.matches("\\d+") ? "#" + name : name);
  }

  /** Whether the reference names this repository, or names no repository at all. */
  public boolean matches(GitHubRepositoryAddress repository) {
    return (host == null || host.equals(repository.host()))
        && (path == null || path.equalsIgnoreCase(repository.path()));
  }
}
