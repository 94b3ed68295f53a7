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

/** Keeps the faults that a review or a verification finds in a feature as lessons. */
public final class FaultLessons {
  private final FeatureScope scope;
  private final Project project;
  private final FaultOccurrences faultOccurrences;

  public FaultLessons(FeatureScope scope) {
    this.scope = scope;
    this.project = scope.project();
    this.faultOccurrences = new FaultOccurrences(project);
  }

  /** {@code source} is that of the task that would mend it, which then gives the remedy. */
  public void found(String source, String title, String cause, List<String> files) {
    faultOccurrences.keep(
        occasion(source, title), () -> Lesson.drawn(project, title, cause, "", files));
  }

  /** Suggestions are no faults, and a finding that a person dismisses is taken back. */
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

  /** These faults of an earlier commit are gone. Where no task gave a remedy, the commits do. */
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

  /** The offers of rules for what this step, "review" or "verify", keeps finding. */
  public List<String> offers(String step) {
    return new LessonStore(project)
        .offers(place -> place.startsWith(scope.name() + " " + step + " "));
  }

  /** A reviewer never words a fault the same way twice. */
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
