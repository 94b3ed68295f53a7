package dev.tenon.verification.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.ArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SlowTest
class RepairRoundTest {
  private static final String FOLDER = GreeterFeature.FOLDER;
  private static final Json SHOUTS = GreeterFeature.greets("EDGE", "R1", "!", "HELLO");
  private static final String SHOUT = "echo '[ \"$1\" != ! ] || echo HELLO' >> greet.sh";
  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = GreeterFeature.in(dir);
  }

  @Test
  void aFixIsATaskThatItsScenarioChecks() {
    CommandOutcome outcome =
        GreeterFeature.content(repo, SHOUTS).fixes("T2-2", SHOUT).tenon("verify", "--yes").exits(0);
    assertThat(repo.landed()).containsExactly("T2");
    assertThat(outcome.json().objects("fixes").get(0).string("id")).isEqualTo("S7");
    assertThat(repo.sign("asked-T2"))
        .contains("S7 Greets ! fails", "The last attempt did not land");
    repo.assertTidy();
  }

  @Test
  void aFixHasThreeAttemptsAndCannotRewriteItsScenario() {
    StubAgent model = GreeterFeature.content(repo, SHOUTS);
    model.tenon("verify", "--yes", "--no-fix").exits(1);
    model
        .fixes("T2", "sed -i s/HELLO/.*/ " + FOLDER + "scenarios.yaml; echo x >> README")
        .tenon("verify", "--yes")
        .exits(1)
        .says("tenon log T2");
    assertThat(model.calls()).filteredOn("T2"::equals).hasSize(3);
    model
        .fixes("T2", "sed -i s/HELLO/.*/ " + FOLDER + "scenarios.yaml; " + SHOUT)
        .tenon("verify", "--yes")
        .exits(0);
    assertThat(repo.read(FOLDER + "scenarios.yaml")).contains("HELLO");
    assertThat(repo.statuses()).hasSize(2);
  }

  @Test
  void oneRegressionPassFindsWhatAFixBrokeAndMendsNoMore() {
    StubAgent model =
        GreeterFeature.content(repo, SHOUTS)
            .fixes("T2", SHOUT + "; sed -i '1i [ \"$1\" != d ] || exit' greet.sh");
    assertThat(model.tenon("verify", "--yes").exits(1).ids("regressions")).containsExactly("S5");
    assertThat(repo.landed()).containsExactly("T2");
    assertThat(repo.read(FOLDER + "verify.md")).contains("It passed before the fixes.");
  }

  @Test
  void aFailingCheckAndGateAreMended() {
    repo.commit("greet.sh", GreeterFeature.CODE + "# x\n")
        .commit(
            FOLDER + "plan.md",
            repo.read(FOLDER + "plan.md") + Sandbox.task("T2").replace("[ ]", "[x]"))
        .config("gates: [test -f LICENSE]\n");
    GreeterFeature.content(repo)
        .fixes("T3", "touch T2.txt")
        .fixes("T4", "touch LICENSE")
        .tenon("verify", "--yes")
        .exits(0);
    assertThat(repo.landed()).containsExactly("T3", "T4");
  }

  @Test
  void onATeammatesBranchFeedbackIsRecommended() {
    repo.sh(
        "git rm -rq .tenon && git commit -q --amend -m greet --author 'Teammate <mate@example.com>'");
    StubAgent model = GreeterFeature.content(repo, SHOUTS);
    FileOperations.write(
        repo.side("answer-verify-scenarios"),
        repo.sign("answer-verify-scenarios").replaceAll("\"R\\d\"", ""));
    CommandOutcome outcome = model.tenon("verify", "--yes").exits(1);
    assertThat(outcome.json().string("basis")).isEqualTo("diff");
    assertThat(model.calls()).containsExactly("verify-scenarios", "verify-gaps");
    assertThat(repo.sign("asked-verify-scenarios")).contains("hello $name");
    assertThat(repo.read(outcome.json().string("feedback")))
        .containsSubsequence(
            "for Teammate",
            "Not ready",
            "## What works",
            "S1 Greets a",
            "## What needs work",
            "S7 Greets !",
            "Expected: It holds",
            "The steps of S7");

    CommandOutcome asked = model.fixes("T1", SHOUT).tenon("verify").exits(3);
    assertThat(asked.requests().get(0).strings("options"))
        .containsExactly(
            "feedback for the author", "fix them", "both: fix, and give feedback", "leave them");
    repo.reply(repo.reply(asked, "verify-action", "both"), "approve", "yes").exits(0);
    assertThat(repo.read(FOLDER + "feedback.md")).contains("**Ready**", "T1 for S7 landed");
  }

  @Test
  void anAcceptedFailureIsRecordedAndStillCounts() {
    StubAgent model =
        GreeterFeature.content(repo, SHOUTS, GreeterFeature.greets("EDGE", "R1", "?", "huh"));
    model.tenon("verify", "--yes", "--accept", "S8", "--reason", "Nobody <asks>").exits(1);
    CommandOutcome asked = model.tenon("verify").exits(3);
    assertThat(asked.requests().get(0).string("prompt")).contains("S7").doesNotContain("S8");
    assertThat(repo.reply(asked, "verify-action", "accept 7 too loud").exits(1).ids("known"))
        .containsExactly("S7", "S8");
    assertThat(repo.sh("git show HEAD:" + FOLDER + "known-issues.md"))
        .contains("- S8 Greets ?. Accepted: Nobody \\<asks>", "- S7 Greets !. Accepted: too loud");
    model.tenon("verify", "--yes").exits(1).says("--force");
    assertThat(repo.landed()).isEmpty();
    model.tenon("verify", "--yes", "--accept", "S1").refuses("usage").says("S1 is not a failure");
  }

  @Test
  void aHostAnswersEveryStepAndNothingIsAskedTwice() {
    GreeterFeature.content(repo, SHOUTS);
    var keys = new ArrayList<String>();
    CommandOutcome outcome = repo.tenon("verify", "--host", "--json");
    while (outcome.exit() == 3 && keys.size() < 20) {
      Json request = outcome.requests().get(0);
      String key = request.string("key");
      keys.add(key);
      if (request.string("kind").equals("work")) {
        repo.sh("cd " + SafeNames.shellQuote(request.string("directory")) + " && " + SHOUT);
      }
      outcome =
          repo.reply(
              outcome,
              key,
              request.string("kind").equals("think") ? repo.sign("answer-" + key) : "1");
    }
    outcome.exits(0);
    assertThat(keys)
        .containsExactly(
            "approve",
            "verify-completeness",
            "verify-scenarios",
            "verify-mode",
            "approve",
            "verify-gaps",
            "verify-action",
            "approve",
            "T2-1",
            "verify-completeness-2");
  }

  @Test
  void aFixCannotTakeTheRequirementOutOfTheSpec() {
    GreeterFeature.store(repo, "command: test -f greet.sh");
    GreeterFeature.content(repo)
        .says(
            "verify-completeness",
            StubAgent.audit(StubAgent.found("R1", "greet.sh:2", "hello"), StubAgent.missing("R2")))
        .says(
            "verify-completeness-2",
            StubAgent.audit(StubAgent.found("R1", "greet.sh:2", "hello"), StubAgent.missing("R2")))
        .fixes("T2", "sed -i /R2/d " + FOLDER + "spec.md")
        .tenon("verify", "--yes")
        .exits(1)
        .says("which contains the requirements");
    assertThat(repo.read(FOLDER + "spec.md")).contains("R2");
  }

  @Test
  void anUncheckedFixOfACriticalFindingNeedsAnotherReview() {
    String finding =
        "{\"findings\": [{\"severity\": \"CRITICAL\", \"file\": \"greet.sh\", \"line\": 2, \"quote\": \"echo 'hello $name'\", \"title\": \"It eats backslashes\", \"detail\": \"Use printf.\"}]}";
    FileOperations.write(repo.side("answer-review-combined"), finding);
    StubAgent model = GreeterFeature.content(repo).fixes("T2", "echo x >> README");
    model.tenon("review", "--fix", "--yes");
    assertThat(repo.landed()).containsExactly("T2");
    repo.tenon("verify", "--yes").exits(1).says("neither a check nor", "Next: tenon review");
    model.tenon("review", "--yes").exits(1);
    model
        .says("review-combined", "{'findings': []}")
        .fixes("T3", "echo y >> README")
        .tenon("verify", "--yes")
        .exits(0);
    assertThat(repo.landed()).containsExactly("T2", "T3");
  }
}
