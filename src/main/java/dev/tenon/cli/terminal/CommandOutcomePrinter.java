package dev.tenon.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tenon.cli.report.EmptyReport;
import dev.tenon.cli.report.ReportPrintDispatcher;
import dev.tenon.cli.report.WaitingFlowReport;
import dev.tenon.flow.WaitingForReplyException;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StopException;
import dev.tenon.system.TenonException;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportTextStyle;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Shows how a command ended, as text or as one JSON object, and gives its exit code. */
public final class CommandOutcomePrinter {
  /** The result of a server command, for which nothing more is printed, not even JSON. */
  public static final Report ALREADY_PRINTED = new EmptyReport();

  private final CommandConsole console;
  private final boolean json;
  private final boolean debug;
  private @Nullable ProgressPrinter progress;
  private String directoryOption = "";
  private Path directory;
  private boolean hosted;
  private boolean compact;

  public CommandOutcomePrinter(CommandConsole console, boolean json, boolean debug) {
    this.console = console;
    this.json = json;
    this.debug = debug;
    this.directory = console.directory();
  }

  public CommandConsole console() {
    return console;
  }

  /** Remembers the {@code -C} option, so that suggested commands include it. */
  public void setDirectoryOption(Path directory) {
    this.directory = directory;
    directoryOption = " -C " + SafeNames.shellQuote(directory.toString());
  }

  public ProgressPrinter progress() {
    if (progress == null) {
      progress = new ProgressPrinter(console);
    }
    return progress;
  }

  /**
   * Notes whether the caller is a host, and whether it wants compact output. The flags or the flow
   * may say so.
   */
  public void noteCaller(boolean isHost, boolean wantsCompact) {
    hosted |= isHost || wantsCompact;
    if (wantsCompact) {
      compact = true;
      progress().mute();
    }
  }

  public int show(Report report) {
    if (compact) {
      return compactly(inner -> inner.show(report), true);
    }
    if (json && !(report instanceof EmptyReport)) {
      print(report.json());
    } else {
      ReportPrintDispatcher.print(report, console.outPage());
      report.asides().forEach(aside -> console.errPage().line(ReportTextStyle.WARNING, aside));
    }
    return report.ok() ? 0 : 1;
  }

  public int fail(Throwable thrown) {
    if (progress != null) {
      progress.onRunFinished();
    }
    // A flow that moves to the background repeats its first messages there.
    List<String> events =
        compact ? progress().lines().stream().distinct().toList() : progress().lines();
    if (thrown instanceof WaitingForReplyException waiting) {
      var report = new WaitingFlowReport(waiting, "tenon" + directoryOption, events, compact);
      var unused = compact ? compactly(inner -> inner.show(report), !json) : show(report);
      return 3;
    }
    TenonException error = hosted ? HostSandboxErrorAdvice.apply(explain(thrown)) : explain(thrown);
    return compact
        ? compactly(
            inner -> inner.printError(thrown, error, events),
            !(json && error instanceof StopException))
        : printError(thrown, error, events);
  }

  /**
   * Prints through a {@link SizeLimitedOutput}. The progress comes first, unless the JSON holds it.
   */
  private int compactly(ToIntFunction<CommandOutcomePrinter> printing, boolean withProgress) {
    var output = new SizeLimitedOutput(console);
    var inner = new CommandOutcomePrinter(output.console(), json, debug);
    if (withProgress) {
      progress().lines().stream().distinct().forEach(inner.console.errPage()::line);
    }
    int exit = printing.applyAsInt(inner);
    output.flush(json, directory);
    return exit;
  }

  private int printError(Throwable thrown, TenonException error, List<String> events) {
    if (debug) {
      thrown.printStackTrace(console.err());
    }
    boolean stopped = error instanceof StopException;
    if (json && stopped) {
      print(
          new Json()
              .put("state", "stopped")
              .put("reason", error.code())
              .put("message", error.explanation())
              .put("progress", events));
    } else if (json) {
      print(
          new Json()
              .put("ok", false)
              .put(
                  "error",
                  new Json().put("code", error.code()).put("message", error.explanation())));
    }
    console
        .errPage()
        .add(
            stopped ? ReportTextStyle.WARNING : ReportTextStyle.BAD,
            stopped ? "stopped: " : "error: ")
        .line(String.valueOf(error.getMessage()))
        .line(ReportTextStyle.FAINT, "hint: " + error.remedy());
    return error.exitCode();
  }

  /** Gives any exception a code, a cause and a remedy. */
  public static TenonException explain(Throwable thrown) {
    if (thrown instanceof TenonException known) {
      return known;
    }
    if (thrown instanceof UncheckedIOException io) {
      IOException cause = requireNonNull(io.getCause());
      String reason =
          cause instanceof AccessDeniedException
              ? cause.getMessage() + ": permission denied"
              : cause instanceof NoSuchFileException
                  ? cause.getMessage() + ": no such file"
                  : cause.getMessage();
      String message =
          (Objects.equals(io.getMessage(), cause.toString()) ? "" : io.getMessage() + ": ")
              + reason;
      return message.matches("(?s).*(No space left|quota exceeded|File too large).*")
          ? new StopException(
              ErrorCode.DISK_FULL,
              "The disk is full: " + message,
              "free some space, then run the same command again")
          : new InputException(
              ErrorCode.IO,
              message,
              "check that the path exists and that you may read and write it");
    }
    if (thrown instanceof InvalidPathException path) {
      return new InputException(
          ErrorCode.BAD_PATH,
          String.valueOf(path.getMessage()),
          "use a path that is valid on this system, and a UTF-8 locale");
    }
    if (thrown instanceof OutOfMemoryError) {
      return new InputException(
          ErrorCode.TOO_LARGE,
          "the input does not fit in memory",
          "split it, or give Java more memory with TENON_JAVA_OPTS=-Xmx2g");
    }
    return new InputException(
        ErrorCode.INTERNAL,
        "Tenon had an internal error: " + thrown,
        "run the same command again with --debug, and report what it prints");
  }

  private void print(Json object) {
    var writer = new OutputStreamWriter(console.out(), UTF_8);
    object.writeTo(writer);
    console.out().print('\n');
  }
}
