package dev.tenon.project.knowledge;

import dev.tenon.model.PathSet;
import dev.tenon.project.ProjectFiles;
import dev.tenon.system.Strings;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads one of Kiro's steering files, as far as its inclusion mode asks for it. */
final class KiroSteeringReader {
  static final String FOLDER = ".kiro/steering";

  // A comma separates patterns, unless it is inside braces.
  private static final Pattern GLOB =
      Pattern.compile("(?:\\{[^}]*}|\\[[\\w!-]+]|[^\\s,'\"\\[\\]])+");

  private KiroSteeringReader() {}

  static Optional<ForeignRulesOrDescription> read(String path, String text) {
    String front = ForeignRulesOrDescription.frontMatter(text).replace('\u00A0', ' ');
    String body =
        ForeignRulesOrDescription.body(text)
            .replaceAll("#\\[\\[file:([^\\]\\n]+)]]", "`$1` (read this file)");
    String mode = value(front, "inclusion").replaceAll("#.*|\\W", "").toLowerCase(Locale.ROOT);
    List<String> globs =
        GLOB.matcher(
                value(front, "fileMatchPattern")
                    .replaceAll("\\h#.*", "")
                    .replaceFirst("(?s)^\\[(.*)]\\s*$", "$1"))
            .results()
            .map(MatchResult::group)
            .filter(glob -> !glob.equals("-") && PathSet.staysInside(glob))
            // A pattern without a folder, such as *.tsx, matches at any depth.
            .map(glob -> glob.contains("/") ? glob : "**/" + glob)
            .toList();
    return switch (mode) {
      case "manual" -> Optional.empty();
      // Kiro has its model choose by the description, so the agent is given the same choice.
      case "auto" ->
          Optional.of(
              new ForeignRulesOrDescription(
                  ForeignRulesOrDescription.Kind.RULES,
                  path,
                  "- Read "
                      + Strings.codeSpan(path)
                      + " if this fits the work: "
                      + Strings.firstNonBlank(
                          Strings.oneLine(
                              value(front, "description")
                                  .replaceAll("^[>|][-+]?|^['\"]|['\"]$", "")),
                          ProjectFiles.stem(path))));
      case "filematch" ->
          Optional.of(
              new ForeignRulesOrDescription(
                  ForeignRulesOrDescription.Kind.RULES,
                  path,
                  ProjectFiles.stem(path),
                  globs,
                  body));
      default ->
          Optional.of(
              new ForeignRulesOrDescription(
                  path.equals(FOLDER + "/product.md")
                      ? ForeignRulesOrDescription.Kind.DESCRIPTION
                      : ForeignRulesOrDescription.Kind.RULES,
                  path,
                  body));
    };
  }

  /**
   * Returns what follows a key, up to the next key. A YAML parser would reject an unquoted glob.
   */
  private static String value(String front, String key) {
    Matcher found = Pattern.compile("(?sm)^" + key + ":(.*?)(?=^(?:[\\w-]+:|---))").matcher(front);
    return found.find() ? found.group(1).strip() : "";
  }
}
