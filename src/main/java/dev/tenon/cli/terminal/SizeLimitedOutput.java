package dev.tenon.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.flow.CompactModeOverflowFolder;
import dev.tenon.project.Project;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.system.TenonException;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;

/**
 * Collects what a command prints, and passes on less than 8 KB of it, for standard output and
 * standard error together. Hosts cut longer output in the middle. If something is left out, the
 * whole goes to a file that the output names.
 */
final class SizeLimitedOutput {
  // The rest of the 8 KB is room for the escapes that an MCP message adds.
  private static final int OUT_BYTES = 6000;
  private static final int ERR_BYTES = 1500;

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final CommandConsole target;

  SizeLimitedOutput(CommandConsole target) {
    this.target = target;
  }

  /** Returns the console whose output is collected. */
  CommandConsole console() {
    return new CommandConsole(
        target.directory(),
        target.environment(),
        target.in(),
        new PrintStream(out, true, UTF_8),
        new PrintStream(err, true, UTF_8),
        "",
        target.interruption());
  }

  /**
   * Prints what was collected. A file for long output goes into the project at {@code directory}.
   */
  void flush(boolean isJson, Path directory) {
    String result = out.toString(UTF_8);
    String messages = err.toString(UTF_8);
    target.err().print(limit(messages, ERR_BYTES, directory));
    target.out().print(isJson ? limitJson(result, directory) : limit(result, OUT_BYTES, directory));
  }

  private String limitJson(String text, Path directory) {
    if (JsonShortener.size(text) <= OUT_BYTES) {
      return text;
    }
    Json result = Json.parse(text).orElseThrow();
    Json added =
        new Json()
            .put("truncated", true)
            .put("resultFile", save(directory, folder -> folder.saveOutput(result)).orElse(null));
    return JsonShortener.shorten(result, added, OUT_BYTES) + "\n";
  }

  /** Keeps the start and the end of a long text, in whole lines where it can. */
  private String limit(String text, int bytes, Path directory) {
    if (JsonShortener.size(text) <= bytes) {
      return text;
    }
    String notice =
        save(directory, folder -> folder.saveOutput(text))
            .map(file -> "[Lines are left out here. The full text is in " + file + "]\n")
            .orElse("[Lines are left out here.]\n");
    for (int half = bytes / 2; half > 1; half = half * 9 / 10) {
      String head = Strings.head(text, half).replaceFirst("(?<=\n)[^\n]*\\z", "");
      String tail = Strings.tail(text, half).replaceFirst("\\A[^\n]*\n(?=.)", "");
      String cut = head.stripTrailing() + "\n" + notice + tail;
      if (JsonShortener.size(cut) <= bytes) {
        return cut;
      }
    }
    return notice;
  }

  private Optional<Path> save(Path directory, Function<CompactModeOverflowFolder, Path> write) {
    try {
      return Optional.of(
          write.apply(
              new CompactModeOverflowFolder(Project.find(target.environment(), directory))));
    } catch (TenonException | UncheckedIOException unwritable) {
      // The output may be about this very problem, so it must still be printed.
      return Optional.empty();
    }
  }
}
