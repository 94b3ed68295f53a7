package dev.tenon.format.foreign;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.foreign.reading.CheckCommandExtractor;
import dev.tenon.format.foreign.reading.LenientMarkdownOutline;
import dev.tenon.format.foreign.reading.MarkdownPlanReader;
import dev.tenon.format.foreign.reading.MarkdownSlice;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.TaskDoneMarkEditor;
import dev.tenon.format.foreign.reading.TaskProseReferenceExtractor;
import dev.tenon.format.foreign.reading.TaskTitleSpan;
import dev.tenon.model.Plan;
import dev.tenon.model.TaskField;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.LenientMarkdownScanner;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The plan format of Spec Kit. Tasks are grouped in phases, and look like {@code - [ ] T012 [P]
 * [US1] text}.
 */
final class SpecKitFormat extends ForeignPlanFormat {
  private static final String ID = "T[A-Z]{0,3}-?\\d+(?:\\.\\d+)*[a-z]?";
  private static final String TAGS = "((?:[*`]*+\\[(?:P|US[\\w,/+& -]*)][*`]*+\\s*+)*+)";
  // A remark such as [DEFERRED] may stand before the id.
  private static final String REMARK = "(?:[*`]*+\\[[A-Z]{4}[^\\]]*+][*`]*+\\s*+)?";
  private static final Pattern TASK =
      Pattern.compile(
          "(?i)"
              + REMARK
              + TAGS
              + "[*_`~\\[]*+("
              + ID
              + "|(?!CHK)[A-Z]{1,3}\\d{3,})(?![\\p{Alnum}])[*_`~\\]:.]*+\\s*+"
              + TAGS);
  private static final Pattern PHASE = Pattern.compile("(?iu)\\b(?:phase|fase|фаза)\\b|フェーズ|阶段");
  private static final Pattern PHASE_CHECK =
      MarkdownSlice.labelPattern("checkpoint|independent test");
  private static final Pattern RELATION =
      Pattern.compile(
          "(?im)^\\h*+[-*+]\\h++(?:\\[.]\\h++)?+\\**("
              + ID
              + ")\\b(?:.{0,300}?\\b(blocks)|\\**\\h++(?:depends on|requires))\\h++(.{1,300})");
  private static final String SAMPLE = "- [ ] T007 Title";

  SpecKitFormat() {
    super("speckit", "specs/*/tasks.md", ".specify/specs/*/tasks.md");
  }

  @Override
  public PlanFormatConfidence confidence(PlanFileEditBuffer files) {
    boolean ids = entryContains(files, "(?:\\[.]|^#{2,4})\\h+[*_`\\[]*T\\d+\\b");
    return PlanFormatConfidence.of(
        ids && isAtUsualPath(files) && !files.pathEndsWith("\\.kiro/.*"),
        entryContains(files, "\\[.]\\s+[*_`\\[]*(?:T0\\d\\d|T\\d+\\W+\\[(?:P|US\\d+)])"));
  }

  @Override
  String firstId() {
    return "T001";
  }

  @Override
  ParsedPlan parse(PlanFileEditBuffer files) {
    var reader = new MarkdownPlanReader(files);
    LenientMarkdownOutline foreignMarkdown = reader.foreignMarkdown;

    var steps = new ArrayList<List<ParsedTask>>();
    var phases = new LinkedHashMap<LenientMarkdownScanner.Heading, List<ParsedTask>>();
    var prose = new BitSet();
    prose.set(0, foreignMarkdown.lines.count());
    LenientMarkdownScanner.Heading lastPhase = null;
    boolean lastParallel = false;
    for (TaskMatch spot : findTasks(reader)) {
      MatchResult line = spot.start;
      int at = spot.body.from() - 1;
      String tags = (line.group(1) + line.group(3)).toUpperCase(Locale.ROOT);
      MarkdownSlice text = spot.body.withLineAbove();
      ParsedTask task =
          reader.addTask(
              canonical(line.group(2)),
              TaskTitleSpan.from(foreignMarkdown, at, spot.offset + line.end()),
              spot.mark,
              spot.body);
      task.add(
          TaskField.COVERS,
          Pattern.compile("US-?\\d+").matcher(tags).results().map(MatchResult::group).toList());
      task.addReferencesAndChecks(text);
      task.statedNeeds = TaskProseReferenceExtractor.needs(text.prose(), ID).orElse(null);
      prose.clear(text.from(), text.to());

      LenientMarkdownScanner.Heading phase = phaseOf(reader, at).orElse(null);
      boolean parallel =
          tags.contains("[P]") || foreignMarkdown.line(at).stripTrailing().endsWith("[P]");
      if (!(parallel && lastParallel && Objects.equals(phase, lastPhase))) {
        steps.add(new ArrayList<>());
      }
      steps.get(steps.size() - 1).add(task);
      lastParallel = parallel;
      lastPhase = phase;
      if (phase != null) {
        phases.computeIfAbsent(phase, unused -> new ArrayList<>()).add(task);
      }
    }
    ParsedPlan.orderInSteps(steps);
    addProseDependencies(reader);
    phases.forEach((phase, tasks) -> describePhase(foreignMarkdown, phase, tasks, prose, steps));
    reader.warnOfIds(Pattern.compile("\\s*+(?:[-*+|]|#++)\\s++\\**(T\\d{3})\\W++\\w"), SAMPLE);
    return reader.finish(SAMPLE);
  }

  /**
   * A task's position. {@code start} matches its id and tags, in the text that starts at {@code
   * offset}.
   */
  private record TaskMatch(
      MatchResult start, int offset, TaskDoneMarkEditor.Mark mark, MarkdownSlice body) {}

  /** Finds the checkboxes that have ids or, if there are none, the headings that have ids. */
  private static List<TaskMatch> findTasks(MarkdownPlanReader reader) {
    Map<LenientMarkdownScanner.Item, MatchResult> boxes =
        MarkdownPlanReader.matching(reader.foreignMarkdown.boxes(), TASK);
    var spots = new ArrayList<TaskMatch>();
    reader
        .bodies(boxes.keySet())
        .forEach(
            (item, body) ->
                spots.add(
                    new TaskMatch(
                        requireNonNull(boxes.get(item)),
                        item.start(),
                        TaskDoneMarkEditor.fromBoxes(List.of(item)),
                        body)));
    if (boxes.isEmpty()) {
      reader
          .headings(TASK)
          .forEach(
              (heading, start) ->
                  spots.add(
                      new TaskMatch(
                          start,
                          heading.start(),
                          TaskDoneMarkEditor.fromSection(
                              reader.foreignMarkdown.linesUnder(heading)),
                          reader.foreignMarkdown.linesUnder(heading))));
    }
    return spots;
  }

  /**
   * Reads dependencies from sentences such as "T006 depends on T001" and "T005 blocks T006". Such
   * prose is imprecise, so it can only make a later task wait for an earlier one.
   */
  private static void addProseDependencies(MarkdownPlanReader reader) {
    List<ParsedTask> tasks = reader.parsedPlan.tasks;
    var byId = new HashMap<String, ParsedTask>();
    tasks.forEach(task -> byId.putIfAbsent(Plan.normalizeId(task.id), task));
    RELATION
        .matcher(reader.foreignMarkdown.whole().prose())
        .results()
        .forEach(
            relation -> {
              ParsedTask subject = byId.get(Plan.normalizeId(relation.group(1)));
              for (String id :
                  TaskProseReferenceExtractor.leadingIds(relation.group(3), ID).orElse(List.of())) {
                List<ParsedTask> ends =
                    Stream.of(id.split(Pattern.quote(TaskProseReferenceExtractor.RANGE_SEPARATOR)))
                        .flatMap(end -> Stream.ofNullable(byId.get(Plan.normalizeId(end))))
                        .toList();
                for (ParsedTask other :
                    subject == null || ends.isEmpty()
                        ? List.<ParsedTask>of()
                        : tasks.subList(
                            tasks.indexOf(ends.get(0)),
                            Math.max(
                                    tasks.indexOf(ends.get(0)),
                                    tasks.indexOf(ends.get(ends.size() - 1)))
                                + 1)) {
                  ParsedTask first = relation.group(2) != null ? requireNonNull(subject) : other;
                  ParsedTask then = relation.group(2) != null ? other : requireNonNull(subject);
                  if (first.line < then.line) {
                    then.predecessors =
                        Stream.concat(then.predecessors.stream(), Stream.of(first)).toList();
                  }
                }
              }
            });
  }

  private static String canonical(String id) {
    int digits = id.replaceFirst("\\d.*", "").length();
    return id.substring(0, digits).toUpperCase(Locale.ROOT) + id.substring(digits);
  }

  /**
   * Returns the heading of the phase that contains a line, or else the nearest heading above it.
   */
  private static Optional<LenientMarkdownScanner.Heading> phaseOf(
      MarkdownPlanReader reader, int line) {
    List<LenientMarkdownScanner.Heading> above =
        new MarkdownSlice(reader.foreignMarkdown, 0, line).headings();
    int level = Integer.MAX_VALUE;
    for (int i = above.size() - 1; i >= 0 && level > 2; i--) {
      if (above.get(i).level() < level && PHASE.matcher(above.get(i).text()).find()) {
        return Optional.of(above.get(i));
      }
      level = Math.min(level, above.get(i).level());
    }
    return reader.groupOf(line);
  }

  private static void describePhase(
      LenientMarkdownOutline foreignMarkdown,
      LenientMarkdownScanner.Heading phase,
      List<ParsedTask> tasks,
      BitSet prose,
      List<List<ParsedTask>> steps) {
    MarkdownSlice section = foreignMarkdown.linesUnder(phase);
    String text =
        IntStream.range(section.from(), section.to())
            .filter(line -> prose.get(line) && foreignMarkdown.isProse(line))
            .mapToObj(foreignMarkdown::line)
            .filter(line -> !line.matches("\\s*(?:#.*|-{3,}\\s*)?"))
            .collect(joining("\n"));
    tasks.forEach(task -> MarkdownPlanReader.describeGroup(task, phase.text(), text));
    // The phase's test can pass only when the whole phase has landed. So it becomes a check of the
    // last task, and only if that task does not run in parallel with others.
    ParsedTask last = tasks.get(tasks.size() - 1);
    if (steps.contains(List.of(last))) {
      last.add(TaskField.CHECK, checksOf(text));
    }
  }

  private static List<String> checksOf(String phase) {
    return MarkdownSlice.of(phase).valuesAfter(PHASE_CHECK).stream()
        .flatMap(
            check ->
                CheckCommandExtractor.inProse(MarkdownSlice.of("Verify: " + Strings.oneLine(check)))
                    .stream())
        .toList();
  }

  @Override
  void append(PlanFileEditBuffer files, String id, String title) {
    var reader = new MarkdownPlanReader(files);
    if (MarkdownPlanReader.matching(reader.foreignMarkdown.boxes(), TASK).isEmpty()
        && !reader.headings(TASK).isEmpty()) {
      reader.appendSection(reader.headings(TASK).keySet(), 3, id + ": " + title);
      return;
    }
    Set<LenientMarkdownScanner.Item> items =
        MarkdownPlanReader.matching(reader.foreignMarkdown.boxes(), TASK).keySet();
    Optional<LenientMarkdownScanner.Heading> phase =
        items.stream()
            .reduce((earlier, later) -> later)
            .flatMap(last -> phaseOf(reader, last.line()));
    // If the phase has a test, add the task under a new heading. Otherwise it would become the
    // phase's last task, and the test would move to it.
    if (phase.isPresent()
        && !checksOf(reader.foreignMarkdown.linesUnder(phase.get()).prose()).isEmpty()) {
      reader.foreignMarkdown.insertAfter(
          reader.foreignMarkdown.linesUnder(phase.get()).lastContentLine(),
          "",
          "#".repeat(phase.get().level()) + " Added tasks",
          "",
          "- [ ] " + id + " " + title);
    } else {
      reader.appendBox(items, id + " " + title);
    }
  }
}
