package dev.tenon.run.work;

import static java.util.stream.Collectors.joining;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.git.Repository;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.AutoRecordedLessonStore;
import dev.tenon.project.knowledge.Lesson;
import dev.tenon.project.knowledge.LessonStore;
import dev.tenon.project.knowledge.TextSimilarity;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.Strings;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.stream.Stream;

/** Records a lesson for each way in which a task failed before it passed. It calls no model. */
public final class TaskFailureLessonRecorder {

  private final PlanFile file;
  private final Project project;
  private final AttemptStore attempts;
  private final AutoRecordedLessonStore faultOccurrences;

  public TaskFailureLessonRecorder(PlanFile file, Plan plan) {
    this.file = file;
    this.project = file.project();
    this.attempts = AttemptStore.of(file, plan);
    this.faultOccurrences = new AutoRecordedLessonStore(project);
  }

  /** Records the lessons if the attempt has landed. It is safe to call again, as after a crash. */
  public void recordIfLanded(Task task, Attempt attempt) {
    if (attempt.state() != Attempt.State.LANDED
        || (attempt.number() == 1 && task.get(TaskField.SOURCE).isEmpty())) {
      return;
    }
    List<String> files = attempt.work().files().stream().map(project::fromGit).toList();
    String summary = attempt.work().summary().replaceAll("(?im)^\\W*STATUS:.*", "").strip();
    String remedy =
        summary.length() >= 15
            ? summary
            : files.isEmpty()
                ? "A later attempt passed with no change."
                : "The attempt that passed changed "
                    + Strings.list(filesChangedByFix(attempt, files))
                    + ".";
    recordLessons(task, attempt.number(), remedy, files);
    task.get(TaskField.SOURCE)
        .ifPresent(source -> faultOccurrences.addRemedy(file.shortName(), source, remedy, files));
  }

  /** Records the lessons of a task that a person has finished by hand. */
  public void recordDoneByHand(Task task) {
    recordLessons(task, Integer.MAX_VALUE, "A person finished the task by hand.", task.files());
  }

  /** Returns the notes about lessons that the user sees at the end of a run. */
  public List<String> notes(List<Attempt> landed) {
    var lessons = new LessonStore(project);
    var notes = new LinkedHashSet<String>();
    var unused =
        lessons.all(unreadable -> notes.add("A lesson was skipped: " + unreadable.getMessage()));
    notes.addAll(
        lessons.ruleSuggestions(
            place ->
                landed.stream()
                    .anyMatch(
                        attempt -> place.equals(file.shortName() + " task " + attempt.task()))));
    return List.copyOf(notes);
  }

  private void recordLessons(Task task, int before, String remedy, List<String> files) {
    // The same fault in several attempts counts as one occurrence.
    var failures = new LinkedHashMap<String, Attempt>();
    for (Attempt attempt : attempts.forTask(task.id())) {
      if (attempt.number() < before && attempt.state() == Attempt.State.LANDED) {
        failures.clear();
      } else if (attempt.number() < before
          && attempt.state() == Attempt.State.FAILED
          && !failedWithoutChanges(attempt)) {
        failures.putIfAbsent(
            Lesson.generated(project, title(task, attempt.ending()), "", "", List.of()).key(),
            attempt);
      }
    }
    failures.forEach(
        (key, failed) ->
            faultOccurrences.record(
                new AutoRecordedLessonStore.Occurrence(
                    file.shortName(), "task " + task.id(), failed.number() + key),
                () ->
                    Lesson.generated(
                            project,
                            title(task, failed.ending()),
                            "In \""
                                + Strings.head(task.title(), 60)
                                + "\", "
                                + failed.ending().reason()
                                + ErrorLineExtractor.extract(failed.ending().output()).stream()
                                    .map(line -> ". " + line)
                                    .collect(joining()),
                            remedy,
                            Stream.concat(
                                    files.stream(),
                                    failed.work().files().stream().map(project::fromGit))
                                .toList())
                        .withBrokenRule(!failed.ending().rule().isEmpty())));
  }

  /**
   * Whether a check failed on an attempt that changed nothing. Such a failure teaches nothing about
   * the project.
   */
  private static boolean failedWithoutChanges(Attempt failed) {
    return failed.work().files().isEmpty() && failed.ending().kind().isFailedCheck();
  }

  /**
   * Returns the lesson's title. The same fault gets the same title, in whichever task or line it
   * occurs.
   */
  private static String title(Task task, Attempt.Ending ending) {
    if (!ending.rule().isEmpty()) {
      return "Work broke the rule " + ending.rule();
    }
    if (ending.kind().isUnfinishedWork()) {
      return "An attempt at \"" + task.title() + "\" did not finish";
    }
    // The exit code can differ between two occurrences of the same fault.
    String reason = ending.reason().replaceFirst(" \\(exit \\d+\\)$", "");
    String fault =
        ending.kind().isFailedCheck()
            ? ErrorLineExtractor.extract(ending.output()).stream()
                .findFirst()
                .map(ErrorLineExtractor::normalize)
                .orElse("")
            : "";
    return TextSimilarity.stems(fault).size() >= 3
        ? fault
        : fault.isEmpty() ? reason : reason + ": " + fault;
  }

  /** Returns the files in which the landed attempt differs from the attempt before it. */
  private List<String> filesChangedByFix(Attempt landed, List<String> files) {
    Repository repository = project.repository();
    List<String> differing =
        attempts.forTask(landed.task()).stream()
            .filter(
                attempt -> attempt.number() < landed.number() && !attempt.work().commit().isEmpty())
            .reduce((earlier, later) -> later)
            .flatMap(
                last ->
                    repository
                        .git()
                        .find(
                            "diff-tree",
                            "-r",
                            "-z",
                            "--name-only",
                            last.work().commit(),
                            landed.work().commit()))
            .stream()
            .flatMap(paths -> Stream.of(paths.split("\0")))
            .map(project::fromGit)
            .filter(files::contains)
            .toList();
    return differing.isEmpty() ? files : differing;
  }
}
