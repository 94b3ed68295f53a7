package dev.tenon.board.evidence;

import dev.tenon.board.evidence.CodeFileView.Kind;
import dev.tenon.board.evidence.CodeFileView.Omission;
import dev.tenon.board.evidence.CodeFileView.Row;
import dev.tenon.board.evidence.CodeFileView.Text;
import dev.tenon.delivery.feedback.BoardComment;
import dev.tenon.feature.CodeLocation;
import dev.tenon.feature.CommitRange;
import dev.tenon.feature.TargetFeature;
import dev.tenon.project.Project;
import dev.tenon.system.EnvironmentSecrets;
import dev.tenon.system.Hashes;
import dev.tenon.system.Strings;
import dev.tenon.verification.findings.ChunkedReviewDiff;
import dev.tenon.verification.findings.FilePatch;
import dev.tenon.verification.findings.FilePatch.Line;
import dev.tenon.verification.findings.FindingLocator;
import dev.tenon.verification.findings.ReviewFinding;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads diffs and cited lines from git for one page. If {@code showsCode} is false, it returns the
 * files' names and sizes but never a line.
 */
public final class CodeReader {
  private static final int DIFF_CONTEXT = 4;
  private static final int EXCERPT_CONTEXT = 3;
  private static final int MAX_FILE_ROWS = 1000;
  private static final int MAX_PAGE_ROWS = 5000;
  private static final int ROWS_FOR_EACH_DIFF = 300;
  private static final int MAX_WHOLE_FILE_ROWS = 20_000;
  private static final int LONGEST_LINE = 2000;
  // Control characters, and the marks that reorder text so that code reads differently than it
  // runs.
  private static final Pattern INVISIBLE =
      Pattern.compile("[\\p{Cc}\\u202A-\\u202E\\u2066-\\u2069&&[^\\t]]");

  private final TargetFeature scope;
  private final Project project;
  private final boolean showsCode;
  private final LineNotePlacer notes;
  private final EnvironmentSecrets secrets;
  private final Map<CommitRange, List<FilePatch>> patches = new HashMap<>();
  private final Map<String, List<String>> files = new HashMap<>();
  private final Set<List<Object>> shownInSection = new HashSet<>();
  private final Map<String, Integer> rowsBySection = new HashMap<>();

  public CodeReader(
      TargetFeature scope,
      boolean showsCode,
      List<ReviewFinding> findings,
      List<BoardComment> comments) {
    this.scope = scope;
    this.project = scope.project();
    this.showsCode = showsCode;
    this.notes = new LineNotePlacer(project.prefix(), findings, comments);
    this.secrets = project.environment().secrets();
  }

  /**
   * Returns the range's diff. All diffs of one {@code section} of the page share a limit on their
   * rows, but each may show a few, so that one huge commit does not hide all later ones. {@code
   * key} tells them apart in HTML ids.
   */
  public List<CodeFileView> diff(String section, String key, CommitRange range) {
    var views = new ArrayList<CodeFileView>();
    int used = rowsBySection.getOrDefault(section, 0);
    int limit =
        Math.max(
            MAX_PAGE_ROWS,
            shownInSection.add(List.of(section, range)) ? used + ROWS_FOR_EACH_DIFF : 0);
    for (FilePatch patch :
        patches.computeIfAbsent(
            range,
            unused ->
                byFolder(
                    FilePatch.of(
                        project, range, Set.copyOf(range.codeFiles(scope)), DIFF_CONTEXT)))) {
      int size = patch.lines().size();
      Omission omission =
          ChunkedReviewDiff.isGenerated(patch.path())
              ? Omission.GENERATED
              : size > MAX_FILE_ROWS
                  ? Omission.LARGE
                  : used + size > limit && !notes.hasAny(patch.path())
                      ? Omission.PAGE_FULL
                      : Omission.NONE;
      CodeFileView view = view(section + key, range.head(), patch, omission);
      used += view.rows().size();
      views.add(view);
    }
    rowsBySection.put(section, used);
    return views;
  }

  /** Keeps the files of a folder together, as the list beside the diff shows them. */
  private static List<FilePatch> byFolder(List<FilePatch> patches) {
    return patches.stream()
        .sorted(Comparator.comparing(patch -> CodeFileView.folderOf(patch.path())))
        .toList();
  }

  /**
   * Returns one file's diff with all of its unchanged lines, or nothing if the range leaves it
   * alone.
   */
  public List<CodeFileView> wholeFile(String key, CommitRange range, String path) {
    return !range.codeFiles(scope).contains(path)
        ? List.of()
        : FilePatch.of(project, range, Set.of(path), MAX_WHOLE_FILE_ROWS).stream()
            .map(patch -> view(key, range.head(), patch, Omission.NONE))
            .toList();
  }

  /** Returns the lines around a citation such as {@code src/a.ts:10}, if the commit has them. */
  public Optional<CodeFileView> citation(String key, String commit, String citation) {
    CodeLocation place = CodeLocation.of(project, citation);
    return excerpt(key + citation, commit, place.path(), place.from());
  }

  /** Returns the lines around a finding, from the first of the commits that has the faulty line. */
  public Optional<CodeFileView> around(ReviewFinding finding, List<String> commits) {
    ReviewFinding.Place place = finding.place();
    for (String commit : commits) {
      List<String> lines = lines(commit, place.file());
      Optional<CodeFileView> found =
          IntStream.rangeClosed(1, lines.size())
              .boxed()
              .filter(
                  number ->
                      place.code().isEmpty()
                          ? number == place.line()
                          : place.kind() != ReviewFinding.Kind.DELETED
                              && FindingLocator.normalizeCode(lines.get(number - 1))
                                  .equals(place.code()))
              .min(Comparator.comparingInt(number -> Math.abs(number - place.line())))
              .flatMap(number -> excerpt(finding.id(), commit, place.file(), number));
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  private Optional<CodeFileView> excerpt(String key, String commit, String path, int cited) {
    List<String> lines = lines(commit, path);
    if (cited < 1 || cited > lines.size()) {
      return Optional.empty();
    }
    // A citation often names the first line of a function, so more lines follow it than precede it.
    List<Line> shown =
        IntStream.rangeClosed(
                Math.max(1, cited - EXCERPT_CONTEXT),
                Math.min(lines.size(), cited + EXCERPT_CONTEXT + 2))
            .mapToObj(number -> new Line(' ', number, number, lines.get(number - 1)))
            .toList();
    Map<Integer, List<BoardComment>> comments =
        notes.commentsByRow(commit, new FilePatch(path, "", false, shown));
    var rows = new ArrayList<Row>();
    for (Line line : shown) {
      rows.add(
          new Row(
              line.after() == cited ? Kind.CITED : Kind.SAME,
              0,
              line.after(),
              Text.plain(visible(line.text())),
              List.of(),
              comments.getOrDefault(rows.size(), List.of())));
    }
    return Optional.of(
        new CodeFileView(id(key, path), path, commit, "line " + cited, 0, 0, Omission.NONE, rows));
  }

  private List<String> lines(String commit, String path) {
    return !showsCode
        ? List.of()
        : files.computeIfAbsent(
            commit + ":" + path,
            unused ->
                FindingLocator.read(project, commit, path)
                    .filter(text -> text.indexOf('\0') < 0)
                    .map(text -> List.of(text.split("\r?\n")))
                    .orElse(List.of()));
  }

  private CodeFileView view(String key, String commit, FilePatch patch, Omission limit) {
    Omission omission =
        patch.binary()
            ? Omission.BINARY
            : !showsCode ? Omission.NO_CODE : patch.lines().isEmpty() ? Omission.NO_LINES : limit;
    return new CodeFileView(
        id(key, patch.path()),
        patch.path(),
        commit,
        patch.changeKind().equals("changed") ? "" : patch.changeKind(),
        patch.lines().stream().filter(line -> line.sign() == '+').count(),
        patch.lines().stream().filter(line -> line.sign() == '-').count(),
        omission,
        omission == Omission.NONE ? rows(commit, patch) : List.of());
  }

  private List<Row> rows(String commit, FilePatch patch) {
    List<Line> lines = patch.lines();
    Map<Integer, List<ReviewFinding>> findings = notes.findingsByRow(patch);
    Map<Integer, List<BoardComment>> comments = notes.commentsByRow(commit, patch);
    Map<Integer, Integer> counterparts = counterparts(lines);
    var rows = new ArrayList<Row>();
    int next = 1;
    for (int at = 0; at < Math.min(lines.size(), MAX_WHOLE_FILE_ROWS); at++) {
      Line line = lines.get(at);
      if (line.sign() == '@') {
        rows.add(gap(line.after(), Strings.count(line.after() - next, "unchanged line")));
        continue;
      }
      next = line.sign() == '-' ? line.after() : line.after() + 1;
      Integer other = counterparts.get(at);
      rows.add(
          new Row(
              line.sign() == '+' ? Kind.ADDED : line.sign() == '-' ? Kind.REMOVED : Kind.SAME,
              line.sign() == '+' ? 0 : line.before(),
              line.sign() == '-' ? 0 : line.after(),
              other == null
                  ? Text.plain(visible(line.text()))
                  : Text.comparedWith(visible(line.text()), visible(lines.get(other).text())),
              findings.getOrDefault(at, List.of()),
              comments.getOrDefault(at, List.of())));
    }
    if (lines.size() > MAX_WHOLE_FILE_ROWS) {
      rows.add(
          gap(
              0,
              Strings.count(lines.size() - MAX_WHOLE_FILE_ROWS, "more line")
                  + ", which only git shows"));
    }
    return rows;
  }

  /** Pairs removed lines with the added lines that follow them, if there are as many of both. */
  private static Map<Integer, Integer> counterparts(List<Line> lines) {
    var pairs = new HashMap<Integer, Integer>();
    Matcher block =
        Pattern.compile("(-++)(\\+*+)")
            .matcher(
                lines.stream()
                    .map(line -> String.valueOf(line.sign()))
                    .collect(Collectors.joining()));
    while (block.find()) {
      int count = block.group(1).length();
      for (int at = block.start(); count == block.group(2).length() && at < block.end(1); at++) {
        pairs.put(at, at + count);
        pairs.put(at + count, at);
      }
    }
    return pairs;
  }

  private static Row gap(int nextLine, String text) {
    return new Row(Kind.GAP, 0, nextLine, Text.plain(text), List.of(), List.of());
  }

  // Secrets are replaced here, because they cannot be recognised after the text has been escaped.
  private String visible(String line) {
    return INVISIBLE
        .matcher(Strings.head(secrets.replaceWithVariables(line), LONGEST_LINE))
        .replaceAll(found -> String.format("<U+%04X>", (int) found.group().charAt(0)));
  }

  private static String id(String key, String path) {
    return "file-" + Hashes.of(key, path).substring(0, 10);
  }
}
