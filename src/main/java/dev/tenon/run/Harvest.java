package dev.tenon.run;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.agent.Agent;
import dev.tenon.git.Worktree;
import dev.tenon.os.Disk;
import dev.tenon.os.Words;
import dev.tenon.plan.CheckCommand;
import dev.tenon.plan.PathSet;
import dev.tenon.plan.Task;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Takes what an attempt made out of its worktree. The worktree goes only once all is kept. */
final class Harvest {
  private static final int LONGEST_SUMMARY = 2000;

  private final Site site;
  private final Attempt attempt;
  private final Worktree worktree;

  Harvest(Site site, Attempt attempt) {
    this.site = site;
    this.attempt = attempt;
    this.worktree = new Worktree(site.repository, Path.of(attempt.start().worktree()));
  }

  /** Saves the work, and ends the attempt unless the work deserves to be checked. */
  Attempt judge(Task task, Agent.Reply reply) {
    if (!Files.isDirectory(worktree.folder())) {
      return abandon(Setback.failure("its worktree is gone", reply.output()));
    }
    var snapshot = new Snapshot(site, attempt);
    Snapshot.Saved saved =
        snapshot.save(
            task.run().isPresent()
                ? ""
                : Words.tail(Words.printable(reply.text()).strip(), LONGEST_SUMMARY));
    var inspection = new Inspection(site, task, saved.changes());
    Attempt.Work work =
        saved
            .work()
            .noting(inspection.notes())
            .noting(keepIgnored(task, snapshot))
            .noting(editedCopies())
            .noting(Verdict.doubts(reply))
            .noting(
                saved.changes().isEmpty() && task.run().isEmpty()
                    ? List.of("it changed no file in its worktree")
                    : List.of())
            .noting(
                attempt.baseline().passing().stream()
                    .map(
                        check ->
                            RunResult.PROVES_NOTHING
                                + Words.code(Words.oneLine(check))
                                + ": it passed before the work")
                    .toList());
    Optional<Setback> setback =
        Verdict.of(reply, task.run().isPresent() ? "the command" : "the agent")
            .or(
                () ->
                    failureIf(
                        !worktree.isLinked(), "its worktree lost its link to git (the .git file)"))
            .or(
                () ->
                    failureIf(
                        !saved.unsaved().isEmpty(),
                        "it changed another repository, "
                            + Words.list(saved.unsaved())
                            + ", which cannot land here; the worktree is kept at "
                            + worktree.folder()))
            .or(
                () ->
                    failureIf(
                        !saved.leaks().isEmpty(),
                        "it wrote a secret from the environment into " + Words.list(saved.leaks())))
            .or(inspection::violation)
            .or(
                () ->
                    failureIf(
                        saved.changes().isEmpty()
                            && task.checks().isEmpty()
                            && task.run().isEmpty(),
                        "the agent changed nothing, and no check shows that the task is done"));
    Attempt worked = attempt.with(work);
    return finish(
        setback
            .map(worked::ended)
            .orElseGet(() -> worked.with(Attempt.State.SAVED, attempt.holder())),
        saved.unsaved().isEmpty());
  }

  /** Ends the attempt, and keeps whatever it has made so far. */
  Attempt abandon(Setback setback) {
    boolean begun = !attempt.baseline().tree().isEmpty() && Files.isDirectory(worktree.folder());
    if (attempt.state() == Attempt.State.SAVED || !begun) {
      return finish(attempt.ended(setback), true);
    }
    Snapshot.Saved saved = new Snapshot(site, attempt).save("");
    return finish(attempt.with(saved.work()).ended(setback), saved.unsaved().isEmpty());
  }

  /** Removes the worktree of an attempt whose process was killed after it had saved the work. */
  void sweep() {
    if (Files.exists(removalMark())) {
      worktree.remove();
      new Snapshot(site, attempt).end();
      Disk.delete(removalMark());
    }
  }

  private Attempt finish(Attempt result, boolean allSaved) {
    if (allSaved) {
      Disk.write(removalMark(), "");
    }
    site.attempts.save(result);
    sweep();
    return result;
  }

  private Path removalMark() {
    return site.attempts.folder(attempt).resolve("worktree-saved");
  }

  /**
   * Ignored files never land. Those that look like the task's own output are kept with the record.
   */
  private List<String> keepIgnored(Task task, Snapshot snapshot) {
    var declared = new PathSet(task.files());
    var kept = new ArrayList<String>();
    Path place = site.attempts.folder(attempt).resolve("ignored");
    for (String ignored : snapshot.ignored()) {
      String path = site.fromRoot(ignored);
      List<String> named =
          Stream.concat(
                  task.files().stream(),
                  task.checks().stream().flatMap(check -> CheckCommand.words(check).stream()))
              .map(word -> word.replaceFirst("^\\./", ""))
              .filter(
                  word ->
                      PathSet.staysInside(word)
                          && word.startsWith(path + "/")
                          && !word.contains("node_modules/"))
              .toList();
      boolean own =
          !ignored.endsWith("/")
              && (declared.isEmpty()
                  || declared.contains(path)
                  || task.checks().stream().anyMatch(check -> CheckCommand.mentions(check, path)));
      for (String output :
          own || task.files().contains(path) || task.files().contains(path + "/")
              ? List.of(path)
              : named) {
        Path file = worktree.folder().resolve(site.project.prefix()).resolve(output).normalize();
        if (Files.exists(file, NOFOLLOW_LINKS)
            && file.toFile().lastModified()
                >= site.attempts.log(attempt, Attempts.Log.BRIEF).toFile().lastModified()
            && !kept.contains(output)) {
          Disk.copy(file, place.resolve(worktree.folder().relativize(file)));
          kept.add(output);
        }
      }
    }
    return kept.isEmpty()
        ? List.of()
        : List.of(
            "git ignores "
                + Words.list(kept)
                + ", so checks do not see it and it does not land; it is kept in "
                + place);
  }

  private List<String> editedCopies() {
    List<String> edited =
        attempt.baseline().copied().stream()
            .filter(
                path -> {
                  Path copy = worktree.folder().resolve(path);
                  Path original = site.repository.top().resolve(path);
                  return Files.isRegularFile(copy)
                      && Files.isRegularFile(original)
                      && !Disk.sameContent(copy, original);
                })
            .toList();
    return edited.isEmpty()
        ? List.of()
        : List.of(
            "its edit to "
                + Words.list(edited)
                + " was dropped: files that are copied into a worktree are never committed");
  }

  private static Optional<Setback> failureIf(boolean failed, String reason) {
    return failed ? Optional.of(Setback.failure(reason, "")) : Optional.empty();
  }
}
