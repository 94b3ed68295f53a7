package dev.tenon.project.knowledge;

import static java.util.stream.Collectors.joining;

import dev.tenon.project.Project;
import dev.tenon.text.TextLines;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A project's additions to one command, from {@code .tenon/guides/<command>.md}. */
public record CommandGuide(String command, List<Step> before, String rules, List<Step> after) {
  /** One step of a guide: either a shell command, or an instruction for an agent or a person. */
  public record Step(String text, boolean isCommand, int line) {}

  /** Reads the guide for a command. If there is no such file, the guide is empty. */
  public static CommandGuide read(Project project, String command) {
    Path file = file(project, command);
    if (!Files.isRegularFile(file)) {
      return new CommandGuide(command, List.of(), "", List.of());
    }
    String name = project.displayPath(file);
    var text = new CommandGuideParser(new TextLines(project.read(file).content(), name), name);
    return new CommandGuide(
        command,
        text.before(),
        ProjectPromptContextReader.truncate(project, file, text.rules()),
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
