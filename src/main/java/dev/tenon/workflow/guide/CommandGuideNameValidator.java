package dev.tenon.workflow.guide;

import dev.tenon.model.PlanProblem;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.CommandGuide;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Checks the names of guides. A guide is named after the command that the user types, with a hyphen
 * between its words.
 */
public final class CommandGuideNameValidator {
  private CommandGuideNameValidator() {}

  /** Returns a warning for each guide that matches no command. Throws if a guide cannot be read. */
  public static List<PlanProblem> problems(Project project, Supplier<List<String>> known) {
    var problems = new ArrayList<PlanProblem>();
    for (Path file : FileOperations.list(project.file("guides"))) {
      String name = String.valueOf(file.getFileName());
      if (!name.matches("(?i).+\\.md") || name.equals("README.md")) {
        continue;
      }
      String command = name.substring(0, name.length() - ".md".length());
      if (known.get().contains(command) && name.endsWith(".md")) {
        var unused = CommandGuide.read(project, command);
      } else {
        problems.add(
            PlanProblem.warning(
                    1,
                    ErrorCode.UNKNOWN_GUIDE,
                    List.of(),
                    "no command reads a guide named " + name,
                    remedy(command, known.get()))
                .inFile(project.displayPath(file)));
      }
    }
    return problems;
  }

  private static String remedy(String typed, List<String> known) {
    String plain = SafeNames.slug(typed, 60);
    return known.stream()
        .filter(plain::equals)
        .findFirst()
        .or(
            () ->
                known.stream()
                    .filter(name -> hasWords(name, plain) || hasWords(plain, name))
                    .findFirst())
        .or(() -> Strings.closest(plain, known, 2))
        .map(meant -> "did you mean `" + meant + ".md`?")
        .orElse("name it after one of: " + String.join(", ", known));
  }

  private static boolean hasWords(String name, String words) {
    return ("-" + name + "-").contains("-" + words + "-");
  }
}
