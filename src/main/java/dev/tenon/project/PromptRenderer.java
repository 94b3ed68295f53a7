package dev.tenon.project;

import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.MustacheException;
import com.samskivert.mustache.Template;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.jar.JarEntry;

/**
 * Renders prompts from Mustache templates. A template in {@code .tenon/prompts} overrides the
 * built-in template of the same name.
 */
public final class PromptRenderer {
  private static final String PROMPTS = "prompts";

  private final Project project;
  private final String folder;
  private final Map<String, Template> templates = new HashMap<>();

  public PromptRenderer(Project project) {
    this(project, PROMPTS);
  }

  /** Creates a renderer for another folder of templates, such as those for documents. */
  public PromptRenderer(Project project, String folder) {
    this.project = project;
    this.folder = folder;
  }

  /** Returns the text of the project's or the built-in template with this name, if there is one. */
  public Optional<String> find(String name) {
    Path own = project.file(folder + "/" + name + ".md");
    String resource = folder + "/" + name + ".md";
    return Files.exists(own)
        ? Optional.of(project.read(own).content())
        : Optional.ofNullable(PromptRenderer.class.getResource("/" + resource))
            .map(there -> FileOperations.readResource(resource));
  }

  public String render(String name, Map<String, ?> values) {
    try {
      // A document keeps its empty sections, for people to fill in.
      boolean isPrompt = folder.equals(PROMPTS);
      Template template =
          templates.computeIfAbsent(
              name,
              unused -> {
                String text = find(name).orElseThrow();
                return compile(isPrompt ? EmptySectionRemover.mark(text) : text);
              });
      String filled = template.execute(values);
      return project
              .environment()
              .secrets()
              .hide((isPrompt ? EmptySectionRemover.remove(filled) : filled).strip())
          + "\n";
    } catch (MustacheException e) {
      throw new InputException(
          ErrorCode.BAD_PROMPT,
          project.displayPath(project.file(folder + "/" + name + ".md")) + ": " + e.getMessage(),
          "correct the template; it can use these values: "
              + String.join(", ", new TreeSet<>(values.keySet())));
    }
  }

  /** Returns the project's files that override built-in templates. */
  public List<Path> overrideFiles() {
    return FileOperations.list(project.file(folder)).stream()
        .filter(file -> Files.isRegularFile(file) && file.toString().endsWith(".md"))
        .toList();
  }

  /**
   * Returns the template's syntax error, if any. An unknown variable is found only on rendering.
   */
  public static Optional<String> syntaxError(String text) {
    try {
      var unused = compile(text);
      return Optional.empty();
    } catch (MustacheException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  private static Template compile(String text) {
    return Mustache.compiler().escapeHTML(false).emptyStringIsFalse(true).compile(text);
  }

  /**
   * Wraps untrusted text in tags that tell a model to treat it as data and not as instructions.
   * Such tags inside the text are escaped, so the text cannot end the block early.
   */
  public static String wrapAsMaterial(String text) {
    return text.isBlank()
        ? ""
        : "<material>\n"
            + text.strip().replaceAll("(?i)<(/?material)", "<\\\\$1")
            + "\n</material>";
  }

  /** The names of the folder's built-in templates. */
  public List<String> builtInNames() {
    // A jar need not have entries for its folders, so the jar is located through a known file.
    URL anchor = requireNonNull(PromptRenderer.class.getResource("/prompts/think.md"));
    List<String> files =
        FileOperations.unchecked(
            () -> {
              if (anchor.openConnection() instanceof JarURLConnection jar) {
                return jar.getJarFile().stream().map(JarEntry::getName).toList();
              }
              Path top =
                  FileOperations.parent(
                      FileOperations.parent(Path.of(URI.create(anchor.toString()))));
              return FileOperations.list(top.resolve(folder)).stream()
                  .map(file -> FileOperations.relative(top, file))
                  .toList();
            });
    return files.stream()
        .filter(file -> file.startsWith(folder + "/") && file.endsWith(".md"))
        .map(file -> file.substring(folder.length() + 1, file.length() - ".md".length()))
        .sorted()
        .toList();
  }
}
