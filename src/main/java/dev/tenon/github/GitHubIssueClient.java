package dev.tenon.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.git.Repository;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.StopException;
import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads and changes the issues, labels and issue dependencies of one repository. */
public final class GitHubIssueClient {
  private final GitHubRestClient rest;
  private final GitHubRepositoryAddress asked;
  private final GitHubRepositoryAddress address;
  private final Json repositoryInfo;
  private @Nullable String user;

  private GitHubIssueClient(GitHubRestClient rest, GitHubRepositoryAddress asked) {
    this.rest = rest;
    this.asked = asked;
    GitHubApiResponse response = rest.get("/repos/" + asked.path());
    if (response.status() == 404) {
      throw new InputException(
          ErrorCode.NO_REPOSITORY,
          asked
              + " does not exist, or is private and "
              + (rest.hasToken() ? "the token has no access to it" : "there is no token"),
          "name the right one with --repo OWNER/NAME, or " + rest.loginRemedy());
    }
    this.repositoryInfo = rest.parseObject(response, "show " + asked.path());
    String name = repositoryInfo.string("full_name");
    this.address =
        name.matches(GitHubRepositoryAddress.PATH)
            ? new GitHubRepositoryAddress(asked.host(), name)
            : asked;
  }

  /**
   * Opens the repository that {@code typed} names. If that is null, the environment or a git remote
   * decides.
   *
   * @param writes whether to require a token and a repository that is not archived
   */
  public static GitHubIssueClient open(
      EnvironmentVariables environment,
      Optional<Repository> checkout,
      @Nullable String typed,
      boolean writes,
      InterruptFlag interruption,
      Consumer<String> notes) {
    GitHubIssueClient issueApi = connect(environment, checkout, typed, writes, interruption, notes);
    if (issueApi.repositoryInfo.has("has_issues") && !issueApi.repositoryInfo.flag("has_issues")) {
      throw new InputException(
          ErrorCode.ISSUES_DISABLED,
          issueApi.address + " has issues turned off, which is the default for a new fork",
          "turn them on in its settings, or name another repository with --repo OWNER/NAME");
    }
    return issueApi;
  }

  /** Opens the repository even if it has issues turned off. */
  static GitHubIssueClient connect(
      EnvironmentVariables environment,
      Optional<Repository> checkout,
      @Nullable String typed,
      boolean writes,
      InterruptFlag interruption,
      Consumer<String> notes) {
    var locator = new GitHubRepositoryResolver(environment, checkout);
    GitHubRepositoryAddress address = locator.repository(typed);
    GitHubServerAddress host = GitHubServerAddress.named(environment, address.host());
    boolean chosen =
        locator.isNamedByEnvironment(host.name())
            || (typed != null && GitHubRepositoryResolver.parseWithHost(typed).isPresent());
    GitHubTokenFinder.Token token = GitHubTokenFinder.find(environment, host, chosen).orElse(null);
    if (token == null && writes) {
      throw new StopException(
          ErrorCode.LOGIN, "There is no token for " + address, GitHubTokenFinder.remedy(host));
    }
    var issueApi =
        new GitHubIssueClient(
            new GitHubRestClient(environment, host, token, interruption, notes), address);
    if (writes && issueApi.repositoryInfo.flag("archived")) {
      throw new InputException(
          ErrorCode.ARCHIVED,
          issueApi.address + " is archived, so it does not accept issues or pull requests",
          "name another repository with --repo OWNER/NAME");
    }
    return issueApi;
  }

  /** Returns the repository's current address, which changes if it is renamed or transferred. */
  public GitHubRepositoryAddress address() {
    return address;
  }

  /** Returns the address that was requested, if the repository has moved from there. */
  public Optional<GitHubRepositoryAddress> movedFrom() {
    return asked.isSame(address) ? Optional.empty() : Optional.of(asked);
  }

  public boolean contains(IssueRef ref) {
    return ref.matches(address) || ref.matches(asked);
  }

  public boolean isPublic() {
    return !repositoryInfo.flag("private");
  }

  /** Opens the repository that this one was forked from, with the same token. */
  Optional<GitHubIssueClient> parent() {
    return Optional.of(repositoryInfo.object("parent").string("full_name"))
        .filter(name -> name.matches(GitHubRepositoryAddress.PATH))
        .map(
            name -> new GitHubIssueClient(rest, new GitHubRepositoryAddress(address.host(), name)));
  }

  public boolean isTemplate() {
    return repositoryInfo.flag("is_template");
  }

  /**
   * Whether the token may set labels. GitHub silently drops the labels of a user who has no push
   * access. The repository's {@code permissions} describe a user's role and say nothing about an
   * app, which may label any issue that it may write.
   */
  public boolean mayLabel() {
    return rest.hasInstallationToken()
        || !repositoryInfo.has("permissions")
        || repositoryInfo.object("permissions").flag("push");
  }

  /** Whether the token's user created the issue. An app's token has no user. */
  public boolean isByTokenUser(GitHubIssue issue) {
    if (user == null) {
      user =
          rest.hasToken()
              ? Json.parse(rest.get("/user").body()).orElseGet(Json::new).string("login")
              : "";
    }
    return !user.isEmpty() && user.equalsIgnoreCase(issue.author());
  }

  /**
   * Returns all issues. They are listed oldest first, so that a new issue does not shift the pages.
   */
  public List<GitHubIssue> issues() {
    GitHubApiResponse first = rest.firstPage(path("issues?state=all&sort=created&direction=asc"));
    return rest.readAllPages(first, "list issues", GitHubIssue::of).stream()
        .filter(issue -> !issue.isPullRequest())
        .toList();
  }

  /**
   * Fetches an issue. Returns empty if it was deleted, was transferred to another repository, or is
   * a pull request.
   */
  public Optional<GitHubIssue> issue(long number) {
    GitHubApiResponse response = rest.get(path("issues/" + number));
    if (response.status() == 404 || response.status() == 410) {
      return Optional.empty();
    }
    return Optional.of(GitHubIssue.of(rest.parseObject(response, "show #" + number)))
        .filter(issue -> IssueRef.parse(issue.url()).filter(this::contains).isPresent());
  }

  public GitHubIssue create(String title, String body, List<String> labels) {
    Json fields = new Json().put("title", title).put("body", body).put("labels", labels);
    return GitHubIssue.of(
        rest.parseObject(rest.call("POST", path("issues"), fields), "file `" + title + "`"));
  }

  /** Updates the fields whose arguments are not null. */
  public GitHubIssue update(
      GitHubIssue issue,
      @Nullable String title,
      @Nullable String body,
      GitHubIssue.@Nullable State state) {
    Json fields = new Json().put("title", title).put("body", body);
    if (state != null) {
      fields
          .put("state", state == GitHubIssue.State.OPEN ? "open" : "closed")
          .put(
              "state_reason",
              switch (state) {
                case OPEN -> "reopened";
                case COMPLETED -> "completed";
                case NOT_PLANNED -> "not_planned";
              });
    }
    return GitHubIssue.of(
        rest.parseObject(rest.call("PATCH", path(issue, ""), fields), "change #" + issue.number()));
  }

  public List<String> labels() {
    return rest.readAllPages(
        rest.firstPage(path("labels")), "list labels", label -> label.string("name"));
  }

  /**
   * Creates a label, and ignores a refusal. Someone else may have just created the label, and an
   * issue can be filed without it.
   */
  public void createLabel(String name, String colour) {
    rest.call("POST", path("labels"), new Json().put("name", name).put("color", colour));
  }

  /**
   * Adds and removes single labels, because setting the whole list would undo other people's edits.
   */
  public void relabel(GitHubIssue issue, List<String> added, List<String> removed) {
    String action = "label #" + issue.number();
    if (!added.isEmpty()) {
      rest.requireSuccess(
          rest.call("POST", path(issue, "/labels"), new Json().put("labels", added)), action);
    }
    for (String label : removed) {
      remove(path(issue, "/labels/" + URLEncoder.encode(label, UTF_8).replace("+", "%20")), action);
    }
  }

  /**
   * Returns the issues that block this one, or empty if the server does not support dependencies.
   */
  public Optional<List<GitHubIssue>> blockers(GitHubIssue issue) {
    GitHubApiResponse first = rest.firstPage(path(issue, "/dependencies/blocked_by"));
    return first.status() == 404 || first.status() == 410 || first.status() == 403
        ? Optional.empty()
        : Optional.of(
            rest.readAllPages(first, "list what blocks #" + issue.number(), GitHubIssue::of));
  }

  /** Marks the issue as blocked by another. Returns GitHub's reason if it refuses. */
  public Optional<String> addBlocker(GitHubIssue issue, GitHubIssue blocker) {
    GitHubApiResponse response =
        rest.call(
            "POST",
            path(issue, "/dependencies/blocked_by"),
            new Json().put("issue_id", blocker.id()));
    return response.ok() ? Optional.empty() : Optional.of(response.explanation());
  }

  public void removeBlocker(GitHubIssue issue, GitHubIssue blocker) {
    remove(path(issue, "/dependencies/blocked_by/" + blocker.id()), "unlink #" + issue.number());
  }

  private void remove(String path, String action) {
    GitHubApiResponse response = rest.call("DELETE", path, null);
    if (response.status() != 404) {
      rest.requireSuccess(response, action);
    }
  }

  GitHubRestClient rest() {
    return rest;
  }

  String path(String below) {
    return "/repos/" + address.path() + "/" + below;
  }

  private String path(GitHubIssue issue, String below) {
    return path("issues/" + issue.number() + below);
  }
}
