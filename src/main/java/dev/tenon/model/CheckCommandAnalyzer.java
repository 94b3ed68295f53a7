package dev.tenon.model;

import dev.tenon.text.ShellCommandSplitter;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Draws conclusions about a task's check from the text of its shell command and from its output.
 */
public final class CheckCommandAnalyzer {
  private static final Pattern QUOTED = Pattern.compile("'[^']*+'|\"[^\"]*+\"|\\$\\([^()]*+\\)");

  private static final Pattern ALWAYS_TRUE =
      Pattern.compile(
          "(?:^|\\|\\||[;\\n])\\s*(?:true|:|exit 0|(?:echo|printf)\\b[^;&|\\n]*)\\s*;?$");
  private static final Pattern HIDING_PIPE =
      Pattern.compile(
          "(?<!\\|)\\|\\s*(?:tee|tail|head|cat|sort|uniq|wc|less|more|sed|tr|cut)\\b[^;&|]*$");
  private static final Pattern NO_TESTS =
      Pattern.compile(
          "(?im)\\bno tests? (?:ran|found|to run|were (?:found|executed)|files found)\\b|\\bRan 0 tests\\b|^(?:#|ℹ) tests 0$|\\bTests run: 0,|^\\s*0 passing\\b|\\bcollected 0 items\\b|\\brunning 0 tests\\b|\\[no test files]|\\b0 examples,|^g?make: (?:[`']tests?' is up to date|Nothing to be done for [`']tests?')");
  private static final Pattern SOME_TESTS =
      Pattern.compile(
          "(?im)\\b[1-9]\\d* (?:tests? )?pass(?:ed|ing)\\b|\\bTests run: [1-9]|\\bRan [1-9]\\d* tests?\\b|^(?:#|ℹ) pass [1-9]|^ok\\s+\\S+\\s+\\S+(?:\\s+coverage:[^\\[\\n]*)?$");

  private static final Pattern ONLY_INSPECTS =
      Pattern.compile(
          "(?i)lint|fmt|format|prettier|ruff|flake8|black|clippy|\\bvet\\b|spotless|checkstyle|biome|mypy|pyright|type-?check|noEmit|^[! ]*(?:grep|rg|test|\\[|diff|cmp|ls|cat) ");
  private static final Pattern RUNS_TESTS =
      Pattern.compile("(?<!^)\\btest\\b(?![/.])|pytest|jest|vitest|mocha|\\bverify\\b");

  private CheckCommandAnalyzer() {}

  /** Returns false if the command seems to be only a linter, a formatter or a file inspection. */
  public static boolean mayRunTests(String command) {
    return !ONLY_INSPECTS.matcher(command).find()
        || startsTestRunner(command)
        || command.contains("&&");
  }

  /** Whether the command plainly starts a test runner, as {@code npm test} does. */
  public static boolean startsTestRunner(String command) {
    return RUNS_TESTS.matcher(command).find();
  }

  /** Returns the reason why the command always succeeds, or empty if it can fail. */
  public static Optional<String> whyItCannotFail(String command) {
    String bare = QUOTED.matcher(command.strip()).replaceAll("x");
    if (ALWAYS_TRUE.matcher(bare).find()
        && !bare.contains("set -e")
        && !bare.matches("(?s).*\\bexit [^0].*")) {
      return Optional.of("it ends in a command that always succeeds");
    }
    if (HIDING_PIPE.matcher(bare).find() && !bare.contains("pipefail")) {
      return Optional.of("it ends in a pipe, which hides the exit code");
    }
    return Optional.empty();
  }

  /** Whether a test runner says that it found nothing to run. */
  public static boolean ranNoTests(String output) {
    return NO_TESTS.matcher(output).find() && !SOME_TESTS.matcher(output).find();
  }

  /** Whether the command names this file. */
  public static boolean mentions(String command, String path) {
    return command.contains(path)
        && ShellCommandSplitter.words(command).stream()
            .anyMatch(word -> word.equals(path) || word.equals("./" + path));
  }
}
