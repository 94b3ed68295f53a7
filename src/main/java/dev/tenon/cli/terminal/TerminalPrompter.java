package dev.tenon.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.cli.report.ReportOutput;
import dev.tenon.flow.Question;
import dev.tenon.flow.UserPrompter;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import dev.tenon.system.StopException;
import dev.tenon.workflow.ReportTextStyle;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Prints questions to standard error, one at a time, and reads the answers from standard input. */
public final class TerminalPrompter implements UserPrompter {
  private final CommandConsole console;
  private final ProgressPrinter progress;

  public TerminalPrompter(CommandConsole console, ProgressPrinter progress) {
    this.console = console;
    this.progress = progress;
  }

  @Override
  public synchronized Optional<String> answer(Question question) {
    return progress.whileSuspended(
        () -> {
          if (question.file() != null && edit(question.file())) {
            return Optional.of(question.options().get(0));
          }
          TerminalReportOutput terminal = console.errPage();
          ReportOutput page =
              terminal.verbatim().endLine().line(terminal.wrapToWidth(question.prompt()));
          List<String> options = question.options();
          // A stray Enter must not approve anything.
          boolean hasDefault = !options.isEmpty() && !question.approval();
          String recommended = hasDefault ? "(recommended; press Enter)" : "(recommended)";
          for (int i = 0; i < options.size(); i++) {
            String option =
                terminal.wrapToWidth(
                    "  "
                        + label(question, i)
                        + ") "
                        + options.get(i)
                        + (i == 0 ? "  " + recommended : ""));
            page.add(option.substring(0, option.length() - (i == 0 ? recommended.length() : 0)))
                .line(ReportTextStyle.FAINT, i == 0 ? recommended : "");
          }
          Optional<String> answer = prompt();
          if (hasDefault && answer.filter(String::isBlank).isPresent()) {
            return Optional.of(options.get(0));
          }
          while (answer.filter(String::isBlank).isPresent()) {
            page.line(
                ReportTextStyle.FAINT,
                (options.isEmpty()
                        ? "Type an answer."
                        : "An approval has to be typed. Type an option or its "
                            + labelKind(question)
                            + ".")
                    + " Ctrl-C stops.");
            answer = prompt();
          }
          return answer.map(typed -> toReply(question, typed));
        });
  }

  private static String label(Question question, int index) {
    return question.style() == Question.Style.VERBATIM
        ? "yes"
        : question.expectsNumber() ? Character.toString('a' + index) : String.valueOf(index + 1);
  }

  private static String labelKind(Question question) {
    return question.expectsNumber() ? "letter" : "number";
  }

  /**
   * If the options were shown without numbers, a letter selects one and a number is the user's own
   * answer.
   */
  private static String toReply(Question question, String typed) {
    List<String> options = question.options();
    if (question.style() != Question.Style.VERBATIM && !question.expectsNumber()) {
      return typed;
    }
    return IntStream.range(0, options.size())
        .filter(at -> label(question, at).equalsIgnoreCase(typed))
        .mapToObj(options::get)
        .findFirst()
        .orElse(typed.matches("\\d+") ? Question.literal(typed, options) : typed);
  }

  /**
   * Opens the file in the user's editor. Returns false if no editor is set, or the editor fails.
   */
  private boolean edit(Path file) {
    EnvironmentVariables environment = console.environment();
    return environment
        .get("VISUAL")
        .or(() -> environment.get("EDITOR"))
        .map(
            editor ->
                environment
                    .processBuilder(
                        List.of("sh", "-c", editor + " \"$1\"", "sh", file.toString()),
                        console.directory(),
                        Map.of())
                    .inheritIO())
        .filter(editor -> FileOperations.unchecked(editor::start).onExit().join().exitValue() == 0)
        .isPresent();
  }

  private Optional<String> prompt() {
    console.err().print("> ");
    CompletableFuture<Optional<String>> line =
        BackgroundThreads.start(
            () ->
                FileOperations.unchecked(
                    () -> {
                      var bytes = new ByteArrayOutputStream();
                      int next;
                      while ((next = console.in().read()) >= 0 && next != '\n') {
                        bytes.write(next);
                      }
                      return next < 0 && bytes.size() == 0
                          ? Optional.empty()
                          : Optional.of(bytes.toString(UTF_8).strip());
                    }));
    // A read cannot be interrupted, so on Ctrl-C its background thread is abandoned.
    try {
      return console
          .interruption()
          .guard(() -> BackgroundThreads.join(line, console.interruption()));
    } catch (StopException interrupted) {
      console.err().println();
      throw new StopException(
          interrupted.code(),
          "Interrupted. Your answers so far are kept.",
          "run `tenon resume` to continue, or `tenon resume --drop` to start over");
    }
  }
}
