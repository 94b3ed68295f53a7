package dev.tenon.discovery.fromcode;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.feature.CommitWithPlanTrailers;
import dev.tenon.feature.TargetFeature;
import dev.tenon.git.FileChange;
import dev.tenon.git.Git;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.git.Repository;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Computes what the files would be if only finished features had changed them since the baseline.
 * {@code finish} has already put those features into the specs, so only the remaining differences
 * need a model to read them.
 */
record FinishedFeatureCommitReplayer(Project project, CodeBaseline baseline) {
  /** Returns the expected entry of each file that those features have changed, added or deleted. */
  Map<String, GitTreeEntry> changedFiles() {
    Repository repository = project.repository();
    var files = new TreeMap<String, GitTreeEntry>();
    Set<String> finished = baseline.paths().isEmpty() ? Set.of() : finishedPlanIds();
    if (finished.isEmpty()) {
      return files;
    }
    for (CommitWithPlanTrailers commit :
        CommitWithPlanTrailers.log(
            repository,
            "--reverse",
            "--no-merges",
            CommitTrailer.TASK.grepOption(),
            CommitTrailer.UNDO.grepOption(),
            range())) {
      Optional<String> parent = repository.resolveCommit(commit.id() + "^");
      if (parent.isPresent() && !commit.plans().isEmpty() && finished.containsAll(commit.plans())) {
        for (FileChange change : repository.gitObjects().changes(parent.get(), commit.id())) {
          project
              .fromGitIfInside(change.path())
              .ifPresent(
                  path ->
                      files.put(
                          path, apply(files.getOrDefault(path, recorded(path, change)), change)));
        }
      }
    }
    return files;
  }

  // A squash or a shallow clone may have lost the baseline's commit.
  private String range() {
    Repository repository = project.repository();
    return Optional.of(baseline.commit())
        .filter(commit -> !commit.isEmpty())
        .flatMap(repository::resolveCommit)
        .or(
            () ->
                project
                    .gitPath(CodeBaseline.file(project))
                    .flatMap(
                        path ->
                            repository
                                .git()
                                .find("rev-list", "-1", "HEAD", "--", ":(literal)" + path)))
        .filter(commit -> !commit.isEmpty())
        .map(commit -> commit + "..HEAD")
        .orElse("HEAD");
  }

  private GitTreeEntry recorded(String path, FileChange change) {
    String blob = baseline.files().get(path);
    return blob != null
        ? new GitTreeEntry("100644", blob)
        : CodeSnapshot.isCodeIn(baseline.paths(), path) ? GitTreeEntry.ABSENT : change.before();
  }

  private GitTreeEntry apply(GitTreeEntry expected, FileChange change) {
    if (expected.object().equals(change.before().object()) || !change.after().exists()) {
      return change.after();
    }
    if (!expected.isFile() || !change.before().isFile() || !change.after().isFile()) {
      return expected;
    }
    // Someone had changed the file before the feature did. Their change must stay visible.
    Git git = project.repository().git();
    Path folder = project.recordsFolder().resolve("merge-" + Hashes.random(8));
    try {
      var arguments = new ArrayList<>(List.of("merge-file", "-p", "--ours"));
      for (GitTreeEntry version : List.of(expected, change.before(), change.after())) {
        Git.Result blob = git.tryRun("cat-file", "blob", version.object());
        if (!blob.ok()) {
          return expected;
        }
        Path copy = folder.resolve(String.valueOf(arguments.size()));
        FileOperations.writeWithoutSync(copy, blob.bytes());
        arguments.add(copy.toString());
      }
      Git.Result merged = git.tryRun(arguments.toArray(String[]::new));
      return merged.ok()
          ? new GitTreeEntry("100644", project.repository().gitObjects().store(merged.bytes()))
          : expected;
    } finally {
      FileOperations.delete(folder);
    }
  }

  private Set<String> finishedPlanIds() {
    var ids = new HashSet<String>();
    for (PlanFile plan : new PlanResolver(project).allInRepository()) {
      try {
        if (plan.project().root().equals(project.root())
            && Files.exists(new TargetFeature(plan).document("finish.md"))) {
          ids.add(plan.id(plan.read()));
        }
      } catch (InputException unreadable) {
        // The commits of such a plan count as changes, which at worst costs a model request.
      }
    }
    return ids;
  }
}
