package dev.tenon.verification.findings;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.feature.CommitRange;
import dev.tenon.feature.TargetFeature;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.AutoRecordedLessonStore;
import dev.tenon.project.knowledge.Lesson;
import dev.tenon.project.knowledge.LessonStore;
import dev.tenon.project.knowledge.TextSimilarity;
import java.util.List;

/** Records the faults that a review or a verification finds in a feature as lessons. */
public final class FaultLessonRecorder {
  private final TargetFeature scope;
  private final Project project;
  private final AutoRecordedLessonStore faultOccurrences;

  public FaultLessonRecorder(TargetFeature scope) {
    this.scope = scope;
    this.project = scope.project();
    this.faultOccurrences = new AutoRecordedLessonStore(project);
  }

  /**
   * Records a fault. {@code source} is the source field of the task that would repair the fault.
   * That task later supplies the lesson's remedy.
   */
  public void recordFault(String source, String title, String cause, List<String> files) {
    faultOccurrences.record(
        occasion(source, title), () -> Lesson.generated(project, title, cause, "", files));
  }

  /**
   * Records a review's open findings, apart from suggestions. If a person has dismissed a finding,
   * its lesson is withdrawn.
   */
  public void recordFindings(List<ReviewFinding> findings) {
    for (ReviewFinding finding : findings) {
      AutoRecordedLessonStore.Occurrence occasion = occasion(finding.source(), finding.file());
      if (finding.state() == ReviewFinding.State.DISMISSED) {
        faultOccurrences.discard(occasion);
      } else if (finding.state() == ReviewFinding.State.OPEN
          && finding.severity() != FindingSeverity.SUGGESTION) {
        faultOccurrences.record(
            occasion,
            () ->
                Lesson.generated(
                    project,
                    existingTitle(finding.title()),
                    finding.detail(),
                    "",
                    List.of(finding.file())));
      }
    }
  }

  /**
   * Records that these faults were fixed between two commits. A lesson that has no remedy from a
   * task gets the subjects of the latest commits as its remedy.
   */
  public void recordFixed(List<String> sources, String since, String now) {
    if (sources.isEmpty()
        || project.repository().resolveCommit(since).isEmpty()
        || project.repository().resolveCommit(now).isEmpty()) {
      return;
    }
    List<String> subjects =
        project
            .repository()
            .git()
            .find(
                "log",
                "-3",
                "--no-merges",
                "--no-show-signature",
                "--format=%s",
                "--invert-grep",
                CommitTrailer.NOTES.unindentedGrepOption(),
                CommitTrailer.PLAN.unindentedGrepOption(),
                since + ".." + now,
                "--")
            .orElse("")
            .lines()
            .toList();
    if (!subjects.isEmpty()) {
      List<String> files = CommitRange.between(project, since, now).codeFiles(scope);
      sources.forEach(
          source ->
              faultOccurrences.addRemedy(
                  scope.name(), source, "It was fixed by: " + String.join("; ", subjects), files));
    }
  }

  /**
   * Returns suggestions to add rules for the faults that a step keeps finding. {@code step} is
   * "review" or "verify".
   */
  public List<String> ruleSuggestions(String step) {
    return new LessonStore(project)
        .ruleSuggestions(place -> place.startsWith(scope.name() + " " + step + " "));
  }

  /**
   * Returns the title of a similar existing lesson, or else the given title. A reviewer words the
   * same fault differently each time.
   */
  private String existingTitle(String title) {
    return new LessonStore(project)
        .readable().stream()
            .map(Lesson::title)
            .filter(known -> TextSimilarity.areSimilar(known, title))
            .findFirst()
            .orElse(title);
  }

  private AutoRecordedLessonStore.Occurrence occasion(String source, String detail) {
    return new AutoRecordedLessonStore.Occurrence(scope.name(), source, detail);
  }
}
