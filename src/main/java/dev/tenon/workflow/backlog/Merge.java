package dev.tenon.workflow.backlog;

import dev.tenon.format.own.NativeText;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Brings a concept's features into a backlog. Nothing is deleted, and what is begun or the user's
 * own stays as it is.
 */
final class Merge {
  static final String GONE = "It is no longer in the concept";

  private static final String BY_MODEL = "concept ";
  private static final String BY_OUTLINE = "outline ";

  private final NativeText backlog;
  private final Predicate<Task> begun;
  private final List<String> notes = new ArrayList<>();

  Merge(String text, String file, Predicate<Task> begun) {
    this.backlog = new NativeText(text, file);
    this.begun = begun;
  }

  static boolean isByModel(Task feature) {
    return feature.get(Field.SOURCE).filter(source -> source.startsWith(BY_MODEL)).isPresent();
  }

  /** The digest of the concept's wording that a feature was made from. */
  private static String wording(Task feature) {
    return feature.get(Field.SOURCE).orElse("").replaceFirst("^\\w+ ", "");
  }

  String text() {
    return backlog.text();
  }

  List<String> notes() {
    return notes;
  }

  /**
   * A model has seen the needs that a feature has, and so may take one away. An outline takes from
   * a reworded feature only those that are gone.
   */
  void take(List<Feature> features, List<String> unchanged, boolean byModel) {
    Plan before = backlog.plan();
    Predicate<Task> stays =
        old ->
            old.get(Field.SOURCE).isEmpty()
                || begun.test(old)
                || features.stream().anyMatch(feature -> feature.id().equalsIgnoreCase(old.id()));
    for (Feature feature : features) {
      Task now =
          feature
              .task()
              .with(
                  Field.SOURCE,
                  List.of((byModel ? BY_MODEL : BY_OUTLINE) + wording(feature.task())));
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
                              .filter(byModel ? other -> other.get(Field.SOURCE).isEmpty() : stays)
                              .isPresent(),
                      byModel),
              () -> backlog.add(now, null));
    }
    for (Task old : before.tasks()) {
      if (old.get(Field.SOURCE).isEmpty()
          || old.status() == Status.CANCELLED
          || unchanged.contains(old.id())
          || features.stream().anyMatch(feature -> feature.id().equalsIgnoreCase(old.id()))) {
        continue;
      }
      if (begun.test(old)) {
        notes.add(
            old.id()
                + " is no longer in the concept, but work on it has begun, so it stays. `tenon task cancel "
                + old.id()
                + " --plan backlog` drops it.");
      } else {
        backlog.setStatus(old.id(), Status.CANCELLED);
        backlog.setField(old.id(), Field.REASON, List.of(GONE));
      }
    }
  }

  private void update(Task old, Task now, Predicate<String> stillNeeded, boolean byModel) {
    String id = old.id();
    if (old.get(Field.SOURCE).isEmpty()
        || (old.status() == Status.CANCELLED && !old.all(Field.REASON).contains(GONE))) {
      return;
    }
    if (old.status() == Status.CANCELLED) {
      backlog.setStatus(id, Status.TODO);
    }
    boolean reworded = !wording(old).equals(wording(now));
    if (begun.test(old)) {
      if (reworded) {
        notes.add(
            id
                + " has changed in the concept, but work on it has begun, so it stays as it is. The concept now says: "
                + now.description());
      }
      return;
    }
    Stream<String> staying = old.needs().stream().filter(stillNeeded);
    if (reworded || byModel) {
      backlog.setField(
          id, Field.NEEDS, Stream.concat(staying, now.needs().stream()).distinct().toList());
    }
    if (byModel) {
      Stream.of(Field.TYPE, Field.RISK, Field.ESTIMATE, Field.COVERS)
          .forEach(field -> backlog.setField(id, field, now.all(field)));
    }
    if (reworded) {
      // The first paragraph is the concept's, unless the user has rewritten it. The rest are their
      // notes.
      String[] paragraphs = (old.description() + "\n\n").split("\n\n", 2);
      boolean ours = Feature.source(old.title(), paragraphs[0]).endsWith(" " + wording(old));
      if (ours) {
        backlog.setTitle(id, now.title());
      }
      backlog.setDescription(
          id, (now.description() + "\n\n" + (ours ? paragraphs[1] : old.description())).strip());
      backlog.setField(id, Field.SOURCE, now.all(Field.SOURCE));
    }
  }
}
