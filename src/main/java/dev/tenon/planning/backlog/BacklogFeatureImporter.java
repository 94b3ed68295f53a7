package dev.tenon.planning.backlog;

import dev.tenon.format.nativeplan.NativePlanTextEditor;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Merges the features of a concept into a backlog. It never deletes a feature, and it does not
 * change features that are already started or that the user added.
 */
final class BacklogFeatureImporter {
  /**
   * The reason that the user's backlog gives for a feature that an import has cancelled. A later
   * import revives only such features, and not those that the user has cancelled, so do not reword
   * it.
   */
  static final String REMOVED_REASON = "It is no longer in the concept";

  private static final String BY_MODEL = "concept ";
  private static final String BY_OUTLINE = "outline ";

  private final NativePlanTextEditor backlog;
  private final Predicate<Task> begun;
  private final List<String> notes = new ArrayList<>();

  BacklogFeatureImporter(String text, String file, Predicate<Task> begun) {
    this.backlog = new NativePlanTextEditor(text, file);
    this.begun = begun;
  }

  static boolean isByModel(Task feature) {
    return feature.get(TaskField.SOURCE).filter(source -> source.startsWith(BY_MODEL)).isPresent();
  }

  /** Returns the digest of the concept's wording that the feature was made from. */
  private static String wordingDigest(Task feature) {
    return feature.get(TaskField.SOURCE).orElse("").replaceFirst("^\\w+ ", "");
  }

  String text() {
    return backlog.text();
  }

  List<String> notes() {
    return notes;
  }

  /**
   * Adds or updates the proposed features, and cancels those that have left the concept. A model
   * has seen each feature's needs, so it may remove any need except one on a feature that the user
   * added. An outline removes a need only from a reworded feature, and only if the needed feature
   * has left the concept.
   */
  void mergeFeatures(List<ProposedFeature> features, List<String> unchanged, boolean byModel) {
    Plan before = backlog.plan();
    Predicate<Task> stays =
        old ->
            old.get(TaskField.SOURCE).isEmpty()
                || begun.test(old)
                || features.stream().anyMatch(feature -> feature.id().equalsIgnoreCase(old.id()));
    for (ProposedFeature feature : features) {
      Task now =
          feature
              .toTask()
              .with(
                  TaskField.SOURCE,
                  List.of((byModel ? BY_MODEL : BY_OUTLINE) + wordingDigest(feature.toTask())));
      before
          .task(feature.id())
          .ifPresentOrElse(
              old ->
                  update(
                      old,
                      now,
                      need ->
                          before
                              .task(need)
                              .filter(
                                  byModel ? other -> other.get(TaskField.SOURCE).isEmpty() : stays)
                              .isPresent(),
                      byModel),
              () -> backlog.add(now, null));
    }
    for (Task old : before.tasks()) {
      if (old.get(TaskField.SOURCE).isEmpty()
          || old.status() == TaskStatus.CANCELLED
          || unchanged.contains(old.id())
          || features.stream().anyMatch(feature -> feature.id().equalsIgnoreCase(old.id()))) {
        continue;
      }
      if (begun.test(old)) {
        notes.add(
            old.id()
                + " is no longer in the concept, but it is kept because work on it has begun. `tenon task cancel "
                + old.id()
                + " --plan backlog` drops it.");
      } else {
        backlog.setStatus(old.id(), TaskStatus.CANCELLED);
        backlog.setField(old.id(), TaskField.REASON, List.of(REMOVED_REASON));
      }
    }
  }

  private void update(Task old, Task now, Predicate<String> stillNeeded, boolean byModel) {
    String id = old.id();
    if (old.get(TaskField.SOURCE).isEmpty()
        || (old.status() == TaskStatus.CANCELLED
            && !old.all(TaskField.REASON).contains(REMOVED_REASON))) {
      return;
    }
    if (old.status() == TaskStatus.CANCELLED) {
      backlog.setStatus(id, TaskStatus.TODO);
    }
    boolean reworded = !wordingDigest(old).equals(wordingDigest(now));
    if (begun.test(old)) {
      if (reworded) {
        notes.add(
            id
                + " has changed in the concept, but it is not updated because work on it has begun. Use `tenon change` to plan the change. The concept now says: "
                + now.description());
      }
      return;
    }
    Stream<String> staying = old.needs().stream().filter(stillNeeded);
    if (reworded || byModel) {
      backlog.setField(
          id, TaskField.NEEDS, Stream.concat(staying, now.needs().stream()).distinct().toList());
    }
    if (byModel) {
      Stream.of(TaskField.TYPE, TaskField.RISK, TaskField.ESTIMATE, TaskField.COVERS)
          .forEach(field -> backlog.setField(id, field, now.all(field)));
    }
    if (reworded) {
      // The first paragraph comes from the concept, unless the user has rewritten it. The other
      // paragraphs are the user's notes.
      String[] paragraphs = (old.ownDescription() + "\n\n").split("\n\n", 2);
      boolean ours =
          ProposedFeature.sourceMarker(old.title(), paragraphs[0])
              .endsWith(" " + wordingDigest(old));
      if (ours) {
        backlog.setTitle(id, now.title());
      }
      backlog.setDescription(
          id, (now.description() + "\n\n" + (ours ? paragraphs[1] : old.ownDescription())).strip());
      backlog.setField(id, TaskField.SOURCE, now.all(TaskField.SOURCE));
    }
  }
}
