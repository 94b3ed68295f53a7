package dev.tenon.feature;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.git.GitObjects;
import dev.tenon.model.PathSet;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A project file with an optional range of lines, in the form that a model cites: {@code
 * src/a.ts:10-20}.
 */
public record CodeLocation(String path, int from, int to) {
  private static final Pattern WRITTEN =
      Pattern.compile(
          "^`?(?:\\./)?(.*?)(?:(?::|#L)(\\d{1,8})(?:[-–]L?(\\d{1,8})|:\\d+)?)?`?$", Pattern.DOTALL);

  /** Parses a citation. If it names no line, {@code from} is 0. */
  public static CodeLocation of(Project project, String written) {
    MatchResult parts = WRITTEN.matcher(written.strip()).results().findFirst().orElseThrow();
    int from = Integer.parseInt(requireNonNullElse(parts.group(2), "0"));
    String root = project.root() + "/";
    return new CodeLocation(
        parts.group(1).startsWith(root) ? parts.group(1).substring(root.length()) : parts.group(1),
        from,
        parts.group(3) == null ? from : Integer.parseInt(parts.group(3)));
  }

  /**
   * Whether the path exists in the project. For a glob, the folder that it starts in must exist.
   */
  public static boolean exists(Project project, String path) {
    return resolve(project, path)
        .or(
            () ->
                path.matches(".*[*?{].*")
                    ? resolve(project, path.replaceFirst("[^/]*[*?{].*", ""))
                    : Optional.empty())
        .isPresent();
  }

  private static Optional<Path> resolve(Project project, String path) {
    return Optional.of(path)
        .filter(written -> PathSet.staysInside(written) && written.equals(Strings.oneLine(written)))
        .map(project.root()::resolve)
        .filter(
            file -> Files.exists(file) && FileOperations.realPath(file).startsWith(project.root()));
  }

  /** Returns the file's lines, or an empty list if it is not a text file in the project. */
  public List<String> lines(Project project) {
    try {
      return resolve(project, path).map(file -> readStart(file).lines().toList()).orElse(List.of());
    } catch (InputException notText) {
      return List.of();
    }
  }

  // Only the start of a huge file is read, because a model cannot have seen more than that.
  private String readStart(Path file) {
    if (file.toFile().length() <= GitObjects.MAX_TEXT_BYTES) {
      return TextFile.read(file, path).content();
    }
    return FileOperations.unchecked(
        () -> {
          try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(GitObjects.MAX_TEXT_BYTES), UTF_8);
          }
        });
  }

  public boolean linesExist(Project project) {
    return from > 0 && from <= to && to <= lines(project).size();
  }

  /**
   * Finds the line that contains the quotation and is nearest to this location. Models miscount
   * lines more often than they misquote them.
   */
  public Optional<CodeLocation> findQuotation(Project project, String quotation) {
    return findQuotation(lines(project), quotation);
  }

  /** Finds the nearest line that contains the quotation, in the given version of the file. */
  public Optional<CodeLocation> findQuotation(List<String> lines, String quotation) {
    String wanted = normalizeQuotes(quotation.strip().lines().findFirst().orElse(""));
    return IntStream.rangeClosed(1, wanted.isEmpty() ? 0 : lines.size())
        .filter(line -> normalizeQuotes(lines.get(line - 1)).contains(wanted))
        .boxed()
        .min(Comparator.comparingInt(line -> Math.abs(line - from)))
        .map(line -> new CodeLocation(path, line, line));
  }

  @Override
  public String toString() {
    return path + (from == 0 ? "" : ":" + from + (to == from ? "" : "-" + to));
  }

  // Treats all quotation marks as equal, because a model that writes JSON often swaps them.
  private static String normalizeQuotes(String code) {
    return Strings.oneLine(code).replaceAll("\\\\?['\"`‘’“”]", "'");
  }
}
