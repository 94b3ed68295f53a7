package dev.tenon.verification.findings;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.feature.CommitRange;
import dev.tenon.feature.FeatureScope;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.FaultOccurrences;
import dev.tenon.project.knowledge.Lesson;
import dev.tenon.project.knowledge.LessonStore;
import dev.tenon.project.knowledge.TextSimilarity;
import java.util.List;

/** Records the faults that a review or a verification finds in a feature as lessons. */
public final class FaultLessons {
  private final FeatureScope scope;
  private final Project project;
  private final FaultOccurrences faultOccurrences;

  public FaultLessons(FeatureScope scope) {
    this.scope = scope;
    this.project = scope.project();
    this.faultOccurrences = new FaultOccurrences(project);
  }

  /**
   * Records a fault. {@code source} is the source field of the task that would repair the fault.
   * That task later supplies the lesson's remedy.
   */
  public void found(String source, String title, String cause, List<String> files) {
    faultOccurrences.keep(
        occasion(source, title), () -> Lesson.drawn(project, title, cause, "", files));
  }

  /**
   * Records a review's open findings, apart from suggestions. If a person has dismissed a finding,
   * its lesson is withdrawn.
   */
  public void reviewed(List<ReviewFinding> findings) {
    for (ReviewFinding finding : findings) {
      FaultOccurrences.Occasion occasion = occasion(finding.source(), finding.file());
      if (finding.state() == ReviewFinding.State.DISMISSED) {
        faultOccurrences.withdraw(occasion);
      } else if (finding.state() == ReviewFinding.State.OPEN
          && finding.severity() != FindingSeverity.SUGGESTION) {
        faultOccurrences.keep(
            occasion,
            () ->
                Lesson.drawn(
                    project,
                    knownAs(finding.title()),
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
  public void gone(List<String> sources, String since, String now) {
    if (sources.isEmpty()
        || project.repository().commit(since).isEmpty()
        || project.repository().commit(now).isEmpty()) {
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
                CommitTrailer.NOTES.grepUnindented(),
                CommitTrailer.PLAN.grepUnindented(),
                since + ".." + now,
                "--")
            .orElse("")
            .lines()
            .toList();
    if (!subjects.isEmpty()) {
      List<String> files = CommitRange.between(project, since, now).code(scope);
      sources.forEach(
          source ->
              faultOccurrences.mended(
                  scope.name(), source, "It went with: " + String.join("; ", subjects), files));
    }
  }

  /**
   * Returns suggestions to add rules for the faults that a step keeps finding. {@code step} is
   * "review" or "verify".
   */
  public List<String> offers(String step) {
    return new LessonStore(project)
        .offers(place -> place.startsWith(scope.name() + " " + step + " "));
  }

  /**
   * Returns the title of a similar existing lesson, or else the given title. A reviewer words the
   * same fault differently each time.
   */
  private String knownAs(String title) {
    return new LessonStore(project)
        .readable().stream()
            .map(Lesson::title)
            .filter(known -> TextSimilarity.alike(known, title))
            .findFirst()
            .orElse(title);
  }

  private FaultOccurrences.Occasion occasion(String source, String detail) {
    return new FaultOccurrences.Occasion(scope.name(), source, detail);
  }
}
