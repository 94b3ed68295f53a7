package dev.tenon.run.engine;

import dev.tenon.check.results.TestResults;
import dev.tenon.git.Repository;
import dev.tenon.run.checkrunner.RetryingCommitCheckRunner;
import dev.tenon.run.landing.GateWaivers;
import dev.tenon.run.tests.AddedTestFailureDetector;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Remembers which commands have failed on which trees during this run's landings. If such a command
 * later passes on the same tree, it must pass again before the pass counts.
 */
final class LandingCheckFailureTracker {
  private record Key(String tree, String command) {}

  private final Map<Key, TestResults> failures = new ConcurrentHashMap<>();
  private final Repository repository;
  private final GateWaivers waivers;

  LandingCheckFailureTracker(Repository repository, GateWaivers waivers) {
    this.repository = repository;
    this.waivers = waivers;
  }

  /**
   * Returns the policy for retrying commands on this commit. {@code onFailure} is called with each
   * failed command before the retry, and may throw.
   */
  RetryingCommitCheckRunner.Policy retryPolicy(
      String commit, AddedTestFailureDetector added, Consumer<String> onFailure) {
    Function<String, Key> key = command -> new Key(repository.tree(commit), command);
    return new RetryingCommitCheckRunner.Policy() {
      @Override
      public boolean isWaived(String command, TestResults tests) {
        return waivers.covers(command, tests);
      }

      @Override
      public boolean isOfNewTest(String command, TestResults tests) {
        return added.isFailureOfNewTest(command, tests);
      }

      @Override
      public Optional<TestResults> earlierFailure(String command) {
        // There are usually no failures, and then the git call for the key is not needed.
        return failures.isEmpty()
            ? Optional.empty()
            : Optional.ofNullable(failures.get(key.apply(command)));
      }

      @Override
      public void onFailedRun(String command, TestResults tests) {
        failures.put(key.apply(command), tests);
        onFailure.accept(command);
      }
    };
  }
}
