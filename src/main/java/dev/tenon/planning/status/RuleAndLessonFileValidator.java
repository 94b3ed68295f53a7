package dev.tenon.planning.status;

import dev.tenon.model.PlanProblem;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.knowledge.Lesson;
import dev.tenon.project.knowledge.LessonStore;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.knowledge.RuleFile;
import dev.tenon.system.ErrorCode;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The part of {@code tenon check} that checks rules, lessons and ejected templates. */
final class RuleAndLessonFileValidator {
  private RuleAndLessonFileValidator() {}

  static List<Path> files(Project project) {
    return Stream.of(ProjectRules.paths(project), LessonStore.paths(project), templates(project))
        .flatMap(List::stream)
        .toList();
  }

  private static List<Path> templates(Project project) {
    return Stream.of("prompts", "templates")
        .flatMap(folder -> new PromptRenderer(project, folder).overrideFiles().stream())
        .toList();
  }

  static PlanCheckReport.CheckedFile check(Project project, Path file) {
    List<PlanProblem> problems = List.of();
    if (file.startsWith(project.file("lessons"))) {
      // A lesson has no required format. Reading it only checks that the file is readable.
      var unused = Lesson.read(project, file);
    } else if (templates(project).contains(file)) {
      problems =
          PromptRenderer.syntaxError(project.read(file).content()).stream()
              .map(
                  flaw ->
                      PlanProblem.error(
                          1,
                          ErrorCode.BAD_PROMPT,
                          List.of(),
                          flaw,
                          "correct the template, or delete it to use the built-in one"))
              .toList();
    } else {
      problems = ProjectRules.of(project).problems(RuleFile.read(project, file));
    }
    return new PlanCheckReport.CheckedFile(project.displayPath(file), 0, problems);
  }
}
