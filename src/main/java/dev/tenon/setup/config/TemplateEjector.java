package dev.tenon.setup.config;

import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Copies a built-in prompt or template into {@code .tenon}, where the user can edit it. The copy is
 * then used instead of the built-in text.
 */
public final class TemplateEjector {
  public static final List<String> FOLDERS = List.of("prompts", "templates");

  private TemplateEjector() {}

  public static Report list(Project project) {
    List<String> all = all(project);
    return new Listing(
        all, all.stream().filter(name -> Files.exists(project.file(name + ".md"))).toList());
  }

  /**
   * Copies one file. If a prompt and a template have the same name, the name means the prompt,
   * unless it starts with {@code templates/}.
   */
  public static Report eject(Project project, String typed) {
    String wanted = typed.replaceFirst("\\.md$", "");
    List<String> all = all(project);
    List<String> fitting =
        all.stream()
            .filter(name -> name.equals(wanted) || withoutFolder(name).equals(wanted))
            .toList();
    if (fitting.isEmpty()) {
      throw new InputException(
          ErrorCode.UNKNOWN_PROMPT,
          "there is no prompt or template named " + typed,
          Strings.closest(
                  wanted,
                  wanted.contains("/")
                      ? all
                      : all.stream().map(TemplateEjector::withoutFolder).toList(),
                  2)
              .map(meant -> "did you mean `tenon prompts eject " + meant + "`?")
              .orElse("`tenon prompts eject` lists them"));
    }
    String name = fitting.get(0);
    Path file = project.requireInsideCheckout(project.file(name + ".md"));
    String text = FileOperations.readResource(name + ".md");
    boolean exists = Files.exists(file, LinkOption.NOFOLLOW_LINKS);
    if (exists
        && !(Files.isRegularFile(file) && FileOperations.read(file).equals(Optional.of(text)))) {
      throw new InputException(
          ErrorCode.EXISTS,
          project.displayPath(file) + " already exists, so it was not changed",
          "edit it, or move it away to get the built-in text again");
    }
    if (!exists) {
      FileOperations.write(file, text);
    }
    return new Copy(name, project.displayPath(file), !exists, fitting.subList(1, fitting.size()));
  }

  private static List<String> all(Project project) {
    return FOLDERS.stream()
        .flatMap(
            folder ->
                new PromptRenderer(project, folder)
                    .builtInNames().stream().map(name -> folder + "/" + name))
        .toList();
  }

  private static String withoutFolder(String name) {
    return name.substring(name.indexOf('/') + 1);
  }

  public record Listing(List<String> all, List<String> ejected) implements Report {
    public List<String> namesIn(String folder) {
      return all.stream()
          .filter(name -> name.startsWith(folder + "/"))
          .map(TemplateEjector::withoutFolder)
          .toList();
    }

    @Override
    public Json json() {
      var json = new Json();
      FOLDERS.forEach(folder -> json.put(folder, namesIn(folder)));
      return json.put("ejected", ejected);
    }
  }

  public record Copy(String name, String file, boolean written, List<String> othersWithSameName)
      implements Report {
    @Override
    public Json json() {
      return new Json().put("ok", true).put("name", name).put("file", file).put("written", written);
    }
  }
}
