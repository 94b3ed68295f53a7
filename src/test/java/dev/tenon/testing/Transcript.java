package dev.tenon.testing;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.FileOperations;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Runs the commands of a transcript file and writes the transcript anew with what they print.
 *
 * <p>A line that starts with "$ " is a shell command, "> " continues it, and "#" starts a comment.
 * All other lines are results: standard error after "! ", then standard output after two spaces,
 * then the exit code. The exit code of a program other than Tenon is shown only if it is not 0.
 */
public final class Transcript {
  private static final Pattern STEP = Pattern.compile("(?m)^(?:#.*\n)+|^\\$ .*\n(?:>.*\n)*");
  private static final Pattern CALLS_TENON = Pattern.compile("(?:^|\\| )tenon(?:\\s|$)");

  // The shell handles quotes, pipes and here-documents, and this function records the resulting
  // call. Tenon then runs inside the test's process, which saves starting Java for each command.
  private static final String RECORD_CALL =
      "tenon() { printf '%s\\0' tenon \"$@\"; cat > \"$SIDE/standard-input\"; }\n";

  private final Sandbox sandbox;
  private final TranscriptPlaceholders placeholders;

  public Transcript(Sandbox sandbox) {
    this.sandbox = sandbox;
    this.placeholders = new TranscriptPlaceholders(sandbox);
  }

  /** Returns the transcript with today's results in place of the recorded ones. */
  public String replay(String recorded) {
    var replayed = new StringBuilder();
    for (var step = STEP.matcher(recorded + "\n"); step.find(); ) {
      String text = step.group();
      replayed.append(text);
      if (text.startsWith("$")) {
        replayed.append(resultOf(text.replaceAll("(?m)^[$>] ?", ""))).append('\n');
      }
    }
    return replayed.toString().stripTrailing() + "\n";
  }

  private String resultOf(String shownCommand) {
    String command = placeholders.toValues(shownCommand);
    boolean isTenon = CALLS_TENON.matcher(command).find();
    CommandOutcome outcome =
        isTenon ? runTenon(command) : sandbox.start(List.of("sh", "-c", command)).await();
    return indented("! ", withThinkingFirst(outcome.err()))
        + indented("  ", outcome.out())
        + (isTenon || outcome.exit() != 0 ? "[exit " + outcome.exit() + "]\n" : "");
  }

  private CommandOutcome runTenon(String command) {
    List<String> words = List.of(sandbox.sh(RECORD_CALL + command).split("\0", -1));
    return sandbox.piping(
        FileOperations.read(sandbox.side("standard-input")).orElseThrow(),
        words.subList(1, words.size() - 1).toArray(String[]::new));
  }

  /**
   * Models think in the background while checks and tasks run, so the place of such a progress line
   * varies. These lines are sorted and put first, and all others keep their order.
   */
  private static String withThinkingFirst(String progress) {
    Predicate<String> isThinking = line -> line.endsWith(" is thinking.");
    return Stream.concat(
            progress.lines().filter(isThinking).sorted(),
            progress.lines().filter(isThinking.negate()))
        .map(line -> line + "\n")
        .collect(joining());
  }

  private String indented(String margin, String output) {
    return placeholders
        .toPlaceholders(output)
        .lines()
        .map(line -> (line.isEmpty() ? margin.strip() : margin + line) + "\n")
        .collect(joining());
  }
}
