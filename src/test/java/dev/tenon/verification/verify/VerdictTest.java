package dev.tenon.verification.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.feature.TargetFeature;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerdictTest {
  private static final String FOLDER = GreeterFeature.FOLDER;
  private static final String PASSES = "command: test -f greet.sh";
  private static final String FAILS = "command: test -f absent";
  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = GreeterFeature.in(dir);
  }

  private CommandOutcome verify(String... more) {
    return repo.tenon(
        Stream.concat(Stream.of("verify", "--yes", "--json"), Stream.of(more))
            .toArray(String[]::new));
  }

  @Test
  void withNoModelChecksAloneGiveTheVerdictAndTheReportSaysSo() {
    CommandOutcome ready = verify().exits(0);
    assertThat(ready.json().string("verdict")).isEqualTo("ready");
    assertThat(StubAgent.statuses(ready, "requirements"))
        .containsExactly("R1 unjudged", "R2 unjudged");
    assertThat(repo.read(FOLDER + "verify.md"))
        .startsWith("---\ntenon: 1\nverdict: ready\n")
        .contains("is based on checks and gates alone", "Nobody looked for the requirements");
    String head = repo.sh("git rev-parse HEAD");
    verify().exits(0);
    assertThat(repo.sh("git rev-parse HEAD")).isEqualTo(head);
    repo.assertTidy();
  }

  @Test
  void aTickIsNoEvidence() {
    repo.commit("greet.sh", "echo bye\n").config("gates: [test -f LICENSE, test -f README]\n");
    CommandOutcome outcome = verify().exits(1);
    assertThat(outcome.json().string("verdict")).isEqualTo("not-ready");
    assertThat(outcome.ids("reasons"))
        .containsExactly(
            "T1's check `sh greet.sh | grep -q hello` fails (exit 1)",
            "the gate `test -f LICENSE` fails (exit 1)");
  }

  @Test
  void theApprovalNamesBrowserScenariosToo() {
    GreeterFeature.store(repo, "command: 'true'");
    String file = GreeterFeature.FOLDER + "scenarios.yaml";
    repo.commit(
        file, repo.read(file) + "  S2: { title: Look, browser: [open /] }\nserver: sh serve.sh\n");
    repo.tenon("verify", "--json").exits(3).says("S2 Look (in a browser)");
  }

  @Test
  void finishNamesTheFlowThatIsWaiting() {
    GreeterFeature.store(repo, "command: 'true'");
    String flow = repo.tenon("verify", "--json").exits(3).json().string("flow");
    repo.tenon("finish", "--yes").exits(1).says("waiting for approve", "tenon resume " + flow);
    repo.tenon("resume", flow, "--drop").exits(0);
    repo.tenon("finish", "--dry-run").exits(1).says("run `tenon verify");
    String build = repo.tenon("build", "--host", "--json").exits(3).json().string("flow");
    repo.tenon("finish", "--dry-run").exits(1).says("tenon resume " + build);
  }

  @Test
  void nothingRunsUnapproved() {
    GreeterFeature.store(repo, "command: 'touch \"$SIDE/ran\"'");
    CommandOutcome asked =
        repo.tenon("verify", "--json").exits(3).says("grep -q hello", "S1: touch");
    repo.reply(asked, "approve", "no").stops("not-approved");
    assertThat(repo.side("ran")).doesNotExist();
    repo.reply(repo.tenon("verify", "--json"), "approve", "yes").exits(0);
    assertThat(repo.side("ran")).exists();
  }

  @Test
  void uncommittedChangesCountAndStayAsTheyAre() {
    repo.write("greet.sh", "echo bye\n").sh("git add greet.sh; echo more >> README");
    String before = repo.sh("git status --porcelain -uno; git rev-parse HEAD");
    verify().exits(1).says("includes uncommitted changes");
    assertThat(repo.sh("git status --porcelain -uno; git rev-parse HEAD")).isEqualTo(before);
    verify("--committed")
        .exits(0)
        .says("left out, because they are not committed: README, greet.sh");
    assertThat(repo.sh("git show --name-only --format=").strip()).isEqualTo(FOLDER + "verify.md");
    assertThat(repo.sh("git status --porcelain")).contains("M  greet.sh", " M README");
  }

  @Test
  void aVerdictOnUncommittedWorkDoesNotHoldForTheCommit() {
    repo.commit("greet.sh", "echo bye\n").write("greet.sh", GreeterFeature.CODE);
    verify().exits(0);
    repo.sh("git checkout -q greet.sh");
    repo.tenon("finish", "--yes", "--merge").exits(1);
  }

  @Test
  void nothingToTryOrAnOpenTaskIsNotReady() {
    repo.commit(FOLDER + "plan.md", "- [x] T1 Greet\n");
    verify().exits(1).says("nothing was tried");
    repo.commit(FOLDER + "plan.md", Sandbox.task("T1") + "- [ ] T2 Wave\n").commit("T1.txt", "");
    assertThat(verify().exits(1).ids("reasons")).containsExactly("T2 is not done");
  }

  @Test
  void nineOfTenScenariosAreEnoughUnlessTheTenthIsCritical() {
    String[] ten = Collections.nCopies(10, PASSES).toArray(String[]::new);
    ten[9] = FAILS;
    GreeterFeature.store(repo, ten);
    verify().exits(0);
    GreeterFeature.store(repo, Arrays.copyOfRange(ten, 1, 10));
    verify().exits(1).says("8 of 9 scenarios passed");
    ten[9] = "critical: true, " + FAILS;
    GreeterFeature.store(repo, ten);
    assertThat(verify().exits(1).ids("reasons"))
        .containsExactly("S10 is critical and fails: Case 10");
    ten[9] = "critical: true, manual: Look";
    GreeterFeature.store(repo, ten);
    verify().exits(1).says("S10 is critical, and nobody has tried it");
  }

  @Test
  void aBrokenToolMakesAScenarioManualAndNeverPassed() {
    repo.config("verify: { server: sleep 600, browser: /nowhere/chromium }\n");
    GreeterFeature.store(
        repo,
        "command: no-such-program",
        "command: 'false || true'",
        "command: 'echo no tests ran; test 1'",
        "browser: [open /, expect element h1]",
        "command: ./absent.sh");
    CommandOutcome outcome = verify().exits(1);
    assertThat(StubAgent.statuses(outcome, "scenarios"))
        .containsExactly("S1 open", "S2 open", "S3 open", "S4 open", "S5 failed");
    assertThat(outcome.json().objects("scenarios").get(3).string("method")).isEqualTo("manual");
  }

  @Test
  void aModelsClaimsCountOnlyWhereTheCodeShowsThem() {
    StubAgent model =
        GreeterFeature.content(repo)
            .says(
                "verify-completeness",
                StubAgent.audit(
                    StubAgent.found("R1", "greet.sh:9", "hello $name"),
                    StubAgent.found("R2", FOLDER + "spec.md:6", "R2 It greets")));
    CommandOutcome outcome = model.tenon("verify", "--yes", "--no-fix").exits(1);
    assertThat(StubAgent.statuses(outcome, "requirements"))
        .containsExactly("R1 found", "R2 missing");
    assertThat(outcome.json().objects("requirements").get(0).strings("evidence"))
        .containsExactly("greet.sh:2");
    assertThat(repo.sign("asked-verify-completeness")).contains("R2 cites no line");
    assertThat(repo.read(FOLDER + "verify.md")).contains("missing: [R2]");
    verify().exits(1).says("R2 is missing", "from the last time that a model judged them");
    repo.commit("README", "typo");
    GreeterFeature.store(repo, "covers: R1, " + PASSES);
    verify().exits(1).says("R2 is missing");
    GreeterFeature.store(repo, "covers: R2, " + PASSES);
    verify().exits(1).says("R2 is missing");
    repo.commit("README", "mended");
    verify().exits(0);
  }

  @Test
  void aPartlyMetRequirementIsReportedAndPlannedFilesAreCompared() {
    repo.commit("extra.sh", "")
        .commit(
            FOLDER + "plan.md",
            repo.read(FOLDER + "plan.md")
                .replace("files: `greet.sh`", "files: `greet.sh`, `docs/`"));
    CommandOutcome outcome =
        GreeterFeature.content(repo)
            .says(
                "verify-completeness",
                GreeterFeature.BOTH_FOUND.replaceFirst("'FOUND'", "'PARTIAL', 'lacks': 'Capitals'"))
            .tenon("verify", "--yes", "--no-fix")
            .exits(0);
    assertThat(StubAgent.statuses(outcome, "requirements"))
        .containsExactly("R1 partial", "R2 found");
    assertThat(outcome.ids("missingFiles")).containsExactly("docs/");
    assertThat(outcome.ids("unplannedFiles")).containsExactly("extra.sh");
  }

  @Test
  void scenariosThatAreTooFewOrProveNothingGoBack() {
    GreeterFeature.content(repo)
        .proposes(
            "verify-scenarios",
            StubAgent.scenario("Idle", "HAPPY", "R9").put("command", "sh greet.sh; true"),
            StubAgent.scenario("Look", "EDGE", "").put("manual", List.of("Look")),
            StubAgent.scenario("Open", "EDGE", "")
                .put(
                    "browser",
                    List.of(new Json().put("action", "OPEN").put("target", "/").put("text", ""))))
        .tenon("verify", "--yes")
        .exits(1)
        .says(
            "cannot fail",
            "R9 is not a requirement",
            "give the `data`",
            "expect something",
            "at least 3 of the kind EDGE",
            "at least 2 of the kind INTEGRATION",
            "no scenario covers R1, R2");
    assertThat(repo.has(FOLDER + "scenarios.yaml")).isFalse();
  }

  @Test
  void oneRoundAddsThreeAtMostAndAllAreReplayedWithNoModel() {
    Json gap =
        StubAgent.scenario("Two: 'lines' # here", "EDGE", "R1")
            .put("command", "x='a\"b'\ntest \"$(sh greet.sh \"$x\")\" = \"hello $x\"");
    StubAgent model = GreeterFeature.content(repo).proposes("verify-gaps", gap, gap, gap, gap);
    model.tenon("verify", "--yes").exits(1).says("give 3 scenarios at most");
    repo.write(
        FOLDER + "scenarios.yaml", "# mine\n" + repo.read(FOLDER + "scenarios.yaml") + "url: ''\n");
    model.calls();
    assertThat(
            StubAgent.statuses(
                model.proposes("verify-gaps", gap).tenon("verify", "--yes").exits(0), "scenarios"))
        .hasSize(7)
        .contains("S7 passed");
    assertThat(model.calls()).containsExactly("verify-gaps");
    assertThat(repo.read(FOLDER + "scenarios.yaml")).startsWith("# mine\n").endsWith("url: ''\n");
    repo.commit("greet.sh", "echo hello world\n");
    assertThat(StubAgent.statuses(verify().exits(1), "scenarios"))
        .containsExactly(
            "S1 failed",
            "S2 passed",
            "S3 failed",
            "S4 failed",
            "S5 failed",
            "S6 failed",
            "S7 failed");
  }

  @Test
  void aWaitingVerificationStartsAfreshWhenTheCodeChanges() {
    GreeterFeature.store(repo, PASSES, "manual: Look at it");
    verify("--auto").exits(1);
    CommandOutcome waiting = repo.tenon("verify", "--json").exits(3);
    repo.commit("greet.sh", "echo bye\n");
    repo.reply(waiting, "verify-manual", "2:PASS").exits(1).says("T1's check");
  }

  @Test
  void junitXmlIsWellFormedWhateverACheckPrints() throws Exception {
    GreeterFeature.store(
        repo, PASSES, "command: 'printf \"<a>&\\033[0m\\001]]>\"; exit 3'", "manual: Look");
    verify("--junit", "out/verify.xml").exits(1);
    var xml =
        javax.xml.parsers.DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(repo.root().resolve("out/verify.xml").toFile());
    assertThat(
            Stream.of("tests", "failures", "skipped").map(xml.getDocumentElement()::getAttribute))
        .containsExactly("7", "2", "3");
    assertThat(xml.getElementsByTagName("failure").item(0).getTextContent())
        .contains("<a>&", "]]>");
  }

  @Test
  void aFaultyScenarioFileIsRefusedWithItsPlace() {
    GreeterFeature.store(repo, PASSES, "browser: [open /, jump]");
    verify().refuses("bad-step").says("scenarios.yaml:4", "jump");
    GreeterFeature.store(repo, PASSES + ", critcal: true");
    verify().refuses("unknown-key").says("scenarios.yaml:3", "critical");
    GreeterFeature.store(repo, PASSES + ", manual: Look");
    verify().refuses("bad-value").says("exactly one of");
  }

  @Test
  void aBacklogEntryServesAndOnlyTheNotesAreCommitted(@TempDir Path dir) {
    Sandbox other =
        Sandbox.init(dir)
            .commit(
                ".tenon/backlog.md",
                "- [ ] greet Greeting\n  - priority: P1\n\n  It greets by name, or the world.\n")
            .commit(".tenon/project.md", "# Mine\n");
    other.sh("git switch -qc greet");
    other.commit("greet.sh", GreeterFeature.CODE).write("stray", "");
    String claims =
        StubAgent.audit(
            StubAgent.found("greet", "greet.sh:2", "hello")
                .replace("{'id'", "{'text': 'By name', 'id'"),
            StubAgent.found("greet", "greet.sh:1", "world")
                .replace("{'id'", "{'text': 'The world', 'id'"));
    StubAgent model = GreeterFeature.content(other).says("verify-completeness", claims);
    FileOperations.write(
        other.side("answer-verify-scenarios"),
        other.sign("answer-verify-scenarios").replaceAll("R\\d", "greet"));
    CommandOutcome outcome = model.tenon("verify", "--yes").exits(0);
    assertThat(outcome.json().string("basis")).isEqualTo("backlog");
    assertThat(StubAgent.statuses(outcome, "requirements"))
        .containsExactly("greet.1 found", "greet.2 found");
    assertThat(other.sh("git show --name-only --format=").lines())
        .containsExactly(
            ".tenon/backlog.md",
            FOLDER + "scenarios.yaml",
            FOLDER + "verify.md",
            ".tenon/project.md");
    assertThat(other.read(".tenon/backlog.md")).startsWith("- [x] greet");
    other
        .commit("greet.sh", "exit 1\n")
        .write(".tenon/project.md", "MY EDIT\n" + other.read(".tenon/project.md"));
    other.tenon("verify", "--yes").exits(1).says("project.md is updated, but not committed");
    assertThat(other.sh("git show HEAD:.tenon/backlog.md"))
        .contains("- [ ] greet", "status: doing");
    assertThat(other.sh("git show HEAD:.tenon/project.md")).doesNotContain("MY EDIT");
    assertThat(other.read(".tenon/project.md"))
        .contains("MY EDIT", "- greet: not ready")
        .doesNotContain("- greet: ready");
  }

  @Test
  void anEntryOfAKanbanPageIsFoundByItsBranchAndTickedThere(@TempDir Path dir) {
    String page =
        "<html><script id=\"backlog-data\">{\"features\": [{\"name\": \"greet\", \"status\": \"TODO\", \"description\": \"It greets.\"}]}</script>\n";
    Sandbox other =
        Sandbox.init(dir).commit(".project/backlog.html", page).config("gates: [sh greet.sh]");
    other.sh("git switch -qc feat/greet");
    other.commit("greet.sh", GreeterFeature.CODE);
    assertThat(other.tenon("verify", "--yes", "--json").exits(0).json().string("basis"))
        .isEqualTo("backlog");
    assertThat(other.read(".project/backlog.html")).isEqualTo(page.replace("TODO", "DONE"));
    other.commit("greet.sh", "exit 1\n").tenon("verify", "greet", "--yes").exits(1);
    assertThat(other.read(".project/backlog.html")).isEqualTo(page.replace("TODO", "DOING"));
    other.assertTidy();
  }

  @Test
  void anOpenCriticalFindingIsNotReadyUntilItIsDismissed() {
    new StubAgent(repo)
        .says(
            "review-combined",
            "{'findings': [{'severity': 'CRITICAL', 'file': 'greet.sh', 'line': 2, 'quote': 'echo', 'title': 'Echo eats backslashes', 'detail': 'Use printf.'}]}")
        .tenon("review", "--yes")
        .exits(1);
    verify().exits(1).says("F1 is critical");
    repo.write(FOLDER + "review.md", repo.read(FOLDER + "review.md").replace("- [ ] ", "- [x] "));
    verify().exits(0);
  }

  @Test
  void aReplayWorksInAShallowCloneOnNoBranch() {
    GreeterFeature.store(repo, PASSES);
    repo.sh("git clone -q --depth 1 \"file://$PWD\" ../ci && git -C ../ci checkout -q --detach");
    assertThat(StubAgent.statuses(verify("-C", "../ci", "--no-commit").exits(0), "scenarios"))
        .containsExactly("S1 passed");
  }

  @Test
  void aBranchFromDevIsNotChargedWithWhatDevHolds() {
    repo.sh("git branch main HEAD~ && git branch -f dev && git switch -qc topic");
    repo.commit("wave.sh", "echo wave");
    GreeterFeature.content(repo).tenon("verify", "--yes", "--no-commit");
    assertThat(repo.sign("asked-verify-scenarios"))
        .contains("wave.sh")
        .doesNotContain("hello $name");
  }

  @Test
  void finishTakesNoRequirementThatWasNotVerified() {
    verify().exits(0);
    repo.write(FOLDER + "spec.md", repo.read(FOLDER + "spec.md") + "- R3 It waves\n");
    repo.tenon("finish", "--yes", "--keep").exits(1).says("its requirements have changed");
    verify().exits(0).says("No task covers R3");
  }

  @Test
  void finishPlaysTheScenariosOnAMergedTree() {
    GreeterFeature.store(repo, "command: grep -q hello README");
    verify().exits(0);
    repo.sh("git switch -q dev && echo bye > README && git commit -qam bye && git switch -q -");
    repo.tenon("finish", "--yes", "--merge")
        .exits(1)
        .says("the scenario S1 Case 1 does not pass", "Nothing was merged");
  }

  @Test
  void junitXmlIsNotWrittenThroughALink() {
    repo.sh("ln -s \"$SIDE\" out");
    verify("--junit", "out/verify.xml").refuses("outside-project");
    assertThat(repo.side("verify.xml")).doesNotExist();
  }

  @Test
  void aScenarioMaySpellItsRequirementAnotherWay() {
    GreeterFeature.store(repo, FAILS + ", covers: [R-01]", FAILS + ", covers: [R-02]");
    GreeterFeature.content(repo)
        .says(
            "verify-completeness",
            StubAgent.audit(
                StubAgent.found("R1", "greet.sh:2", "hello $name"), StubAgent.missing("R2")))
        .tenon("verify", "--yes", "--no-fix", "--feedback")
        .exits(1);
    assertThat(repo.read(FOLDER + "feedback.md"))
        .doesNotContain("R1 It greets", "### S2")
        .contains("S2 fails");
    assertThat(repo.read(FOLDER + "verify.md")).contains("S1 failed");
  }

  @Test
  void aKnownIssueMayHaveAnAreaInItsId() {
    Project project = Project.find(repo.environment(), repo.root());
    var known =
        new AcceptedFailureLog(TargetFeature.find(project, new PlanResolver(project), "greet"));
    known.add(
        new VerificationFailure(
            VerificationFailure.Kind.COMMAND, "cart/total", "It fails", "", "", List.of(), null),
        "later");
    assertThat(known.all()).containsOnlyKeys("cart/total");
  }

  @Test
  void anOpenImportantFindingDecidesNothingAndStaysInSight() {
    new StubAgent(repo)
        .says(
            "review-combined",
            "{'findings': [{'severity': 'IMPORTANT', 'file': 'greet.sh', 'line': 2, 'quote': 'echo', 'title': 'Echo eats backslashes', 'detail': 'Use printf.'}]}")
        .tenon("review", "--yes");
    repo.tenon().says("open review findings: F1", "Next: tenon review greet --fix");
    verify().exits(0).says("F1 is important and open", "Echo eats backslashes");
    repo.tenon().says("and verified; open review findings: F1", "Next: tenon finish greet");
  }
}
