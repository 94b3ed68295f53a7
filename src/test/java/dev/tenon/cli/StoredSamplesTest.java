package dev.tenon.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.tenon.delivery.feedback.BoardComment;
import dev.tenon.delivery.feedback.BoardCommentStore;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.specs.MergedRequirementsRecord;
import dev.tenon.project.Project;
import dev.tenon.project.config.Gate;
import dev.tenon.project.config.ProposedGates;
import dev.tenon.project.plans.DirectChange;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.run.checkrunner.FlakyTestHistory;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Release;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import dev.tenon.verification.scenario.ScenarioFile;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The kinds of data that are stored since release 0.2 open, whole, in this version. */
@SlowTest
@ParameterizedClass(allowZeroInvocations = true)
@MethodSource("dev.tenon.testing.Release#withSamples")
class StoredSamplesTest {
  @Parameter Release release;
  @TempDir Path dir;

  private Sandbox open(String sample) {
    return release.sample(sample).project(dir);
  }

  @Test
  void documentsAreReadAndNothingChanges() {
    Sandbox repo = open("documents");
    String before = repo.fingerprint();
    repo.tenon("check").exits(0).says("concept.md has changed since this backlog was written");
    assertThat(
            repo.read(".tenon/features/booking/finish.md")
                .lines()
                .flatMap(line -> MergedRequirementsRecord.row(line).stream()))
        .map(MergedRequirementsRecord.Row::entry)
        .containsExactly("booking.R1", "booking.R2");
    var photos = new TargetFeature(new PlanResolver(SampleProjects.project(repo)).of("photos"));
    assertThat(ScenarioFile.read(photos).all().get(0).steps())
        .hasSize(7)
        .contains("as Ann", "hover over #tool", "drag #tool to #shelf");
    assertThat(repo.fingerprint()).isEqualTo(before);
  }

  @Test
  void laterStepsBuildOnTheDocuments() {
    Sandbox repo = open("documents");
    // No agent is named, so this would fail if the record of the cited code were not understood.
    repo.tenon("spec", "--from-code").exits(0).says("up to date");
    repo.tenon("finish", "booking", "--yes").exits(0).says("booking is finished on dev");
    repo.tenon("backlog").exits(3).says("-  finds tools by name", "+  finds tools by colour");
    assertThat(prompt(repo.tenon("change", "Charge more", "--host", "--json")))
        .contains(
            "**code-fees.R1** A day costs 2.",
            "**booking.R1**",
            "scenario booking/S1 It works",
            "Bookings now need the owner's approval");
    assertThat(
            prompt(repo.tenon("do", "Add a note", "--plan=booking", "--host", "--yes", "--json")))
        .contains("Let members book tools", "Only first names are shown.", "Which devices? Phones");
    repo.write("src/fees.py", "def fee(days):\n    return 5\n");
    assertThat(prompt(repo.tenon("spec", "--from-code", "--host", "--json")))
        .contains("code-fees.R1", "(GONE)", "-    return days * 2");
  }

  @Test
  void settingsApprovalsTheWaiverAndTheAcceptedTestStillHold() {
    Sandbox repo = open("reviewed");
    repo.tenon("config", "get", "jobs").exits(0).says("3\n");
    repo.tenon("config", "get")
        .exits(0)
        .says("docs/**", "500MB", "PUBLIC_KEY", "~/private", "catalog-server");
    assertThat(SampleProjects.project(repo).config().gateDefinitions())
        .extracting(Gate::command, Gate::paths, Gate::atEnd)
        .containsExactly(
            tuple("sh test.sh", List.of(), false),
            tuple("test -f docs/index.md", List.of("docs/**"), false),
            tuple("test -f lib.txt", List.of(), true));
    repo.tenon("log", "T1").exits(0).says("it changed what the project expects");
    repo.tenon("lessons", "list").exits(0).says("The total has no currency");
    // Without the stored approvals this would stop to ask, since it has no --yes.
    CommandOutcome verified =
        repo.tenon("verify", "--json")
            .exits(0)
            .says("Better is the new good.", "you have waived that", "The total has no currency");
    assertThat(verified.json().objects("changedTests"))
        .extracting(test -> test.string("status"))
        .containsExactly("accepted");
    assertThat(repo.write("lib.txt", "bad\n").piping("{}", "hook", "run").json().string("reason"))
        .contains("FAIL t/lib.sh");
    repo.tenon("hook", "remove").exits(0).says(".claude/settings.json");
  }

  @Test
  void feedbackKeepsItsOutcomes() {
    Sandbox repo = open("reviewed");
    assertThat(repo.tenon("feedback", "--local", "--json").exits(0).json().objects("items"))
        .isEmpty();
    assertThat(new BoardCommentStore(SampleProjects.project(repo), "loans").list())
        .extracting(
            BoardComment::text,
            BoardComment::state,
            comment -> comment.outcome().task() + comment.outcome().answer())
        .containsExactly(
            tuple("Add the tax.", BoardComment.State.HANDLED, "T2"),
            tuple("Why a file?", BoardComment.State.HANDLED, "It is simplest."),
            tuple("Use tabs.", BoardComment.State.DECLINED, ""),
            tuple("Not sent yet.", BoardComment.State.DRAFT, ""));
    assertThat(prompt(repo.tenon("feedback", "--local", "--all", "--json")))
        .contains("T1.txt:2", "Use tabs.")
        .doesNotContain("Add the tax.");
  }

  @Test
  void failedWorkGoesOnAndTheWeakenedCheckIsStillInForce() {
    Sandbox repo = open("failed");
    Project project = SampleProjects.project(repo);
    assertThat(ProposedGates.load(project.planRecordsFolder("plan.md")).gates())
        .singleElement()
        .asString()
        .startsWith("./mvnw");
    assertThat(new FlakyTestHistory(project, "plan.md").seenInPlan())
        .map(FlakyTestHistory.Flake::command)
        .containsExactly("sh flaky.sh");
    repo.run("touch easy").exits(1).says("check `test -f T1.txt` failed");
    // `do` would look for a name that depends on the project's path, so the change is run by name.
    String change = DirectChange.all(project).get(0).name();
    repo.run("cat > $SIDE/brief; echo hi > greeting", change).exits(0);
    assertThat(repo.sign("brief"))
        .contains("Greet warmly", "gate `! grep -q wrong greeting` failed");
    assertThat(repo.read("tone")).isEqualTo("warm\n");
  }

  @Test
  void aHostFinishesTheBuildThatWaits() {
    Sandbox repo = open("hosted");
    CommandOutcome build = repo.tenon("resume", "--json");
    assertThat(build.requests())
        .extracting(request -> request.string("key"))
        .containsExactly("T2-1");
    SampleProjects.work(build, "T2.txt", "two\n");
    build = repo.reply(build, "T2-1", "I made T2.");
    Json verdict =
        repo.reply(build, "review-combined", "{\"findings\": [], \"freshContext\": true}")
            .exits(0)
            .json()
            .object("verify");
    assertThat(verdict.string("verdict")).isEqualTo("ready");
    assertThat(verdict.objects("scenarios")).hasSize(6);
    assertThat(verdict.strings("selfReviewed")).containsExactly("scenarios");
    assertThat(repo.landed()).containsExactly("T1", "T2");
    assertThat(repo.read("half.txt")).isEqualTo("half\n");
  }

  private static String prompt(CommandOutcome waiting) {
    return waiting.requests().get(0).string("prompt");
  }
}
