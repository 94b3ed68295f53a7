package dev.tenon.board.view;

import dev.tenon.flow.FlowStore;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import java.util.List;

/**
 * The data that every page shows around its content: navigation, open questions and notices.
 *
 * @param boardUrls builds links within the plan that is shown
 * @param tabs builds links to the other pages, which name a plan only after the user has chosen one
 */
public record PageFrameView(
    String project,
    String view,
    BoardUrls boardUrls,
    BoardUrls tabs,
    List<Choice> plans,
    List<FlowStore.OpenQuestion> questions,
    List<Notice> notices,
    String stamp) {
  public record Choice(String address, String label) {
    public static Choice of(PlanFile file) {
      return new Choice(
          file.address(),
          file.isList() || file.feature().isEmpty()
              ? file.address().replaceFirst("^\\.tenon/(?:features/)?", "")
              : file.feature());
    }
  }

  /** The state of a command that the board started, which is running or has ended. */
  public record Notice(String id, String label, TaskStatus status, String text) {}
}
