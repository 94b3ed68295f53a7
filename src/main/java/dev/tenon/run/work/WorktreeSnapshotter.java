package dev.tenon.run.work;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.git.FileChange;
import dev.tenon.git.Git;
import dev.tenon.git.GitObjects;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.git.GitWorkingTreeFiles;
import dev.tenon.git.Repository;
import dev.tenon.git.Submodules;
import dev.tenon.git.Worktree;
import dev.tenon.model.PathSet;
import dev.tenon.project.Project;
import dev.tenon.run.context.GitIgnoredDocumentFinder;
import dev.tenon.run.context.PlanPathMatcher;
import dev.tenon.run.context.WorktreeFilesToCopy;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/**
 * Saves a worktree's files as a commit. It reads the files through its own index, so it does not
 * matter what the agent has staged, committed or hidden from git.
 */
public final class WorktreeSnapshotter {
  /**
   * The result of saving a worktree.
   *
   * @param unsaved the changed paths that no commit can hold, for which the worktree must be kept
   * @param leak a description of any secrets that were found. The saved commit does not contain
   *     them.
   * @param ignored the files and folders that git ignores, without those that were copied in
   */
  record Saved(
      Attempt.Work work,
      List<FileChange> changes,
      List<String> unsaved,
      Optional<String> leak,
      List<String> ignored) {}

  private final Project project;
  private final AttemptStore attempts;
  private final Attempt attempt;
  private final Path folder;
  private final Path pristine;
  private final Path index;
  private final Git git;
  private final GitObjects gitObjects;

  public WorktreeSnapshotter(Project project, AttemptStore attempts, Attempt attempt) {
    this.project = project;
    this.attempts = attempts;
    this.attempt = attempt;
    this.folder = Path.of(attempt.start().worktree());
    this.pristine = attempts.folder(attempt).resolve("index");
    this.index = attempts.folder(attempt).resolve("index.work");
    this.git = new Worktree(project.repository(), folder).gitForFilesOnly().withIndex(index);
    this.gitObjects = new GitObjects(git);
  }

  /** Keeps a copy of the new worktree's index, so that unchanged files need not be hashed later. */
  void keepInitialIndex(Worktree fresh) {
    FileOperations.copy(fresh.gitFolder().resolve("index"), pristine);
  }

  /**
   * Writes the current content as a git tree, without the {@code copied} paths, and returns its id.
   */
  String writeTree(List<String> copied) {
    List<String> paths = changedPaths(copied);
    Map<String, GitTreeEntry> moved = submodules(paths).moved();
    stage(paths.stream().filter(path -> !path.endsWith("/")).toList());
    gitObjects.stage(moved);
    return git.run("write-tree").text();
  }

  /**
   * Whether the agent has changed nothing. Work from an earlier attempt does not count as a change.
   */
  public boolean isUntouched() {
    if (!Files.isDirectory(folder)) {
      return true;
    }
    List<FileChange> carried =
        attempt.carried().exists()
            ? gitObjects.changes(attempt.start().base(), attempt.carried().commit())
            : List.of();
    return attempt.isPrepared()
        && gitObjects
            .changes(attempt.baseline().tree(), writeTree(attempt.baseline().copied()))
            .equals(carried);
  }

  Saved save(String summary, PlanPathMatcher planPaths) {
    String base = attempt.start().base();
    var scan =
        new AddedSecretScanner(project.environment().secrets(), project.repository(), folder, base);
    var paths = new ArrayList<>(changedPaths(attempt.baseline().copied()));
    paths.removeIf(scan::hasSecretInName);
    Submodules.Changes submodules = submodules(paths);
    List<String> unsaved = submodules.unsaved();
    paths.removeIf(path -> path.endsWith("/"));
    var leaks = new TreeMap<String, GitTreeEntry>();
    paths.forEach(path -> scan.cleanCopy(path).ifPresent(entry -> leaks.put(path, entry)));
    stage(
        paths.stream()
            .filter(path -> !unsaved.contains(path) && !leaks.containsKey(path))
            .toList());
    gitObjects.stage(leaks);
    gitObjects.stage(submodules.moved());
    String tree = git.run("write-tree").text();

    CompletableFuture<List<String>> ignored = BackgroundThreads.start(this::ignored);
    var privateFolders = new PathSet(WorktreeFilesToCopy.untrackedAgentFolders(project));
    var bySetup =
        new HashSet<>(
            attempt.baseline().tree().equals(base)
                ? List.of()
                : gitObjects.changes(base, attempt.baseline().tree()));

    Predicate<String> reserved = planPaths.reserved();
    String tenonFolder = project.prefix() + ".tenon/";
    var changes = new ArrayList<FileChange>();
    var dropped = new HashMap<String, GitTreeEntry>();
    var notes = new ArrayList<String>();
    for (FileChange change : gitObjects.changes(base, tree)) {
      boolean agentsOwn = privateFolders.contains(change.path());
      boolean newRecord =
          planPaths.isDirectChange()
              && change.path().startsWith(tenonFolder)
              && !change.before().exists();
      if (!bySetup.contains(change) && !reserved.test(change.path()) && !agentsOwn && !newRecord) {
        changes.add(change);
        continue;
      }
      dropped.put(change.path(), change.before());
      if (!bySetup.contains(change)) {
        notes.add(
            "its edit to "
                + project.fromGit(change.path())
                + " was dropped: "
                + (agentsOwn
                    ? "you keep that folder out of git"
                    : newRecord
                        ? "`tenon do` adds no file under .tenon"
                        : "the plan, config and rules come from your checkout"));
      }
    }
    if (!dropped.isEmpty()) {
      gitObjects.stage(dropped);
      tree = git.run("write-tree").text();
    }
    String commit =
        gitObjects.commitAsTenon(
            tree, base, "Attempt " + attempt.number() + " at " + attempt.task());
    String ref = attempts.ref(attempt);
    updateRef(project.repository(), ref, commit);
    var work =
        new Attempt.Work(
            commit,
            ref,
            changes.stream().map(FileChange::path).toList(),
            summary,
            notes,
            List.of());
    return new Saved(
        work, changes, unsaved, scan.describeFindings(), BackgroundThreads.join(ignored));
  }

  public static void updateRef(Repository repository, String ref, String commit) {
    // This process holds the run lock, so a lock on the ref can only have
    // been left by a killed run.
    FileOperations.delete(repository.commonFolder().resolve(ref + ".lock"));
    repository.git().run("update-ref", ref, commit);
  }

  private List<String> ignored() {
    var copied = new PathSet(attempt.baseline().copied());
    return GitWorkingTreeFiles.ignored(git).stream()
        .filter(path -> !copied.contains(path) || isEditedDocument(path))
        .toList();
  }

  private boolean isEditedDocument(String path) {
    return GitIgnoredDocumentFinder.isDocument(path)
        && !FileOperations.sameContent(
            folder.resolve(path), project.repository().topFolder().resolve(path));
  }

  void deleteIndexes() {
    FileOperations.delete(pristine);
    FileOperations.delete(index);
  }

  private List<String> changedPaths(List<String> copied) {
    FileOperations.delete(index.resolveSibling("index.work.lock"));
    if (Files.exists(pristine)) {
      FileOperations.copy(pristine, index);
    } else {
      git.run("read-tree", attempt.start().base());
    }
    var excluded = new PathSet(copied);
    return git
        .run("ls-files", "-z", "--modified", "--others", "--exclude-standard")
        .fields()
        .stream()
        .distinct()
        .filter(path -> !excluded.contains(path))
        .toList();
  }

  /**
   * Finds the changes to submodules. Git lists an unknown nested repository with a trailing slash.
   */
  private Submodules.Changes submodules(List<String> changed) {
    return new Submodules(project.repository())
        .changes(
            folder,
            Files.exists(folder.resolve(".gitmodules")) ? gitObjects.index() : Map.of(),
            changed.stream()
                .filter(path -> path.endsWith("/"))
                .map(path -> path.substring(0, path.length() - 1))
                .toList());
  }

  private void stage(List<String> paths) {
    // A nested repository is neither a file to add nor a deleted one.
    gitObjects.stageWorkingFiles(
        paths.stream()
            .filter(
                path ->
                    FileOperations.hasFileAt(folder, path)
                        || !Files.exists(folder.resolve(path).resolve(".git")))
            .toList(),
        path -> FileOperations.hasFileAt(folder, path));
  }
}
