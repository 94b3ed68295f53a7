package dev.tenon.format.own;

import static java.util.stream.Collectors.joining;

import dev.tenon.os.Fences;
import dev.tenon.os.FormatVersion;
import dev.tenon.os.InputException;
import dev.tenon.os.Words;
import dev.tenon.os.Yaml;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Problem;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.plan.Tests;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes tasks as Markdown, such that no title or description is read back as structure. */
final class NativeWriter {
  private static final Pattern ITEM =
      Pattern.compile("([\\s>]*+(?:(?:[-*+]|\\d{1,9}[.)])\\s++)*+)(.*)", Pattern.DOTALL);

  private NativeWriter() {}

  static String plan(Plan plan, Map<String, String> sections) {
    Plan.Header header = plan.header();
    var lines = new ArrayList<>(List.of("---", "tenon: " + FormatVersion.CURRENT));
    if (header.id() != null) {
      lines.add("id: " + header.id());
    }
    if (header.tests() != Tests.FIRST) {
      lines.add("tests: " + header.tests());
    }
    Plan.Planning planning = header.planning();
    Optional.ofNullable(planning.logging()).ifPresent(level -> lines.add("logging: " + level));
    Optional.ofNullable(planning.docs()).ifPresent(docs -> lines.add("docs: " + docs));
    Optional.ofNullable(planning.depth()).ifPresent(depth -> lines.add("depth: " + depth));
    Optional.ofNullable(planning.of()).ifPresent(of -> lines.add("of: " + Yaml.scalar(of)));
    if (header.origin() != null) {
      lines.add("origin: " + Yaml.scalar(header.origin()));
    }
    if (!header.context().isEmpty()) {
      lines.add("context:");
      header.context().forEach(path -> lines.add("  - " + Yaml.scalar(path)));
    }
    lines.addAll(List.of("---", "# " + Words.oneLine(header.title()), ""));
    int top = lines.size();
    section("Goal", header.goal(), lines);
    Sections.LEADING.forEach(name -> section(name, sections.getOrDefault(name, ""), lines));
    if (lines.size() > top) {
      lines.addAll(List.of("## Tasks", ""));
    }
    for (Task task : plan.tasks()) {
      lines.addAll(task(task, "- "));
      if (!task.description().isBlank()) {
        lines.add("");
      }
    }
    sections.keySet().stream()
        .filter(name -> !Sections.LEADING.contains(name))
        .forEach(name -> section(name, sections.getOrDefault(name, ""), lines));
    return String.join("\n", lines).stripTrailing() + "\n";
  }

  private static void section(String name, String body, List<String> lines) {
    if (!body.isBlank()) {
      if (!lines.get(lines.size() - 1).isEmpty()) {
        lines.add("");
      }
      lines.addAll(List.of("## " + name, "", prose(body), ""));
    }
  }

  /** Text for a section, which can neither end it nor hold a task. */
  static String prose(String text) {
    var fences = new Fences();
    var lines = new ArrayList<String>();
    for (String line : inert(text, "").split("\n", -1)) {
      lines.add(fences.isCode(line) ? line : line.replaceFirst("^#{1,2} ", "### "));
    }
    return String.join("\n", lines);
  }

  static List<String> task(Task task, String bullet) {
    var lines = new ArrayList<String>();
    lines.add(
        bullet
            + (task.status() == Status.DONE ? "[x] " : "[ ] ")
            + task.id()
            + " "
            + Words.oneLine(task.title()));
    String fieldBullet = indent(bullet) + "- ";
    for (Field field : Field.values()) {
      lines.addAll(fieldLines(field, values(field, task.all(field), fieldBullet), fieldBullet));
    }
    lines.addAll(description(task.description(), indent(bullet)));
    return lines;
  }

  /** The text after the key, for each line that the field needs. */
  static List<String> values(Field field, List<String> values, String bullet) {
    if (field.isCommand()) {
      return values.stream()
          .map(String::strip)
          .map(
              command ->
                  command.lines().count() > 1
                      ? "\n" + String.join("\n", indented(Words.fenced(command), indent(bullet)))
                      : Words.code(command))
          .toList();
    }
    Stream<String> texts =
        values.stream()
            .map(Words::oneLine)
            .map(text -> field == Field.FILES ? Words.code(text) : text);
    return values.isEmpty() || field == Field.CONTEXT
        ? texts.toList()
        : List.of(texts.collect(joining(", ")));
  }

  static List<String> fieldLines(Field field, List<String> written, String bullet) {
    return written.stream()
        .flatMap(value -> (bullet + field + (value.startsWith("\n") ? ":" : ": ") + value).lines())
        .toList();
  }

  static List<String> description(String description, String indent) {
    return description.isBlank() ? List.of() : indented("\n" + inert(description, "  "), indent);
  }

  static String indent(String bullet) {
    return bullet.replaceAll("[^\\t]", " ");
  }

  private static List<String> indented(String text, String indent) {
    return text.lines().map(line -> line.isBlank() ? "" : indent + line).toList();
  }

  /** Escapes boxes and field names; text that would still disturb the plan goes in a code block. */
  private static String inert(String text, String indent) {
    String clean = Words.printable(text.lines().collect(joining("\n"))).stripIndent().strip();
    var escaped = new ArrayList<String>();
    var fences = new Fences();
    for (String line : clean.split("\n")) {
      boolean inCode = fences.isCode(line);
      escaped.add(inCode ? line : escape(line));
    }
    String result = String.join("\n", escaped);
    return isInert(result, indent) ? result : Words.fenced(clean);
  }

  private static String escape(String line) {
    Matcher item = ITEM.matcher(line);
    if (item.matches() && TaskLine.startsWithBox(item.group(2))) {
      return item.group(1) + "\\" + item.group(2);
    }
    if (item.matches()
        && !item.group(1).isBlank()
        && FieldReader.fieldOf(item.group(2)).isPresent()) {
      return item.group(1) + item.group(2).replaceFirst("[:：]", "\\\\:");
    }
    return line;
  }

  private static boolean isInert(String text, String indent) {
    String probe =
        "- [ ] T1 a\n  - type: a\n\n"
            + (indent.isEmpty() ? "## a\n\n" : "")
            + String.join("\n", indented(text, indent))
            + "\n\n- [ ] T2 b\n";
    try {
      Plan plan = NativeReader.of(probe, "").plan();
      return plan.tasks().stream().map(Task::id).toList().equals(List.of("T1", "T2"))
          && plan.tasks().get(0).values().size() == 1
          && plan.readingProblems().stream().noneMatch(Problem::isError);
    } catch (InputException e) {
      return false;
    }
  }
}
