package dev.tenon.check.testchanges;

import dev.tenon.model.TestFileRecognizer;
import dev.tenon.system.FileOperations;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** The part that a file plays in a project's tests. */
enum TestFileKind {
  /** A file of test cases, which a runner can be asked to run alone. */
  CASES,
  /** A helper, a fixture or a script, on which any test may depend. */
  SUPPORT,
  /** A file that configures how tests are run. */
  CONFIG,
  /** A file in which only some sections concern tests. See {@link BuildFileTestSectionSwapper}. */
  MIXED;

  private static final Pattern CASES_PATH =
      Pattern.compile(
          "[._-](?:test|spec)s?\\.(?:[cm]?[jt]sx?|py|go|rb)$|(?:^|/)test_[^/]*\\.py$|(?:^|/)tests/[^/]+\\.rs$|(?:Tests?|/Test\\w+)\\.(?:java|kt|groovy|scala)$");
  private static final Pattern SUPPORT_PATH =
      Pattern.compile(
          "(?:^|/)(?:testdata|__snapshots__|__mocks__|__fixtures__|t|cypress|\\w+Test)/|(?:^|/)tests?\\.\\w+$");
  private static final Pattern RUNNER_CONFIG =
      Pattern.compile(
          "(?:jest|vitest|ava|playwright|cypress|karma)\\.(?:config|conf|setup|workspace)\\..*|\\.mocharc.*|conftest\\.py|\\.?pytest\\.(?:ini|toml)|tox\\.ini|noxfile\\.py|phpunit\\.xml.*|\\.rspec|nextest\\.toml|maven\\.config");
  static final Pattern NAMED_LIKE_A_TEST =
      Pattern.compile("(?i)(?:^|[^a-z])(?:t|tests?|checks?|verify|smoke|spec)[^a-z]");

  /**
   * Returns the kind that a file's path shows. {@link #MIXED} can be told only from the content.
   */
  static Optional<TestFileKind> ofPath(
      String path, Set<String> gateScripts, Set<String> checkScripts) {
    if (isRunnerConfig(path)) {
      return Optional.of(CONFIG);
    }
    boolean isScript = gateScripts.contains(path) || checkScripts.contains(path);
    if (!path.contains("src/main/") && isCaseFile(path)) {
      return Optional.of(CASES);
    }
    if ((!path.contains("src/main/") && isInTests(path))
        || (isScript && NAMED_LIKE_A_TEST.matcher(path).find())) {
      return Optional.of(SUPPORT);
    }
    return gateScripts.contains(path) ? Optional.of(CONFIG) : Optional.empty();
  }

  static boolean isCaseFile(String path) {
    return CASES_PATH.matcher(path).find();
  }

  /** Whether the path is that of a test, or lies in a folder of helpers or fixtures. */
  static boolean isInTests(String path) {
    return TestFileRecognizer.isTest(path) || SUPPORT_PATH.matcher(path).find();
  }

  static boolean isRunnerConfig(String path) {
    return RUNNER_CONFIG.matcher(FileOperations.fileName(path)).matches();
  }
}
