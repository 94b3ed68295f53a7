package dev.tenon.discovery.fromcode;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.partitioningBy;
import static java.util.stream.Collectors.toSet;

import dev.tenon.discovery.fromcode.CodeChangeFinder.ChangedFile;
import dev.tenon.feature.specs.LivingSpecStore.CurrentRequirement;
import dev.tenon.model.TestFileRecognizer;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.text.LineDiff;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Divides the code that a model must read into requests of limited size, and writes their prompts.
 */
record CodeReadingPromptBuilder(CodeSnapshot code, CitedSpecEditor specs, @Nullable String area) {
  static final int BATCH_CHARACTERS = 80_000;
  private static final int TEST_CHARACTERS = 40_000;
  private static final int SPEC_CHARACTERS = 40_000;
  private static final int MOST_NAMED_TESTS = 60;

  /**
   * What one request reads.
   *
   * @param files the paths that it is about, including those of deleted and renamed files
   */
  record Batch(Set<String> files, String text, boolean isUpdate) {}

  List<Batch> batchesOfNewCode(List<String> files) {
    return pack(
        files.stream()
            .flatMap(
                file ->
                    code.text(file).stream()
                        .filter(text -> !text.isBlank())
                        .flatMap(text -> pieces(Set.of(file), file, numbered(file, text), false))));
  }

  List<Batch> batchesOfChanges(List<ChangedFile> changes) {
    return pack(
        changes.stream()
            .flatMap(
                file -> {
                  Set<String> names = Set.copyOf(List.of(file.from(), file.to()));
                  String heading =
                      file.path()
                          + " ("
                          + (file.status().equals("changed") && !file.from().equals(file.to())
                              ? "renamed from " + file.from()
                              : file.status())
                          + ")";
                  return pieces(
                      names,
                      heading,
                      file.before().isEmpty()
                          ? numbered(file.path(), file.after())
                          : LineDiff.of(file.path(), file.before(), file.after()),
                      true);
                }));
  }

  private static Stream<Batch> pieces(
      Set<String> files, String heading, String text, boolean isUpdate) {
    var pieces = new ArrayList<>(List.of(new StringBuilder("==> " + heading + "\n")));
    for (String line : text.lines().toList()) {
      if (pieces.get(pieces.size() - 1).length() > BATCH_CHARACTERS) {
        pieces.add(new StringBuilder("==> " + heading + ", continued\n"));
      }
      pieces.get(pieces.size() - 1).append(Strings.head(line, 400)).append('\n');
    }
    return pieces.stream().map(piece -> new Batch(files, piece.toString(), isUpdate));
  }

  private static List<Batch> pack(Stream<Batch> pieces) {
    var batches = new ArrayList<Batch>();
    pieces.forEachOrdered(
        piece -> {
          int last = batches.size() - 1;
          if (last < 0
              || batches.get(last).text.length() + piece.text.length() > BATCH_CHARACTERS) {
            batches.add(piece);
          } else {
            Batch open = batches.get(last);
            batches.set(
                last,
                new Batch(
                    Stream.concat(open.files.stream(), piece.files.stream()).collect(toSet()),
                    open.text + "\n" + piece.text,
                    piece.isUpdate));
          }
        });
    return batches;
  }

  // The comment at the top of a file is left out, because it is usually a licence.
  private static String numbered(String path, String text) {
    int header =
        (int)
            SourceDeclarationSplitter.lines(path, text).stream()
                .takeWhile(line -> line.orElse("").isEmpty())
                .count();
    List<String> lines = text.lines().toList();
    return IntStream.range(header, lines.size())
        .filter(at -> !lines.get(at).isBlank())
        .mapToObj(at -> (at + 1) + " " + lines.get(at))
        .collect(joining("\n"));
  }

  /**
   * Renders a request. {@code wish} is a change that the user asked for after seeing the diff, or
   * "".
   */
  String prompt(Batch batch, String wish) {
    var shownTests = new StringBuilder();
    var otherTests = new ArrayList<String>();
    for (String test : batch.isUpdate ? List.<String>of() : testsOf(batch.files)) {
      if (shownTests.length() + code.size(test) <= TEST_CHARACTERS) {
        shownTests
            .append("==> ")
            .append(test)
            .append('\n')
            .append(numbered(test, code.text(test).orElse("")))
            .append("\n\n");
      } else if (otherTests.size() < MOST_NAMED_TESTS) {
        otherTests.add(test);
      }
    }
    Map<Boolean, List<CurrentRequirement>> citing =
        specs.all().stream()
            .collect(
                partitioningBy(
                    one ->
                        SpecCitationLine.allIn(one.item()).stream()
                            .anyMatch(citation -> batch.files.contains(citation.path()))));
    String others =
        citing.getOrDefault(false, List.of()).stream()
            // Those with no citations come first, because they may be about any code.
            .sorted(Comparator.comparing(one -> !SpecCitationLine.allIn(one.item()).isEmpty()))
            .map(one -> describe(one, false))
            .collect(joining("\n"));
    var values =
        new HashMap<String, Object>(
            Map.of(
                "update",
                batch.isUpdate,
                "wish",
                wish,
                "code",
                PromptRenderer.wrapAsMaterial(batch.text),
                "tests",
                PromptRenderer.wrapAsMaterial(shownTests.toString()),
                "otherTests",
                String.join(", ", otherTests),
                "citing",
                PromptRenderer.wrapAsMaterial(
                    citing.getOrDefault(true, List.of()).stream()
                        .map(one -> describe(one, true))
                        .collect(joining("\n"))),
                "others",
                PromptRenderer.wrapAsMaterial(Strings.head(others, SPEC_CHARACTERS)),
                "cut",
                others.length() > SPEC_CHARACTERS,
                "areas",
                String.join(", ", specs.areas()),
                "area",
                requireNonNullElse(area, "")));
    values.put("root", code.project().root().toString());
    return new PromptRenderer(code.project()).render("spec-from-code", values);
  }

  private String describe(CurrentRequirement requirement, boolean withCitations) {
    return CitedSpecEditor.reference(requirement)
        + " "
        + requirement.item().text()
        + requirement
            .item()
            .detail()
            .lines()
            .filter(line -> !line.isBlank())
            .flatMap(
                line ->
                    SpecCitationLine.parse(line)
                        .map(
                            citation ->
                                withCitations
                                    ? Stream.of(line + (citation.isLost(code) ? " (GONE)" : ""))
                                    : Stream.<String>empty())
                        .orElse(Stream.of(line)))
            .map(line -> "\n  " + line)
            .collect(joining());
  }

  /** Finds the tests that are named after these files, and then those that mention them. */
  private List<String> testsOf(Set<String> files) {
    Set<String> names =
        files.stream()
            .map(CodeReadingPromptBuilder::moduleName)
            .filter(name -> !name.isEmpty())
            .collect(toSet());
    if (names.isEmpty()) {
      return List.of();
    }
    var arguments =
        new ArrayList<>(List.of("grep", "-z", "-l", "-I", "-i", "-w", "-F", "--no-color"));
    names.forEach(name -> arguments.addAll(List.of("-e", name)));
    arguments.add(code.tree());
    Set<String> mentioning =
        code.project().repository().git().tryRun(arguments.toArray(String[]::new)).fields().stream()
            .map(found -> found.substring(code.tree().length() + 1))
            .collect(toSet());
    Predicate<String> namedAfter =
        test -> names.contains(moduleName(test).replaceAll("^test[_-]|[_-]?(?:tests?|spec)$", ""));
    return code.codeIn(List.of(".")).stream()
        .filter(file -> TestFileRecognizer.isTest(file) && !files.contains(file))
        .filter(namedAfter.or(mentioning::contains))
        .sorted(Comparator.comparing(test -> !namedAfter.test(test)))
        .toList();
  }

  // A file such as index.ts or __init__.py is known by the name of its folder.
  private static String moduleName(String path) {
    return FileOperations.fileName(
            path.replaceFirst("/(?:index|__init__|mod|lib|main)\\.[^/]*$", ""))
        .replaceFirst("\\..*", "")
        .toLowerCase(Locale.ROOT);
  }
}
