package dev.tenon.verification.verify;

import dev.tenon.feature.CommitRange;
import dev.tenon.feature.TargetFeature;
import dev.tenon.model.PathSet;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.Project;
import dev.tenon.system.StoredAs;
import java.util.List;
import java.util.stream.Stream;

/**
 * How completely the code implements the requirements and the planned files.
 *
 * @param missingFiles the files that tasks list but that are not in the tree
 * @param unplannedFiles the changed files that no task lists
 */
@StoredAs("Completeness")
public record ImplementationCompleteness(
    List<RequirementStatus> requirements, List<String> missingFiles, List<String> unplannedFiles) {
  /**
   * How far a requirement is implemented. UNJUDGED means that no model was available to judge it.
   */
  @StoredAs("State")
  public enum State {
    FOUND,
    PARTIAL,
    MISSING,
    UNJUDGED
  }

  /**
   * The status of one requirement.
   *
   * @param places the {@code file:line} citations that Tenon has confirmed
   */
  @StoredAs("Standing")
  public record RequirementStatus(
      String id, String text, State state, List<String> places, String lacks) {}

  public static ImplementationCompleteness of(
      List<RequirementStatus> requirements, TargetFeature scope, CommitRange range) {
    Project project = scope.project();
    List<Task> tasks =
        scope.plan().tasks().stream()
            .filter(
                task ->
                    task.status() == TaskStatus.DONE
                        || VerificationCheckResult.isOpenFeatureTask(task))
            .toList();
    List<String> planned =
        Stream.concat(
                tasks.stream().flatMap(task -> task.files().stream()),
                new HtmlBacklogStatusFiles(scope).plannedFiles().stream())
            .distinct()
            .toList();
    List<String> changed = range.codeFiles(scope);
    // Include the changed files, so that a planned file which the work deleted is not missing.
    List<String> known =
        Stream.concat(
                changed.stream(),
                project
                    .repository()
                    .git()
                    .run("ls-tree", "-r", "-z", "--name-only", range.head())
                    .fields()
                    .stream()
                    .flatMap(path -> project.fromGitIfInside(path).stream()))
            .toList();
    var all = new PathSet(planned);
    return new ImplementationCompleteness(
        requirements,
        planned.stream()
            .filter(path -> known.stream().noneMatch(new PathSet(List.of(path))::contains))
            .toList(),
        planned.isEmpty()
            ? List.of()
            : changed.stream().filter(path -> !all.contains(path)).toList());
  }

  List<RequirementStatus> withState(State state) {
    return requirements.stream().filter(requirement -> requirement.state == state).toList();
  }
}
