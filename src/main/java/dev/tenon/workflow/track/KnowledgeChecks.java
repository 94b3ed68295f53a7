package dev.tenon.workflow.track;

import dev.tenon.plan.Problem;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.project.knowledge.Lesson;
import dev.tenon.project.knowledge.Lessons;
import dev.tenon.project.knowledge.RuleFile;
import dev.tenon.project.knowledge.Rules;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The part of {@code check} that reads rules, lessons and ejected templates. */
final class KnowledgeChecks {
  private KnowledgeChecks() {}

  static List<Path> files(Project project) {
    return Stream.of(Rules.paths(project), Lessons.paths(project), templates(project))
        .flatMap(List::stream)
        .toList();
  }

  private static List<Path> templates(Project project) {
    return Stream.of("prompts", "templates")
        .flatMap(folder -> new Prompts(project, folder).ejected().stream())
        .toList();
  }

  static CheckReport.Checked check(Project project, Path file) {
    List<Problem> problems = List.of();
    if (file.startsWith(project.file("lessons"))) {
      // It has no form to break, but may be unreadable.
      var unused = Lesson.read(project, file);
    } else if (templates(project).contains(file)) {
      problems =
          Prompts.flaw(project.read(file).content()).stream()
              .map(
                  flaw ->
                      Problem.error(
                          1,
                          "bad-prompt",
                          List.of(),
                          flaw,
                          "correct the template, or delete it to use the built-in one"))
              .toList();
    } else {
      problems = Rules.of(project).problems(RuleFile.read(project, file));
    }
    return new CheckReport.Checked(project.shown(file), 0, problems);
  }
}
