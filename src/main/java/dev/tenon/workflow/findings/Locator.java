package dev.tenon.workflow.findings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.os.Words;
import dev.tenon.plan.PathSet;
import dev.tenon.project.Project;
import dev.tenon.workflow.findings.Finding.Kind;
import dev.tenon.workflow.findings.Finding.Place;
import dev.tenon.workflow.scope.CodePlace;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds what a claim points at in the reviewed version, which need not be checked out. */
final class Locator {
  private static final int LONGEST_CODE = 160;

  private final Project project;
  private final Diff diff;
  private final Map<String, Optional<List<String>>> files = new HashMap<>();

  Locator(Project project, Diff diff) {
    this.project = project;
    this.diff = diff;
  }

  /** Empty if it points at nothing. */
  Optional<Place> place(Claim claim) {
    CodePlace cited = cited(claim);
    String file = cited.path();
    if (file.isEmpty() || !PathSet.staysInside(file) || !file.equals(Words.oneLine(file))) {
      return Optional.empty();
    }
    List<String> lines = lines(file).orElse(List.of());
    String quote = requireNonNullElse(claim.quote(), "").strip();
    Optional<Place> quoted =
        spellings(quote).flatMap(spelling -> quoted(cited, spelling).stream()).findFirst();
    if (quoted.isPresent()) {
      return quoted;
    }
    if (Boolean.TRUE.equals(claim.missing())) {
      return Optional.of(
          new Place(file, Math.min(Math.max(1, cited.from()), lines.size()), Kind.MISSING, ""));
    }
    if (!quote.isEmpty()) {
      return Optional.empty();
    }
    if (cited.from() == 0) {
      // It is about the file as a whole.
      return lines(file)
          .map(any -> new Place(file, 1, Kind.PRESENT, ""))
          .or(() -> diff.patch(file).map(patch -> new Place(file, 1, Kind.DELETED, "")));
    }
    return cited.from() <= lines.size()
        ? Optional.of(present(file, cited.from()))
        : removed(file)
            .filter(line -> line.before() == cited.from())
            .findFirst()
            .map(line -> deleted(file, line));
  }

  /** Why {@link #place} is empty. */
  String whyNowhere(Claim claim) {
    String file = cited(claim).path();
    if (diff.patch(file).isEmpty() && lines(file).isEmpty()) {
      return "there is no such file";
    }
    return requireNonNullElse(claim.quote(), "").isBlank()
        ? "there is no such line"
        : "the file does not hold the quoted code";
  }

  CodePlace cited(Claim claim) {
    CodePlace written = CodePlace.of(project, claim.file());
    int line = claim.line() == null ? written.from() : Math.max(0, claim.line());
    // Git's own output, which a model may have read, has these before a path.
    String bare =
        written.path().replaceFirst("^(?:[ab]/)?(?:" + Pattern.quote(project.prefix()) + ")?", "");
    return new CodePlace(
        lines(written.path()).isEmpty() && diff.patch(bare).isPresent() ? bare : written.path(),
        line,
        line);
  }

  /** A quotation as given, without the diff's margin, and up to where it was shortened. */
  private static Stream<String> spellings(String quote) {
    String bare = quote.replaceFirst("^\\d*\\s*[+-]?\\s*", "").replaceAll("^`|`$", "");
    return Stream.of(quote, bare, bare.replaceFirst("(?s)(?<=.{8})(?:\\.\\.\\.|…).*", ""))
        .distinct()
        .filter(text -> !text.isBlank());
  }

  private Optional<Place> quoted(CodePlace cited, String quote) {
    String file = cited.path();
    Optional<CodePlace> now = cited.holding(lines(file).orElse(List.of()), quote);
    Optional<Patch.Line> gone =
        removed(file)
            .filter(line -> cited.holding(List.of(line.text()), quote).isPresent())
            .min(Comparator.comparingInt(line -> Math.abs(line.before() - cited.from())));
    if (gone.isPresent()
        && (now.isEmpty()
            || (gone.get().before() == cited.from() && now.get().from() != cited.from()))) {
      return Optional.of(deleted(file, gone.get()));
    }
    return now.map(found -> present(file, found.from()));
  }

  private Place present(String file, int line) {
    return new Place(file, line, Kind.PRESENT, code(lines(file).orElseThrow().get(line - 1)));
  }

  /**
   * It points at the line that now stands in the deleted one's place, if the file is still there.
   */
  private Place deleted(String file, Patch.Line line) {
    return new Place(
        file,
        lines(file)
            .map(lines -> Math.max(1, Math.min(line.after(), lines.size())))
            .orElse(line.before()),
        Kind.DELETED,
        code(line.text()));
  }

  /** A line as a finding keeps it. */
  static String code(String line) {
    return Words.head(Words.oneLine(line), LONGEST_CODE);
  }

  private Stream<Patch.Line> removed(String file) {
    return diff.patch(file).stream()
        .flatMap(patch -> patch.lines().stream())
        .filter(line -> line.sign() == '-');
  }

  private Optional<List<String>> lines(String file) {
    // Only a line feed ends a line, as in git's numbering.
    return files.computeIfAbsent(
        file,
        unused -> read(project, diff.span().head(), file).map(text -> List.of(text.split("\n"))));
  }

  /** A file of the project in a commit or tree. */
  static Optional<String> read(Project project, String version, String file) {
    return Optional.of(file)
        .filter(path -> PathSet.staysInside(path) && path.equals(Words.printable(path)))
        .flatMap(path -> project.repository().trees().readStart(version, project.prefix() + path))
        .map(bytes -> new String(bytes, UTF_8));
  }
}
