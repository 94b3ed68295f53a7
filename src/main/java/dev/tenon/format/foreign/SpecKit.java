package dev.tenon.format.foreign;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.format.Fit;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.foreign.reading.Document;
import dev.tenon.format.foreign.reading.Found;
import dev.tenon.format.foreign.reading.Listing;
import dev.tenon.format.foreign.reading.MarkdownReading;
import dev.tenon.format.foreign.reading.Marks;
import dev.tenon.format.foreign.reading.Mentions;
import dev.tenon.format.foreign.reading.Needs;
import dev.tenon.format.foreign.reading.Passage;
import dev.tenon.format.foreign.reading.StatedChecks;
import dev.tenon.format.foreign.reading.Title;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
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
  private static final Pattern RELATION =
      Pattern.compile(
          "(?im)^\\h*+[-*+]\\h++(?:\\[.]\\h++)?+\\**("
              + ID
              + ")\\b(?:.{0,300}?\\b(blocks)|\\**\\h++(?:depends on|requires))\\h++(.{1,300})");
  private static final String SAMPLE = "- [ ] T007 Title";

  SpecKit() {
    super("speckit", "specs/*/tasks.md", ".specify/specs/*/tasks.md");
  }

  @Override
  public Fit fit(PlanFiles files) {
    boolean ids = has(files, "(?:\\[.]|^#{2,4})\\h+[*_`\\[]*T\\d+\\b");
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

    var steps = new ArrayList<List<Found>>();
    var phases = new LinkedHashMap<Document.Heading, List<Found>>();
    var prose = new BitSet();
    prose.set(0, document.lines.count());
    Document.Heading lastPhase = null;
    boolean lastParallel = false;
    for (Spot spot : spots(reading)) {
      MatchResult line = spot.start;
      int at = spot.body.from() - 1;
      String tags = (line.group(1) + line.group(3)).toUpperCase(Locale.ROOT);
      Passage text = spot.body.withOpening();
      Found task =
          reading.task(
              canonical(line.group(2)),
              Title.from(document, at, spot.offset + line.end()),
              spot.mark,
              spot.body);
      task.add(
          Field.COVERS,
          Pattern.compile("US-?\\d+").matcher(tags).results().map(MatchResult::group).toList());
      task.glean(text);
      task.stated = Mentions.needs(text.prose(), ID).orElse(null);
      prose.clear(text.from(), text.to());

      Document.Heading phase = phaseOf(reading, at).orElse(null);
      boolean parallel = tags.contains("[P]") || document.line(at).stripTrailing().endsWith("[P]");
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
    followProse(reading);
    phases.forEach((phase, tasks) -> describePhase(document, phase, tasks, prose, steps));
    reading.warnOfIds(Pattern.compile("\\s*+(?:[-*+|]|#++)\\s++\\**(T\\d{3})\\W++\\w"), SAMPLE);
    return reading.finish(SAMPLE);
  }

  /** Where a task stands. {@code start} is its id with its marks, found at {@code offset}. */
  private record Spot(MatchResult start, int offset, Marks.Mark mark, Passage body) {}

  /** The boxes that have ids; in a plan that has none, the headings that do. */
  private static List<Spot> spots(MarkdownReading reading) {
    Map<Document.Item, MatchResult> boxes =
        MarkdownReading.matching(reading.document.boxes(), TASK);
    var spots = new ArrayList<Spot>();
    reading
        .bodies(boxes.keySet())
        .forEach(
            (item, body) ->
                spots.add(
                    new Spot(
                        requireNonNull(boxes.get(item)),
                        item.start(),
                        Marks.boxes(List.of(item)),
                        body)));
    if (boxes.isEmpty()) {
      reading
          .headings(TASK)
          .forEach(
              (heading, start) ->
                  spots.add(
                      new Spot(
                          start,
                          heading.start(),
                          Marks.section(reading.document.under(heading)),
                          reading.document.under(heading))));
    }
    return spots;
  }

  /**
   * "T006 depends on T001" and "T005 blocks T006". Such prose is loose, so it only holds a later
   * task back.
   */
  private static void followProse(MarkdownReading reading) {
    List<Found> tasks = reading.listing.tasks;
    var byId = new HashMap<String, Found>();
    tasks.forEach(task -> byId.putIfAbsent(Needs.fold(task.id), task));
    RELATION
        .matcher(reading.document.whole().prose())
        .results()
        .forEach(
            said -> {
              Found subject = byId.get(Needs.fold(said.group(1)));
              for (String id : Mentions.ids(said.group(3), ID).orElse(List.of())) {
                List<Found> ends =
                    Stream.of(id.split(Pattern.quote(Mentions.THROUGH)))
                        .flatMap(end -> Stream.ofNullable(byId.get(Needs.fold(end))))
                        .toList();
                for (Found other :
                    subject == null || ends.isEmpty()
                        ? List.<Found>of()
                        : tasks.subList(
                            tasks.indexOf(ends.get(0)),
                            Math.max(
                                    tasks.indexOf(ends.get(0)),
                                    tasks.indexOf(ends.get(ends.size() - 1)))
                                + 1)) {
                  Found first = said.group(2) != null ? requireNonNull(subject) : other;
                  Found then = said.group(2) != null ? other : requireNonNull(subject);
                  if (first.line < then.line) {
                    then.follows = Stream.concat(then.follows.stream(), Stream.of(first)).toList();
                  }
                }
              }
            });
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
    if (MarkdownReading.matching(reading.document.boxes(), TASK).isEmpty()
        && !reading.headings(TASK).isEmpty()) {
      reading.appendSection(reading.headings(TASK).keySet(), 3, id + ": " + title);
      return;
    }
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
