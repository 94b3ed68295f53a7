package dev.tenon.delivery.finish;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.specs.PendingDocumentEdits;
import dev.tenon.model.Task;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import dev.tenon.text.TextFile;
import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import dev.tenon.text.markdown.MarkdownLines;
import dev.tenon.text.markdown.MarkdownTable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads and ticks the milestones of a project's roadmap, which are Markdown checkboxes. */
final class RoadmapMilestoneEditor {
  private static final List<String> PLACES =
      List.of(
          "ROADMAP.md",
          "roadmap.md",
          ".ai-factory/ROADMAP.md",
          ".tenon/roadmap.md",
          "docs/ROADMAP.md",
          "docs/roadmap.md");
  private static final String BULLET = "\\h*(?:[-*+]|\\d+[.)])\\h+";
  private static final Pattern OPEN = Pattern.compile(BULLET + "\\[(\\h)]\\h+(.+?)\\h*");
  private static final Pattern TICKED = Pattern.compile("^(" + BULLET + ")\\[[xX]]");
  private static final Pattern LABEL =
      Pattern.compile("\\*\\*(.+?):?\\*\\*.*|(.+?)(?:(?:\\h+[—–-]|:)\\h.*)?");

  private final Project project;
  private final PendingDocumentEdits pendingEdits;
  private final List<Path> files;

  RoadmapMilestoneEditor(Project project, PendingDocumentEdits pendingEdits) {
    this.project = project;
    this.pendingEdits = pendingEdits;
    this.files =
        PLACES.stream()
            .map(project.root()::resolve)
            .filter(
                file ->
                    Files.isRegularFile(file)
                        && FileOperations.realPath(file).startsWith(project.root())
                        && FileOperations.realPath(file).toString().endsWith(".md"))
            .toList();
  }

  static boolean isRoadmapPath(String path) {
    return PLACES.stream().anyMatch(place -> ("/" + path).endsWith("/" + place));
  }

  static String unticked(String line) {
    return TICKED.matcher(line).replaceFirst("$1[ ]");
  }

  List<String> openMilestones() {
    return files.stream()
        .flatMap(file -> openBoxes(lines(file)).values().stream())
        .map(box -> box.group(2))
        .toList();
  }

  /** Finds the open milestone that has the feature's name or title, if there is exactly one. */
  Optional<String> findMilestoneFor(TargetFeature scope) {
    Set<String> names =
        Stream.of(
                scope.name(),
                scope.title(),
                scope.backlogEntry().map(Task::title).orElse(scope.name()))
            .map(name -> SafeNames.slug(name, 200))
            .collect(toSet());
    List<String> fitting =
        openMilestones().stream()
            .distinct()
            .filter(
                milestone ->
                    Stream.of(
                            milestone,
                            label(milestone),
                            label(milestone)
                                .replaceFirst(
                                    "(?i)^(?:M|milestone |phase |v)?\\d[\\d.]*\\h*[:—–-]?\\h+", ""))
                        .anyMatch(text -> names.contains(SafeNames.slug(text, 200))))
            .toList();
    return fitting.size() == 1 ? Optional.of(fitting.get(0)) : Optional.empty();
  }

  /** Ticks the milestone, and returns notes on what was done. */
  List<String> tick(String milestone) {
    var notes = new ArrayList<String>();
    for (Path file : files) {
      TextLines lines = lines(file);
      openBoxes(lines).entrySet().stream()
          .filter(box -> box.getValue().group(2).equals(milestone))
          .findFirst()
          .ifPresent(
              box -> {
                if (pendingEdits.hasUncommittedChanges(file)) {
                  notes.add(
                      project.displayPath(file)
                          + " has uncommitted changes, so \""
                          + label(milestone)
                          + "\" is left for you to tick.");
                  return;
                }
                int mark = lines.start(box.getKey()) + box.getValue().start(1);
                var splices = new ArrayList<>(List.of(new TextSplice(mark, mark + 1, "x")));
                completedTable(lines)
                    .ifPresent(
                        last ->
                            splices.add(
                                TextSplice.insertAfter(
                                    lines,
                                    last,
                                    List.of(
                                        MarkdownTable.row(
                                            List.of(
                                                label(milestone),
                                                LocalDate.now(ZoneId.systemDefault())
                                                    .toString()))))));
                pendingEdits.write(file, TextSplice.apply(lines.text(), splices));
                notes.add("Milestone reached: " + label(milestone) + ".");
              });
    }
    return notes;
  }

  /** Finds the last line of the "Completed" table, in which AI Factory dates its milestones. */
  private static OptionalInt completedTable(TextLines lines) {
    return IntStream.range(0, lines.count())
        .filter(at -> lines.get(at).matches("(?i)#+\\h+Completed\\h*"))
        .flatMap(
            heading ->
                IntStream.range(heading + 1, lines.count())
                    .dropWhile(at -> lines.get(at).isBlank())
                    .limit(1)
                    .filter(
                        at ->
                            lines.get(at).matches("(?i)\\|\\h*Milestone\\h*\\|\\h*Date\\h*\\|\\h*"))
                    .flatMap(
                        header ->
                            IntStream.range(header, lines.count())
                                .takeWhile(at -> lines.get(at).startsWith("|"))))
        .max();
  }

  private static Map<Integer, Matcher> openBoxes(TextLines lines) {
    var boxes = new TreeMap<Integer, Matcher>();
    var markdown = new MarkdownLines(lines);
    for (int at = 0; at < lines.count(); at++) {

      Matcher box = OPEN.matcher(lines.get(at));
      if (!markdown.isCode(at) && box.matches()) {
        boxes.put(at, box);
      }
    }
    return boxes;
  }

  private static String label(String milestone) {
    Matcher label = LABEL.matcher(milestone);
    return label.matches() ? requireNonNullElse(label.group(1), label.group(2)) : milestone;
  }

  private TextLines lines(Path file) {
    String name = project.displayPath(file);
    return new TextLines(
        pendingEdits.hasUncommittedChanges(file)
            ? TextFile.read(file, name).content()
            : pendingEdits.read(file).orElse(""),
        name);
  }
}
