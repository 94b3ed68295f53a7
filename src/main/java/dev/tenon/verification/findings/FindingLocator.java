package dev.tenon.verification.findings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.feature.CodeLocation;
import dev.tenon.model.PathSet;
import dev.tenon.project.Project;
import dev.tenon.system.Strings;
import dev.tenon.verification.findings.ReviewFinding.Kind;
import dev.tenon.verification.findings.ReviewFinding.Place;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the code that a reported finding refers to. It reads the reviewed version from git, so that
 * version does not need to be checked out.
 */
public final class FindingLocator {
  private static final int LONGEST_CODE = 160;

  private final Project project;
  private final ChunkedReviewDiff diff;
  private final Map<String, Optional<List<String>>> files = new HashMap<>();

  FindingLocator(Project project, ChunkedReviewDiff diff) {
    this.project = project;
    this.diff = diff;
  }

  /**
   * Returns the finding's location, or empty if the cited file, line or quotation does not exist.
   */
  Optional<Place> locate(ReportedFinding reportedFinding) {
    CodeLocation cited = cited(reportedFinding);
    String file = cited.path();
    if (file.isEmpty() || !PathSet.staysInside(file) || !file.equals(Strings.oneLine(file))) {
      return Optional.empty();
    }
    List<String> lines = lines(file).orElse(List.of());
    String quote = requireNonNullElse(reportedFinding.quote(), "").strip();
    Optional<Place> quoted =
        quoteVariants(quote).flatMap(spelling -> quoted(cited, spelling).stream()).findFirst();
    if (quoted.isPresent()) {
      return quoted;
    }
    if (Boolean.TRUE.equals(reportedFinding.missing())) {
      return Optional.of(
          new Place(file, Math.min(Math.max(1, cited.from()), lines.size()), Kind.MISSING, ""));
    }
    if (!quote.isEmpty()) {
      return Optional.empty();
    }
    if (cited.from() == 0) {
      // The finding is about the file as a whole.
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

  /** Explains why {@link #locate} found no location. */
  String whyNotFound(ReportedFinding reportedFinding) {
    String file = cited(reportedFinding).path();
    if (diff.patch(file).isEmpty() && lines(file).isEmpty()) {
      return "there is no such file";
    }
    return requireNonNullElse(reportedFinding.quote(), "").isBlank()
        ? "there is no such line"
        : "the file does not contain the quoted code";
  }

  CodeLocation cited(ReportedFinding reportedFinding) {
    CodeLocation written = CodeLocation.of(project, reportedFinding.file());
    int line =
        reportedFinding.line() == null ? written.from() : Math.max(0, reportedFinding.line());
    // A model may copy a path from git's output, with "a/", "b/" or the project's prefix in front.
    String bare =
        written.path().replaceFirst("^(?:[ab]/)?(?:" + Pattern.quote(project.prefix()) + ")?", "");
    return new CodeLocation(
        lines(written.path()).isEmpty() && diff.patch(bare).isPresent() ? bare : written.path(),
        line,
        line);
  }

  /**
   * Returns the forms of a quotation to search for: as given, without the diff's line number and
   * sign, and cut off at an ellipsis.
   */
  private static Stream<String> quoteVariants(String quote) {
    String bare = quote.replaceFirst("^\\d*\\s*[+-]?\\s*", "").replaceAll("^`|`$", "");
    return Stream.of(quote, bare, bare.replaceFirst("(?s)(?<=.{8})(?:\\.\\.\\.|…).*", ""))
        .distinct()
        .filter(text -> !text.isBlank());
  }

  private Optional<Place> quoted(CodeLocation cited, String quote) {
    String file = cited.path();
    Optional<CodeLocation> now = cited.findQuotation(lines(file).orElse(List.of()), quote);
    Optional<FilePatch.Line> gone =
        removed(file)
            .filter(line -> cited.findQuotation(List.of(line.text()), quote).isPresent())
            .min(Comparator.comparingInt(line -> Math.abs(line.before() - cited.from())));
    if (gone.isPresent()
        && (now.isEmpty()
            || (gone.get().before() == cited.from() && now.get().from() != cited.from()))) {
      return Optional.of(deleted(file, gone.get()));
    }
    return now.map(found -> present(file, found.from()));
  }

  private Place present(String file, int line) {
    return new Place(
        file, line, Kind.PRESENT, normalizeCode(lines(file).orElseThrow().get(line - 1)));
  }

  /**
   * Returns the location of a deleted line. If the file still exists, that is the line which is now
   * in the same position.
   */
  private Place deleted(String file, FilePatch.Line line) {
    return new Place(
        file,
        lines(file)
            .map(lines -> Math.max(1, Math.min(line.after(), lines.size())))
            .orElse(line.before()),
        Kind.DELETED,
        normalizeCode(line.text()));
  }

  /** Normalises and shortens a line of code to the form that a finding stores. */
  public static String normalizeCode(String line) {
    return Strings.head(Strings.oneLine(line), LONGEST_CODE);
  }

  private Stream<FilePatch.Line> removed(String file) {
    return diff.patch(file).stream()
        .flatMap(patch -> patch.lines().stream())
        .filter(line -> line.sign() == '-');
  }

  private Optional<List<String>> lines(String file) {
    // Split only at line feeds, so that line numbers match git's.
    return files.computeIfAbsent(
        file,
        unused -> read(project, diff.range().head(), file).map(text -> List.of(text.split("\n"))));
  }

  /** Reads a project file from a commit or tree. */
  public static Optional<String> read(Project project, String version, String file) {
    return Optional.of(file)
        .filter(path -> PathSet.staysInside(path) && path.equals(Strings.printable(path)))
        .flatMap(
            path -> project.repository().gitObjects().readStart(version, project.prefix() + path))
        .map(bytes -> new String(bytes, UTF_8));
  }
}
