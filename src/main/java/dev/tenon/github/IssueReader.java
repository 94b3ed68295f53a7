package dev.tenon.github;

import dev.tenon.git.Repository;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Fetches an issue and its comments as a Markdown document that Tenon can plan from. */
public final class IssueReader {
  /** An issue as Markdown. {@code name} has the form {@code owner/name#42}. */
  public record Document(String name, String markdown) {}

  private IssueReader() {}

  /**
   * Fetches the issue that the argument names. The argument must be {@code #N}, {@code
   * owner/name#N}, or the URL of an issue on github.com or on a host that the environment or a
   * remote names. Otherwise the result is empty, and no host is contacted.
   */
  public static Optional<Document> read(
      EnvironmentVariables environment,
      Optional<Repository> checkout,
      String argument,
      InterruptFlag interruption,
      Consumer<String> notes) {
    var locator = new GitHubRepositoryResolver(environment, checkout);
    return IssueRef.parse(argument)
        .filter(ref -> ref.host() == null || locator.isKnown(ref.host()))
        .map(ref -> fetch(environment, locator, ref, interruption, notes));
  }

  private static Document fetch(
      EnvironmentVariables environment,
      GitHubRepositoryResolver locator,
      IssueRef ref,
      InterruptFlag interruption,
      Consumer<String> notes) {
    GitHubRepositoryAddress address =
        ref.path() == null
            ? locator.repository(null)
            : new GitHubRepositoryAddress(
                ref.host() == null ? locator.defaultHost() : ref.host(), ref.path());
    GitHubServerAddress host = GitHubServerAddress.named(environment, address.host());
    GitHubTokenFinder.Token token =
        GitHubTokenFinder.find(environment, host, locator.isNamedByEnvironment(host.name()))
            .orElse(null);
    var rest = new GitHubRestClient(environment, host, token, interruption, notes);
    String name = address.path() + "#" + ref.number();

    GitHubApiResponse response = rest.get(path(address.path(), ref.number()));
    if (response.status() == 404 || response.status() == 410) {
      throw new InputException(
          ErrorCode.NO_ISSUE,
          host.name() + " shows no issue " + name + " (" + response.explanation() + ")",
          "check the number; if the repository is private, " + rest.loginRemedy());
    }
    Json json = rest.parseObject(response, "show " + name);
    GitHubIssue issue = GitHubIssue.of(json);
    List<String> comments = List.of();
    if (!json.has("comments") || json.number("comments") > 0) {
      // Use the issue's current address, because it may have been transferred to
      // another repository.
      String now = IssueRef.parse(issue.url()).map(IssueRef::path).orElse(address.path());
      comments =
          rest.readAllPages(
              rest.firstPage(path(now, issue.number()) + "/comments"),
              "list the comments of " + name,
              IssueReader::comment);
    }
    return new Document(name, markdown(issue, comments));
  }

  private static String path(String repository, long number) {
    return "/repos/" + repository + "/issues/" + number;
  }

  private static String markdown(GitHubIssue issue, List<String> comments) {
    var text = new StringBuilder("# " + Strings.oneLine(plain(issue.title())) + "\n\n");
    if (!issue.body().isBlank()) {
      text.append(plain(issue.body())).append("\n\n");
    }
    if (!issue.labels().isEmpty()) {
      text.append("Labels: ").append(String.join(", ", issue.labels())).append("\n\n");
    }
    if (!comments.isEmpty()) {
      text.append("## Comments\n\n");
      comments.forEach(comment -> text.append(comment).append("\n\n"));
    }
    return text.toString().stripTrailing() + "\n";
  }

  // The comment is quoted, so that it cannot pose as the issue's text or as
  // someone else's comment.
  private static String comment(Json json) {
    String author = json.object("user").string("login");
    return (author.isEmpty() ? "Someone" : author)
        + " wrote:\n\n> "
        + plain(json.string("body")).replace("\n", "\n> ");
  }

  /**
   * Removes what Tenon adds when it pushes an issue: its markers, and the zero-width spaces that
   * stop GitHub from interpreting the text.
   */
  private static String plain(String text) {
    return text.replaceAll("\\r\\n?", "\n")
        .replaceAll("(?m)^<!-- /?tenon\\b.*-->$", "")
        .replace("\u200B", "")
        .strip();
  }
}
