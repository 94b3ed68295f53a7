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
 * A file of the project, and perhaps some of its lines, as a model cites it: {@code
 * src/a.ts:10-20}.
 */
public record CodeLocation(String path, int from, int to) {
  private static final Pattern WRITTEN =
      Pattern.compile(
          "^`?(?:\\./)?(.*?)(?:(?::|#L)(\\d{1,8})(?:[-–]L?(\\d{1,8})|:\\d+)?)?`?$", Pattern.DOTALL);

  /** With no line, {@code from} is 0. */
  public static CodeLocation of(Project project, String written) {
    MatchResult parts = WRITTEN.matcher(written.strip()).results().findFirst().orElseThrow();
    int from = Integer.parseInt(requireNonNullElse(parts.group(2), "0"));
    String root = project.root() + "/";
    return new CodeLocation(
        parts.group(1).startsWith(root) ? parts.group(1).substring(root.length()) : parts.group(1),
        from,
        parts.group(3) == null ? from : Integer.parseInt(parts.group(3)));
  }

  /** Whether the path, or the folder that a glob starts in, is there. */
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
        .filter(file -> Files.exists(file) && FileOperations.real(file).startsWith(project.root()));
  }

  /** The file's lines; none if it is not a text file of the project. */
  public List<String> lines(Project project) {
    try {
      return resolve(project, path).map(file -> start(file).lines().toList()).orElse(List.of());
    } catch (InputException notText) {
      return List.of();
    }
  }

  // Of a huge file, a model can have read only the start.
  private String start(Path file) {
    if (file.toFile().length() <= GitObjects.LARGEST_TEXT) {
      return TextFile.read(file, path).content();
    }
    return FileOperations.unchecked(
        () -> {
          try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(GitObjects.LARGEST_TEXT), UTF_8);
          }
        });
  }

  public boolean hasItsLines(Project project) {
    return from > 0 && from <= to && to <= lines(project).size();
  }

  /**
   * The line nearest to this place that holds the quotation. Models miscount lines more often than
   * they misquote.
   */
  public Optional<CodeLocation> holding(Project project, String quotation) {
    return holding(lines(project), quotation);
  }

  /** The same, in the lines of any version of the file. */
  public Optional<CodeLocation> holding(List<String> lines, String quotation) {
    String wanted = plain(quotation.strip().lines().findFirst().orElse(""));
    return IntStream.rangeClosed(1, wanted.isEmpty() ? 0 : lines.size())
        .filter(line -> plain(lines.get(line - 1)).contains(wanted))
        .boxed()
        .min(Comparator.comparingInt(line -> Math.abs(line - from)))
        .map(line -> new CodeLocation(path, line, line));
  }

  @Override
  public String toString() {
    return path + (from == 0 ? "" : ":" + from + (to == from ? "" : "-" + to));
  }

  // A model that writes JSON tends to swap quotation marks.
  private static String plain(String code) {
    return Strings.oneLine(code).replaceAll("\\\\?['\"`‘’“”]", "'");
  }
}
