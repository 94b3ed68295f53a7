package dev.tenon.browser;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.browser.BrowserStep.Action;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Parses and writes the one-line form of browser steps. Text is quoted as in JSON, and a simple
 * target needs no quotes.
 */
final class BrowserStepSyntax {
  private static final String QUOTED = "\"(?:[^\"\\\\]++|\\\\.)*+\"";
  private static final Pattern PLAIN_TARGET = Pattern.compile("[#./a-z\\[][!-~&&[^\"]]*");
  private static final Map<String, String> SLOTS =
      Map.of(
          "TARGET",
          "(?<target>" + QUOTED + "|[^\"\\s].*?)",
          "PATH",
          "(?<target>" + QUOTED + "|[^\"\\s].*)",
          "\"TEXT\"",
          "(?<text>" + QUOTED + ")",
          "\"FILE\"",
          "(?<text>" + QUOTED + ")",
          "\"CONTENT\"",
          "(?<content>" + QUOTED + ")",
          "NAME",
          "(?<text>" + QUOTED + "|[^\"\\s].*)",
          "PLACE",
          "(?<text>" + QUOTED + "|[^\"\\s].*)",
          "KEY",
          "(?<text>" + QUOTED + "|[^\"\\s]+)",
          "ADDRESS",
          "(?<text>" + QUOTED + "|[^\"\\s]+)",
          "NUMBER",
          "(?<text>" + QUOTED + "|\\d+)");

  // A step is written in the first form of its action that has a slot for each of its fields.
  private static final List<Form> FORMS =
      List.of(
          new Form(Action.OPEN, "open PATH"),
          new Form(Action.CLICK, "click TARGET"),
          new Form(Action.TYPE, "type \"TEXT\" into TARGET"),
          new Form(Action.PRESS, "press KEY"),
          new Form(Action.PRESS, "press KEY in TARGET"),
          new Form(Action.SELECT, "select \"TEXT\" in TARGET"),
          new Form(Action.RELOAD, "reload"),
          new Form(Action.AS, "as NAME"),
          new Form(Action.HOVER, "hover over TARGET"),
          new Form(Action.HOVER, "hover TARGET"),
          new Form(Action.DRAG, "drag TARGET to PLACE"),
          new Form(Action.UPLOAD, "upload \"FILE\" to TARGET"),
          new Form(Action.UPLOAD, "upload \"FILE\" containing \"CONTENT\" to TARGET"),
          new Form(Action.UPLOAD_IMAGE, "upload image \"FILE\" to TARGET"),
          new Form(Action.EXPECT, "expect \"TEXT\""),
          new Form(Action.EXPECT, "expect element TARGET"),
          new Form(Action.EXPECT, "expect \"TEXT\" in TARGET"),
          new Form(Action.EXPECT_NO, "expect no \"TEXT\""),
          new Form(Action.EXPECT_NO, "expect no element TARGET"),
          new Form(Action.EXPECT_NO, "expect no \"TEXT\" in TARGET"),
          new Form(Action.EXPECT_URL, "expect url ADDRESS"),
          new Form(Action.EXPECT_COUNT, "expect NUMBER of TARGET"));

  private record Form(Action action, String shape) {
    Stream<String> words() {
      return Stream.of(shape.split(" "));
    }

    String regex() {
      return words().map(word -> SLOTS.getOrDefault(word, word)).collect(joining("\\s+"));
    }

    boolean has(String part) {
      return regex().contains("(?<" + part + ">");
    }
  }

  private BrowserStepSyntax() {}

  static String write(BrowserStep step) {
    return FORMS.stream()
        .filter(form -> form.action() == step.action())
        .filter(form -> step.target().isEmpty() || form.has("target"))
        .filter(form -> step.text().isEmpty() || form.has("text"))
        .filter(form -> step.content() == null || form.has("content"))
        .findFirst()
        .orElseThrow()
        .words()
        .map(word -> fill(word, step))
        .collect(joining(" "));
  }

  private static String fill(String word, BrowserStep step) {
    String text = step.text();
    return switch (word) {
      case "TARGET", "PATH" ->
          PLAIN_TARGET.matcher(step.target()).matches() ? step.target() : quoted(step.target());
      case "PLACE" -> PLAIN_TARGET.matcher(text).matches() ? text : quoted(text);
      case "KEY", "ADDRESS", "NAME" -> text.matches("[\\w+/.-]+") ? text : quoted(text);
      case "NUMBER" -> text.matches("\\d+") ? text : quoted(text);
      case "\"TEXT\"", "\"FILE\"" -> quoted(text);
      case "\"CONTENT\"" -> quoted(requireNonNull(step.content()));
      default -> word;
    };
  }

  static BrowserStep read(String line) {
    // YAML has cut "hover over #menu" off at the #. It must not be read as a target called "over".
    if (line.strip().matches("(?i)hover\\s+over")) {
      throw unreadable(line, fault("hover"));
    }
    for (Form form : FORMS) {
      Matcher match = Pattern.compile(form.regex(), Pattern.CASE_INSENSITIVE).matcher(line.strip());
      if (match.matches()) {
        return new BrowserStep(
            form.action(),
            form.has("target") ? unquoted(match.group("target"), line) : "",
            form.has("text") ? unquoted(match.group("text"), line) : "",
            form.has("content") ? unquoted(match.group("content"), line) : null);
      }
    }
    throw unreadable(line, fault(line.strip().toLowerCase(Locale.ROOT)));
  }

  private static String fault(String line) {
    String verb = line.split("\\s", 2)[0];
    if (FORMS.stream().noneMatch(form -> form.shape().split(" ")[0].equals(verb))) {
      return "it does not begin with a known action";
    }
    if (line.replaceAll(QUOTED, "").contains("\"")) {
      return "a quote is not closed";
    }
    return line.matches("click|drag|hover|.*\\s(?:in|into|of|element|to|over)")
        ? "its target is missing (in YAML a # begins a comment, so put the whole step in single quotes)"
        : "it does not match any form of `" + verb + "`";
  }

  private static IllegalArgumentException unreadable(String line, String fault) {
    return new IllegalArgumentException(
        Strings.codeSpan(Strings.head(Strings.oneLine(line), 120))
            + " is not a step: "
            + fault
            + ". The forms are: "
            + FORMS.stream().map(Form::shape).collect(joining(", ")));
  }

  private static String unquoted(String part, String line) {
    return part.startsWith("\"")
        ? Json.parse("{\"part\":" + part + "}")
            .orElseThrow(
                () ->
                    unreadable(
                        line,
                        "in quotes, write a backslash as \\\\, a tab as \\t and a new line as \\n"))
            .string("part")
        : part;
  }

  static String quoted(String text) {
    var quoted = new StringBuilder("\"");
    text.codePoints().forEach(point -> quoted.append(escaped(point)));
    return quoted.append('"').toString();
  }

  private static String escaped(int point) {
    String plain = Character.toString(point);
    return switch (point) {
      case '"', '\\' -> "\\" + plain;
      case '\n' -> "\\n";
      case '\t' -> "\\t";
      default ->
          plain.length() == 1 && plain.matches("[\\p{C}\\p{Zl}\\p{Zp}]")
              ? "\\u%04x".formatted(point)
              : plain;
    };
  }
}
