package dev.tenon.feature.specs;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One of OpenSpec's specs, or a change to one. It is divided exactly as OpenSpec divides it: into
 * sections at level-two headings, and into requirements that extend to the next requirement.
 */
public final class OpenSpecDocument {
  private static final Pattern REQUIREMENT =
      Pattern.compile("(?i)###\\s*Requirement:\\s*(.+?)(?:\\h+#+)?\\s*$");

  /** A requirement. {@code text} includes its heading, and {@code line} counts from 1. */
  public record Block(String name, String text, int line) {
    public static Block of(String name, String body) {
      return new Block(name, "### Requirement: " + name + "\n" + body, 0);
    }

    Block renamed(String newName) {
      return of(newName, text.substring((text + "\n").indexOf('\n')).replaceFirst("^\\n", ""));
    }

    /** Returns the names of the scenarios that have any content. */
    List<String> scenarios() {
      var document = new OpenSpecDocument(text + "\n#### end");
      List<Integer> starts = document.linesMatching("####\\s.*", 0, document.lines.size());
      return IntStream.range(0, starts.size() - 1)
          .filter(at -> !document.between(starts.get(at) + 1, starts.get(at + 1)).isBlank())
          .mapToObj(
              at ->
                  document
                      .lines
                      .get(starts.get(at))
                      .replaceAll("(?i)^####\\s+(?:Scenario:)?|\\h+#+\\h*$", "")
                      .strip())
          .toList();
    }

    boolean hasStatement() {
      return text.lines()
          .skip(1)
          .takeWhile(line -> !line.startsWith("####"))
          .anyMatch(line -> !line.isBlank());
    }
  }

  /** The lines of a section, from its heading up to the next section. They count from 0. */
  private record Section(int from, int to) {}

  private final List<String> lines;
  private final String lineEnd;
  private final BitSet code = new BitSet();

  public OpenSpecDocument(String text) {
    this.lines = text.lines().toList();
    this.lineEnd = TextLines.lineEndOf(text);
    // These are OpenSpec's rules for fences. They differ from CommonMark's, and both tools must
    // divide a spec alike.
    String fence = "";
    for (int at = 0; at < lines.size(); at++) {
      String line = lines.get(at).strip();
      boolean inside = !fence.isEmpty();
      if (!inside && line.matches("(?:```|~~~).*")) {
        fence = line.replaceFirst("^(`+|~+).*", "$1");
      } else if (inside && line.startsWith(fence) && line.matches("`+|~+")) {
        fence = "";
      }
      code.set(at, inside || !fence.isEmpty());
    }
  }

  /** Returns a spec that has no requirements yet. */
  public static OpenSpecDocument newSpec(String capability, String purpose) {
    return new OpenSpecDocument(
        "# " + capability + " Specification\n\n## Purpose\n" + purpose + "\n\n## Requirements\n");
  }

  /** Returns the key under which OpenSpec takes two names for variants of each other. */
  public static String fold(String name) {
    return Strings.oneLine(name).toLowerCase(Locale.ROOT);
  }

  public List<Block> requirements() {
    return blocksUnder("Requirements");
  }

  /** Returns the requirements in all sections whose title matches the pattern. */
  List<Block> blocksUnder(String title) {
    var blocks = new ArrayList<Block>();
    for (Section section : sections(title)) {
      List<Integer> starts = linesMatching(REQUIREMENT.pattern(), section.from, section.to);
      for (int at = 0; at < starts.size(); at++) {
        int start = starts.get(at);
        blocks.add(
            new Block(
                REQUIREMENT.matcher(lines.get(start)).replaceFirst("$1"),
                between(start, at + 1 < starts.size() ? starts.get(at + 1) : section.to),
                start + 1));
      }
    }
    return blocks;
  }

  /**
   * Returns the names that the pattern's first group finds in these sections, each with its line as
   * the text.
   */
  List<Block> namesUnder(String title, Pattern pattern) {
    return sections(title).stream()
        .flatMap(section -> linesMatching(pattern.pattern(), section.from, section.to).stream())
        .map(
            at ->
                new Block(pattern.matcher(lines.get(at)).replaceFirst("$1"), lines.get(at), at + 1))
        .toList();
  }

  String purpose() {
    return sections("Purpose").stream()
        .findFirst()
        .map(section -> between(section.from + 1, section.to).strip())
        .orElse("");
  }

  /** Whether the spec has sections other than its purpose and its requirements. */
  boolean hasOtherSections() {
    return !sections("(?!(?:Purpose|Requirements)\\s*$).*").isEmpty();
  }

  /**
   * Returns the first line that OpenSpec does not allow in a spec: a change's heading, or a
   * requirement that is misplaced or repeated.
   */
  Optional<Integer> misplacedLine() {
    var names = new HashSet<String>();
    List<Integer> proper =
        requirements().stream()
            .filter(block -> names.add(block.name))
            .map(block -> block.line - 1)
            .toList();
    return Stream.concat(
            sections("(?:ADDED|MODIFIED|REMOVED|RENAMED)\\s+Requirements").stream()
                .map(Section::from),
            linesMatching(REQUIREMENT.pattern(), 0, lines.size()).stream()
                .filter(at -> !proper.contains(at)))
        .map(at -> at + 1)
        .findFirst();
  }

  /** Returns the spec's text with these requirements, laid out as OpenSpec does it. */
  public String textWith(List<Block> requirements) {
    Section section =
        sections("Requirements").stream()
            .findFirst()
            .orElse(new Section(lines.size(), lines.size()));
    int first = requirements().isEmpty() ? section.to : requirements().get(0).line - 1;
    var joined =
        new OpenSpecDocument(
            Stream.of(
                    Stream.of(
                        between(0, section.from),
                        section.from < lines.size() ? lines.get(section.from) : "## Requirements",
                        between(Math.min(section.from + 1, first), first)),
                    requirements.stream().map(Block::text),
                    Stream.of(between(section.to, lines.size())))
                .flatMap(parts -> parts)
                .filter(part -> !part.isBlank())
                .collect(joining("\n\n")));
    return IntStream.range(0, joined.lines.size())
        .filter(
            at ->
                at == 0
                    || joined.code.get(at)
                    || !(joined.lines.get(at) + joined.lines.get(at - 1)).isEmpty())
        .mapToObj(at -> joined.lines.get(at) + lineEnd)
        .collect(joining());
  }

  /**
   * Merges two versions of a spec by requirement. The result is empty if both changed the same
   * part.
   */
  public static Optional<String> merge(
      OpenSpecDocument old, OpenSpecDocument ours, OpenSpecDocument theirs) {
    String frame = ours.textWith(List.of());
    if (!old.lines.isEmpty()
        && !frame.equals(old.textWith(List.of()))
        && !frame.equals(theirs.textWith(List.of()))) {
      return Optional.empty();
    }
    Map<String, String> before = old.textsByName();
    Map<String, String> mine = ours.textsByName();
    Map<String, String> merged = theirs.textsByName();
    for (String name :
        Stream.concat(before.keySet().stream(), mine.keySet().stream()).distinct().toList()) {
      if (Objects.equals(merged.get(name), before.get(name))) {
        merged.compute(name, (same, replaced) -> mine.get(name));
      } else if (!Objects.equals(mine.get(name), before.get(name))
          && !Objects.equals(mine.get(name), merged.get(name))) {
        return Optional.empty();
      }
    }
    return Optional.of(
        theirs.textWith(
            merged.entrySet().stream()
                .map(block -> new Block(block.getKey(), block.getValue(), 0))
                .toList()));
  }

  private Map<String, String> textsByName() {
    var texts = new LinkedHashMap<String, String>();
    requirements()
        .forEach(
            block -> texts.merge(block.name, block.text, (one, other) -> one + "\n\n" + other));
    return texts;
  }

  private List<Section> sections(String title) {
    List<Integer> starts = linesMatching("##\\s.*", 0, lines.size());
    return IntStream.range(0, starts.size())
        .filter(at -> lines.get(starts.get(at)).matches("(?i)##\\s++(?:" + title + ")\\s*"))
        .mapToObj(
            at ->
                new Section(
                    starts.get(at), at + 1 < starts.size() ? starts.get(at + 1) : lines.size()))
        .toList();
  }

  private List<Integer> linesMatching(String regex, int from, int to) {
    Pattern pattern = Pattern.compile(regex);
    return IntStream.range(from, to)
        .filter(at -> !code.get(at) && pattern.matcher(lines.get(at)).matches())
        .boxed()
        .toList();
  }

  private String between(int from, int to) {
    return String.join("\n", lines.subList(from, to)).stripTrailing();
  }
}
