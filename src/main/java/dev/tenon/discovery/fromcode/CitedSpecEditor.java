package dev.tenon.discovery.fromcode;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.feature.specs.EditableRequirementsDocument;
import dev.tenon.feature.specs.EditableRequirementsDocument.Item;
import dev.tenon.feature.specs.LivingSpecStore.CurrentRequirement;
import dev.tenon.feature.specs.MergedRequirementsRecord;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.LineDiff;
import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Edits the living specs of the checkout in memory. It never changes or deletes what a person
 * wrote: where the code contradicts their wording, it adds a line that says so.
 */
final class CitedSpecEditor {

  /** Users' specs hold these words, and a later run looks for them. Do not reword them. */
  private static final String DIFFERS = "- The code now differs: ";

  private final Project project;
  private final Map<String, String> originals = new HashMap<>();
  private final Map<String, EditableRequirementsDocument> specs = new TreeMap<>();
  private final Map<String, CodeBaseline.Digests> written;
  private final Set<String> writtenByFinish = new HashSet<>();

  CitedSpecEditor(Project project, CodeBaseline baseline) {
    this.project = project;
    this.written = new LinkedHashMap<>(baseline.written());
    for (Path file : FileOperations.list(project.file("specs"))) {
      String name = file.getFileName().toString();
      if (name.endsWith(".md") && Files.isRegularFile(file)) {
        String area = name.substring(0, name.length() - ".md".length());
        String text = project.read(file).content();
        originals.put(area, text);
        specs.put(area, new EditableRequirementsDocument(text, project.displayPath(file)));
      }
    }
    FileOperations.list(project.file("features")).stream()
        .map(folder -> folder.resolve("finish.md"))
        .filter(Files::isRegularFile)
        .flatMap(file -> project.read(file).content().lines())
        .flatMap(line -> MergedRequirementsRecord.row(line).stream())
        .forEach(row -> writtenByFinish.add(row.entry() + " " + row.digest()));
  }

  Set<String> areas() {
    return specs.keySet();
  }

  List<CurrentRequirement> all() {
    return specs.entrySet().stream()
        .flatMap(
            spec ->
                spec.getValue().items().stream()
                    .map(item -> new CurrentRequirement(spec.getKey(), item)))
        .toList();
  }

  /**
   * Returns the name by which prompts and replies refer to a requirement. Ids such as R1 may
   * repeat.
   */
  static String reference(CurrentRequirement requirement) {
    return requirement.area() + "#" + requirement.item().id();
  }

  /** Finds a requirement by its reference, or by its id if no other has that id. */
  Optional<CurrentRequirement> find(String name) {
    List<CurrentRequirement> found =
        all().stream()
            .filter(one -> reference(one).equals(name) || one.item().id().equals(name))
            .toList();
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  Map<String, CodeBaseline.Digests> written() {
    return written;
  }

  /** Whether the file of an area that this command once wrote is gone. */
  boolean lacksAWrittenArea() {
    return written.keySet().stream()
        .anyMatch(
            id ->
                id.startsWith("code-")
                    && areas().stream().noneMatch(area -> id.startsWith(idStem(area))));
  }

  private static String idStem(String area) {
    return "code-" + SafeNames.readableSlug(area, 30) + ".R";
  }

  /** Returns the new text of each spec that has changed, by area. */
  Map<String, String> edited() {
    var edited = new TreeMap<String, String>();
    specs.forEach((area, spec) -> edited.put(area, spec.text()));
    edited.entrySet().removeIf(spec -> spec.getValue().equals(original(spec.getKey())));
    return edited;
  }

  String original(String area) {
    return originals.getOrDefault(area, "");
  }

  Path file(String area) {
    return project.file("specs/" + area + ".md");
  }

  String diff() {
    return edited().entrySet().stream()
        .map(
            spec ->
                LineDiff.of(
                    project.displayPath(file(spec.getKey())),
                    original(spec.getKey()),
                    spec.getValue()))
        .collect(joining());
  }

  /** Adds a requirement. Its id begins with "code-", so that it cannot be taken for a feature's. */
  void add(String area, String text, List<SpecCitationLine> citations) {
    String stem = idStem(area);
    int last =
        Stream.concat(written.keySet().stream(), all().stream().map(one -> one.item().id()))
            .filter(id -> id.matches(Pattern.quote(stem) + "\\d{1,6}"))
            .mapToInt(id -> Integer.parseInt(id.substring(stem.length())))
            .max()
            .orElse(0);
    if (!specs.containsKey(area) || spec(area).text().isBlank()) {
      specs.put(area, EditableRequirementsDocument.empty(area, project.displayPath(file(area))));
    }
    write(area, stem + (last + 1), text, List.of(), citations);
  }

  /**
   * Gives a requirement a new statement and new citations.
   *
   * @param criteria its new acceptance criteria, or null to keep those that it has
   */
  void update(
      CurrentRequirement old,
      String text,
      @Nullable List<String> criteria,
      List<SpecCitationLine> citations,
      CodeSnapshot code) {
    Item item = old.item();
    boolean sameText = Strings.oneLine(text).equals(Strings.oneLine(item.text()));
    if (isUnedited(item)) {
      write(
          old.area(),
          item.id(),
          text,
          criteria != null
              ? criteria.stream().map(line -> "- " + Strings.oneLine(line)).toList()
              : item.detail()
                  .lines()
                  .filter(line -> SpecCitationLine.parse(line).isEmpty())
                  .toList(),
          citations);
      return;
    }
    boolean ownsStatement =
        Optional.ofNullable(written.get(item.id()))
            .filter(digests -> digests.statement().equals(digest(item.text())))
            .isPresent();
    List<SpecCitationLine> kept =
        SpecCitationLine.allIn(item).stream().filter(citation -> !citation.isLost(code)).toList();
    boolean differs = !sameText && !ownsStatement;
    replaceLines(
        old,
        line -> isLostCitation(line, code) || (!ownsStatement && isNote(line)),
        Stream.concat(
                differs ? Stream.of(DIFFERS + Strings.oneLine(text)) : Stream.empty(),
                citations.stream()
                    .filter(
                        citation ->
                            kept.stream()
                                .noneMatch(
                                    other ->
                                        other.path().equals(citation.path())
                                            && other.quote().equals(citation.quote())))
                    .map(SpecCitationLine::markdown))
            .toList());
    if (ownsStatement && !sameText) {
      TextLines lines = lines(old.area());
      int start =
          lines.start(item.first())
              + lines.get(item.first()).replace('\u00A0', ' ').lastIndexOf(item.text());
      splice(
          old.area(),
          List.of(new TextSplice(start, start + item.text().length(), Strings.oneLine(text))));
      written.computeIfPresent(
          item.id(), (id, digests) -> new CodeBaseline.Digests(digests.whole(), digest(text)));
    }
  }

  void remove(CurrentRequirement old, String reason, CodeSnapshot code) {
    if (isUnedited(old.item())) {
      specs.put(old.area(), spec(old.area()).without(old.item().id()));
    } else {
      replaceLines(
          old,
          line -> isLostCitation(line, code) || isNote(line),
          List.of(DIFFERS + "it no longer does this. " + Strings.oneLine(reason)));
    }
  }

  /** Changes only the place of a citation whose code has moved to another file. */
  void relocate(String area, String id, SpecCitationLine from, SpecCitationLine to) {
    Item item = spec(area).item(id).orElseThrow();
    TextLines lines = lines(area);
    splice(
        area,
        IntStream.rangeClosed(item.first(), item.last())
            .filter(at -> SpecCitationLine.parse(lines.get(at)).equals(Optional.of(from)))
            .mapToObj(
                at -> {
                  String line = lines.get(at);
                  int start = line.indexOf('`') + 1;
                  return new TextSplice(
                      lines.start(at) + start, lines.start(at) + line.indexOf('`', start), to.at());
                })
            .toList());
    if (isUnedited(item)) {
      remember(area, id);
    }
  }

  /** Whether the requirement is still as this command or {@code finish} wrote it. */
  private boolean isUnedited(Item item) {
    return writtenByFinish.contains(item.id() + " " + item.digest())
        || Optional.ofNullable(written.get(item.id()))
            .filter(digests -> digests.whole().equals(item.digest()))
            .isPresent();
  }

  private void write(
      String area, String id, String text, List<String> detail, List<SpecCitationLine> citations) {
    String body =
        Stream.concat(detail.stream(), citations.stream().map(SpecCitationLine::markdown))
            .collect(joining("\n"));
    specs.put(area, spec(area).with(id, text, body));
    remember(area, id);
  }

  private void remember(String area, String id) {
    Item item = spec(area).item(id).orElseThrow();
    written.put(id, new CodeBaseline.Digests(item.digest(), digest(item.text())));
  }

  /** Removes some of a requirement's lines, and adds others at its end. */
  private void replaceLines(
      CurrentRequirement old, Predicate<String> obsolete, List<String> added) {
    TextLines lines = lines(old.area());
    Item item = old.item();
    var splices = new ArrayList<TextSplice>();
    IntStream.rangeClosed(item.first() + 1, item.last())
        .filter(at -> obsolete.test(lines.get(at)))
        .forEach(at -> splices.add(TextSplice.removeLines(lines, at, at)));
    String indent =
        item.level() > 0
            ? ""
            : " ".repeat(Math.max(2, lines.get(item.first()).indexOf(' ', 1) + 1));
    splices.add(
        TextSplice.insertAfter(
            lines, item.last(), added.stream().map(line -> indent + line).toList()));
    splice(old.area(), splices);
  }

  private static boolean isLostCitation(String line, CodeSnapshot code) {
    return SpecCitationLine.parse(line).filter(citation -> citation.isLost(code)).isPresent();
  }

  private static boolean isNote(String line) {
    return line.strip().startsWith(DIFFERS);
  }

  private static String digest(String statement) {
    return EditableRequirementsDocument.digest(statement, "");
  }

  private void splice(String area, List<TextSplice> splices) {
    specs.put(
        area,
        new EditableRequirementsDocument(
            TextSplice.apply(spec(area).text(), splices), project.displayPath(file(area))));
  }

  private TextLines lines(String area) {
    return new TextLines(spec(area).text(), project.displayPath(file(area)));
  }

  private EditableRequirementsDocument spec(String area) {
    return requireNonNull(specs.get(area));
  }

  /** Returns the requirements of the specs as they were read. */
  List<CurrentRequirement> originalRequirements() {
    return originals.keySet().stream()
        .sorted()
        .flatMap(
            area ->
                new EditableRequirementsDocument(original(area), area)
                    .items().stream().map(item -> new CurrentRequirement(area, item)))
        .toList();
  }
}
