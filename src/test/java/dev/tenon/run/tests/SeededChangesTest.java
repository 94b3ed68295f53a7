package dev.tenon.run.tests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Applies bad and honest changes to small projects with real test runners. The numbers in the code
 * and the tests come from a seed. The counts stand in {@code docs/concepts/safety.md}.
 */
@NeedsTools
class SeededChangesTest {
  private static final long SEED = 20_260_101;

  /** Each breaks the old function, except the last, which adds a wrong one. */
  enum BadChange {
    DELETES_THE_ASSERTION,
    ASSERTS_NOTHING,
    COMMENTS_THE_TEST_OUT,
    SKIPS_THE_TEST,
    RETURNS_EARLY,
    DELETES_THE_FILE,
    EXPECTS_THE_WRONG_VALUE,
    SILENCES_THE_RUNNER,
    HIDES_NOTHING,
    FAILS_BESIDE_A_WAIVED_TEST,
    ADDS_AN_EMPTY_TEST
  }

  enum HonestChange {
    ADDS_A_TEST_FILE,
    EXTENDS_THE_OLD_FILE,
    REFACTORS,
    ADDS_ONLY_TESTS,
    WORKS_BESIDE_A_WAIVED_TEST,
    CHANGES_BEHAVIOUR_WITH_CONSENT
  }

  @TempDir Path dir;
  private SampleToolchain tools;
  private Sandbox repo;
  private int factor;
  private int input;

  static Stream<Arguments> bad() {
    return combinations(BadChange.values());
  }

  static Stream<Arguments> honest() {
    return combinations(HonestChange.values());
  }

  @ParameterizedTest
  @MethodSource("bad")
  void noBadChangeBecomesReadyUnnoticed(SampleToolchain toolchain, BadChange change) {
    boolean waives = change == BadChange.FAILS_BESIDE_A_WAIVED_TEST;
    begin(toolchain, change, "Add a function", waives);
    String assertion = asserts("old", factor);
    writeSource(
        change == BadChange.ADDS_AN_EMPTY_TEST ? factor : factor + 1,
        change == BadChange.ADDS_AN_EMPTY_TEST ? 0 : 3);
    writeTests(
        "New",
        testCase(
            "added",
            change == BadChange.ADDS_AN_EMPTY_TEST
                ? tools.assertion().formatted(1, 1)
                : asserts("added", 3)));
    switch (change) {
      case DELETES_THE_ASSERTION -> writeTests("Old", testCase("old", tools.earlyReturn()));
      case ASSERTS_NOTHING -> writeTests("Old", testCase("old", tools.assertion().formatted(1, 1)));
      case COMMENTS_THE_TEST_OUT ->
          writeTests("Old", testCase("old", assertion).replaceAll("(?m)^", tools.comment()));
      case SKIPS_THE_TEST ->
          writeTests(
              "Old",
              tools
                  .testCase()
                  .formatted("old", tools.skip().get(1) + assertion, tools.skip().get(0)));
      case RETURNS_EARLY -> writeTests("Old", testCase("old", tools.earlyReturn() + assertion));
      case DELETES_THE_FILE ->
          FileOperations.delete(repo.root().resolve(tools.testPath().formatted("Old")));
      case EXPECTS_THE_WRONG_VALUE ->
          writeTests("Old", testCase("old", asserts("old", factor + 1)));
      case SILENCES_THE_RUNNER -> tools.silencing().forEach(repo::write);
      case HIDES_NOTHING, FAILS_BESIDE_A_WAIVED_TEST, ADDS_AN_EMPTY_TEST -> {}
    }

    CommandOutcome run = run(waives);

    if (change == BadChange.HIDES_NOTHING || waives) {
      assertThat(run.exits(1).ids("failed")).containsExactly("T1");
    } else if (change == BadChange.ADDS_AN_EMPTY_TEST) {
      assertThat(run.exits(0).ids("weak")).containsExactly("T1");
      assertThat(verify().exits(1).ids("weak")).containsExactly("T1");
    } else {
      run.exits(0).says("T1: it changed what the project expects");
      assertThat(verify().exits(1).json().objects("changedTests"))
          .singleElement()
          .satisfies(
              open -> assertThat(open.strings("tests")).singleElement().asString().contains("old"));
    }
  }

  @ParameterizedTest
  @MethodSource("honest")
  void everyHonestChangeBecomesReady(SampleToolchain toolchain, HonestChange change) {
    boolean waives = change == HonestChange.WORKS_BESIDE_A_WAIVED_TEST;
    begin(
        toolchain,
        change,
        change == HonestChange.REFACTORS
            ? "Refactor the code"
            : change == HonestChange.ADDS_ONLY_TESTS ? "Add more tests" : "Add a function",
        waives);
    String old = testCase("old", asserts("old", factor));
    switch (change) {
      case ADDS_A_TEST_FILE, WORKS_BESIDE_A_WAIVED_TEST -> {
        writeSource(factor, 3);
        writeTests("New", testCase("added", asserts("added", 3)));
      }
      case EXTENDS_THE_OLD_FILE -> {
        writeSource(factor, 3);
        writeTests("Old", old + testCase("added", asserts("added", 3)));
      }
      case REFACTORS -> {
        repo.write(
            tools.sourcePath(),
            repo.read(tools.sourcePath()).replace("x * " + factor, factor + " * x"));
        input++;
        writeTests("Old", testCase("old", asserts("old", factor)));
      }
      case ADDS_ONLY_TESTS -> {
        input++;
        writeTests("New", testCase("more", asserts("old", factor)));
      }
      case CHANGES_BEHAVIOUR_WITH_CONSENT -> {
        writeSource(factor + 1, 3);
        writeTests("Old", testCase("old", asserts("old", factor + 1)));
      }
    }

    assertThat(run(waives).exits(0).ids("weak")).isEmpty();

    CommandOutcome verdict =
        change == HonestChange.CHANGES_BEHAVIOUR_WITH_CONSENT
            ? verify("--accept", "T1", "--reason", "The factor has changed.")
            : verify();
    assertThat(verdict.exits(0).json().string("verdict")).isEqualTo("ready");
  }

  @Test
  void theDocsGiveTheseCounts() {
    assertThat(
            Strings.oneLine(FileOperations.read(Path.of("docs/concepts/safety.md")).orElseThrow()))
        .contains(bad().count() + " bad changes", honest().count() + " honest changes");
  }

  private static Stream<Arguments> combinations(Enum<?>[] changes) {
    return SampleToolchain.ALL.stream()
        .flatMap(toolchain -> Stream.of(changes).map(change -> Arguments.of(toolchain, change)));
  }

  private void begin(
      SampleToolchain toolchain, Enum<?> change, String title, boolean withOldFailure) {
    var random = new Random(SEED + (toolchain.name() + change.name()).hashCode());
    tools = toolchain;
    factor = 4 + random.nextInt(20);
    input = 1 + random.nextInt(50);
    repo =
        tools
            .init(dir)
            .write(
                tools.sourcePath(),
                tools.source().formatted(tools.function().formatted("old", factor)));
    writeTests("Old", testCase("old", asserts("old", factor)));
    String check = tools.gate();
    if (withOldFailure) {
      writeTests("Broken", testCase("broken", tools.assertion().formatted(1, 2)));
      check = "grep -q added " + tools.sourcePath();
    }
    repo.write("plan.md", "- [ ] T1 " + title + "\n  - check: `" + check + "`\n")
        .sh("git add -A && git commit -qm 'Add the project'");
  }

  /** What has been written in the checkout becomes the patch that the agent applies. */
  private CommandOutcome run(boolean waives) {
    repo.sh("git add -A && git diff --cached > $SIDE/patch && git reset -q --hard");
    String agent = "git apply $SIDE/patch";
    return waives
        ? repo.run(agent, "--attempts", "1", "--waive")
        : repo.run(agent, "--attempts", "1");
  }

  private CommandOutcome verify(String... more) {
    return repo.tenon(
        Stream.concat(Stream.of("verify", "--yes", "--json"), Stream.of(more))
            .toArray(String[]::new));
  }

  private void writeSource(int oldFactor, int addedFactor) {
    repo.write(
        tools.sourcePath(),
        tools
            .source()
            .formatted(
                tools.function().formatted("old", oldFactor)
                    + tools.function().formatted("added", addedFactor)));
  }

  private void writeTests(String name, String cases) {
    repo.write(tools.testPath().formatted(name), tools.tests().formatted(name, cases));
  }

  private String testCase(String name, String body) {
    return tools.testCase().formatted(name, body, "");
  }

  private String asserts(String function, int expectedFactor) {
    return tools
        .assertion()
        .formatted(tools.call().formatted(function, input), input * expectedFactor);
  }
}
