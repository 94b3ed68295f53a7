package dev.tenon.board.view;

import dev.tenon.flow.FlowStore;
import dev.tenon.model.TaskStatus;
import dev.tenon.workflow.ListSelectionParser;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What every page shows of the work under way: open questions, unfinished flows, and the board's
 * jobs.
 */
public record ActivityView(
    List<QuestionForm> questions, List<UnfinishedFlow> unfinished, List<JobNotice> jobs) {
  /** A question, with the title and the plan of the work that asks it. */
  public record QuestionForm(FlowStore.OpenQuestion open, String asker, Link plan) {
    public String prompt() {
      return ButtonHints.inQuestion(open.prompt());
    }

    /** Returns the numbers by which an answer names the items of a checklist. */
    public static List<String> numbers(FlowStore.OpenQuestion checklist) {
      return IntStream.rangeClosed(1, checklist.items().size()).mapToObj(String::valueOf).toList();
    }

    /** Returns the numbers of the items that are ticked at first. */
    public List<String> recommended() {
      return ListSelectionParser.parse(open.options().get(0), numbers(open));
    }
  }

  /**
   * A flow that nothing is running, and that has no question for the user.
   *
   * @param hosted whether it has handed a request to the coding agent that started it
   */
  public record UnfinishedFlow(
      String id, String title, Link plan, boolean hosted, boolean canResume) {}

  /**
   * A command that is running or has ended.
   *
   * @param id the job's id, or "" if another process runs the command
   * @param flow the id of its flow, or ""
   * @param waitsFor the tasks that need a person, if the command has ended only because of them
   */
  public record JobNotice(
      String id,
      String flow,
      String title,
      Link plan,
      TaskStatus status,
      String text,
      boolean canResume,
      List<String> waitsFor) {
    public String state() {
      return switch (status) {
        case DOING -> "running";
        case DONE -> "done";
        case BLOCKED -> waitsFor.isEmpty() ? "stopped" : "waiting for an answer";
        default -> "failed";
      };
    }
  }

  /** The plan that some work belongs to. Both parts are "" if it has none. */
  public record Link(String address, String label) {
    public boolean isOtherThan(String shown) {
      return !address.isEmpty() && !address.equals(shown);
    }
  }
}
