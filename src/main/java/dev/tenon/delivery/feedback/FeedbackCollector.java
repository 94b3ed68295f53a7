package dev.tenon.delivery.feedback;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.delivery.feedback.FeedbackItem.Kind;
import dev.tenon.delivery.feedback.PullRequestReader.Snapshot;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.github.GitHubCheckClient;
import dev.tenon.github.GitHubCheckClient.Check;
import dev.tenon.github.GitHubReviewClient.Comment;
import dev.tenon.github.GitHubReviewClient.ReviewThread;
import dev.tenon.system.SecretPatterns;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Turns the board's comments and a pull request's comments and checks into items. It leaves out
 * whatever Tenon has replied to.
 */
final class FeedbackCollector {
  private static final int LONGEST_COMMENT = 8000;
  private static final int LONGEST_CONTEXT = 12_000;
  private static final int MOST_ANNOTATIONS = 20;
  private static final int LINES_BEFORE = 4;

  /** The comments of a thread form one item as far as they agree in this. */
  private record ThreadPart(FeedbackOutcome outcome, boolean trusted) {}

  private final WorkflowContext context;
  private final FeedbackOutcomeStore log;

  FeedbackCollector(WorkflowContext context, FeedbackOutcomeStore log) {
    this.context = context;
    this.log = log;
  }

  /** Returns the items with their outcomes so far. Failed checks come first. */
  List<FeedbackItem> collect(Optional<Snapshot> pullRequest) {
    var items = new ArrayList<FeedbackItem>();
    pullRequest.ifPresent(
        snapshot -> {
          Map<String, FeedbackOutcome> outcomes = log.outcomes();
          snapshot.checks().stream()
              .filter(check -> check.state() == GitHubCheckClient.State.FAILED)
              .forEach(check -> items.add(itemOf(snapshot, check)));
          Set<String> answered = answeredKeys(snapshot, snapshot.conversation());
          snapshot.changeRequests().stream()
              .filter(review -> !review.body().isBlank())
              .map(review -> itemOf(snapshot, review))
              .filter(item -> !answered.containsAll(item.keys()))
              .forEach(items::add);
          snapshot.threads().forEach(thread -> items.addAll(itemsOf(snapshot, thread, outcomes)));
        });
    log.boardComments().forEach(comment -> items.add(itemOf(comment)));
    return log.withOutcomes(items);
  }

  /**
   * Adds a failed check's annotations and the relevant part of its log. Other items stay as they
   * are.
   */
  FeedbackItem withDetails(FeedbackItem item, Snapshot snapshot) {
    Optional<Check> check =
        snapshot.checks().stream()
            .filter(each -> item.kind() == Kind.CHECK && each.name().equals(item.target()))
            .findFirst();
    if (check.isEmpty()) {
      return item;
    }
    GitHubCheckClient client = snapshot.connection().checks();
    String annotations =
        client.failureAnnotations(check.get()).stream()
            .limit(MOST_ANNOTATIONS)
            .map(text -> Strings.head(cleanOutput(text), 500))
            .collect(joining("\n"));
    String excerpt =
        client
            .log(check.get(), context.project().environment(), context.interruption())
            .map(
                text ->
                    "The relevant part of its log:\n"
                        + Strings.codeBlock(JobLogExcerpt.of(text, this::cleanOutput)))
            .orElse(
                "Its log is not available here."
                    + (item.url().isEmpty() ? "" : " The user can see it at " + item.url()));
    return item.withContext(
        item.context()
            + (annotations.isEmpty() ? "" : "\n\nIts annotations:\n" + annotations)
            + "\n\n"
            + excerpt);
  }

  private FeedbackItem itemOf(Snapshot snapshot, Check check) {
    String failedOn = "It failed on commit " + CommitIdAbbreviator.forDisplay(snapshot.tip());
    boolean hasNewerWork =
        !context
            .project()
            .repository()
            .git()
            .run(
                "log",
                "-1",
                "--no-merges",
                "--no-show-signature",
                "--format=%H",
                "--invert-grep",
                CommitTrailer.NOTES.unindentedGrepOption(),
                CommitTrailer.PLAN.unindentedGrepOption(),
                snapshot.tip() + "..HEAD",
                "--")
            .text()
            .isEmpty();
    return new FeedbackItem(
        Kind.CHECK,
        check.name(),
        List.of(Kind.CHECK.key(snapshot.tip(), check.name())),
        "",
        true,
        cleanText(check.url()),
        "",
        "",
        (failedOn
                + (hasNewerWork ? ". Your branch has newer commits, which may have fixed it." : ".")
                + "\n"
                + Strings.head(cleanOutput(check.summary()), LONGEST_COMMENT))
            .strip(),
        "",
        FeedbackOutcome.NEW);
  }

  private FeedbackItem itemOf(Snapshot snapshot, Comment review) {
    return new FeedbackItem(
        Kind.REVIEW,
        review.id(),
        List.of(Kind.REVIEW.key(review.id())),
        authorOf(review),
        isByWriter(snapshot, review),
        review.url(),
        "",
        "",
        bodyOf(snapshot, review),
        "",
        FeedbackOutcome.NEW);
  }

  private FeedbackItem itemOf(BoardComment comment) {
    BoardComment.Position at = comment.position();
    return new FeedbackItem(
        Kind.BOARD,
        comment.id(),
        List.of(FeedbackOutcomeStore.keyOf(comment)),
        "",
        true,
        "",
        at.path(),
        place(at.path(), at.line(), at.endLine()),
        cleanText(comment.text()),
        "It is about these lines, as they were "
            + (at.side() == BoardComment.Side.OLD ? "before" : "in")
            + " commit "
            + at.commit()
            + ":\n"
            + Strings.codeBlock(Strings.head(cleanText(at.quote()), LONGEST_COMMENT)),
        FeedbackOutcome.NEW);
  }

  private List<FeedbackItem> itemsOf(
      Snapshot snapshot, ReviewThread thread, Map<String, FeedbackOutcome> outcomes) {
    Set<String> answered = answeredKeys(snapshot, thread.comments());
    List<Comment> visible =
        thread.comments().stream()
            .filter(comment -> !comment.hidden() && !comment.state().equals("PENDING"))
            .toList();
    var parts = new LinkedHashMap<ThreadPart, List<Comment>>();
    for (Comment comment : visible) {
      String key = Kind.THREAD.key(comment.id());
      if (!answered.contains(key) && !isTenonReply(snapshot, comment)) {
        parts
            .computeIfAbsent(
                new ThreadPart(
                    outcomes.getOrDefault(key, FeedbackOutcome.NEW), isByWriter(snapshot, comment)),
                unused -> new ArrayList<>())
            .add(comment);
      }
    }
    var items = new ArrayList<FeedbackItem>();
    parts.forEach(
        (part, comments) -> {
          // A stranger's words must not reach a model as the context of a trusted comment.
          List<Comment> others =
              visible.stream()
                  .filter(
                      comment ->
                          !comments.contains(comment)
                              && (!part.trusted
                                  || isByWriter(snapshot, comment)
                                  || (comment.byViewer() && isTenonReply(snapshot, comment))))
                  .toList();
          String authors =
              Strings.list(comments.stream().map(FeedbackCollector::authorOf).distinct().toList());
          items.add(
              new FeedbackItem(
                  Kind.THREAD,
                  thread.id(),
                  comments.stream().map(comment -> Kind.THREAD.key(comment.id())).toList(),
                  authors,
                  part.trusted,
                  comments.get(0).url(),
                  thread.path(),
                  place(thread.path(), thread.line(), thread.endLine())
                      + (thread.outdated() ? " (outdated)" : ""),
                  comments.size() == 1
                      ? bodyOf(snapshot, comments.get(0))
                      : transcript(snapshot, comments),
                  (commentedLines(thread)
                          + (others.isEmpty()
                              ? ""
                              : "\n\nThe rest of the thread:\n" + transcript(snapshot, others)))
                      .strip(),
                  part.outcome));
        });
    return items;
  }

  private String commentedLines(ReviewThread thread) {
    if (thread.line() == 0 || thread.diffHunk().isBlank()) {
      return "";
    }
    List<String> hunk = thread.diffHunk().lines().toList();
    List<String> shown =
        hunk.subList(
            Math.max(
                0, hunk.size() - Math.abs(thread.endLine() - thread.line()) - 1 - LINES_BEFORE),
            hunk.size());
    return "It is about the end of this part of the diff"
        + (thread.onOldSide() ? ", on the old side" : "")
        + (thread.outdated() ? ". The code has changed since" : "")
        + ":\n"
        + Strings.codeBlock(Strings.tail(cleanText(String.join("\n", shown)), LONGEST_COMMENT));
  }

  private String transcript(Snapshot snapshot, List<Comment> comments) {
    return Strings.tail(
        comments.stream()
            .map(
                comment ->
                    (isTenonReply(snapshot, comment) ? "Tenon" : authorOf(comment))
                        + ": "
                        + bodyOf(snapshot, comment))
            .collect(joining("\n\n")),
        LONGEST_CONTEXT);
  }

  private String bodyOf(Snapshot snapshot, Comment comment) {
    String body = FeedbackReply.withoutMarker(comment.body());
    // GitHub does not show HTML comments, so the user who chooses this item has not seen them.
    return Strings.head(
        cleanText(
                isByWriter(snapshot, comment)
                    ? body
                    : body.replaceAll("(?s)<!--.*?(?:-->|\\z)", ""))
            .strip(),
        LONGEST_COMMENT);
  }

  private static Set<String> answeredKeys(Snapshot snapshot, List<Comment> comments) {
    return comments.stream()
        .filter(comment -> isTenonReply(snapshot, comment))
        .flatMap(comment -> FeedbackReply.answeredKeys(comment.body()).stream())
        .collect(toSet());
  }

  /**
   * Anybody can type a marker, so it counts only from those who might have run Tenon on this pull
   * request.
   */
  private static boolean isTenonReply(Snapshot snapshot, Comment comment) {
    return !FeedbackReply.answeredKeys(comment.body()).isEmpty()
        && (comment.byViewer()
            || comment.byBot()
            || (!comment.author().isEmpty() && comment.author().equals(snapshot.pull().author()))
            || isByWriter(snapshot, comment));
  }

  private static boolean isByWriter(Snapshot snapshot, Comment comment) {
    return snapshot.connection().reviews().isByWriter(comment);
  }

  private static String authorOf(Comment comment) {
    return comment.author().isEmpty()
        ? "a deleted user"
        : comment.author() + (comment.byBot() ? "[bot]" : "");
  }

  private static String place(String path, int line, int endLine) {
    return path + (line == 0 ? "" : ":" + line + (endLine > line ? "-" + endLine : ""));
  }

  private String cleanText(String text) {
    return SecretPatterns.hideTokens(
        context.project().environment().secrets().hide(Strings.printable(text)));
  }

  private String cleanOutput(String output) {
    return SecretPatterns.hideLikelySecrets(cleanText(output));
  }
}
