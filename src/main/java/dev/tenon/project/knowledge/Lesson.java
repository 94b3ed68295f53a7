package dev.tenon.project.knowledge;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.model.PathSet;
import dev.tenon.project.Project;
import dev.tenon.system.Hashes;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.ConflictMarkerGuard;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.CodeSpans;
import dev.tenon.text.markdown.FrontMatter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Something that went wrong in the past, and how it was fixed.
 *
 * @param name the name by which commands refer to the lesson
 * @param notes any other text in the lesson's file
 * @param from where the fault was seen, each as a feature's name and a task, finding or failure
 * @param ofBrokenRule whether the fault was a breach of one of the project's rules
 * @param stored the files that hold the lesson
 */
public record Lesson(
    String name,
    String title,
    String cause,
    String remedy,
    List<String> files,
    String notes,
    List<String> from,
    int seen,
    boolean ofBrokenRule,
    List<Path> stored) {
  private static final int LONGEST_TITLE = 140;
  private static final int LONGEST_FIELD = 280;
  private static final int MOST_FILES = 8;
  private static final String BROKEN_RULE = "broken-rule";
  private static final Pattern FIELD =
      Pattern.compile("(?i)[-*]\\s+(cause|remedy|files|from):\\s*(.*)");

  /** Creates a lesson from text that the user wrote. */
  public static Lesson of(String title, String cause, String remedy, List<String> files) {
    return new Lesson(
        nameFor(title), title, cause, remedy, files, "", List.of(), 1, false, List.of());
  }

  /**
   * Creates a lesson from command output and a model's text. The fields are shortened, and secrets
   * and local paths are removed, so that the lesson can be committed.
   */
  public static Lesson generated(
      Project project, String title, String cause, String remedy, List<String> files) {
    var scrubber = new PrivateTextScrubber(project);
    return of(
        Strings.head(scrubber.scrubToLine(title), LONGEST_TITLE),
        Strings.head(scrubber.scrubToLine(cause), LONGEST_FIELD),
        Strings.head(scrubber.scrubToLine(remedy), LONGEST_FIELD),
        files.stream()
            .filter(file -> !file.isEmpty() && PathSet.staysInside(file))
            .map(Strings::oneLine)
            .distinct()
            .limit(MOST_FILES)
            .toList());
  }

  public static Lesson read(Project project, Path path) {
    return parse(project, path, project.read(path).content());
  }

  static Lesson parse(Project project, Path path, String text) {
    String shown = project.displayPath(path);
    ConflictMarkerGuard.refuse(text, shown, 1);
    var lines = new TextLines(text, shown);
    FrontMatter front = FrontMatter.of(lines, shown);
    String title = "";
    var fields = new HashMap<String, String>();
    var notes = new ArrayList<String>();
    for (int at = front.bodyLine(); at < lines.count(); at++) {
      Matcher field = FIELD.matcher(lines.get(at).replace('\u00A0', ' '));
      if (field.matches()) {
        fields.merge(
            field.group(1).toLowerCase(Locale.ROOT),
            field.group(2).strip(),
            (one, other) -> one + ", " + other);
      } else if (title.isEmpty()) {
        title = Strings.oneLine(lines.get(at).replace('\u00A0', ' ')).replaceFirst("^#+ ", "");
      } else {
        notes.add(lines.get(at));
      }
    }
    String stem = path.getFileName().toString().replaceFirst("\\.md$", "");
    return new Lesson(
        stem.replaceFirst("(?<=-[0-9a-f]{4})--.*", ""),
        title.isEmpty() ? stem : title,
        fields.getOrDefault("cause", ""),
        fields.getOrDefault("remedy", ""),
        names(fields.getOrDefault("files", "")),
        String.join("\n", notes).strip(),
        names(fields.getOrDefault("from", "")),
        front.yaml().positiveInt("seen").orElse(1),
        // Earlier versions stored no kind, and marked such a lesson only by its title.
        front
            .yaml()
            .string("kind")
            .map(BROKEN_RULE::equals)
            .orElse(title.startsWith("Work broke the rule ")),
        List.of(path));
  }

  /** Returns the normalised title. Lessons with the same key count as the same lesson. */
  public String key() {
    return TextSimilarity.key(title);
  }

  /** Its fields and notes, as Markdown. */
  public String body() {
    return (field("cause", cause)
            + field("remedy", remedy)
            + field("files", Strings.codeSpans(files))
            + "\n"
            + notes)
        .strip();
  }

  String fileText() {
    String fields =
        field("cause", cause)
            + field("remedy", remedy)
            + field("files", Strings.codeSpans(files))
            + field("from", Strings.codeSpans(from));
    return (FrontMatter.OPENING
                + "seen: "
                + seen
                + (ofBrokenRule ? "\nkind: " + BROKEN_RULE : "")
                + "\n---\n# "
                + title
                + "\n\n"
                + fields
                + "\n"
                + notes)
            .strip()
        + "\n";
  }

  /** Returns a copy whose name is derived from its title and not from its file name. */
  Lesson withNameFromTitle() {
    return new Lesson(
        nameFor(title), title, cause, remedy, files, notes, from, seen, ofBrokenRule, stored);
  }

  /**
   * Returns the text of a rule made from this lesson. The wording depends on the author, because
   * Tenon's titles describe the fault, whereas a user's titles give the advice.
   */
  public String asRule() {
    return from.stream().allMatch(LessonStore.BY_HAND::equals)
        ? title + (remedy.isEmpty() ? "" : (title.matches(".*[.!?]") ? " " : ". ") + remedy)
        : "Do not let this happen again: " + title;
  }

  public Lesson withBrokenRule(boolean broken) {
    return new Lesson(name, title, cause, remedy, files, notes, from, seen, broken, stored);
  }

  Lesson withSource(String place) {
    return new Lesson(
        name, title, cause, remedy, files, notes, List.of(place), seen, ofBrokenRule, stored);
  }

  /** Merges this lesson with another occurrence of the same lesson. */
  Lesson mergeWith(Lesson again) {
    return new Lesson(
        name,
        title,
        mergeField(cause, again.cause, again),
        mergeField(remedy, again.remedy, again),
        union(files, again.files),
        notes.contains(again.notes) ? notes : (notes + "\n\n" + again.notes).strip(),
        union(from, again.from),
        seen + again.seen,
        ofBrokenRule || again.ofBrokenRule,
        union(stored, again.stored));
  }

  /**
   * Merges two values of a field. The first value is kept, and the second is appended only if a
   * person wrote it and it adds something.
   */
  private static String mergeField(String first, String second, Lesson again) {
    return first.isEmpty()
        ? second
        : !again.from.isEmpty() || first.contains(second) ? first : first + " Also: " + second;
  }

  private static String nameFor(String title) {
    return SafeNames.slug(title, 36) + "-" + Hashes.of(TextSimilarity.key(title)).substring(0, 4);
  }

  private static <T> List<T> union(List<T> one, List<T> other) {
    return Stream.concat(one.stream(), other.stream()).distinct().toList();
  }

  private static List<String> names(String value) {
    return Pattern.compile(CodeSpans.REGEX + "|[^,\\s`][^,`]*")
        .matcher(value)
        .results()
        .map(found -> requireNonNullElse(found.group(2), found.group()).strip())
        .toList();
  }

  private static String field(String key, String value) {
    return value.isEmpty() ? "" : "- " + key + ": " + value + "\n";
  }
}
