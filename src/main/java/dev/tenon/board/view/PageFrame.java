package dev.tenon.board.view;

import dev.tenon.flow.FlowStore;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import java.util.List;

/**
 * What stands around every view.
 *
 * @param boardUrls those within the plan that is shown
 * @param tabs those to other views, which name a plan only once the user has chosen one
 */
public record PageFrame(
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

  /** A command that the board started: under way, done or failed. */
  public record Notice(String id, String label, TaskStatus status, String text) {}
}
