package dev.tenon.project.knowledge;

import static java.util.stream.Collectors.joining;

import dev.tenon.project.Project;
import dev.tenon.text.TextLines;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A project's additions to one command, from {@code .tenon/guides/<command>.md}. */
public record CommandGuide(String command, List<Step> before, String rules, List<Step> after) {
  /** One step of a guide: either a shell command, or an instruction for an agent or a person. */
  public record Step(String text, boolean isCommand, int line) {}

  /**
   * Reads the guide for a command. If there is no such file, the guide is empty. The project's
   * additions to the matching skill of AI Factory are further rules, and never steps.
   */
  public static CommandGuide read(Project project, String command) {
    Optional<ForeignRulesOrDescription> foreign =
        AiFactoryPaths.skillContext(command)
            .flatMap(
                path ->
                    ForeignRulesOrDescription.read(
                        project, ForeignRulesOrDescription.Kind.RULES, path, ""));
    String foreignRules =
        foreign
            .map(
                one ->
                    ProjectPromptContextReader.truncate(
                        project, project.root().resolve(one.path()), one.text().strip()))
            .orElse("");
    Path file = file(project, command);
    if (!Files.isRegularFile(file)) {
      return new CommandGuide(command, List.of(), foreignRules, List.of());
    }
    String name = project.displayPath(file);
    String own = project.read(file).content();
    var text =
        new CommandGuideParser(
            new TextLines(
                foreign
                    .map(one -> new LegacyImportedFileCopies(project).removeFrom(own, List.of(one)))
                    .orElse(own),
                name),
            name);
    String ownRules = ProjectPromptContextReader.truncate(project, file, text.rules());
    return new CommandGuide(
        command,
        text.before(),
        foreignRules.isEmpty() ? ownRules : (foreignRules + "\n\n" + ownRules).strip(),
        text.after());
  }

  public static Path file(Project project, String command) {
    return project.file("guides/" + command + ".md");
  }

  /** Joins the steps that are not shell commands into one text. */
  public static String joinProseSteps(List<Step> steps) {
    return steps.stream().filter(step -> !step.isCommand).map(Step::text).collect(joining("\n"));
  }

  public CommandGuide rulesOnly() {
    return new CommandGuide(command, List.of(), rules, List.of());
  }
}
