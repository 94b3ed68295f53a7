package dev.tenon.format.foreign;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.format.Fit;
import dev.tenon.format.PlanFiles;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import java.util.ArrayList;
import java.util.BitSet;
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

/** Spec Kit: {@code - [ ] T012 [P] [US1] text}, in phases. */
final class SpecKit extends ForeignFormat {
  private static final String ID = "T[A-Z]{0,3}-?\\d+(?:\\.\\d+)*[a-z]?";
  private static final String TAGS = "((?:[*`]*+\\[(?:P|US[\\w,/+& -]*)][*`]*+\\s*+)*+)";
  private static final Pattern TASK =
      Pattern.compile(
          "(?i)"
              + TAGS
              + "[*_`\\[]*+("
              + ID
              + "|(?!CHK)[A-Z]{1,3}\\d{3,})(?![\\p{Alnum}])[*_`\\]:.]*+\\s*+"
              + TAGS);
  private static final Pattern PHASE = Pattern.compile("(?iu)\\b(?:phase|fase|фаза)\\b|フェーズ|阶段");
  private static final Pattern PHASE_CHECK = Passage.label("checkpoint|independent test");
  private static final String SAMPLE = "- [ ] T007 Title";

  SpecKit() {
    super("speckit", "specs/*/tasks.md", ".specify/specs/*/tasks.md");
  }

  @Override
  public Fit fit(PlanFiles files) {
    boolean ids = has(files, "\\[.]\\s+[*_`\\[]*T\\d+\\b");
    return Fit.of(
        ids && isInPlace(files) && !files.liesAt("\\.kiro/.*"),
        has(files, "\\[.]\\s+[*_`\\[]*(?:T0\\d\\d|T\\d+\\W+\\[(?:P|US\\d+)])"));
  }

  @Override
  String firstId() {
    return "T001";
  }

  @Override
  Listing list(PlanFiles files) {
    var reading = new MarkdownReading(files);
    Document document = reading.document;
    Map<Document.Item, MatchResult> lines = MarkdownReading.matching(document.boxes(), TASK);
    var steps = new ArrayList<List<Found>>();
    var phases = new LinkedHashMap<Document.Heading, List<Found>>();
    var prose = new BitSet();
    prose.set(0, document.lines.count());
    Document.Heading lastPhase = null;
    boolean lastParallel = false;
    for (var entry : reading.bodies(lines.keySet()).entrySet()) {
      Document.Item item = entry.getKey();
      MatchResult line = requireNonNull(lines.get(item));
      String tags = (line.group(1) + line.group(3)).toUpperCase(Locale.ROOT);
      Passage text = entry.getValue().withOpening();
      Found task =
          reading.task(
              canonical(line.group(2)),
              Title.from(document, item.line(), item.start() + line.end()),
              Marks.boxes(List.of(item)),
              entry.getValue());
      task.add(
          Field.COVERS,
          Pattern.compile("US-?\\d+").matcher(tags).results().map(MatchResult::group).toList());
      task.glean(text);
      task.stated = Mentions.needs(text.prose(), ID).orElse(null);
      prose.clear(text.from(), text.to());

      Document.Heading phase = phaseOf(reading, item.line()).orElse(null);
      boolean parallel = tags.contains("[P]");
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
    Listing.inSteps(steps);
    phases.forEach((phase, tasks) -> describePhase(document, phase, tasks, prose, steps));
    reading.warnOfIds(Pattern.compile("\\s*[-*+]\\s+\\**(T\\d{3})\\W+\\w"), SAMPLE);
    return reading.finish(SAMPLE);
  }

  private static String canonical(String id) {
    int digits = id.replaceFirst("\\d.*", "").length();
    return id.substring(0, digits).toUpperCase(Locale.ROOT) + id.substring(digits);
  }

  /** The phase that a line stands in; outside any, its nearest heading. */
  private static Optional<Document.Heading> phaseOf(MarkdownReading reading, int line) {
    List<Document.Heading> above = new Passage(reading.document, 0, line).headings();
    int level = Integer.MAX_VALUE;
    for (int i = above.size() - 1; i >= 0 && level > 2; i--) {
      if (above.get(i).level() < level && PHASE.matcher(above.get(i).text()).find()) {
        return Optional.of(above.get(i));
      }
      level = Math.min(level, above.get(i).level());
    }
    return reading.groupOf(line);
  }

  private static void describePhase(
      Document document,
      Document.Heading phase,
      List<Found> tasks,
      BitSet prose,
      List<List<Found>> steps) {
    Passage section = document.under(phase);
    String text =
        IntStream.range(section.from(), section.to())
            .filter(line -> prose.get(line) && document.isProse(line))
            .mapToObj(document::line)
            .filter(line -> !line.matches("\\s*(?:#.*|-{3,}\\s*)?"))
            .collect(joining("\n"));
    tasks.forEach(task -> MarkdownReading.describeGroup(task, phase.text(), text));
    // The phase's own test holds only once all of it has landed, which one task must be sure of.
    Found last = tasks.get(tasks.size() - 1);
    if (steps.contains(List.of(last))) {
      last.add(Field.CHECK, checksOf(text));
    }
  }

  private static List<String> checksOf(String phase) {
    return Passage.of(phase).values(PHASE_CHECK).stream()
        .flatMap(check -> StatedChecks.in(Passage.of("Verify: " + Words.oneLine(check))).stream())
        .toList();
  }

  @Override
  void append(PlanFiles files, String id, String title) {
    var reading = new MarkdownReading(files);
    Set<Document.Item> items = MarkdownReading.matching(reading.document.boxes(), TASK).keySet();
    Optional<Document.Heading> phase =
        items.stream()
            .reduce((earlier, later) -> later)
            .flatMap(last -> phaseOf(reading, last.line()));
    // In a phase that ends with a test, the new task would take that test from the task that has
    // it.
    if (phase.isPresent() && !checksOf(reading.document.under(phase.get()).prose()).isEmpty()) {
      reading.document.insertAfter(
          reading.document.under(phase.get()).last(),
          "",
          "#".repeat(phase.get().level()) + " Added tasks",
          "",
          "- [ ] " + id + " " + title);
    } else {
      reading.appendBox(items, id + " " + title);
    }
  }
}
