package dev.tenon.format.own;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.Splice;
import dev.tenon.os.Lines;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Requirement;
import dev.tenon.plan.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The prose of a native plan, by the names of its second-level headings. */
public final class Sections {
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

  private record Range(int heading, int end) {}

  private final Lines lines;
  private final Map<String, Range> ranges = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  public Sections(String text) {
    this.lines = new Lines(text, "");
    String name = null;
    int heading = 0;
    boolean inCode = false;
    for (int at = 0; at <= lines.count(); at++) {
      String line = at < lines.count() ? lines.get(at) : "";
      inCode ^= line.startsWith("```");
      // A task ends a section too, so that none is ever replaced with the prose.
      if (at == lines.count()
          || (!inCode
              && (line.startsWith("## ")
                  || line.startsWith("# ")
                  || line.matches("\\S{1,4}\\h+\\[.].*")))) {
        if (name != null) {
          ranges.putIfAbsent(name, new Range(heading, at));
        }
        name = line.startsWith("## ") ? line.substring(3).strip() : null;
        heading = at;
      }
    }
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
    var added = new ArrayList<>(("\n" + NativeWriter.prose(body)).lines().toList());
    if (range == null) {
      added.addAll(0, List.of("", "## " + name));
      return Splice.apply(lines.text(), List.of(Splice.after(lines, lines.count() - 1, added)));
    }
    if (range.end < lines.count()) {
      added.add("");
    }
    return Splice.apply(
        lines.text(),
        List.of(
            Splice.removing(lines, range.heading + 1, range.end - 1),
            Splice.after(lines, range.end - 1, added)));
  }

  /** What one task's agent should know of them: of the requirements, only those that it covers. */
  public String concerning(Task task) {
    String covered =
        Requirement.in(get(REQUIREMENTS)).stream()
            .filter(requirement -> Requirement.isCovered(requirement.id(), task.all(Field.COVERS)))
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
    if (get(name).isEmpty()) {
      return "";
    }
    return (get(name).replaceFirst("(?s)\\s*\n### .*", "")
            + "\n"
            + get(name)
                .replaceFirst("(?s)^.*?(?:\n### |$)", "")
                .lines()
                .filter(line -> line.matches("- [a-z ]+: it bends.*"))
                .collect(joining("\n")))
        .strip();
  }

  public static String list(Stream<String> items) {
    return items
        .filter(item -> !item.isBlank())
        .map(item -> "- " + Words.oneLine(item))
        .collect(joining("\n"));
  }
}
