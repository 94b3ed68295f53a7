package dev.tenon.planning.backlog;

import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.planning.exchange.NativePlanConverter;
import dev.tenon.project.plans.PlanFile;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Converts another tool's backlog into Tenon's first backlog, so that its features are not planned
 * again.
 */
record ForeignBacklogImport(String text, List<String> notes) {
  /**
   * Imports the page, if it exists. Without a model, all features are marked as the user's own,
   * because an outline would produce different ids and so would cancel them.
   */
  static Optional<ForeignBacklogImport> of(PlanFile page, boolean byModel) {
    if (!Files.isRegularFile(page.path())) {
      return Optional.empty();
    }
    NativePlanConverter copy = NativePlanConverter.convert(page, page.read(), "backlog");
    List<Task> features =
        copy.plan().tasks().stream()
            .map(
                feature ->
                    feature.with(
                        TaskField.SOURCE,
                        byModel && isFromConcept(feature) ? List.of(source(feature)) : List.of()))
            .toList();
    var notes = new ArrayList<String>();
    notes.add(
        "The features of " + page.name() + " were imported. Tenon will not update that file.");
    copy.changes()
        .forEach(change -> notes.add("Changed or left out in the import: " + change + "."));
    return Optional.of(
        new ForeignBacklogImport(
            new NativePlanFormat().write(new Plan(copy.plan().header(), features, List.of())),
            notes));
  }

  private static boolean isFromConcept(Task feature) {
    return feature.all(TaskField.SOURCE).stream()
        .allMatch(by -> by.matches("/?(?:project|game)-plan"));
  }

  private static String source(Task feature) {
    return ProposedFeature.sourceMarker(feature.title(), feature.description().split("\n\n", 2)[0]);
  }
}
