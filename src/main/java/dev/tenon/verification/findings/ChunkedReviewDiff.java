package dev.tenon.verification.findings;

import dev.tenon.feature.CommitRange;
import dev.tenon.feature.TargetFeature;
import dev.tenon.model.PathSet;
import dev.tenon.project.Project;
import dev.tenon.system.Hashes;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The diff of a commit range, prepared for reviewers. It has line numbers, and is divided into
 * parts that each fit in a prompt.
 */
public final class ChunkedReviewDiff {
  private static final int LONGEST_PART = 60_000;
  private static final int LONGEST_LINE = 4000;
  private static final int CONTEXT_LINES = 8;
  private static final int TINY_LINES = 20;
  private static final Pattern LOCK_FILE =
      Pattern.compile(
          "(?:.*/)?(?:[^/]*\\.(?:lock|lockb|lockfile)|[^/]*[-.]lock\\.(?:json|ya?ml|hcl)|npm-shrinkwrap\\.json|go\\.sum|Package\\.resolved)");
  private static final Pattern GENERATED =
      Pattern.compile(".*\\.(?:min\\.(?:js|css)|(?:[cm]?js|css)\\.map)");

  /** A changed file that is not sent to any reviewer, and the reason. */
  @StoredAs("Unsent")
  public record Unsent(String file, String reason) {}

  private final CommitRange range;
  private final List<FilePatch> patches = new ArrayList<>();
  private final List<Unsent> unsent = new ArrayList<>();

  public ChunkedReviewDiff(TargetFeature scope, CommitRange range) {
    this.range = range;
    Project project = scope.project();
    var skipped = new PathSet(project.config().review().skip());
    for (FilePatch patch :
        FilePatch.of(project, range, Set.copyOf(range.codeFiles(scope)), CONTEXT_LINES)) {
      whyUnsent(patch, skipped)
          .ifPresentOrElse(
              why -> unsent.add(new Unsent(patch.path(), why)), () -> patches.add(patch));
    }
    for (String path : range.paths()) {
      String file = project.fromGit(path);
      if (!path.startsWith(project.prefix())) {
        unsent.add(new Unsent(file, "outside this project"));
      } else if (file.startsWith(".tenon/") && !file.startsWith(".tenon/features/")) {
        unsent.add(new Unsent(file, "Tenon's own file"));
      }
    }
  }

  private static Optional<String> whyUnsent(FilePatch patch, PathSet skipped) {
    if (patch.binary()) {
      return Optional.of("binary");
    }
    if (LOCK_FILE.matcher(patch.path()).matches()) {
      return Optional.of("lock file");
    }
    if (GENERATED.matcher(patch.path()).matches()) {
      return Optional.of("generated");
    }
    return Optional.of("in review.skip").filter(why -> skipped.contains(patch.path()));
  }

  /** Whether the path names a lock file or a minified file, which tools write and nobody reads. */
  public static boolean isGenerated(String path) {
    return LOCK_FILE.matcher(path).matches() || GENERATED.matcher(path).matches();
  }

  CommitRange range() {
    return range;
  }

  List<Unsent> unsent() {
    return unsent;
  }

  public List<String> files() {
    return patches.stream().map(FilePatch::path).toList();
  }

  Optional<FilePatch> patch(String file) {
    return patches.stream().filter(patch -> patch.path().equals(file)).findFirst();
  }

  /**
   * Returns a digest that depends only on the changes, and not on the commits that contain them.
   */
  public String digest() {
    return Hashes.of(parts().toArray(String[]::new)).substring(0, 16);
  }

  public boolean isTiny() {
    return patches.stream()
                .flatMap(patch -> patch.lines().stream())
                .filter(FilePatch.Line::isChange)
                .count()
            <= TINY_LINES
        && parts().size() == 1;
  }

  /** Divides the whole diff into parts. A file is split only if it is larger than one part. */
  public List<String> parts() {
    return parts(LONGEST_PART);
  }

  /**
   * Divides the diff into parts, joining files until a part would exceed {@code longest}
   * characters.
   */
  List<String> parts(int longest) {
    var parts = new ArrayList<StringBuilder>();
    for (FilePatch patch : patches) {
      for (String piece : pieces(patch)) {
        if (parts.isEmpty() || parts.get(parts.size() - 1).length() + piece.length() > longest) {
          parts.add(new StringBuilder());
        }
        parts.get(parts.size() - 1).append(piece).append('\n');
      }
    }
    return parts.stream().map(StringBuilder::toString).toList();
  }

  private static List<String> pieces(FilePatch patch) {
    String heading = "### " + Strings.oneLine(patch.path()) + " (" + patch.changeKind();
    var pieces = new ArrayList<String>();
    var piece = new StringBuilder(heading + ")\n");
    for (FilePatch.Line line : patch.lines()) {
      for (String row : rows(line)) {
        if (piece.length() + row.length() > LONGEST_PART) {
          pieces.add(piece.toString());
          piece = new StringBuilder(heading + ", continued)\n");
        }
        piece.append(row).append('\n');
      }
    }
    pieces.add(piece.toString());
    return pieces;
  }

  /** Splits a very long line into several rows that all have the same line number. */
  private static List<String> rows(FilePatch.Line line) {
    var rows = new ArrayList<String>();
    String text = line.text();
    int from = 0;
    do {
      int to = Math.min(text.length(), from + LONGEST_LINE);
      to += to < text.length() && Character.isLowSurrogate(text.charAt(to)) ? 1 : 0;
      rows.add(
          new FilePatch.Line(line.sign(), line.before(), line.after(), text.substring(from, to))
              .toString());
      from = to;
    } while (from < text.length());
    return rows;
  }
}
