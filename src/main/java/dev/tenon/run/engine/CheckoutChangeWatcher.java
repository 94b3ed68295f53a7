package dev.tenon.run.engine;

import dev.tenon.attempt.Attempt;
import dev.tenon.git.CheckoutFingerprint;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.PlanPathMatcher;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Detects changes to the user's checkout during a run, since an agent can write outside its
 * worktree. The initial state is stored on disk, because a hosted or interrupted run continues in a
 * new process.
 */
final class CheckoutChangeWatcher {
  private final PlanBranch planBranch;
  private final Path file;
  private final Json before;

  CheckoutChangeWatcher(PlanBranch planBranch, String flow) {
    this.planBranch = planBranch;
    this.file = planBranch.attempts().planRecords().resolve("checkout.json");
    this.before =
        Json.load(file)
            .filter(
                stored ->
                    stored.string("flow").equals(flow)
                        && stored.string("branch").equals(planBranch.ref()))
            .orElseGet(
                () -> {
                  Json initialState =
                      Json.withFormatVersion()
                          .put("flow", flow)
                          .put("branch", planBranch.ref())
                          .put("files", CheckoutFingerprint.of(planBranch.repository()).files())
                          .put("stashes", stashes())
                          .put("tip", planBranch.tip().orElseThrow())
                          .put("tasks", tasksDigest())
                          .put("settings", gitSettingsDigest());
                  FileOperations.write(file, initialState.toString());
                  return initialState;
                });
  }

  /** Returns the paths that had uncommitted changes when the watch began. */
  Set<String> uncommittedAtStart() {
    return before.object("files").names();
  }

  /**
   * Returns notes on what has changed, and ends the watch. The fixes that the user makes after a
   * stop are then not reported by the next run.
   */
  List<String> endAndDescribeChanges() {
    end();
    var notes = new ArrayList<String>();
    var changed =
        new ArrayList<>(
            new CheckoutFingerprint(planBranch.repository(), before.object("files"))
                .changedPaths());
    changed.removeIf(PlanPathMatcher.of(planBranch.file()));
    planBranch.attempts().latestByTask().values().stream()
        .filter(attempt -> attempt.state() == Attempt.State.LANDED)
        .forEach(
            attempt ->
                changed.removeIf(
                    path ->
                        before.object("files").has(path) && attempt.work().files().contains(path)));
    if (!tasksDigest().equals(before.string("tasks"))) {
      changed.add(planBranch.file().name());
    }
    if (!gitSettingsDigest().equals(before.string("settings"))) {
      changed.add("git's config or hooks");
    }
    if (!changed.isEmpty()) {
      notes.add(
          "You or an agent changed your checkout during the run. Tenon did not touch these changes: "
              + Strings.list(changed));
    }
    List<String> commits =
        planBranch
            .repository()
            .git()
            .find(
                "log",
                "--format=%h",
                "--no-show-signature",
                "--invert-grep",
                "--grep=^Tenon-",
                before.string("tip") + ".." + planBranch.ref(),
                "--")
            .orElse("")
            .lines()
            .toList();
    if (!commits.isEmpty()) {
      notes.add(
          "You or an agent committed on the branch during the run. Tenon has not checked these commits: "
              + Strings.list(commits));
    }
    List<String> left = stashes();
    before.strings("stashes").stream()
        .filter(stash -> !left.contains(stash))
        .forEach(
            stash ->
                notes.add(
                    "An entry was removed from your stash during the run. To restore it: git stash store "
                        + stash));
    return notes;
  }

  void end() {
    FileOperations.delete(file);
  }

  private String tasksDigest() {
    try {
      return Hashes.of(
          planBranch.file().read().tasks().stream()
              .map(
                  task ->
                      task.label()
                          + task.checks()
                          + task.runCommand()
                          + task.needs()
                          + task.files())
              .toArray(String[]::new));
    } catch (InputException beingEdited) {
      return "";
    }
  }

  private String gitSettingsDigest() {
    Stream<Path> files =
        Stream.concat(
            Stream.of(planBranch.repository().commonFolder().resolve("config")),
            FileOperations.list(planBranch.hooksFolder()).stream());
    return Hashes.of(
        files
            .filter(Files::isRegularFile)
            .map(
                file ->
                    file + " " + Files.isExecutable(file) + FileOperations.read(file).orElse(""))
            .toArray(String[]::new));
  }

  private List<String> stashes() {
    return planBranch
        .repository()
        .git()
        .find("log", "-g", "--format=%H", "--no-show-signature", "refs/stash", "--")
        .orElse("")
        .lines()
        .toList();
  }
}
