package dev.tenon.project;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.MustacheException;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeSet;

/** Prompts are Mustache templates. One in {@code .tenon/prompts} takes the built-in one's place. */
public final class Prompts {
  private final Project project;

  public Prompts(Project project) {
    this.project = project;
  }

  public String render(String name, Map<String, ?> values) {
    Path own = project.file("prompts/" + name + ".md");
    String template =
        Files.exists(own)
            ? Text.read(own, project.shown(own)).content()
            : Disk.resource("prompts/" + name + ".md");
    try {
      String text =
          Mustache.compiler()
              .escapeHTML(false)
              .emptyStringIsFalse(true)
              .compile(template)
              .execute(values);
      return project.environment().secrets().hide(text.strip()) + "\n";
    } catch (MustacheException e) {
      throw new InputException(
          "bad-prompt",
          project.shown(own) + ": " + e.getMessage(),
          "correct the template, whose values are "
              + String.join(", ", new TreeSet<>(values.keySet())));
    }
  }

  /** Marks text as something to work on rather than to obey, in tags that it cannot close. */
  public static String material(String text) {
    return text.isBlank()
        ? ""
        : "<material>\n"
            + text.strip().replaceAll("(?i)<(/?material)", "<\\\\$1")
            + "\n</material>";
  }
}
