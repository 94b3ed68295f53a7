package dev.tenon.workflow.lessons;

import dev.tenon.project.Project;
import dev.tenon.project.knowledge.Lesson;
import dev.tenon.project.knowledge.Lessons;
import dev.tenon.project.knowledge.Sightings;
import dev.tenon.project.knowledge.Wording;
import dev.tenon.run.landing.Trailer;
import dev.tenon.workflow.findings.Finding;
import dev.tenon.workflow.findings.Severity;
import dev.tenon.workflow.scope.Span;
import dev.tenon.workflow.scope.Subject;
import java.util.List;

/** Keeps the faults that a review or a verification finds in a feature as lessons. */
public final class Faults {
  private final Subject subject;
  private final Project project;
  private final Sightings sightings;

  public Faults(Subject subject) {
    this.subject = subject;
    this.project = subject.project();
    this.sightings = new Sightings(project);
  }

  /** {@code source} is that of the task that would mend it, which then gives the remedy. */
  public void found(String source, String title, String cause, List<String> files) {
    sightings.keep(occasion(source, title), () -> Lesson.drawn(project, title, cause, "", files));
  }

  /** Suggestions are no faults, and a finding that a person dismisses is taken back. */
  public void reviewed(List<Finding> findings) {
    for (Finding finding : findings) {
      Sightings.Occasion occasion = occasion(finding.source(), finding.file());
      if (finding.state() == Finding.State.DISMISSED) {
        sightings.withdraw(occasion);
      } else if (finding.state() == Finding.State.OPEN
          && finding.severity() != Severity.SUGGESTION) {
        sightings.keep(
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
                Trailer.NOTES.grepUnindented(),
                Trailer.PLAN.grepUnindented(),
                since + ".." + now,
                "--")
            .orElse("")
            .lines()
            .toList();
    if (!subjects.isEmpty()) {
      List<String> files = Span.between(project, since, now).code(subject);
      sources.forEach(
          source ->
              sightings.mended(
                  subject.name(), source, "It went with: " + String.join("; ", subjects), files));
    }
  }

  /** The offers of rules for what this step, "review" or "verify", keeps finding. */
  public List<String> offers(String step) {
    return new Lessons(project)
        .offers(place -> place.startsWith(subject.name() + " " + step + " "));
  }

  /** A reviewer never words a fault the same way twice. */
  private String knownAs(String title) {
    return new Lessons(project)
        .readable().stream()
            .map(Lesson::title)
            .filter(known -> Wording.alike(known, title))
            .findFirst()
            .orElse(title);
  }

  private Sightings.Occasion occasion(String source, String detail) {
    return new Sightings.Occasion(subject.name(), source, detail);
  }
}
