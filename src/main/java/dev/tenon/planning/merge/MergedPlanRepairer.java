package dev.tenon.planning.merge;

import dev.tenon.format.merge.CheckboxMerger;
import dev.tenon.format.merge.DuplicateTaskIdResolver;
import dev.tenon.format.merge.GitConflictMarkers;
import dev.tenon.format.merge.MergeVersions;
import dev.tenon.format.merge.TaskIdChange;
import dev.tenon.format.merge.ThreeWayPlanMerger;
import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Repairs a plan that git merged line by line, by doing what the merge driver would have done. */
public final class MergedPlanRepairer {
  /** One repair that was made. */
  @StoredAs("Fix")
  public record Fix(String code, String action, String message, List<String> ids) {
    static Fix of(TaskIdChange each) {
      return new Fix("duplicate-id", "renumber", each.toString(), List.of(each.from(), each.to()));
    }

    public Json json() {
      return new Json()
          .put("code", code)
          .put("message", message)
          .put("ids", ids)
          .put("action", action);
    }
  }

  /** All repairs that were made. */
  @StoredAs("Fixes")
  public record Fixes(List<Fix> all) {}

  private final PlanFile file;
  private final GitTaskIdHistory history;
  private final List<Fix> fixes = new ArrayList<>();

  private MergedPlanRepairer(PlanFile file) {
    this.file = file;
    this.history = new GitTaskIdHistory(file);
  }

  /** Repairs the plan in the working copy only. Real conflicts keep their conflict markers. */
  public static Fixes repair(PlanFile file) {
    var mergeRepair = new MergedPlanRepairer(file);
    if (Files.isRegularFile(file.path())) {
      var unused =
          file.edit(files -> files.write(file.path(), mergeRepair.repairText(files.text())));
    }
    return new Fixes(mergeRepair.fixes);
  }

  private String repairText(String text) {
    if (!file.isNative()) {
      return text.contains("<<<<<<<") ? withTicksMerged(text) : text;
    }
    String merged = hasConflictMarkers(text) ? withoutMarkers(text) : text;
    if (hasConflictMarkers(merged)) {
      return merged;
    }
    DuplicateTaskIdResolver distinct =
        DuplicateTaskIdResolver.resolve(merged, file.name(), history, history::resolveNeed);
    distinct.renumbered().forEach(each -> fixes.add(Fix.of(each)));
    return distinct.text();
  }

  private boolean hasConflictMarkers(String text) {
    try {
      var unused = new NativePlanFormat().read(text, file.name());
      return false;
    } catch (InputException unreadable) {
      // Conflict markers in the front matter are reported as invalid YAML.
      return text.contains("<<<<<<<");
    }
  }

  private String withoutMarkers(String text) {
    GitConflictMarkers.Sides marked = GitConflictMarkers.split(text, file.name());
    GitConflictMarkers.Sides sides = sidesFromIndex(text).orElse(marked);
    ThreeWayPlanMerger.Result result;
    try {
      result =
          ThreeWayPlanMerger.merge(
              file.name(),
              base(sides),
              sides.ours(),
              sides.theirs(),
              history,
              GitConflictMarkers.DEFAULT_SIZE);
    } catch (InputException cannotMerge) {
      // Leave the markers in place. Reading the plan later reports their line.
      return text;
    }
    GitConflictMarkers.Sides left = GitConflictMarkers.split(result.text(), file.name());
    if (result.conflicts() > 0
        && left.ours().equals(marked.ours())
        && left.theirs().equals(marked.theirs())) {
      return text;
    }
    recordMerge(result.conflicts() > 0);
    result.renumbered().forEach(each -> fixes.add(Fix.of(each)));
    return result.text();
  }

  /**
   * Returns both sides from git's index, if the text is still exactly what git wrote. They are
   * better than the text, which mixes both sides outside its conflict markers and so does not show
   * which side wrote which need.
   */
  private Optional<GitConflictMarkers.Sides> sidesFromIndex(String text) {
    return history
        .textAt("AUTO_MERGE")
        .filter(written -> written.lines().toList().equals(text.lines().toList()))
        .flatMap(unused -> history.textAt(":2"))
        .flatMap(
            ours ->
                history
                    .textAt(":3")
                    .map(
                        theirs ->
                            new GitConflictMarkers.Sides(
                                null,
                                withLineEndingsOf(text, ours),
                                withLineEndingsOf(text, theirs))));
  }

  // Git may have converted the line endings when it wrote the file to the checkout.
  private static String withLineEndingsOf(String model, String text) {
    return model.contains("\r\n") && !text.contains("\r\n") ? text.replace("\n", "\r\n") : text;
  }

  private String withTicksMerged(String text) {
    GitConflictMarkers.Sides sides = GitConflictMarkers.split(text, file.name());
    Optional<String> merged =
        Optional.ofNullable(base(sides))
            .filter(base -> !sides.ours().equals(sides.theirs()))
            .flatMap(
                base ->
                    CheckboxMerger.merge(
                        new MergeVersions<>(base, sides.ours(), sides.theirs()), file.name()));
    merged.ifPresent(unused -> recordMerge(false));
    return merged.orElse(text);
  }

  private void recordMerge(boolean inPart) {
    fixes.add(
        new Fix(
            "merge-conflict",
            "merge",
            inPart
                ? "the two sides are merged where they do not contradict each other"
                : "the two sides are merged, and the conflict markers are removed; run `git add` to mark the conflict as resolved",
            List.of()));
  }

  /**
   * Returns the version that both sides started from, or null if it is unknown. Git can supply it
   * while the merge is in progress, and afterwards from the merge commit.
   */
  private @Nullable String base(GitConflictMarkers.Sides sides) {
    return history
        .textAt(":1")
        .or(() -> textAtMergeBase("HEAD", "MERGE_HEAD"))
        .or(() -> history.textAt("CHERRY_PICK_HEAD^"))
        .or(() -> Optional.ofNullable(sides.base()))
        .or(this::baseOfCommittedMarkers)
        .orElse(null);
  }

  private Optional<String> baseOfCommittedMarkers() {
    return history.commitsChangingPlan(List.of("-1", "--merges", "HEAD")).stream()
        .filter(merge -> history.textAt(merge).filter(text -> text.contains("<<<<<<<")).isPresent())
        .flatMap(merge -> textAtMergeBase(merge + "^1", merge + "^2").stream())
        .findFirst();
  }

  private Optional<String> textAtMergeBase(String one, String other) {
    return file.project()
        .findRepository()
        .flatMap(repository -> repository.git().find("merge-base", one, other))
        .flatMap(history::textAt);
  }
}
