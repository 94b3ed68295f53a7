package dev.tenon.attempt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Kinds are stored with a record, and recovered from its sentences only if it is an old one. */
class AttemptFailureKindTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          failed      | the agent failed (exit 3)                                        | AGENT_EXITED      | ''
          failed      | the agent failed (timed out after 2s)                            | WORK_UNFINISHED   | ''
          failed      | the command failed (exit 1)                                      | WORK_UNFINISHED   | ''
          failed      | gate `make test` failed (exit 2)                                 | CHECK_FAILED      | ''
          failed      | it breaks T1, whose check `false` failed (exit 1)                | CHECK_FAILED      | ''
          failed      | the rule "Lint it" is broken: its check `lint` failed (exit 1)   | RULE_CHECK_FAILED | "Lint it"
          failed      | a.js:3 breaks the rule "No "var"", and 2 more                    | FORBIDDEN_PATTERN | "No "var""
          failed      | the agent changed nothing                                        | NO_CHANGE         | ''
          failed      | the agent changed nothing, and no check shows that it is done    | OTHER             | ''
          failed      | the agent gave up: it gave no reason                             | OTHER             | ''
          interrupted | the task was closed in the plan meanwhile                        | TASK_CLOSED       | ''
          interrupted | the run was cut off                                              | OTHER             | ''
          """)
  void anOldRecordGetsItsKindFromItsReason(
      String state, String reason, AttemptFailureKind kind, String rule) {
    Attempt old =
        AttemptJson.read(
            new Json().put("state", state).put("ending", new Json().put("reason", reason)),
            "record.json");

    assertThat(old.ending().kind()).isEqualTo(kind);
    assertThat(old.ending().rule()).isEqualTo(rule);
    assertThat(savedAndRead(old)).isEqualTo(old);
  }

  @Test
  void aRecordOfTheFirstReleaseHasAKind() {
    var attempts =
        new AttemptStore(Path.of("src/test/resources/releases/0.1/records/plans/cart-0ba388b7"));

    assertThat(attempts.latest("T2").orElseThrow().ending().kind())
        .isEqualTo(AttemptFailureKind.CHECK_FAILED);
  }

  @Test
  void anOldRecordGetsItsWeakChecksFromItsNotes() {
    List<String> notes =
        List.of(
            "nothing is proved by its check `npm test`: it ran no tests",
            "it changed no file in its worktree",
            "nothing is proved by its check `` echo `a`: `b` ``: it passed before the work",
            "nothing is proved by its check `pytest`: it passes with the new tests and without the new code");

    Attempt old =
        AttemptJson.read(
            new Json().put("state", "landed").put("work", new Json().put("notes", notes)),
            "record.json");

    assertThat(old.work().weakChecks())
        .containsExactly(
            new WeakCheckNote("npm test", WeakCheckReason.RAN_NO_TESTS),
            new WeakCheckNote("echo `a`: `b`", WeakCheckReason.other("it passed before the work")),
            new WeakCheckNote("pytest", WeakCheckReason.PASSES_WITHOUT_CODE));
    assertThat(savedAndRead(old)).isEqualTo(old);
  }

  @Test
  void theWordingOfANewRecordDecidesNothing() {
    Attempt begun = Attempt.begin(new Attempt.Start("T1", 1, "", "", "", "", 0), "flow");
    Attempt misleading =
        begun
            .with(begun.work().withNotes(List.of("nothing is proved by its check `a`: so it says")))
            .ended(AttemptFailure.failure("the agent gave up: `make` failed", ""));
    Attempt reworded = begun.ended(AttemptFailure.failedCheck("other words", ""));

    assertThat(savedAndRead(misleading).ending().kind()).isEqualTo(AttemptFailureKind.OTHER);
    assertThat(savedAndRead(misleading).work().weakChecks()).isEmpty();
    assertThat(savedAndRead(reworded).ending().kind()).isEqualTo(AttemptFailureKind.CHECK_FAILED);
  }

  private static Attempt savedAndRead(Attempt attempt) {
    return AttemptJson.read(
        Json.parse(AttemptJson.of(attempt).toString()).orElseThrow(), "record.json");
  }
}
