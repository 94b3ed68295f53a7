package dev.tenon.github;

import dev.tenon.system.Json;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * An issue as GitHub has it.
 *
 * @param id what dependencies name it by, which is not its number
 * @param byInsider whether its author belongs to the repository, or is an app installed on it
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

  /** Stands for an issue that a dry run would file. */
  public static final GitHubIssue UNFILED = of(new Json());

  /** Open, or how it was closed. */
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

  /** GitHub tells labels apart without regard to case. */
  public boolean hasLabel(String name) {
    return labels.stream().anyMatch(name::equalsIgnoreCase);
  }
}
