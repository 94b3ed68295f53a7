package dev.tenon.format.nativeplan;

import static java.util.stream.Collectors.joining;

import dev.tenon.model.Requirement;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import dev.tenon.text.markdown.CodeFenceTracker;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The prose of a native plan or of a document, by the names of its second-level headings. */
public final class MarkdownSections {
  public static final String APPROACH = "Approach";
  public static final String NOT_BUILDING = "Not building";
  public static final String REQUIREMENTS = "Requirements";
  public static final String DECISIONS = "Decisions";
  public static final String ASSUMPTIONS = "Assumptions";
  public static final String RISKS = "Risks";
  public static final String BLAST_RADIUS = "Blast radius";
  public static final String ROLLOUT = "Migration and rollout";

  /** Those that a reader needs before the tasks. The others follow them. */
  static final List<String> LEADING = List.of(APPROACH, NOT_BUILDING, REQUIREMENTS);

  /** The lines of a section, from its heading to the one before {@code end}. */
  public record Range(int heading, int end) {}

  private final TextLines lines;
  private final Map<String, String> settled = new ConcurrentHashMap<>();
  private final boolean isPlan;
  private final Map<String, Range> ranges = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  /** Of a plan, where a task ends a section too, so that none is ever replaced with the prose. */
  public MarkdownSections(String text) {
    this(text, true);
  }

  /** Of a document, whose sections may hold check boxes, and whose headings may be untidy. */
  public static MarkdownSections ofDocument(String text) {
    return new MarkdownSections(text, false);
  }

  private MarkdownSections(String text, boolean isPlan) {
    this.lines = new TextLines(text, "");
    this.isPlan = isPlan;
    BitSet code = CodeFenceTracker.code(lines);
    String name = null;
    int heading = 0;
    for (int at = 0; at <= lines.count(); at++) {
      String line = at == lines.count() ? "" : isPlan ? lines.get(at) : tidy(lines.get(at));
      if (at == lines.count()
          || (!code.get(at)
              && (line.startsWith("## ")
                  || line.startsWith("# ")
                  || (isPlan && line.matches("\\S{1,4}\\h+\\[.].*"))))) {
        if (name != null) {
          ranges.putIfAbsent(name, new Range(heading, at));
        }
        name = line.startsWith("## ") ? line.substring(3).strip() : null;
        heading = at;
      }
    }
  }

  private static String tidy(String line) {
    return line.matches("\\h{0,3}##?\\h.*")
        ? Strings.oneLine(line.replace('\u00A0', ' ')).replaceFirst("(?<=[^ #:])[ #:]+$", "")
        : line;
  }

  public Optional<Range> range(String name) {
    return Optional.ofNullable(ranges.get(name));
  }

  /** Empty if there is no such section. */
  public String get(String name) {
    Range range = ranges.get(name);
    return range == null
        ? ""
        : lines.between(range.heading + 1, range.end).lines().collect(joining("\n")).strip();
  }

  /** The whole text, with this section replaced or added. */
  public String with(String name, String body) {
    if (get(name).equals(body.strip())) {
      return lines.text();
    }
    Range range = ranges.get(name);
    var added =
        new ArrayList<>(("\n" + (isPlan ? NativePlanWriter.prose(body) : body)).lines().toList());
    if (range == null) {
      added.addAll(0, List.of("", "## " + name));
      return TextSplice.apply(
          lines.text(), List.of(TextSplice.after(lines, lines.count() - 1, added)));
    }
    if (range.end < lines.count()) {
      added.add("");
    }
    return TextSplice.apply(
        lines.text(),
        List.of(
            TextSplice.removing(lines, range.heading + 1, range.end - 1),
            TextSplice.after(lines, range.end - 1, added)));
  }

  /** What one task's agent should know of them: of the requirements, only those that it covers. */
  public String concerning(Task task) {
    String covered =
        Requirement.in(get(REQUIREMENTS)).stream()
            .filter(
                requirement -> Requirement.isCovered(requirement.id(), task.all(TaskField.COVERS)))
            .map(requirement -> "- " + requirement.line())
            .collect(joining("\n"));
    return Stream.of(
            REQUIREMENTS,
            APPROACH,
            DECISIONS,
            NOT_BUILDING,
            ASSUMPTIONS,
            RISKS,
            BLAST_RADIUS,
            ROLLOUT)
        .map(name -> Map.entry(name, name.equals(REQUIREMENTS) ? covered : settled(name)))
        .filter(section -> !section.getValue().isBlank())
        .map(section -> "## " + section.getKey() + "\n" + section.getValue())
        .collect(joining("\n\n"));
  }

  /** A section without what was only weighed. The changes that attacks called for are settled. */
  private String settled(String name) {
    return settled.computeIfAbsent(
        name, unused -> (lead(name) + "\n" + attacks(name, "bends")).strip());
  }

  /** A section as far as the subheading under which its weighing starts. */
  public String lead(String name) {
    var body = new TextLines(get(name), "");
    return body.between(0, subheading(body)).strip();
  }

  /** How a list item starts that tells of an attack on the approach. */
  public static String attack(String angle, String verdict) {
    return angle + ": it " + verdict;
  }

  /** The items after a section's lead that tell of an attack with one of these verdicts. */
  public String attacks(String name, String... verdicts) {
    var body = new TextLines(get(name), "");
    String item = "- " + attack("[a-z ]+", "(?:" + String.join("|", verdicts) + ").*");
    return body.between(subheading(body), body.count())
        .lines()
        .filter(line -> line.matches(item))
        .collect(joining("\n"));
  }

  private static int subheading(TextLines body) {
    BitSet code = CodeFenceTracker.code(body);
    return IntStream.range(1, body.count())
        .filter(at -> !code.get(at) && body.get(at).startsWith("### "))
        .findFirst()
        .orElse(body.count());
  }

  public static String list(Stream<String> items) {
    return items
        .filter(item -> !item.isBlank())
        .map(item -> "- " + Strings.oneLine(item))
        .collect(joining("\n"));
  }
}
