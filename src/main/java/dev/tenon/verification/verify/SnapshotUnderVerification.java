package dev.tenon.verification.verify;

import static java.util.stream.Collectors.joining;

import dev.tenon.feature.CommitWithPlanTrailers;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.WorkingTreeSnapshot;
import dev.tenon.git.Repository;
import dev.tenon.model.CheckCommandAnalyzer;
import dev.tenon.model.PathSet;
import dev.tenon.model.Task;
import dev.tenon.project.Project;
import dev.tenon.system.Hashes;
import dev.tenon.system.StoredAs;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * The version of the files that is verified.
 *
 * @param head the branch's commit
 * @param commit {@code head}, or an unsigned child of it that holds the uncommitted changes
 * @param code a digest of all files except those to which a verification writes its results
 * @param uncommitted the uncommitted files that are included
 * @param leftOut the uncommitted files that are not included
 */
@StoredAs("Present")
record SnapshotUnderVerification(
    String head, String commit, String code, List<String> uncommitted, List<String> leftOut) {
  /**
   * Determines the tree to verify. Untracked files alone do not count as uncommitted work, unless a
   * task or a check in the plan names them.
   */
  static SnapshotUnderVerification of(TargetFeature scope, boolean committedOnly) {
    Project project = scope.project();
    Repository repository = project.repository();
    String head = repository.requireHead();
    Map<String, String> changes = new TreeMap<>(WorkingTreeSnapshot.changes(project));
    changes.keySet().removeIf(path -> isNote(project, path));
    List<Task> tasks = scope.plan().tasks();
    var planned = new PathSet(tasks.stream().flatMap(task -> task.files().stream()).toList());
    Predicate<String> named =
        path ->
            planned.contains(path)
                || tasks.stream()
                    .flatMap(task -> task.checks().stream())
                    .anyMatch(check -> CheckCommandAnalyzer.mentions(check, path));
    boolean changed =
        !committedOnly
            && changes.entrySet().stream()
                .anyMatch(
                    change ->
                        !change.getValue().equals("??")
                            || project.fromGitIfInside(change.getKey()).filter(named).isPresent());
    List<String> paths = List.copyOf(changes.keySet());
    String commit =
        changed
            ? repository
                .gitObjects()
                .commitAsTenon(
                    WorkingTreeSnapshot.snapshot(project, paths), head, "Uncommitted changes")
            : head;
    String code =
        Hashes.of(
            repository.git().run("ls-tree", "-r", "-z", commit).fields().stream()
                .filter(entry -> !isNote(project, entry.substring(entry.indexOf('\t') + 1)))
                .collect(joining("\0")));
    return new SnapshotUnderVerification(
        head,
        commit,
        code.substring(0, 12),
        changed ? paths : List.of(),
        changed ? List.of() : paths);
  }

  static boolean isNote(Project project, String path) {
    return path.startsWith(project.prefix() + ".tenon/")
        || project.fromGitIfInside(path).filter(HtmlBacklogStatusFiles::holdsStatus).isPresent();
  }

  /**
   * Returns the last commit that is not one of Tenon's notes commits, so that verifying again
   * writes the same report.
   */
  String lastWorkCommit(Project project) {
    return CommitWithPlanTrailers.lastBeforeNotes(project.repository(), head).orElse(head);
  }
}
