package dev.tenon.format;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.FormatVersion;
import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import dev.tenon.text.Yaml;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Edits a rule file. Each method returns the edited file, and leaves all other text unchanged. */
public final class RuleFileEditor {
  private RuleFileEditor() {}

  public static RuleFileText add(RuleFileText file, String rule) {
    TextLines lines = file.lines();
    // Escape a first character that would start a heading, quote, checkbox or similar block.
    String text = rule.replaceFirst("^(?=[#>\\[<\\\\]|```|~~~|[-+*] )", "\\\\");
    if (file.insertionLine().isEmpty()) {
      return insert(file, lines.count(), List.of("", "## Rules", "", "- " + text));
    }
    int end = file.insertionLine().getAsInt();
    int filled = end;
    while (filled > 0 && lines.get(filled - 1).isBlank()) {
      filled--;
    }
    Optional<RuleFileText.Item> last =
        file.items().stream()
            .filter(item -> item.line() <= end)
            .reduce((earlier, later) -> later)
            .filter(
                item ->
                    IntStream.range(item.lastLine(), end)
                        .noneMatch(at -> lines.get(at).startsWith("#")));
    if (last.isEmpty()) {
      return insert(file, filled, filled == 0 ? List.of("- " + text) : List.of("", "- " + text));
    }
    String marker = TaskIdSequence.nextBullet(file.marker(last.get().line()).stripTrailing());
    return insert(file, last.get().lastLine(), List.of(marker + " " + text));
  }

  public static RuleFileText addField(
      RuleFileText file, RuleFileText.Item rule, String key, String value) {
    boolean code = key.equals(RuleFileText.CHECK) || key.equals(RuleFileText.FORBID);
    String padded = value.matches(" .*\\S.* ") ? " " + value + " " : value;
    String indent = file.marker(rule.line()).replaceAll("\\S", " ");
    return insert(
        file,
        rule.lastLine(),
        List.of(indent + "- " + key + ": " + (code ? Strings.codeSpan(padded) : value)));
  }

  public static RuleFileText remove(RuleFileText file, List<RuleFileText.Item> rules) {
    TextLines lines = file.lines();
    return file.withText(
        IntStream.rangeClosed(1, lines.count())
            .filter(
                line ->
                    rules.stream()
                        .noneMatch(rule -> rule.line() <= line && line <= rule.lastLine()))
            .mapToObj(line -> lines.between(line - 1, line))
            .collect(joining()));
  }

  /**
   * Adds globs to {@code paths} in the front matter, keeping the list style that it already has.
   */
  public static RuleFileText addPaths(RuleFileText file, List<String> paths) {
    TextLines lines = file.lines();
    String joined = paths.stream().map(Yaml::scalar).collect(joining(", "));
    if (file.bodyLine() == 0) {
      return insert(
          file,
          0,
          List.of("---", "tenon: " + FormatVersion.CURRENT, "paths: [" + joined + "]", "---"));
    }
    int key =
        IntStream.range(0, file.bodyLine())
            .filter(at -> lines.get(at).matches("['\"]?paths['\"]?\\s*:.*"))
            .findFirst()
            .orElse(-1);
    if (key < 0) {
      return insert(file, file.bodyLine() - 1, List.of("paths: [" + joined + "]"));
    }
    List<String> old = file.yaml().strings("paths");
    int first = file.yaml().line("paths");
    if (!old.isEmpty() && lines.get(first - 1).stripLeading().startsWith("- ")) {
      return insert(
          file,
          first - 1,
          paths.stream().map(path -> file.marker(first) + Yaml.scalar(path)).toList());
    }
    String text = lines.text();
    Matcher bracket =
        Pattern.compile("[^:]*:\\s*\\[").matcher(text).region(lines.start(key), text.length());
    if (bracket.lookingAt()) {
      return file.withText(
          text.substring(0, bracket.end())
              + joined
              + (old.isEmpty() ? "" : ", ")
              + text.substring(bracket.end()));
    }
    String all =
        Stream.concat(old.stream(), paths.stream()).map(Yaml::scalar).collect(joining(", "));
    return file.withText(
        lines.between(0, key)
            + "paths: ["
            + all
            + "]"
            + text.substring(lines.end(old.isEmpty() ? key : first - 1)));
  }

  private static RuleFileText insert(RuleFileText file, int after, List<String> added) {
    TextLines lines = file.lines();
    String end = lines.lineEnd(after);
    boolean unended = after > 0 && lines.end(after - 1) == lines.start(after);
    return file.withText(
        lines.between(0, after)
            + (unended ? end : "")
            + String.join(end, added)
            + end
            + lines.between(after, lines.count()));
  }
}
