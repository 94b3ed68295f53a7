package dev.tenon.format.foreign;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.format.foreign.reading.CheckCommandExtractor;
import dev.tenon.format.foreign.reading.LenientMarkdownOutline;
import dev.tenon.format.foreign.reading.MarkdownPlanReader;
import dev.tenon.format.foreign.reading.MarkdownSlice;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.TaskProseReferenceExtractor;
import dev.tenon.format.foreign.reading.TaskStatusWordParser;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.text.TextSplice;
import dev.tenon.text.markdown.LenientMarkdownScanner;
import dev.tenon.text.markdown.MarkdownTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The plan format of Coding Friend. Tasks are the rows of a Progress table, either in one file or
 * in one file per phase.
 */
final class CodingFriendFormat extends ForeignPlanFormat {
  private static final Pattern ID =
      Pattern.compile("[*_]*+(?:(\\d++(?:\\.\\d++)++[a-z]?)[*_.:]*+\\s++)?");
  private static final Pattern LINK =
      Pattern.compile("\\]\\(<?([^()<>]+\\.md)>?\\)|([\\w./-]+\\.md)");

  CodingFriendFormat() {
    super("cfplan", "docs/plans/*.md", "docs/plans/*/README.md");
  }

  @Override
  public PlanFormatConfidence confidence(PlanFileEditBuffer files) {
    boolean marked =
        entryContains(files, "^#+\\s+Progress\\s*$")
            && entryContains(files, "^\\h*+\\|?[\\h*]*+Status[\\h*]*+\\|")
            && entryContains(files, "⬜|🔄|✅ DONE|\\|\\s*TODO");
    return PlanFormatConfidence.of(marked && isAtUsualPath(files), marked);
  }

  private static CodingFriendProgressTable table(PlanFileEditBuffer files, Path file) {
    return CodingFriendProgressTable.of(LenientMarkdownOutline.of(files, file))
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.NO_TABLE,
                    files.name(file),
                    1,
                    "this file has no Progress table with a Status column",
                    "restore the table, or name another format with --format"));
  }

  /** Returns the rows that link to phase files, each with its file. */
  private static Map<CodingFriendProgressTable.Row, Path> phases(
      PlanFileEditBuffer files, CodingFriendProgressTable table) {
    var phases = new LinkedHashMap<CodingFriendProgressTable.Row, Path>();
    for (CodingFriendProgressTable.Row row :
        table.columns().contains("task")
            ? List.<CodingFriendProgressTable.Row>of()
            : table.rows()) {
      LINK.matcher(table.foreignMarkdown().line(row.line()))
          .results()
          .reduce((label, target) -> target)
          .flatMap(
              link -> files.resolveBesideEntry(requireNonNullElse(link.group(1), link.group(2))))
          .ifPresent(file -> phases.put(row, file));
    }
    return phases;
  }

  @Override
  ParsedPlan parse(PlanFileEditBuffer files) {
    CodingFriendProgressTable table = table(files, files.entry());
    var reader = new MarkdownPlanReader(table.foreignMarkdown(), new ParsedPlan());
    var steps = new ArrayList<List<ParsedTask>>();
    Map<CodingFriendProgressTable.Row, Path> phases = phases(files, table);
    if (phases.isEmpty()) {
      read(table, reader, steps);
    }
    for (CodingFriendProgressTable.Row row :
        phases.isEmpty() ? List.<CodingFriendProgressTable.Row>of() : table.rows()) {
      Path file = phases.get(row);
      if (file != null && files.find(file).isPresent()) {
        CodingFriendProgressTable phase = table(files, file);
        var part = new MarkdownPlanReader(phase.foreignMarkdown(), reader.parsedPlan);
        read(phase, part, steps);
        part.warnOfBoxes("| ⬜ TODO | Title |");
      } else {
        // An unfinished phase that is missing is an error, as later phases must not skip it.
        reader.parsedPlan.problems.add(
            new PlanProblem(
                table.foreignMarkdown().name(),
                row.line() + 1,
                table.status(row).isClosed()
                    ? PlanProblem.Severity.WARNING
                    : PlanProblem.Severity.ERROR,
                ErrorCode.MISSING_FILE,
                List.of(),
                (file == null
                        ? "this phase names no file in the plan's folder"
                        : files.name(file) + " is missing")
                    + ", so its tasks are not counted",
                "restore the file, or remove the row"));
      }
    }
    ParsedPlan.orderInSteps(steps);
    return reader.finish("| ⬜ TODO | Title |");
  }

  private static void read(
      CodingFriendProgressTable table, MarkdownPlanReader reader, List<List<ParsedTask>> steps) {
    LenientMarkdownOutline foreignMarkdown = table.foreignMarkdown();
    List<LenientMarkdownScanner.Item> items = details(foreignMarkdown);
    if (!items.isEmpty() && items.size() != table.rows().size()) {
      reader.parsedPlan.warn(
          foreignMarkdown.name(),
          items.get(0).line(),
          ErrorCode.UNREAD_TASK,
          "this list has "
              + Strings.count(items.size(), "task")
              + " and the Progress table has "
              + table.rows().size()
              + ". Only the table counts, and each row is matched to a list item by its id or title",
          "give each task one row and one item");
    }
    boolean allParallel =
        foreignMarkdown
            .whole()
            .property("type")
            .filter(type -> type.matches("(?is)\\W*parallel.*"))
            .isPresent();
    String lastPhase = null;
    for (int i = 0; i < table.rows().size(); i++) {
      CodingFriendProgressTable.Row row = table.rows().get(i);
      CodingFriendProgressTable.Cell name =
          table.cell(row, "task").orElse(row.cells().get(row.cells().size() - 1));
      MatchResult number =
          ID.matcher(LenientMarkdownOutline.plain(name.text())).results().findFirst().orElseThrow();
      String id =
          requireNonNullElse(number.group(1), String.valueOf(reader.parsedPlan.tasks.size() + 1));
      ParsedTask task =
          reader.parsedPlan.add(
              new ParsedTask(
                  id,
                  name.text()
                      .substring(number.group(1) == null ? 0 : number.end())
                      .replace("\\|", "|")
                      .replace("**", ""),
                  table.status(row),
                  foreignMarkdown.name(),
                  row.line(),
                  new CodingFriendTaskEditor(table, row, name, number.group(1))));
      table.cell(row, "status").ifPresent(cell -> task.explainStatus(cell.text()));
      reader.markAsTaskLines(new MarkdownSlice(foreignMarkdown, row.line(), row.line() + 1));
      Optional<LenientMarkdownScanner.Item> item =
          items.size() == table.rows().size()
              ? Optional.of(items.get(i))
              : items.stream()
                  .filter(
                      each ->
                          each.text().matches("\\W*" + Pattern.quote(id) + "\\D.*")
                              || each.text().replace("**", "").strip().equalsIgnoreCase(task.title))
                  .findFirst();
      item.map(each -> foreignMarkdown.linesUnder(each).withLineAbove())
          .ifPresent(
              lineRange -> {
                task.setOwnDescription(lineRange);
                task.addReferencesAndChecks(lineRange);
                task.statedNeeds =
                    TaskProseReferenceExtractor.labelledNeeds(lineRange.prose(), "\\d+(?:\\.\\d+)*")
                        .orElse(null);
                lineRange
                    .property("verify")
                    .filter(
                        text ->
                            !text.contains("`")
                                && text.split(" ").length <= 6
                                && !text.matches(
                                    "(?i).*\\b(?:pass|succeed|the|and|is|shows?)(?:es|s)?\\b.*"))
                    .ifPresent(
                        command ->
                            task.add(
                                TaskField.CHECK,
                                CheckCommandExtractor.inProse(
                                    MarkdownSlice.of("Run " + Strings.codeSpan(command)))));
                task.add(TaskField.ROLLBACK, lineRange.property("rollback"));
                reader.markAsTaskLines(lineRange);
              });
      String phase = table.cell(row, "phase").map(CodingFriendProgressTable.Cell::text).orElse("");
      String heading =
          item.flatMap(each -> reader.groupOf(each.line()))
              .map(LenientMarkdownScanner.Heading::text)
              .orElse("");
      boolean parallel = allParallel || (heading + phase).matches("(?i).*\\bparallel\\b.*");
      if (!(parallel && (heading + phase).equals(lastPhase))) {
        steps.add(new ArrayList<>());
      }
      steps.get(steps.size() - 1).add(task);
      lastPhase = heading + phase;
    }
  }

  private static List<LenientMarkdownScanner.Item> details(LenientMarkdownOutline foreignMarkdown) {
    List<LenientMarkdownScanner.Item> items =
        ChecklistFormat.outermost(
            foreignMarkdown,
            foreignMarkdown
                .findHeading("tasks\\s*$")
                .map(heading -> foreignMarkdown.linesUnder(heading).items())
                .orElse(List.of()));
    List<LenientMarkdownScanner.Item> numbered =
        items.stream().filter(item -> item.bullet().matches("\\s*\\d.*")).toList();
    return numbered.isEmpty() ? items : numbered;
  }

  /** Updates the row of the task's phase, and the plan's status line, to match the tasks. */
  @Override
  void updateSummaries(PlanFileEditBuffer files, ParsedTask changed) {
    CodingFriendProgressTable table = table(files, files.entry());
    List<ParsedTask> tasks = parse(files).tasks;
    phases(files, table)
        .forEach(
            (row, file) -> {
              boolean finished =
                  tasks.stream()
                      .filter(task -> task.file.equals(changed.file))
                      .allMatch(task -> task.status == TaskStatus.DONE);
              if (files.name(file).equals(changed.file)
                  && finished != (table.status(row) == TaskStatus.DONE)) {
                table
                    .foreignMarkdown()
                    .edit(table.mark(row, finished ? TaskStatus.DONE : TaskStatus.TODO));
              }
            });
    CodingFriendProgressTable now = table(files, files.entry());
    boolean finished = now.rows().stream().allMatch(row -> now.status(row) == TaskStatus.DONE);
    LenientMarkdownOutline foreignMarkdown = now.foreignMarkdown();
    for (int at = 0; at < now.lastLine(); at++) {
      Matcher label = MarkdownSlice.labelPattern("status").matcher(foreignMarkdown.line(at));
      if (foreignMarkdown.isProse(at)
          && label.lookingAt()
          && finished
              != (TaskStatusWordParser.of(foreignMarkdown.line(at).substring(label.end()))
                  == TaskStatus.DONE)) {
        foreignMarkdown.edit(
            List.of(
                new TextSplice(
                    foreignMarkdown.lines.start(at) + label.end(),
                    foreignMarkdown.lines.end(at),
                    finished ? "✅ DONE" : "IN PROGRESS")));
      }
    }
  }

  @Override
  public Function<Task, List<BackgroundDocument>> background(PlanFileEditBuffer files) {
    List<BackgroundDocument> prose = planProseAsBackground(files);
    Collection<Path> phases = phases(files, table(files, files.entry())).values();
    return task ->
        Stream.concat(
                prose.stream(),
                BackgroundDocument.readExisting(
                    files,
                    phases.stream().filter(file -> files.name(file).equals(task.file())).toList())
                    .stream())
            .toList();
  }

  @Override
  public String nextId(PlanFileEditBuffer files, String title, Collection<String> used) {
    List<ParsedTask> tasks = parse(files).tasks;
    String last = tasks.isEmpty() ? "" : tasks.get(tasks.size() - 1).id;
    return last.contains(".")
        ? TaskIdSequence.next(last.replaceFirst("\\..*", "."), 1, used)
        : String.valueOf(tasks.size() + 1);
  }

  @Override
  void append(PlanFileEditBuffer files, String id, String title) {
    Path file =
        phases(files, table(files, files.entry())).values().stream()
            .reduce(files.entry(), (earlier, later) -> later);
    CodingFriendProgressTable table = table(files, file);
    LenientMarkdownOutline foreignMarkdown = table.foreignMarkdown();
    String name = (id.contains(".") ? id + " " : "") + title;
    Stream<String> cells =
        table.columns().stream()
            .map(
                column ->
                    switch (column) {
                      case "status" -> "⬜ TODO";
                      case "task" -> name;
                      case "phase" -> "Added";
                      default -> "";
                    });
    var splices =
        new ArrayList<>(
            List.of(
                TextSplice.insertAfter(
                    foreignMarkdown.lines,
                    table.lastLine(),
                    List.of(MarkdownTable.row(cells.toList())))));
    details(foreignMarkdown).stream()
        .reduce((earlier, later) -> later)
        .ifPresent(
            last ->
                splices.add(
                    TextSplice.insertAfter(
                        foreignMarkdown.lines,
                        foreignMarkdown.linesUnder(last).lastContentLine(),
                        List.of(TaskIdSequence.nextBullet(last.bullet()) + name))));
    foreignMarkdown.edit(splices);
  }
}
