package dev.tenon.github;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The address of a GitHub repository.
 *
 * @param path {@code owner/name}
 */
public record GitHubRepositoryAddress(String host, String path) {
  private static final String LABEL = "[A-Za-z0-9](?:[A-Za-z0-9-]*[A-Za-z0-9])?";
  static final String HOST =
      "(?:(?:" + LABEL + "\\.)*(?!\\d)" + LABEL + "|\\d{1,3}(?:\\.\\d{1,3}){3})";
  static final String PORT = "(?::\\d{1,5})?";
  static final String PATH = "[\\w-]+/(?!\\.\\.?(?![\\w.-]))[\\w.-]+?";

  private static final String TAIL = "(" + PATH + ")(?:\\.git)?/?";
  private static final Pattern WEB =
      Pattern.compile("https?://(?:[^/]*@)?(" + HOST + PORT + ")/" + TAIL);
  // An SSH port is dropped, because the API does not use it.
  private static final Pattern SSH =
      Pattern.compile("(?:ssh|git|git\\+ssh)://(?:[^/]*@)?(" + HOST + ")" + PORT + "/" + TAIL);
  private static final Pattern SCP = Pattern.compile("(?:[^/]*@)?(" + HOST + "):/?" + TAIL);

  /**
   * Parses a remote's URL. Returns empty for a local path, and for any URL whose path does not have
   * the form {@code owner/name}.
   */
  static Optional<GitHubRepositoryAddress> ofRemote(String url) {
    for (Pattern form : new Pattern[] {WEB, SSH, SCP}) {
      Matcher found = form.matcher(url);
      if (found.matches()) {
        return Optional.of(
            new GitHubRepositoryAddress(
                GitHubServerAddress.canonical(found.group(1)), found.group(2)));
      }
    }
    return Optional.empty();
  }

  public boolean isSame(GitHubRepositoryAddress other) {
    return toString().equalsIgnoreCase(other.toString());
  }

  public String issueUrl(long number) {
    return "https://" + this + "/issues/" + number;
  }

  @Override
  public String toString() {
    return host + "/" + path;
  }
}
