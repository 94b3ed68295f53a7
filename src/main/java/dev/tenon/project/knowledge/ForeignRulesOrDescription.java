package dev.tenon.project.knowledge;

import dev.tenon.project.Project;
import dev.tenon.project.ProjectFiles;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Rules or a description from one of another tool's files.
 *
 * @param path the file's path from the project's root
 * @param area the name of the area, or "" for the whole project
 * @param globs the files that the rules are limited to, if any
 * @param text Markdown without front matter. Rules are on the same lines as in the file.
 */
record ForeignRulesOrDescription(
    Kind kind, String path, String area, List<String> globs, String text) {
  enum Kind {
    DESCRIPTION,
    RULES,
    CONSTITUTION
  }

  ForeignRulesOrDescription(Kind kind, String path, String text) {
    this(kind, path, "", List.of(), text);
  }

  /** Reads a Markdown file of the project, unless it is missing or is one of Tenon's own. */
  static Optional<ForeignRulesOrDescription> read(
      Project project, Kind kind, String path, String area) {
    // A config may point to one of Tenon's own files, which is read already.
    return ProjectFiles.read(project, path)
        .filter(unused -> !path.startsWith(".tenon/"))
        .map(project.environment().secrets()::replaceWithVariables)
        .map(text -> new ForeignRulesOrDescription(kind, path, area, List.of(), body(text)));
  }

  /** Replaces a text's front matter with empty lines. Other tools accept YAML that is not valid. */
  static String body(String text) {
    String front = frontMatter(text);
    return front.replaceAll("[^\\n]", "") + text.substring(front.length());
  }

  static String frontMatter(String text) {
    Matcher front =
        Pattern.compile("(?sm)\\A\\s*---\\h*\\n(?=\\s*(?:#.*?\\n)?[\\w-]+:|---).*?^---\\h*$")
            .matcher(text);
    return front.lookingAt() ? front.group() : "";
  }
}
