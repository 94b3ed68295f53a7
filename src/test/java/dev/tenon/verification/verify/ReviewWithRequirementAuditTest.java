package dev.tenon.verification.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.feature.TargetFeature;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import dev.tenon.verification.findings.ReviewerSelection;
import dev.tenon.verification.findings.SpecialistReviewer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@SlowTest
class ReviewWithRequirementAuditTest {
  private static final Json SHOUTS = GreeterFeature.greets("EDGE", "R1", "!", "HELLO");
  private static final String SHOUT = "echo '[ \"$1\" != ! ] || echo HELLO' >> greet.sh";
  private static final String NO_SHOUT =
      "{'severity': 'critical', 'file': 'greet.sh', 'line': 1, 'title': 'It never shouts', 'detail': 'Shout.', 'check': 'grep -q HELLO greet.sh'}";

  @TempDir Path dir;

  @Test
  void aFeatureTakesOneReviewerThreeQuestionsAndThreeCommitsWithoutCode() {
    var host =
        new HostedBuild(dir)
            .says("review-combined", HostedBuild.CLEAN)
            .says(
                "documents",
                "{'edits': [{'path': 'README.md', 'old': 'does nothing', 'replacement': 'greets'}], 'placements': [{'requirement': 'R1', 'change': 'added', 'area': 'greeting'}]}");

    host.answerAll(host.start("--branch")).exits(0);
    host.answerAll(host.repo.tenon("verify", "--host", "--json")).exits(0);
    host.answerAll(host.repo.tenon("finish", "--host", "--json")).exits(0);

    assertThat(host.keys())
        .containsExactly(
            "draft",
            "approve",
            "verify-scenarios",
            "T1-1",
            "review-combined",
            "approve",
            "documents",
            "way");
    assertThat(host.subjects()).hasSize(4);
    assertThat(host.requests.stream().mapToInt(request -> request.string("prompt").length()).sum())
        .isLessThan(250_000);
    assertThat(host.prompts("review-combined").get(0))
        .contains(HostedBuild.REQUEST, "written-line-650", "Greets a");
    assertThat(host.prompts("verify-scenarios").get(0))
        .contains("It greets by name")
        .containsOnlyOnce(HostedBuild.REQUEST);
    assertThat(host.prompts("way").get(0)).contains("+It greets.", "get into dev");
    assertThat(host.repo.sh("git show dev:README.md dev:.tenon/specs/greeting.md"))
        .contains("It greets.", "greet.R1");
  }

  @Test
  void theScenarioWriterAndTheReviewerSeeTheDesignAlthoughItIsNotCommitted() {
    var host = new HostedBuild(dir).says("review-combined", HostedBuild.CLEAN);
    host.repo.write(
        GreeterFeature.FOLDER + "design.md",
        "# Design\n\n```mermaid\nflowchart TB\n```\n\nThe button says Wave.\n");
    host.answerAll(host.start("--yes")).exits(0);
    for (String key : List.of("verify-scenarios", "review-combined")) {
      assertThat(host.prompts(key))
          .singleElement()
          .asString()
          .contains("The button says Wave.")
          .doesNotContain("flowchart");
    }
  }

  @Test
  void workLandsBeforeTheScenariosAreBackAndRepliesInTheReleasedShapesAreEnough() {
    var host =
        new HostedBuild(dir)
            .says("review-combined", "{'findings': []}")
            .says("verify-completeness", StubAgent.audit(HostedBuild.FOUND))
            .says("documents", "{'edits': []}")
            .says(
                "specs",
                "{'places': [{'requirement': 'R1', 'change': 'added', 'area': 'greeting'}]}");
    CommandOutcome planning = host.start("--yes");
    CommandOutcome working = host.answer(planning, planning.requests().get(0));

    CommandOutcome landed = host.answer(working, working.requests().get(1));

    assertThat(host.repo.landed()).containsExactly("T1");
    assertThat(landed.requests())
        .singleElement()
        .satisfies(
            request ->
                assertThat(request.string("prompt"))
                    .isEqualTo(working.requests().get(0).string("prompt"))
                    .doesNotContain("written-line"));
    host.answerAll(landed).exits(0);
    host.answerAll(host.repo.tenon("finish", "--host", "--yes", "--json")).exits(0);
    assertThat(host.keys())
        .endsWith("review-combined", "verify-completeness", "documents", "specs");
    assertThat(host.prompts("verify-completeness").get(0)).contains(HostedBuild.REQUEST);
  }

  @Test
  void aFindingAndTheScenarioThatItBreaksAreOneRepairWhichAloneIsReviewed() {
    var host =
        new HostedBuild(dir)
            .scenarios(SHOUTS)
            .says("T2-1", SHOUT)
            .says(
                "review-combined",
                "{'findings': ["
                    + NO_SHOUT
                    + "], 'judgements': ["
                    + HostedBuild.FOUND
                    + "], 'causes': [{'finding': 1, 'explains': ['S7']}]}",
                HostedBuild.CLEAN);

    CommandOutcome built = host.answerAll(host.start()).exits(0);

    assertThat(host.keys())
        .containsExactly(
            "draft",
            "approve",
            "verify-scenarios",
            "T1-1",
            "review-combined",
            "approve",
            "T2-1",
            "review-combined");
    assertThat(host.prompts("approve").get(1))
        .contains(
            "with its scenarios",
            "S7 Greets !",
            "S7: sh greet.sh",
            "check for the finding F1 (It never shouts): grep");
    assertThat(host.prompts("T2-1").get(0)).contains("It never shouts", "S7 Greets ! fails");
    assertThat(host.prompts("review-combined").get(1))
        .contains("echo HELLO", HostedBuild.REQUEST)
        .doesNotContain("written-line");
    assertThat(host.subjects())
        .containsExactly(
            "docs: add the plan for Greet",
            "feat: make T1",
            "fix: resolve the finding \"It never shouts\"",
            "docs: verify Greet: ready");
    assertThat(built.ids("done")).containsExactly("T1", "T2");
    assertThat(built.json().number("total")).isEqualTo(2);
    assertThat(StubAgent.statuses(built.json().object("review"), "findings"))
        .containsExactly("F1 fixed");
    assertThat(built.json().object("review").flag("ok")).isTrue();
    assertThat(built.json().toString()).doesNotContain("--fix", "not committed");
    assertThat(host.repo.sh("ls .tenon/lessons").lines()).hasSize(1);
    host.repo.assertTidy();
  }

  @Test
  void aRepairWhoseCheckPassesAlreadyStartsNoAgentAndLeavesNoCommitOrLesson() {
    var host =
        new HostedBuild(dir)
            .scenarios(SHOUTS)
            .says("T3-1", SHOUT)
            .says(
                "review-combined",
                "{'findings': [" + NO_SHOUT + "], 'judgements': [" + HostedBuild.FOUND + "]}",
                HostedBuild.CLEAN);

    CommandOutcome built = host.answerAll(host.start("--yes")).exits(0);

    assertThat(host.repo.landed()).containsExactly("T1", "T3");
    assertThat(host.repo.statuses()).containsExactly("done", "cancelled", "done");
    assertThat(built.json().object("verify").objects("fixes").get(0).flag("needless")).isTrue();
    assertThat(host.subjects()).hasSize(4);
    assertThat(host.repo.sh("cat .tenon/lessons/*"))
        .contains("It never shouts")
        .doesNotContain("A scenario failed");
    assertThat(
            host.repo
                .tenon("trace", "--json")
                .json()
                .objects("requirements")
                .get(0)
                .strings("tasks"))
        .doesNotContain("T2");
    host.repo.assertTidy();
  }

  @Test
  void aFindingWhoseCheckIsTheFailedScenarioNeedsNoNamedCause() {
    String sameCheck = NO_SHOUT.replace("grep -q HELLO greet.sh", "grep -q SHOUT greet.sh");
    var host =
        new HostedBuild(dir)
            .scenarios(
                StubAgent.scenario("Shouts", "EDGE", "R1").put("command", "grep -q SHOUT greet.sh"))
            .says("T2-1", "echo '# SHOUT' >> greet.sh")
            .says(
                "review-combined",
                "{'findings': [" + sameCheck + "], 'judgements': [" + HostedBuild.FOUND + "]}",
                HostedBuild.CLEAN);

    host.answerAll(host.start("--yes")).exits(0);

    assertThat(host.repo.statuses()).containsExactly("done", "done");
  }

  @Test
  void theReviewOfARepairDoesNotClearAFindingOnAnUnchangedLineBesideIt() {
    String other =
        "{'severity': 'important', 'file': 'T1.txt', 'line': 650, 'title': 'It ends badly', 'detail': 'End well.'}";
    var host =
        new HostedBuild(dir)
            .says("T2-1", SHOUT + "; echo more >> T1.txt")
            .says(
                "review-combined",
                "{'findings': ["
                    + NO_SHOUT
                    + ", "
                    + other
                    + "], 'judgements': ["
                    + HostedBuild.FOUND
                    + "]}",
                HostedBuild.CLEAN);

    Json built = host.answerAll(host.start("--yes")).exits(0).json();

    assertThat(StubAgent.statuses(built.object("review"), "findings"))
        .containsExactly("F1 fixed", "F2 open");
    assertThat(built.object("review").string("next"))
        .isEqualTo(built.string("next"))
        .startsWith("tenon finish");
  }

  @Test
  void theReviewerCorrectsAWrongScenarioBeforeItIsPlayed() {
    var host =
        new HostedBuild(dir)
            .scenarios(SHOUTS)
            .says(
                "review-combined",
                "{'findings': [], 'judgements': ["
                    + HostedBuild.FOUND
                    + "], 'corrections': [{'id': 'S7', 'reason': 'No case was asked for.', 'command': 'sh greet.sh ! | grep -qi hello'}]}");

    host.answerAll(host.start("--yes")).exits(0).says("The reviewer corrected S7");

    assertThat(host.repo.landed()).containsExactly("T1");
    assertThat(host.repo.sh("git show HEAD:" + GreeterFeature.FOLDER + "scenarios.yaml"))
        .contains("# The reviewer corrected S7", "grep -qi hello")
        .doesNotContain("HELLO");
  }

  @Test
  void aScenarioThatTheRepairDisputesIsWithdrawnOnlyByTheReviewer() {
    var host =
        new HostedBuild(dir)
            .scenarios(SHOUTS)
            .says("T2-1", "echo 'STATUS: blocked Nobody asked for shouting'")
            .says(
                "review-combined",
                HostedBuild.CLEAN,
                "{'findings': [], 'corrections': [{'id': 'S7', 'reason': 'Not asked for.'}, {'id': 'S1', 'reason': 'Not in dispute.'}]}");

    CommandOutcome built =
        host.answerAll(host.start("--yes")).exits(0).says("The reviewer withdrew S7");

    assertThat(host.prompts("review-combined").get(1)).contains("Nobody asked for shouting");
    assertThat(built.json().object("verify").objects("scenarios")).hasSize(6);
    assertThat(built.ids("blocked")).isEmpty();
    assertThat(host.repo.has(".tenon/lessons")).isFalse();
    host.repo.tenon("finish", "--yes").exits(0);
    host.repo.assertTidy();
  }

  @Test
  void aNamedAgentWritesTheScenariosBesideTheTasksInACopyWithoutTheirCode() {
    Sandbox repo = Sandbox.init(dir);
    StubAgent model =
        new StubAgent(repo)
            .proposes("verify-scenarios", HostedBuild.passing("").toArray(Json[]::new))
            .says(
                "draft",
                "{'title': 'Greet', 'tasks': ["
                    + AgentScript.task("T1")
                    + ", "
                    + AgentScript.task("T2")
                    + "]}")
            .fixes("T2", "seq 30 > T2.txt")
            .says("review-combined", "{'findings': []}")
            .fixes(
                "T1",
                Sandbox.awaitSign("writing")
                    + "touch T1.txt; printf %s "
                    + SafeNames.shellQuote(GreeterFeature.CODE)
                    + " > greet.sh");
    String waitsForTheLanding =
        "if [ $TENON_TASK = verify-scenarios ]; then touch $SIDE/writing; n=0; until [ -f $REPO/greet.sh ] || [ $n = 2400 ]; do n=$((n+1)); sleep 0.05; done; ls . $REPO > $SIDE/seen; fi; ";

    repo.tenon(
            "build",
            "greet",
            "--fast",
            "--yes",
            "--agent-command",
            waitsForTheLanding + StubAgent.AGENT)
        .exits(0);

    assertThat(repo.sign("seen")).startsWith(".:\nREADME\n\n").contains("greet.sh");
    assertThat(model.calls()).containsOnlyOnce("verify-scenarios").doesNotContain("verify-gaps");
    repo.assertTidy();
  }

  @ParameterizedTest
  @CsvSource({
    "normal, 3, src/author.ts, combined",
    "normal, 1, src/OAuth/client.ts, combined security",
    "normal, 1, src/resetPassword.ts, combined security",
    "normal, 4, cart.ts, combined plan security quality tests rules",
    "hard, 1, cart.ts, combined plan security quality tests rules"
  })
  void specialistsJoinForARiskyChangeOrAHardPlan(
      String depth, int risk, String file, String expected) {
    Sandbox repo =
        Sandbox.init(dir)
            .write(
                "plan.md",
                "---\ntenon: 1\ndepth: " + depth + "\n---\n" + Sandbox.task("T1", "risk: " + risk));
    Project project = Project.find(repo.environment(), repo.root());

    ReviewerSelection reviewerSelection =
        ReviewerSelection.forBuild(
            TargetFeature.find(project, new PlanResolver(project), "plan.md"), List.of(file), null);

    assertThat(String.join(" ", SpecialistReviewer.names(reviewerSelection.specialists())))
        .isEqualTo(expected);
  }
}
