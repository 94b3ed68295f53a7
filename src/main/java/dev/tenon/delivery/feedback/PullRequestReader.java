package dev.tenon.delivery.feedback;

import dev.tenon.git.GitRemote;
import dev.tenon.git.Repository;
import dev.tenon.github.GitHubCheckClient;
import dev.tenon.github.GitHubCheckClient.Check;
import dev.tenon.github.GitHubPullRequestClient;
import dev.tenon.github.GitHubPullRequestClient.PullRequest;
import dev.tenon.github.GitHubReviewClient;
import dev.tenon.github.GitHubReviewClient.Comment;
import dev.tenon.github.GitHubReviewClient.ReviewThread;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StopException;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds the pull request of a feature's branch, and reads its comments and checks. It connects only
 * when it is first needed.
 */
final class PullRequestReader {
  /**
   * The clients for the repository that has the pull request, and the remote that has its branch.
   */
  record Connection(
      GitRemote remote,
      GitHubPullRequestClient pulls,
      String head,
      GitHubReviewClient reviews,
      GitHubCheckClient checks) {
    static Connection of(GitRemote remote, GitHubPullRequestClient pulls, String head) {
      return new Connection(
          remote,
          pulls,
          head,
          new GitHubReviewClient(pulls.repository()),
          new GitHubCheckClient(pulls.repository()));
    }
  }

  /**
   * An open pull request at one moment.
   *
   * @param tip the last commit of the branch on the remote. Only its checks are read, so a failure
   *     on an older commit does not count.
   */
  record Snapshot(
      Connection connection,
      PullRequest pull,
      String tip,
      List<ReviewThread> threads,
      List<Comment> changeRequests,
      List<Comment> conversation,
      List<Check> checks) {
    List<String> checkNames(GitHubCheckClient.State state) {
      return checks.stream().filter(check -> check.state() == state).map(Check::name).toList();
    }
  }

  private final FeedbackArguments arguments;
  private final WorkflowContext context;
  private final Repository repository;
  private final String branch;
  private @Nullable Connection connection;
  private @Nullable PullRequest pull;
  private @Nullable Snapshot snapshot;
  private boolean hasRead;
  private String note = "";

  PullRequestReader(FeedbackArguments arguments, WorkflowContext context) {
    this.arguments = arguments;
    this.context = context;
    this.repository = context.project().repository();
    this.branch = Repository.shortName(arguments.branch());
  }

  /** Returns what was last read. The result is empty if there is no open pull request. */
  Optional<Snapshot> latest() {
    return hasRead ? Optional.ofNullable(snapshot) : read();
  }

  /** Returns the pull request that was last found, even if it is closed. */
  Optional<PullRequest> pull() {
    return Optional.ofNullable(pull);
  }

  /** Tells the user what the last reading left out and why, or is "". */
  String note() {
    return note;
  }

  /** Reads the pull request again. */
  Optional<Snapshot> read() {
    hasRead = true;
    note = "";
    snapshot = connect().flatMap(this::read).orElse(null);
    return Optional.ofNullable(snapshot);
  }

  private Optional<Snapshot> read(Connection asked) {
    Connection github = asked;
    Optional<PullRequest> found = github.pulls.findByHead(github.head);
    if (found.isEmpty() && arguments.repository() == null) {
      // The pull request of a fork's branch is usually in the repository that was forked.
      github =
          asked
              .pulls
              .parent()
              .map(parent -> Connection.of(asked.remote, parent, asked.head))
              .orElse(asked);
      found = github.equals(asked) ? found : github.pulls.findByHead(github.head);
    }
    connection = found.isPresent() ? github : asked;
    pull = found.orElse(null);
    if (pull == null || !pull.open()) {
      note =
          pull == null
              ? branch + " has no pull request in " + asked.pulls.repository().address() + "."
              : "Pull request #"
                  + pull.number()
                  + " is "
                  + (pull.merged().isEmpty() ? "closed" : "merged")
                  + ", so Tenon reads nothing from it and pushes nothing.";
      return Optional.empty();
    }
    GitRemote remote = github.remote;
    String tip =
        remote
            .fetch(repository, branch)
            .orElseThrow(
                () ->
                    new InputException(
                        ErrorCode.NO_BRANCH,
                        remote
                            + " has no branch "
                            + branch
                            + ", although it has an open pull request",
                        "name the remote that has it with `git config branch."
                            + branch
                            + ".pushRemote NAME`"));
    long number = pull.number();
    List<Comment> changeRequests = github.reviews.changeRequests(number);
    return Optional.of(
        new Snapshot(
            github,
            pull,
            tip,
            github.reviews.unresolvedThreads(number),
            changeRequests,
            changeRequests.isEmpty() ? List.of() : github.reviews.conversation(number),
            checks(github, tip)));
  }

  private List<Check> checks(Connection github, String tip) {
    try {
      return github.checks.checks(tip);
    } catch (StopException refused) {
      if (refused.code() != ErrorCode.FORBIDDEN) {
        throw refused;
      }
      if (arguments.watch() != null) {
        throw new StopException(
            ErrorCode.FORBIDDEN,
            String.valueOf(refused.getMessage()),
            "use a token that may read checks, commit statuses and Actions, or leave out --watch");
      }
      note = "The checks were not read: " + refused.getMessage() + ".";
      return List.of();
    }
  }

  /** Connects, unless there is no GitHub remote or no token. The board's comments need neither. */
  private Optional<Connection> connect() {
    if (connection != null || arguments.local()) {
      return Optional.ofNullable(connection);
    }
    boolean required = arguments.watch() != null || arguments.repository() != null;
    GitRemote remote;
    try {
      remote = GitRemote.forBranch(repository, branch);
      var unused =
          GitHubPullRequestClient.locate(
              context.project().environment(), repository, arguments.repository());
    } catch (InputException missing) {
      if (required
          || (missing.code() != ErrorCode.NO_REMOTE && missing.code() != ErrorCode.NO_REPOSITORY)) {
        throw missing;
      }
      return Optional.empty();
    }
    try {
      var pulls =
          new GitHubPullRequestClient(
              context.project().environment(),
              repository,
              arguments.repository(),
              context.interruption(),
              context.listener()::note);
      return Optional.of(Connection.of(remote, pulls, pulls.qualifiedBranch(remote.url(), branch)));
    } catch (StopException stop) {
      if (required) {
        throw stop;
      }
      if (stop.code() != ErrorCode.LOGIN) {
        throw new StopException(
            stop.code(),
            String.valueOf(stop.getMessage()),
            stop.remedy() + ". With --local, Tenon reads only the board's comments");
      }
      note = "No pull request was read. " + stop.getMessage() + ": " + stop.remedy() + ".";
      return Optional.empty();
    }
  }
}
