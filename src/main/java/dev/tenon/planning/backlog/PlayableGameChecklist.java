package dev.tenon.planning.backlog;

import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.StoredAs;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * The parts that a game needs in order to be playable. A feature lists the parts that it provides
 * in its {@code covers} field.
 */
final class PlayableGameChecklist {
  @StoredAs("Part")
  enum Part {
    ACTION,
    REACTION,
    FEEDBACK,
    GOAL,
    ATTEMPT,
    OUTCOME;

    String id() {
      return "loop." + name().toLowerCase(Locale.ROOT);
    }
  }

  private PlayableGameChecklist() {}

  static List<Part> missingParts(List<Task> features) {
    return Arrays.stream(Part.values())
        .filter(part -> features.stream().noneMatch(feature -> provides(feature, part)))
        .toList();
  }

  static boolean provides(Task feature, Part part) {
    return feature.status() != TaskStatus.CANCELLED
        && feature.all(TaskField.COVERS).contains(part.id());
  }
}
