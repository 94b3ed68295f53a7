package dev.tenon.format.foreign;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.format.DescriptionLines;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.foreign.reading.LenientMarkdownOutline;
import dev.tenon.format.foreign.reading.MarkdownPlanReader;
import dev.tenon.format.foreign.reading.MarkdownSlice;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.TaskDoneMarkEditor;
import dev.tenon.format.foreign.reading.TaskStatusWordParser;
import dev.tenon.format.foreign.reading.TaskTitleSpan;
import dev.tenon.format.foreign.reading.VerificationCommandExtractor;
import dev.tenon.model.PathSet;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.ErrorCode;
import dev.tenon.text.markdown.LenientMarkdownScanner;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads and edits the tasks of one GSD plan file. They look like XML, but contain unescaped code,
 * so they are found by patterns, as GSD finds them. Some plans have {@code Task N} headings
 * instead.
 */
final class GsdTaskReader {
  private static final Pattern TASK =
      Pattern.compile("(?ms)^\\h*+<!--.*?-->|^\\h*+<(task|feature)(\\s[^>]*+)?>(.*?)</\\1>");
  private static final Pattern OPENING = Pattern.compile("(?m)^\\h*+<task[\\s>]");
  static final Pattern STATUS = Pattern.compile("\\s+status=[\"']([^\"']*)[\"']");
  static final Pattern NUMBER =
      Pattern.compile("(?i)\\s*+(?:task\\s*+(\\d++(?:\\.\\d++)?[a-z]?)\\s*+[:.–—-]\\s*+)?");
  private static final Pattern HEADING =
      Pattern.compile("(?i)\\W*+(?:task\\h++|T(?=[\\d.]++\\h*+[:–—-]))(\\d++(?:\\.\\d++)?)");

  private final PlanFileEditBuffer files;
  private final GsdPlanFile file;
  private final Path path;

  GsdTaskReader(PlanFileEditBuffer files, GsdPlanFile file) {
    this.files = files;
    this.file = file;
    this.path = file.path;
  }

  String objective() {
    return element(files.text(path), "objective")
        .map(found -> found.group(1).strip().split("\\R\\h*\\R")[0])
        .orElse("");
  }

  /** Returns the text around the tasks, without the parts that tell GSD's own agent how to work. */
  String prose() {
    return TASK.matcher(files.text(path))
        .replaceAll("")
        .replaceAll("(?ms)^<(execution_context|output)>.*?</\\1>|^</?tasks>", "")
        .replaceAll("\\R\\s*\\R", "\n\n");
  }

  private List<MatchResult> elements() {
    String text = files.text(path).replace('\u00A0', ' ');
    // The text above the list may show a task as an example.
    int from =
        Pattern.compile("(?m)^<tasks>")
            .matcher(text)
            .results()
            .map(MatchResult::start)
            .findFirst()
            .orElse(0);
    return TASK.matcher(text)
        .region(from, text.length())
        .results()
        .filter(found -> found.group(1) != null)
        .toList();
  }

  static Optional<MatchResult> element(String text, String name) {
    return Pattern.compile("(?s)<" + name + ">(.*?)</" + name + ">")
        .matcher(text)
        .results()
        .findFirst();
  }

  /** Adds this file's tasks to the plan, and returns them. */
  List<ParsedTask> readTasks(ParsedPlan plan) {
    LenientMarkdownOutline outline = LenientMarkdownOutline.of(files, path);
    var tasks = new ArrayList<ParsedTask>();
    for (MatchResult element : elements()) {
      tasks.add(plan.add(task(outline, element, tasks.size() + 1)));
    }
    if (tasks.isEmpty()) {
      new MarkdownPlanReader(outline, plan)
          .headings(HEADING)
          .forEach((heading, start) -> tasks.add(plan.add(task(outline, heading, start))));
    }
    tasks.forEach(file::applyStatusOfFile);
    tasks.forEach(task -> task.add(TaskField.COVERS, file.requirements()));
    if (tasks.isEmpty()) {
      // An unfinished file is an error, because the files that follow it must not skip it.
      plan.problems.add(
          new PlanProblem(
              outline.name(),
              1,
              file.isFinishedInCheckout()
                  ? PlanProblem.Severity.WARNING
                  : PlanProblem.Severity.ERROR,
              ErrorCode.UNREAD_TASK,
              List.of(),
              "this GSD plan has no `<task>` element",
              "write each task as `<task type=\"auto\"><name>…</name><action>…</action></task>`"));
      return tasks;
    }
    OPENING
        .matcher(outline.lines.text())
        .results()
        .map(opening -> outline.lines.lineAt(opening.start()))
        .filter(
            line ->
                outline.isProse(line) && tasks.stream().noneMatch(task -> task.line == line + 1))
        .forEach(
            line ->
                plan.warn(
                    outline.name(),
                    line,
                    ErrorCode.UNREAD_TASK,
                    "this line looks like a task, but is not read as one",
                    "end it, and the task above it, with `</task>`"));
    ParsedTask last =
        tasks.stream()
            .filter(task -> !task.has(TaskField.TYPE))
            .reduce((earlier, later) -> later)
            .orElse(tasks.get(0));
    if (!last.has(TaskField.TYPE)) {

      element(prose(), "verification")
          .ifPresent(found -> last.add(TaskField.CHECK, inProject(checks(found.group(1)))));
    }
    return tasks;
  }

  private ParsedTask task(LenientMarkdownOutline outline, MatchResult element, int position) {
    String attributes = requireNonNullElse(element.group(2), "");
    String body = element.group(3);
    boolean forPerson = attributes.contains("checkpoint:");
    // The options of a decision have names too.
    Optional<MatchResult> name = element(body.split("<options>", -1)[0], "name");
    String written =
        name.or(
                () ->
                    Pattern.compile("\\b(?:name|title)=\"([^\"]*)")
                        .matcher(attributes)
                        .results()
                        .findFirst())
            .or(
                () ->
                    Stream.of("title", "decision", "what-built", "action")
                        .flatMap(tag -> element(body, tag).stream())
                        .findFirst())
            .map(found -> found.group(1).strip().lines().findFirst().orElse(""))
            .orElse("");
    MatchResult number = NUMBER.matcher(written).results().findFirst().orElseThrow();
    TaskStatus status =
        STATUS
            .matcher(attributes)
            .results()
            .map(found -> TaskStatusWordParser.ofField(found.group(1)))
            .findFirst()
            .orElse(TaskStatus.TODO);
    var task =
        new ParsedTask(
            file.idPrefix() + requireNonNullElse(number.group(1), String.valueOf(position)),
            unescape(written.substring(number.end())),
            status,
            outline.name(),
            outline.lines.lineAt(element.start()),
            file.editor(new GsdTaskEditor(outline, element, name)));
    element(body, "action")
        .ifPresent(action -> task.setOwnDescription(DescriptionLines.normalize(action.group(1))));
    task.addDescription(
        DescriptionLines.normalize(
            name.map(found -> body.replace(found.group(), ""))
                .orElse(body)
                .replaceFirst("(?s)\\s*<action>.*?</action>", "")));
    task.add(
        TaskField.FILES,
        element(body, "files")
            .map(
                found ->
                    Stream.of(found.group(1).split("[,\\n]"))
                        .map(each -> each.strip().replaceAll("^- |`|\\s+\\(.*", ""))
                        .filter(
                            each ->
                                each.matches("\\S*(?:[./]|file$)\\S*")
                                    && !each.equalsIgnoreCase("n/a")
                                    && PathSet.staysInside(each))
                        .toList())
            .orElseGet(
                () ->
                    forPerson
                        ? List.of()
                        : file.front().strings("files_modified").stream()
                            .filter(PathSet::staysInside)
                            .toList()));
    task.add(TaskField.TYPE, forPerson ? List.of("manual") : List.of());
    element(body, "verify")
        .filter(unused -> !forPerson)
        .ifPresent(verify -> task.add(TaskField.CHECK, inProject(checks(verify.group(1)))));
    return task;
  }

  private ParsedTask task(
      LenientMarkdownOutline outline, LenientMarkdownScanner.Heading heading, MatchResult start) {
    MarkdownSlice section = outline.linesUnder(heading);
    TaskTitleSpan title =
        TaskTitleSpan.from(outline, heading.line(), heading.start() + start.end());
    ParsedTask task =
        ParsedTask.ofSection(
            file.idPrefix() + start.group(1),
            title,
            TaskDoneMarkEditor.fromSectionIgnoringBoxes(section),
            section,
            file::editor);
    task.addReferencesAndChecks(section);
    return task;
  }

  private static List<String> checks(String verify) {
    List<String> automated =
        Pattern.compile("(?s)<automated>(.*?)</automated>")
            .matcher(verify)
            .results()
            .map(found -> found.group(1))
            .toList();
    return (automated.isEmpty()
            ? List.of(verify.replaceAll("(?s)<manual>.*?</manual>", ""))
            : automated)
        .stream()
            .map(text -> unescape(text).stripTrailing().stripIndent())
            .filter(text -> !text.strip().startsWith("MISSING"))
            .flatMap(
                text ->
                    VerificationCommandExtractor.asScript(
                        text.strip().matches("`[^`]+`") ? text.replace("`", "") : text)
                        .filter(
                            script ->
                                !automated.isEmpty()
                                    || VerificationCommandExtractor.startsWithProgram(script))
                        .map(List::of)
                        .orElseGet(() -> VerificationCommandExtractor.inSection(text))
                        .stream())
            .toList();
  }

  /**
   * Plans often name the project by its absolute path, but a check must run on the task's own copy.
   * So that path is made relative, and a command that enters any other absolute path is left out.
   */
  private List<String> inProject(List<String> commands) {
    String project =
        "(?<![\\w./])(?:[A-Z]:|~)?(?:/[^/\\s\"']+)*/"
            + Pattern.quote(String.valueOf(file.projectFolder().getFileName()))
            + "(?![\\w.-])";
    return commands.stream()
        .map(
            command ->
                Pattern.compile("\\bcd \"?(" + project + ")")
                    .matcher(command)
                    .results()
                    .findFirst()
                    .map(found -> command.replace(found.group(1), "."))
                    .orElse(command)
                    .replaceFirst("^cd \"?\\./?\"? && ", ""))
        .filter(
            command ->
                !Pattern.compile("\\bcd [\"']?(?:[A-Z]:|~|/(?!tmp\\b))").matcher(command).find())
        .toList();
  }

  private static String unescape(String text) {
    return text.replaceAll("<!\\[CDATA\\[|]]>", "")
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&quot;", "\"")
        .replace("&amp;", "&");
  }

  static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }

  void append(String number, String title) {
    file.requireNoForeignSummary();
    LenientMarkdownOutline outline = LenientMarkdownOutline.of(files, path);
    var reader = new MarkdownPlanReader(outline, new ParsedPlan());
    // One element would hide all the tasks that are headings.
    if (elements().isEmpty() && !reader.headings(HEADING).isEmpty()) {
      reader.appendSection(reader.headings(HEADING).keySet(), 3, "Task " + number + ": " + title);
      return;
    }
    outline.insertAfter(
        elements().stream()
            .map(found -> outline.lines.lineAt(found.end() - 1))
            .reduce(outline.lines.count() - 1, (earlier, later) -> later),
        "",
        "<task type=\"auto\">",
        "  <name>Task " + number + ": " + escape(title) + "</name>",
        "  <action>" + escape(title) + "</action>",
        "</task>");
  }
}
