package dev.tenon.run.landing;

import dev.tenon.attempt.Attempt;
import dev.tenon.git.FileChange;
import dev.tenon.git.Git;
import dev.tenon.git.GitObjects;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.git.GitWorkingTreeFiles;
import dev.tenon.model.PathSet;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Collects the tracked files, such as a lock file, that checks and gates rewrite during one
 * attempt's landing. The landing then starts again with those changes in its commit, so that the
 * commit that lands is the commit that has passed.
 */
public final class RewrittenFileCollector {
  // A second turn lets a formatter tidy up what a later generator wrote. The limit stops a command
  // that writes something new on every run, such as a timestamp.
  private static final int MOST_TURNS = 2;

  /** Ends a landing try whose commit must be made again with the rewritten files. */
  public static final class RestartLanding extends RuntimeException {
    private RestartLanding() {
      super(null, null, false, false);
    }
  }

  private final Project project;
  private final Config config;
  private final Attempt attempt;
  private final Map<String, GitTreeEntry> files = new HashMap<>();
  private final List<String> commands = new ArrayList<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private String tip = "";

  public RewrittenFileCollector(Project project, Config config, Attempt attempt) {
    this.project = project;
    this.config = config;
    this.attempt = attempt;
  }

  public boolean isEmpty() {
    return files.isEmpty();
  }

  /**
   * Stages the collected changes in a merged candidate, and returns the notes that describe them.
   */
  public List<String> applyTo(CandidateCommitBuilder candidate) {
    if (!tip.equals(candidate.tip())) {
      // The changes were made on an older tip, and could undo what has landed since.
      tip = candidate.tip();
      files.clear();
      commands.clear();
      notes.clear();
    }
    if (!files.isEmpty()) {
      var git = candidate.workspace().git();
      new GitObjects(git).stage(files);
      GitWorkingTreeFiles.restoreFromIndex(git, files.keySet());
    }
    candidate
        .workspace()
        .rewriteGuard()
        .onRewrite((command, changes) -> collectAndRestart(candidate, command, changes));
    return List.copyOf(notes);
  }

  /**
   * Collects the files that the set-up has rewritten because of the attempt's changes, as {@code
   * npm install} does with the lock file. A file that the set-up also changed before the work is
   * not related to the attempt, and never lands.
   */
  public void collectFromSetUp(CandidateCommitBuilder candidate) {
    String command = config.worktree().setup();
    if (command == null) {
      return;
    }
    var changes = new ArrayList<>(candidate.workspace().rewriteGuard().currentChanges());
    if (changes.isEmpty()) {
      return;
    }
    var copied = new PathSet(candidate.copied());
    Git.Result before =
        project
            .repository()
            .git()
            .tryRun(
                "diff-tree",
                "-r",
                "-z",
                "--name-only",
                attempt.start().base(),
                attempt.baseline().tree());
    changes.removeIf(
        change -> copied.contains(change.path()) || before.fields().contains(change.path()));
    if (before.ok() && !changes.isEmpty()) {
      collectAndRestart(candidate, command, changes);
    }
  }

  private void collectAndRestart(
      CandidateCommitBuilder candidate, String command, List<FileChange> changes) {
    if (Collections.frequency(commands, command) < MOST_TURNS
        && changes.stream().allMatch(change -> mayLand(candidate, change))) {
      commands.add(command);
      changes.forEach(change -> files.put(change.path(), change.after()));
      notes.add(
          Strings.oneLineCodeSpan(command)
              + " changed "
              + Strings.list(
                  changes.stream().map(change -> project.fromGit(change.path())).toList())
              + ", so that change was added to the commit and everything was checked again");
      throw new RestartLanding();
    }
  }

  // A file that was copied from the checkout, or that the set-up adapts, holds local
  // settings and must not land.
  private boolean mayLand(CandidateCommitBuilder candidate, FileChange change) {
    return candidate.workspace().rewriteGuard().mayLand(change, attempt.work().files())
        && project
            .repository()
            .gitObjects()
            .entry(candidate.commit(), change.path())
            .equals(change.before());
  }
}
