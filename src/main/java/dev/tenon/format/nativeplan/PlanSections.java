package dev.tenon.format.nativeplan;

import static java.util.stream.Collectors.joining;

import dev.tenon.model.Requirement;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.MarkdownLines;
import dev.tenon.text.markdown.MarkdownLines.HeadingLine;
import dev.tenon.text.markdown.MarkdownSections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Names and reads the prose sections of a native plan, and selects what each task's agent is told
 * about them.
 */
public final class PlanSections {
  public static final String APPROACH = "Approach";
  public static final String NOT_BUILDING = "Not building";
  public static final String REQUIREMENTS = "Requirements";
  public static final String DECISIONS = "Decisions";
  public static final String ASSUMPTIONS = "Assumptions";
  public static final String RISKS = "Risks";
  public static final String BLAST_RADIUS = "Blast radius";
  public static final String ROLLOUT = "Migration and rollout";

  /** The sections that are written before the tasks. All others come after the tasks. */
  static final List<String> LEADING = List.of(APPROACH, NOT_BUILDING, REQUIREMENTS);

  private static final Pattern TASK = Pattern.compile("\\S{1,4}\\h+\\[.].*");

  private final String text;
  private final MarkdownSections sections;
  private final Map<String, String> decidedText = new ConcurrentHashMap<>();

  /** A task line also ends a section, so that replacing a section never removes a task. */
  public PlanSections(String text) {
    this.text = text;
    this.sections = MarkdownSections.withExactHeadings(text, TASK.asMatchPredicate());
  }

  /** Returns the body of a section, or "" if there is no such section. */
  public String get(String name) {
    return sections.get(name);
  }

  /** Returns the whole text with this section replaced or added. */
  public String withSection(String name, String body) {
    return get(name).equals(body.strip())
        ? text
        : sections.withSection(name, NativePlanWriter.escapeSectionText(body));
  }

  /**
   * Returns the sections that a task's agent should know. Of the requirements, it includes only
   * those that the task covers.
   */
  public String textForTask(Task task) {
    String covered =
        Requirement.parseSection(get(REQUIREMENTS)).stream()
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
        .map(name -> Map.entry(name, name.equals(REQUIREMENTS) ? covered : decidedText(name)))
        .filter(section -> !section.getValue().isBlank())
        .map(section -> "## " + section.getKey() + "\n" + section.getValue())
        .collect(joining("\n\n"));
  }

  /**
   * Returns what a section has decided, without the options that were only considered. The
   * objections with the verdict "bends" are included, because they led to changes.
   */
  private String decidedText(String name) {
    return decidedText.computeIfAbsent(
        name, unused -> (lead(name) + "\n" + attacks(name, "bends")).strip());
  }

  /**
   * Returns a section's text up to its first subheading, where the discussion of options starts.
   */
  public String lead(String name) {
    var body = new TextLines(get(name), "");
    return body.between(0, subheading(body)).strip();
  }

  /**
   * Returns the start of a list item that records an attack (a critical objection) on the approach.
   */
  public static String attackPrefix(String angle, String verdict) {
    return angle + ": it " + verdict;
  }

  /**
   * Returns the list items, after a section's {@link #lead}, that record an attack with one of
   * these verdicts.
   */
  public String attacks(String name, String... verdicts) {
    var body = new TextLines(get(name), "");
    String item = "- " + attackPrefix("[a-z ]+", "(?:" + String.join("|", verdicts) + ").*");
    return body.between(subheading(body), body.count())
        .lines()
        .filter(line -> line.matches(item))
        .collect(joining("\n"));
  }

  private static int subheading(TextLines body) {
    return new MarkdownLines(body)
        .outerHeadings()
        .filter(heading -> heading.level() == 3 && heading.line() > 0)
        .map(HeadingLine::line)
        .findFirst()
        .orElse(body.count());
  }
}
