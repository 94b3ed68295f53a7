package dev.tenon.run.engine;

import dev.tenon.check.results.TestResults;
import dev.tenon.run.testbed.RetryingTestbed;
import dev.tenon.run.tests.AddedTestFailures;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The commands that have failed in this run's landings, by tree. A later pass on the same tree must
 * be confirmed.
 */
final class LandingFailures {
  private record Key(String tree, String command) {}

  private final Map<Key, TestResults> failures = new ConcurrentHashMap<>();

  /**
   * When a command runs again on this commit. {@code onFailure} hears each failed command first,
   * and may throw.
   */
  RetryingTestbed.Policy retryPolicy(
      ActiveRun run, String commit, AddedTestFailures added, Consumer<String> onFailure) {
    Function<String, Key> key = command -> new Key(run.repository().tree(commit), command);
    return new RetryingTestbed.Policy() {
      @Override
      public boolean isWaived(String command, TestResults tests) {
        return run.gates().waivers().covers(command, tests);
      }

      @Override
      public boolean isOfNewTest(String command, TestResults tests) {
        return added.include(command, tests);
      }

      @Override
      public Optional<TestResults> earlierFailure(String command) {
        // Usually there is none, and then git need not be asked.
        return failures.isEmpty()
            ? Optional.empty()
            : Optional.ofNullable(failures.get(key.apply(command)));
      }

      @Override
      public void failed(String command, TestResults tests) {
        failures.put(key.apply(command), tests);
        onFailure.accept(command);
      }
    };
  }
}
