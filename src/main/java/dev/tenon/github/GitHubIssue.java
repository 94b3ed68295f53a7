package dev.tenon.github;

import dev.tenon.system.Json;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * An issue on GitHub.
 *
 * @param id the global id that the dependencies API uses, which differs from the issue's number
 * @param byInsider whether the author is an owner, member or collaborator, or an installed app
 */
public record GitHubIssue(
    long id,
    long number,
    String url,
    String title,
    String body,
    State state,
    boolean reopened,
    List<String> labels,
    String author,
    boolean byInsider,
    boolean isPullRequest) {
  private static final Set<String> INSIDERS = Set.of("OWNER", "MEMBER", "COLLABORATOR");

  /** A placeholder for an issue that a dry run would create. */
  public static final GitHubIssue DRY_RUN_PLACEHOLDER = of(new Json());

  /** Whether the issue is open, and otherwise why it was closed. */
  public enum State {
    OPEN,
    COMPLETED,
    NOT_PLANNED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  static GitHubIssue of(Json json) {
    String reason = json.string("state_reason");
    State closed =
        reason.equals("not_planned") || reason.equals("duplicate")
            ? State.NOT_PLANNED
            : State.COMPLETED;
    return new GitHubIssue(
        json.number("id"),
        json.number("number"),
        json.string("html_url"),
        json.string("title"),
        json.string("body"),
        json.string("state").equals("closed") ? closed : State.OPEN,
        reason.equals("reopened"),
        json.objects("labels").stream().map(label -> label.string("name")).toList(),
        json.object("user").string("login"),
        INSIDERS.contains(json.string("author_association"))
            || json.object("user").string("type").equals("Bot"),
        json.has("pull_request"));
  }

  /** Whether the issue has the label. GitHub ignores case in label names. */
  public boolean hasLabel(String name) {
    return labels.stream().anyMatch(name::equalsIgnoreCase);
  }
}
