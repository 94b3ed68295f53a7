package dev.tenon.delivery.feedback;

import dev.tenon.project.PromptRenderer;
import dev.tenon.system.EnumNames;
import dev.tenon.system.Hashes;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.List;

/**
 * One piece of feedback: a comment on the board, the new comments of a review thread, a review that
 * requests changes, or a failed check.
 *
 * @param target GitHub's id of the thread, the id of the board's comment or of the review, or the
 *     check's name
 * @param keys one key for each comment, or for the check on its commit. A key is the same in every
 *     clone.
 * @param trusted false if the authors are not known to have write access
 * @param path the file's path in git, or ""
 * @param place the file and its lines for a reader, or ""
 * @param text what was said
 * @param context what else a model needs, such as the commented lines, the rest of the thread or a
 *     log
 */
@StoredAs("FeedbackItem")
public record FeedbackItem(
    Kind kind,
    String target,
    List<String> keys,
    String author,
    boolean trusted,
    String url,
    String path,
    String place,
    String text,
    String context,
    FeedbackOutcome outcome) {

  /** Where an item comes from. */
  @StoredAs("Kind")
  public enum Kind {
    BOARD,
    THREAD,
    REVIEW,
    CHECK;

    /**
     * Returns a key. It starts with the kind's first letter, so that a task's source shows where
     * its feedback came from.
     */
    String key(String... identity) {
      return keyPrefix() + Hashes.of(identity).substring(0, 11);
    }

    String keyPrefix() {
      return EnumNames.lowerCaseName(this).substring(0, 1);
    }

    boolean getsReply() {
      return this == THREAD || this == REVIEW;
    }
  }

  /** Says in a few words who said this, and where. */
  public String label() {
    return Strings.oneLine(
        switch (kind) {
          case BOARD -> "the board's comment on " + place;
          case THREAD -> author + "'s comment on " + place;
          case REVIEW -> author + "'s request for changes";
          case CHECK -> "the failed check " + target;
        });
  }

  /** Returns the label as the start of a sentence. A login keeps its case. */
  public String title() {
    return label().replaceFirst("^the ", "The ");
  }

  /** Returns everything about the item for a prompt, marked as material. */
  String material() {
    return PromptRenderer.wrapAsMaterial(
        "This is "
            + label()
            + ".\n\n"
            + (context + "\n\n" + (kind == Kind.CHECK ? "" : "To act on:\n") + text).strip());
  }

  FeedbackItem with(FeedbackOutcome newOutcome) {
    return new FeedbackItem(
        kind, target, keys, author, trusted, url, path, place, text, context, newOutcome);
  }

  FeedbackItem withContext(String newContext) {
    return new FeedbackItem(
        kind, target, keys, author, trusted, url, path, place, text, newContext, outcome);
  }
}
