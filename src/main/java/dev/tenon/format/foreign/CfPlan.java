package dev.tenon.format.foreign;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.format.Background;
import dev.tenon.format.Fit;
import dev.tenon.format.Numbering;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.Splice;
import dev.tenon.format.foreign.reading.Document;
import dev.tenon.format.foreign.reading.Editor;
import dev.tenon.format.foreign.reading.Found;
import dev.tenon.format.foreign.reading.Listing;
import dev.tenon.format.foreign.reading.MarkdownReading;
import dev.tenon.format.foreign.reading.Passage;
import dev.tenon.format.foreign.reading.StatedChecks;
import dev.tenon.format.foreign.reading.Statuses;
import dev.tenon.os.InputException;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Problem;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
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
import org.jspecify.annotations.Nullable;

/** Coding Friend: the rows of a Progress table, in one file or in a folder of phase files. */
final class CfPlan extends ForeignFormat {
  private static final Pattern ID =
      Pattern.compile("[*_]*+(?:(\\d++(?:\\.\\d++)++[a-z]?)[*_.:]*+\\s++)?");
  private static final Pattern LINK =
      Pattern.compile("\\]\\(<?([^()<>]+\\.md)>?\\)|([\\w./-]+\\.md)");

  CfPlan() {
    super("cfplan", "docs/plans/*.md", "docs/plans/*/README.md");
  }

  @Override
  public Fit fit(PlanFiles files) {
    boolean marked =
        has(files, "^#+\\s+Progress\\s*$")
            && has(files, "^\\h*+\\|?[\\h*]*+Status[\\h*]*+\\|")
            && has(files, "⬜|🔄|✅ DONE|\\|\\s*TODO");
    return Fit.of(marked && isInPlace(files), marked);
  }

  private static ProgressTable table(PlanFiles files, Path file) {
    return ProgressTable.of(Document.of(files, file))
        .orElseThrow(
            () ->
                new InputException(
                    "no-table",
                    files.name(file),
                    1,
                    "this file has no Progress table with a Status column",
                    "restore the table, or name another format with --format"));
  }

  /** The rows that stand for phase files, each with its file. */
  private static Map<ProgressTable.Row, Path> phases(PlanFiles files, ProgressTable table) {
    var phases = new LinkedHashMap<ProgressTable.Row, Path>();
    for (ProgressTable.Row row :
        table.columns().contains("task") ? List.<ProgressTable.Row>of() : table.rows()) {
      LINK.matcher(table.document().line(row.line()))
          .results()
          .reduce((label, target) -> target)
          .flatMap(link -> files.beside(requireNonNullElse(link.group(1), link.group(2))))
          .ifPresent(file -> phases.put(row, file));
    }
    return phases;
  }

  @Override
  Listing list(PlanFiles files) {
    ProgressTable table = table(files, files.entry());
    var reading = new MarkdownReading(table.document(), new Listing());
    var steps = new ArrayList<List<Found>>();
    Map<ProgressTable.Row, Path> phases = phases(files, table);
    if (phases.isEmpty()) {
      read(table, reading, steps);
    }
    for (ProgressTable.Row row : phases.isEmpty() ? List.<ProgressTable.Row>of() : table.rows()) {
      Path file = phases.get(row);
      if (file != null && files.find(file).isPresent()) {
        ProgressTable phase = table(files, file);
        var part = new MarkdownReading(phase.document(), reading.listing);
        read(phase, part, steps);
        part.warnOfBoxes("| ⬜ TODO | Title |");
      } else {
        // Later phases must not start without work that is still to do.
        reading.listing.problems.add(
            new Problem(
                table.document().name(),
                row.line() + 1,
                table.status(row).isClosed() ? Problem.Severity.WARNING : Problem.Severity.ERROR,
                "missing-file",
                List.of(),
                (file == null
                        ? "this phase names no file in the plan's folder"
                        : files.name(file) + " is missing")
                    + ", so its tasks are not counted",
                "restore the file, or take the row out"));
      }
    }
    Listing.inSteps(steps);
    return reading.finish("| ⬜ TODO | Title |");
  }

  private static void read(ProgressTable table, MarkdownReading reading, List<List<Found>> steps) {
    Document document = table.document();
    List<Document.Item> items = details(document);
    if (!items.isEmpty() && items.size() != table.rows().size()) {
      reading.listing.warn(
          document.name(),
          items.get(0).line(),
          "unread-task",
          "this list has "
              + Words.count(items.size(), "task")
              + " and the Progress table has "
              + table.rows().size()
              + "; only the table counts, and a row gets the item with its id or title",
          "give each task one row and one item");
    }
    boolean allParallel =
        document
            .whole()
            .property("type")
            .filter(type -> type.matches("(?is)\\W*parallel.*"))
            .isPresent();
    String lastPhase = null;
    for (int i = 0; i < table.rows().size(); i++) {
      ProgressTable.Row row = table.rows().get(i);
      ProgressTable.Cell name =
          table.cell(row, "task").orElse(row.cells().get(row.cells().size() - 1));
      MatchResult number =
          ID.matcher(Document.plain(name.text())).results().findFirst().orElseThrow();
      String id =
          requireNonNullElse(number.group(1), String.valueOf(reading.listing.tasks.size() + 1));
      Found task =
          reading.listing.add(
              new Found(
                  id,
                  name.text()
                      .substring(number.group(1) == null ? 0 : number.end())
                      .replace("\\|", "|")
                      .replace("**", ""),
                  table.status(row),
                  document.name(),
                  row.line(),
                  editor(table, row, name, number.group(1))));
      reading.take(new Passage(document, row.line(), row.line() + 1));
      Optional<Document.Item> item =
          items.size() == table.rows().size()
              ? Optional.of(items.get(i))
              : items.stream()
                  .filter(
                      each ->
                          each.text().matches("\\W*" + Pattern.quote(id) + "\\D.*")
                              || each.text().replace("**", "").strip().equalsIgnoreCase(task.title))
                  .findFirst();
      item.map(each -> document.under(each).withOpening())
          .ifPresent(
              passage -> {
                task.describe(passage.text());
                task.glean(passage);
                passage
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
                                Field.CHECK,
                                StatedChecks.in(Passage.of("Run " + Words.code(command)))));
                task.add(Field.ROLLBACK, passage.property("rollback"));
                reading.take(passage);
              });
      String phase = table.cell(row, "phase").map(ProgressTable.Cell::text).orElse("");
      String heading =
          item.flatMap(each -> reading.groupOf(each.line())).map(Document.Heading::text).orElse("");
      boolean parallel = allParallel || (heading + phase).matches("(?i).*\\bparallel\\b.*");
      if (!(parallel && (heading + phase).equals(lastPhase))) {
        steps.add(new ArrayList<>());
      }
      steps.get(steps.size() - 1).add(task);
      lastPhase = heading + phase;
    }
  }

  private static List<Document.Item> details(Document document) {
    List<Document.Item> items =
        Checklist.outermost(
            document,
            document
                .heading("tasks\\s*$")
                .map(heading -> document.under(heading).items())
                .orElse(List.of()));
    List<Document.Item> numbered =
        items.stream().filter(item -> item.bullet().matches("\\s*\\d.*")).toList();
    return numbered.isEmpty() ? items : numbered;
  }

  private static Editor editor(
      ProgressTable table,
      ProgressTable.Row row,
      ProgressTable.Cell name,
      @Nullable String number) {
    return new Editor() {
      @Override
      public boolean mark(Status status) {
        boolean held = status == Status.DONE || status == Status.TODO;
        table.document().edit(held ? table.mark(row, status) : List.of());
        return held;
      }

      @Override
      public void retitle(String title) {
        table
            .document()
            .edit(
                List.of(
                    name.replaced(
                        (number == null ? "" : number + " ") + title.replace("|", "\\|"))));
      }
    };
  }

  /** A phase's last task also sets the phase's row, and the plan's last one its status. */
  @Override
  void sumUp(PlanFiles files, Found changed) {
    ProgressTable table = table(files, files.entry());
    List<Found> tasks = list(files).tasks;
    phases(files, table)
        .forEach(
            (row, file) -> {
              boolean finished =
                  tasks.stream()
                      .filter(task -> task.file.equals(changed.file))
                      .allMatch(task -> task.status == Status.DONE);
              if (files.name(file).equals(changed.file)
                  && finished != (table.status(row) == Status.DONE)) {
                table.document().edit(table.mark(row, finished ? Status.DONE : Status.TODO));
              }
            });
    ProgressTable now = table(files, files.entry());
    boolean finished = now.rows().stream().allMatch(row -> now.status(row) == Status.DONE);
    Document document = now.document();
    for (int at = 0; at < now.lastLine(); at++) {
      Matcher label = Passage.label("status").matcher(document.line(at));
      if (document.isProse(at)
          && label.lookingAt()
          && finished != (Statuses.of(document.line(at).substring(label.end())) == Status.DONE)) {
        document.edit(
            List.of(
                new Splice(
                    document.lines.start(at) + label.end(),
                    document.lines.end(at),
                    finished ? "✅ DONE" : "IN PROGRESS")));
      }
    }
  }

  @Override
  public Function<Task, List<Background>> background(PlanFiles files) {
    List<Background> prose = ownProse(files);
    Collection<Path> phases = phases(files, table(files, files.entry())).values();
    return task ->
        Stream.concat(
                prose.stream(),
                Background.of(
                    files,
                    phases.stream().filter(file -> files.name(file).equals(task.file())).toList())
                    .stream())
            .toList();
  }

  @Override
  public String nextId(PlanFiles files, String title, Collection<String> used) {
    List<Found> tasks = list(files).tasks;
    String last = tasks.isEmpty() ? "" : tasks.get(tasks.size() - 1).id;
    return last.contains(".")
        ? Numbering.next(last.replaceFirst("\\..*", "."), 1, used)
        : String.valueOf(tasks.size() + 1);
  }

  @Override
  void append(PlanFiles files, String id, String title) {
    Path file =
        phases(files, table(files, files.entry())).values().stream()
            .reduce(files.entry(), (earlier, later) -> later);
    ProgressTable table = table(files, file);
    Document document = table.document();
    String name = (id.contains(".") ? id + " " : "") + title;
    Stream<String> cells =
        table.columns().stream()
            .map(
                column ->
                    switch (column) {
                      case "status" -> "⬜ TODO";
                      case "task" -> name.replace("|", "\\|");
                      case "phase" -> "Added";
                      default -> "";
                    });
    var splices =
        new ArrayList<>(
            List.of(
                Splice.after(
                    document.lines,
                    table.lastLine(),
                    List.of(cells.collect(joining(" | ", "| ", " |"))))));
    details(document).stream()
        .reduce((earlier, later) -> later)
        .ifPresent(
            last ->
                splices.add(
                    Splice.after(
                        document.lines,
                        document.under(last).last(),
                        List.of(last.nextBullet() + name))));
    document.edit(splices);
  }
}
