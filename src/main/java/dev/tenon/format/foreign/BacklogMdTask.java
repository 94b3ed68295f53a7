package dev.tenon.format.foreign;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.DescriptionLines;
import dev.tenon.format.foreign.reading.ForeignTaskEditor;
import dev.tenon.format.foreign.reading.LenientMarkdownOutline;
import dev.tenon.format.foreign.reading.MarkdownDescriptionEditor;
import dev.tenon.format.foreign.reading.MarkdownSlice;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.TaskStatusWordParser;
import dev.tenon.model.PathSet;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import dev.tenon.text.Yaml;
import dev.tenon.text.YamlKeyEditor;
import dev.tenon.text.json.StyleMatchingJsonWriter;
import dev.tenon.text.markdown.FrontMatterPosition;
import dev.tenon.text.markdown.LenientMarkdownScanner;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One task file of Backlog.md. {@code open} and {@code close} are the lines of its front matter's
 * delimiters.
 */
record BacklogMdTask(
    LenientMarkdownOutline foreignMarkdown,
    int open,
    int close,
    Yaml yaml,
    BacklogMdSettings settings)
    implements ForeignTaskEditor {

  private static final String MARKER = "<!-- SECTION:DESCRIPTION:%s -->";

  static Optional<BacklogMdTask> of(
      LenientMarkdownOutline foreignMarkdown, BacklogMdSettings settings) {
    TextLines lines = foreignMarkdown.lines;
    int open =
        IntStream.range(0, lines.count())
            .filter(
                line ->
                    FrontMatterPosition.isDelimiter(lines.get(line), FrontMatterPosition.YAML)
                        && !foreignMarkdown.scanner().isCode(line))
            .findFirst()
            .orElse(lines.count());
    Optional<FrontMatterPosition> found =
        FrontMatterPosition.openingAt(lines, open, FrontMatterPosition.YAML);
    if (IntStream.range(open, found.map(FrontMatterPosition::close).orElse(lines.count()))
        .noneMatch(line -> foreignMarkdown.line(line).matches("id\\s*:.*"))) {
      return Optional.empty();
    }
    FrontMatterPosition block =
        found.orElseThrow(() -> FrontMatterPosition.unclosedError(foreignMarkdown.name(), open));
    // Backlog.md accepts an unquoted @name, which is invalid YAML, so quotes are added here.
    String text =
        block
            .content()
            .replace('\u00A0', ' ')
            .replaceAll(
                "(?m)(^(?:assignee|reporter): *\\[?|^ *- |(?<=^assignee: \\[.{0,200}), *)(@[\\w.-]+)(?=[\\s,\\]])",
                "$1'$2'");
    return Optional.of(
        new BacklogMdTask(
            foreignMarkdown,
            open,
            block.close(),
            Yaml.parse(text, foreignMarkdown.name(), open + 2),
            settings));
  }

  private MarkdownSlice body() {
    return new MarkdownSlice(foreignMarkdown, close + 1, foreignMarkdown.lines.count());
  }

  ParsedTask read() {
    String id =
        yaml.string("id")
            .orElseThrow(
                () ->
                    yaml.invalid(
                        "id",
                        "the `id` is empty",
                        "write the id that the file's name starts with"));
    var task =
        new ParsedTask(
            id,
            yaml.string("title").orElse(""),
            status(),
            foreignMarkdown.name(),
            yaml.line("id") - 1,
            this);
    Optional<MarkdownSlice> own = descriptionLines();
    task.setOwnDescription(own.map(MarkdownSlice::text).orElse(""));
    task.addDescription(
        own.map(
                lines ->
                    body().before(lines.from()).text()
                        + "\n\n"
                        + new MarkdownSlice(foreignMarkdown, lines.to(), body().to()).text())
            .orElse(body().text())
            .replaceAll("(?m)^(?:<!-- [A-Z_:]+ -->$\n?|(?i:## Description)$\n*)", "")
            .strip());
    task.explainStatus(yaml.string("status").orElse(""));
    task.statedNeeds = yaml.strings("dependencies");
    task.add(
        TaskField.FILES,
        yaml.strings("modified_files").stream().filter(PathSet::staysInside).toList());
    task.add(TaskField.OWNER, Optional.of(String.join(", ", yaml.strings("assignee"))));
    yaml.string("priority").ifPresent(task::setPriority);
    // Stop before notes and summaries. They record what was run, not what must pass.
    task.addReferencesAndChecks(
        body()
            .before(
                foreignMarkdown
                    .findHeading("(?:implementation )?notes|final summary")
                    .map(LenientMarkdownScanner.Heading::line)
                    .orElse(Integer.MAX_VALUE)));
    return task;
  }

  private TaskStatus status() {
    return settings.status(yaml.string("status").orElse(""));
  }

  @Override
  public boolean setStatus(TaskStatus status) {
    settings
        .wordFor(status)
        .filter(
            word ->
                status != status()
                    || TaskStatusWordParser.isReview(yaml.string("status").orElse("")))
        .ifPresent(word -> put("status", word));
    return settings.wordFor(status).isPresent();
  }

  @Override
  public void setTitle(String title) {
    put("title", title);
  }

  @Override
  public boolean setField(TaskField field, List<String> values) {
    String priority =
        field == TaskField.PRIORITY && values.size() == 1
            ? ParsedTask.PRIORITIES.get(values.get(0).toUpperCase(Locale.ROOT))
            : null;
    if (priority != null) {
      put("priority", priority);
    } else if (field == TaskField.NEEDS) {
      setList("dependencies", values);
    } else if (field == TaskField.OWNER) {
      setList("assignee", values.stream().flatMap(names -> Stream.of(names.split(", "))).toList());
    } else if (field == TaskField.FILES && yaml.has("modified_files")) {
      setList("modified_files", values);
    } else {
      return false;
    }
    return true;
  }

  /** Returns the lines between the description's markers, or else those under its heading. */
  private Optional<MarkdownSlice> descriptionLines() {
    int[] markers =
        IntStream.range(body().from(), body().to())
            .filter(
                line ->
                    foreignMarkdown.line(line).strip().matches(MARKER.formatted("(?:BEGIN|END)")))
            .toArray();
    return markers.length == 2
        ? Optional.of(new MarkdownSlice(foreignMarkdown, markers[0] + 1, markers[1]))
        : foreignMarkdown.findHeading("description\\s*$").map(foreignMarkdown::linesUnder);
  }

  @Override
  public boolean setDescription(String description) {
    Optional<MarkdownSlice> old = descriptionLines();
    String typed = DescriptionLines.normalize(description);
    boolean marked =
        old.filter(lines -> foreignMarkdown.line(lines.from() - 1).contains("<!--")).isPresent();
    if (old.isPresent() && (marked || typed.lines().noneMatch(line -> line.matches(" *#+\\s.*")))) {
      return MarkdownDescriptionEditor.replace(old.get(), typed);
    }
    // Without markers, a heading in the text would end the description.
    String section = String.join("\n", MARKER.formatted("BEGIN"), typed, MARKER.formatted("END"));
    if (old.isEmpty()) {
      foreignMarkdown.insertAfter(close, ("\n## Description\n\n" + section).split("\n"));
      return MarkdownDescriptionEditor.isSelfContained(typed);
    }
    return MarkdownDescriptionEditor.replace(old.get(), section);
  }

  /**
   * Sets a list. A multi-line list keeps its layout and comments. A one-line list is rewritten
   * without unnecessary quotes.
   */
  private void setList(String key, List<String> ids) {
    for (int at = open + 1; at < close; at++) {
      if (foreignMarkdown.line(at).matches(key + "\\s*:.*")
          && lastLine(at) > at
          && !foreignMarkdown.lines.between(at, lastLine(at) + 1).contains("- @")) {
        // Pass only this entry to YamlKeyEditor, since another may hold an unquoted @name.
        int from = foreignMarkdown.lines.start(at);
        int to = foreignMarkdown.lines.start(lastLine(at) + 1);
        String entry =
            YamlKeyEditor.set(
                foreignMarkdown.originalText(from, to), foreignMarkdown.name(), List.of(key), ids);
        foreignMarkdown.edit(List.of(new TextSplice(from, to, entry)));
        return;
      }
    }
    replace(key, old -> ids.stream().map(Yaml::scalar).collect(joining(", ", "[", "]")));
  }

  /**
   * Returns the last line of the value whose key is on this line. The value may span blank lines
   * and comments.
   */
  private int lastLine(int key) {
    return IntStream.range(key + 1, close)
        .takeWhile(at -> !foreignMarkdown.line(at).matches("[^\\s#-].*:.*"))
        .filter(at -> !foreignMarkdown.line(at).matches("\\s*|#.*"))
        .max()
        .orElse(key);
  }

  /** Sets a text value, keeping the kind of quotes that the old value had. */
  private void put(String key, String value) {
    replace(
        key,
        old ->
            old.startsWith("\"")
                ? StyleMatchingJsonWriter.quoted(value, false)
                : old.startsWith("'") ? "'" + value.replace("'", "''") + "'" : Yaml.scalar(value));
  }

  private void replace(String key, UnaryOperator<String> change) {
    Pattern entry =
        Pattern.compile(key + "\\s*:(\\s*)((?:\"[^\"]*\"|'[^']*'|[^#\"'])*?|.*?)(?:\\s+#.*|\\s*)");
    for (int at = open + 1; at < close; at++) {
      Matcher found = entry.matcher(foreignMarkdown.line(at));
      if (found.matches()) {
        int last = lastLine(at);
        int start = foreignMarkdown.lines.start(at);
        foreignMarkdown.edit(
            List.of(
                new TextSplice(
                    start + found.start(2),
                    last > at ? foreignMarkdown.lines.end(last) : start + found.end(2),
                    (found.group(1).isEmpty() ? " " : "") + change.apply(found.group(2)))));
        return;
      }
    }
    foreignMarkdown.insertAfter(close - 1, key + ": " + change.apply(""));
  }
}
