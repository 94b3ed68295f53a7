package dev.tenon.workflow.track;

import dev.tenon.plan.Problem;
import dev.tenon.project.Lesson;
import dev.tenon.project.Lessons;
import dev.tenon.project.Project;
import dev.tenon.project.RuleFile;
import dev.tenon.project.Rules;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The part of {@code check} that reads rules and lessons. */
final class KnowledgeChecks {
  private KnowledgeChecks() {}

  static List<Path> files(Project project) {
    return Stream.concat(Rules.paths(project).stream(), Lessons.paths(project).stream()).toList();
  }

  static CheckReport.Checked check(Project project, Path file) {
    List<Problem> problems = List.of();
    if (file.startsWith(project.file("lessons"))) {
      // It has no form to break, but may be unreadable.
      var unused = Lesson.read(project, file);
    } else {
      problems = Rules.of(project).problems(RuleFile.read(project, file));
    }
    return new CheckReport.Checked(project.shown(file), 0, problems);
  }
}
