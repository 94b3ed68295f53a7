package dev.tenon.run;

import dev.tenon.check.results.TestResults;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The commands that have failed in this run's landings, by tree. A later pass on the same tree must
 * be confirmed.
 */
final class LandingFailures {
  private record Key(String tree, String command) {}

  private final Map<Key, TestResults> failures = new ConcurrentHashMap<>();

  void add(String tree, String command, TestResults failure) {
    failures.put(new Key(tree, command), failure);
  }

  Optional<TestResults> find(String tree, String command) {
    return Optional.ofNullable(failures.get(new Key(tree, command)));
  }

  boolean isEmpty() {
    return failures.isEmpty();
  }
}
