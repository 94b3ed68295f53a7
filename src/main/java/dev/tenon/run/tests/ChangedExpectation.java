package dev.tenon.run.tests;

import dev.tenon.system.Hashes;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.List;

/**
 * Tests that passed before some work and that the work's code does not satisfy, although the gates
 * pass. That is often intended, but a reviewer or the user must say so.
 *
 * @param task the task that did it, or "" if only the feature as a whole shows it
 * @param base the commit that has the earlier tests
 * @param files the tests' files that were changed. There are none if the tests merely stopped
 *     running
 * @param tests the names of the tests, as far as the runner gives them
 * @param details how they fail
 */
@StoredAs("ChangedExpectation")
public record ChangedExpectation(
    String id,
    String task,
    String base,
    String command,
    List<String> files,
    List<String> tests,
    String details) {
  /** An id that stays the same as long as these facts do. */
  public static String id(String... facts) {
    return "X" + Hashes.of(facts).substring(0, 6);
  }

  /** Users may name it by its task too. */
  public boolean isNamed(String name) {
    return id.equalsIgnoreCase(name) || (!task.isEmpty() && task.equalsIgnoreCase(name));
  }

  public String describe() {
    return files.isEmpty()
        ? tests.isEmpty()
            ? Strings.code(Strings.oneLine(command)) + " no longer runs any test"
            : "these tests no longer run, although they were not changed: " + Strings.list(tests)
        : "the earlier version of "
            + Strings.list(files)
            + " fails on the new code"
            + (tests.isEmpty() ? "" : " (" + Strings.head(Strings.list(tests), 300) + ")");
  }

  public String label() {
    return id + (task.isEmpty() ? "" : " (" + task + ")") + ": " + describe();
  }
}
