package dev.tenon.discovery.thinking;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.planning.drafting.SaveQuestion;
import dev.tenon.project.Project;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StoredAs;
import dev.tenon.text.LineDiff;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Replaces a file's text after the user has approved the diff. If the file was edited in the
 * meantime, it is not overwritten, and a new diff is offered.
 */
public record ConfirmingFileReplacer(Project project, FlowSession session, String key, Path path) {
  /** Produces the new text from the file's current content. */
  interface Author {
    String write(int turn, MarkdownDocument old, List<String> wishes, String previous);
  }

  @StoredAs("State")
  public enum State {
    SAVED,
    DECLINED,
    UNCHANGED,
    PRINTED
  }

  /** The outcome. {@code kept} is the path of a backup of the replaced or declined text, or "". */
  @StoredAs("Result")
  public record Result(State state, String text, String kept) {}

  /**
   * Proposes new texts until the user saves or declines one.
   *
   * @param seed the text to start from if the file does not exist yet
   * @param acceptsChanges whether the user may request changes, which are passed to the author
   */
  Result offer(String seed, boolean acceptsChanges, Author author) {
    var wishes = new ArrayList<String>();
    String previous = "";
    String lead = "";
    for (int turn = 1; ; turn++) {
      String step = DocumentApprovalPrompt.key(key, turn);
      String before = session.flow().once("before-" + step, String.class, this::readCurrentText);
      var old = new MarkdownDocument(project, path, before.isEmpty() ? seed : before);
      String text =
          project
              .environment()
              .secrets()
              .replaceWithVariables(author.write(turn, old, wishes, previous));
      if (text.equals(project.environment().secrets().replaceWithVariables(before))) {
        return new Result(State.UNCHANGED, text, "");
      }
      String prompt =
          lead
              + LineDiff.of(old.name(), before, text)
              + "\n"
              + (old.kind().equals("contract")
                  ? "A changed contract must be approved again.\n"
                  : "")
              + (session.responders().isHosted() ? "Put this to your user. " : "")
              + "Save this?";
      String answer =
          session
              .flow()
              .ask(
                  step,
                  acceptsChanges
                      ? Question.of(prompt + " Or say what to change.", "yes", "no").asApproval()
                      : Question.closed(prompt, "yes", "no").asApproval());
      previous = text;
      if (CommandApprovalPrompt.isNo(answer)) {
        return new Result(
            State.DECLINED,
            text,
            BrainstormCritiqueRecordStore.saveBackup(
                    project, "declined", path, text.getBytes(UTF_8))
                .toString());
      } else if (!SaveQuestion.isApproval(answer)) {
        wishes.add(answer);
        lead = "";
        continue;
      }
      Result result =
          session
              .flow()
              .once(
                  "saved-" + step,
                  Result.class,
                  () -> ProcessLock.with(project.writeLock(), () -> save(before, text)));
      if (result.state() == State.SAVED) {
        return result;
      }
      lead =
          old.name()
              + " was edited in the meantime, so this version starts from the edited text.\n\n";
    }
  }

  private Result save(String before, String text) {
    String now = readCurrentText();
    // The file may already hold the new text, if an earlier process was killed after writing it.
    if (!now.equals(before) && !now.equals(text)) {
      return new Result(State.UNCHANGED, text, "");
    }
    String kept =
        before.isEmpty()
            ? ""
            : BrainstormCritiqueRecordStore.saveBackup(
                    project, "replaced", path, before.getBytes(UTF_8))
                .toString();
    new MarkdownDocument(project, path, text).save();
    return new Result(State.SAVED, text, kept);
  }

  private String readCurrentText() {
    return MarkdownDocument.read(project, path).map(MarkdownDocument::text).orElse("");
  }
}
