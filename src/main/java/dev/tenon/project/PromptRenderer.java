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

/** Prompts are Mustache templates. One in {@code .tenon/prompts} takes the built-in one's place. */
public final class PromptRenderer {
  private static final String PROMPTS = "prompts";

  private final Project project;
  private final String folder;
  private final Map<String, Template> templates = new HashMap<>();

  public PromptRenderer(Project project) {
    this(project, PROMPTS);
  }

  /** The same for another folder of templates. */
  public PromptRenderer(Project project, String folder) {
    this.project = project;
    this.folder = folder;
  }

  /** A template's text, unless there is none of that name. */
  public Optional<String> find(String name) {
    Path own = project.file(folder + "/" + name + ".md");
    String resource = folder + "/" + name + ".md";
    return Files.exists(own)
        ? Optional.of(project.read(own).content())
        : Optional.ofNullable(PromptRenderer.class.getResource("/" + resource))
            .map(there -> FileOperations.resource(resource));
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
          project.shown(project.file(folder + "/" + name + ".md")) + ": " + e.getMessage(),
          "correct the template, whose values are "
              + String.join(", ", new TreeSet<>(values.keySet())));
    }
  }

  /** The files of the project that take a built-in template's place. */
  public List<Path> ejected() {
    return FileOperations.list(project.file(folder)).stream()
        .filter(file -> Files.isRegularFile(file) && file.toString().endsWith(".md"))
        .toList();
  }

  /** What is wrong with a template's form. A wrong value's name shows only when it is filled. */
  public static Optional<String> flaw(String text) {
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

  /** Marks text as something to work on rather than to obey, in tags that it cannot close. */
  public static String material(String text) {
    return text.isBlank()
        ? ""
        : "<material>\n"
            + text.strip().replaceAll("(?i)<(/?material)", "<\\\\$1")
            + "\n</material>";
  }

  /** The names of the folder's built-in templates. */
  public List<String> builtIn() {
    // A folder need not have an entry of its own in a jar, so the way leads through a file.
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
