package dev.tenon.feature.documents;

import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.Strings;
import dev.tenon.text.Yaml;
import dev.tenon.text.markdown.FrontMatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Renders documents from Mustache templates, one for each kind of document. A template in {@code
 * .tenon/templates} overrides the built-in one.
 */
public record DocumentTemplates(Project project) {
  private static final Pattern TAG_OR_HEADING =
      Pattern.compile("(?m)\\{\\{([#^/])[^}]*}}|^## ([^{\\n]+)$");

  /**
   * Renders a document, with {@code front} as additional front matter. The values must already be
   * valid Markdown; see {@link MarkdownBuilder}.
   */
  public String render(String kind, Map<String, String> front, Map<String, ?> values) {
    return render(kind, front, List.of(), values);
  }

  /**
   * Renders a document whose front matter lists {@code context}, the paths of the documents that it
   * was made from.
   */
  public String render(
      String kind, Map<String, String> front, List<String> context, Map<String, ?> values) {
    var matter = new StringBuilder(FrontMatter.OPENING + "kind: " + kind + "\n");
    new TreeMap<>(front)
        .forEach(
            (key, value) ->
                matter
                    .append(key)
                    .append(": ")
                    .append(Yaml.scalar(Strings.oneLine(value)))
                    .append('\n'));
    if (!context.isEmpty()) {
      matter.append("context:\n");
      context.forEach(path -> matter.append("  - ").append(Yaml.scalar(path)).append('\n'));
    }
    return matter + "---\n" + new PromptRenderer(project, "templates").render(kind, values);
  }

  /** Returns the second-level headings that the template for this kind always produces. */
  List<String> sections(String kind) {
    var sections = new ArrayList<String>();
    int depth = 0;
    for (MatchResult found :
        TAG_OR_HEADING
            .matcher(new PromptRenderer(project, "templates").find(kind).orElse(""))
            .results()
            .toList()) {
      if (found.group(1) != null) {
        depth += found.group(1).equals("/") ? -1 : 1;
      } else if (depth == 0) {
        sections.add(found.group(2).strip());
      }
    }
    return sections;
  }
}
