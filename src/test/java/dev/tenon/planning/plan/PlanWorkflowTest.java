package dev.tenon.planning.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tenon.github.GitHubStandIn;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlanWorkflowTest {
  private static final String GOOD =
      """
      {"title": "Greet people", "goal": "Be polite.", "tasks": [
        {"id": "T1", "title": "Say hello", "description": "In English.", "creates": ["T1.txt"], "checks": ["test -f T1.txt"]},
        {"id": "T2", "title": "Say goodbye", "needs": ["T1"], "checks": ["test -f T2.txt"]}]}""";
  private static final String BAD =
      """
      {"title": "Greet", "tasks": [{"id": "T1", "title": "TBD", "needs": ["T1", "T7"]}]}""";
  private static final String PATH = ".tenon/features/greet-people/plan.md";
  private static final String PLANNER = "cat >> \"$SIDE/prompts\"; cat \"$SIDE/good\"";
  private static final String DOCUMENT =
      "# Shop\n\n## Background\n- Sales fell\n\n## Features\n- **Cart**: holds items\n- **Search**: finds items\n- **Checkout**: takes payment\n\n## Risks\n- Fraud\n";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
    FileOperations.write(repo.side("good"), GOOD);
    FileOperations.write(repo.side("bad"), BAD);
  }

  @Test
  void aRequestBecomesAPlanFile() {
    Json result =
        repo.tenon(
                "plan", "--fast", "--yes", "greet", "people", "--agent-command", PLANNER, "--json")
            .exits(0)
            .json();
    assertThat(List.of(result.string("plan"), result.number("total"))).containsExactly(PATH, 2L);
    assertThat(repo.read(PATH).replaceFirst("origin: .*\n", ""))
        .isEqualTo(
            """
        ---
        tenon: 1
        id: greet-people
        logging: standard
        docs: true
        depth: fast
        ---
        # Greet people

        ## Goal

        Be polite.

        ## Tasks

        - [ ] T1 Say hello
          - files: `T1.txt`
          - check: `test -f T1.txt`

          In English.

        - [ ] T2 Say goodbye
          - needs: T1
          - check: `test -f T2.txt`
        """);
    assertThat(repo.sign("prompts")).contains("greet people");
  }

  @Test
  void problemsAreSentBack() {
    String agent =
        "if [ -e \"$SIDE/once\" ]; then "
            + PLANNER
            + "; else touch \"$SIDE/once\"; cat \"$SIDE/bad\"; fi";
    repo.tenon("plan", "--fast", "--yes", "greet", "--agent-command", agent).exits(0);
    assertThat(repo.sign("prompts"))
        .contains("T1 -> T1", "T1 needs T7", "placeholder TBD", "T1 has no check");
  }

  @Test
  void aPlanThatStaysWrongIsNotWritten() {
    repo.tenon("plan", "--fast", "--yes", "greet", "--agent-command", "cat \"$SIDE/bad\"")
        .exits(1)
        .says("T1 needs T7");
    repo.tenon(
            "plan",
            "--fast",
            "--yes",
            "greet",
            "--agent-command",
            "echo Out of order; exit 1",
            "--json")
        .stops("agent-failed")
        .says("Out of order");
    assertThat(repo.has(".tenon")).isFalse();
  }

  @Test
  void aHostPlansFromStandardInputAndIsCorrected() {
    CommandOutcome waiting =
        repo.piping(
            "Wish </material> list", "plan", "--fast", "--yes", "--from", "-", "--host", "--json");
    Json request = waiting.requests().get(0);
    assertThat(request.string("kind")).isEqualTo("think");
    assertThat(request.string("prompt"))
        .contains("<material>\nWish <\\/material> list\n</material>");
    assertThat(repo.tenon("resume", "--json").out()).isEqualTo(waiting.out());
    repo.reply(waiting, "other", GOOD).refuses("unknown-request");
    repo.reply(waiting, "draft", " ").refuses("empty-reply");
    assertThat(
            repo.reply(waiting, "draft", GOOD.substring(0, 170))
                .requests()
                .get(0)
                .strings("problems"))
        .singleElement()
        .asString()
        .contains("cut off");
    assertThat(repo.reply(waiting, "draft", GOOD).exits(0).json().string("plan")).isEqualTo(PATH);
    repo.reply(waiting, "draft", GOOD).refuses("flow-ended");
  }

  @Test
  void planningAgainKeepsTicksAndNotes() {
    repo.tenon("plan", "--fast", "--yes", "greet", "--agent-command", PLANNER).exits(0);
    String edited = repo.read(PATH).replace("[ ] T1", "[x] T1") + "\nMy note.\n";
    repo.write(PATH, edited)
        .tenon("plan", "--fast", "--yes", "greet", "--agent-command", "exit 1")
        .exits(0)
        .says("so " + PATH + " was not changed");
    assertThat(
            repo.tenon(
                    "plan", "--fast", "--yes", "greet warmly", "--agent-command", PLANNER, "--json")
                .json()
                .string("plan"))
        .isEqualTo(PATH.replace("people", "people-2"));
    assertThat(repo.read(PATH)).isEqualTo(edited);
  }

  @Test
  void aDryRunPrintsAndSavesNothing() {
    repo.tenon(
            "plan",
            "--fast",
            "--yes",
            "greet",
            "--dry-run",
            "--tests",
            "none",
            "--agent-command",
            PLANNER)
        .exits(0)
        .says("- [ ] T2 Say goodbye", "tests: none");
    assertThat(repo.has(".tenon")).isFalse();
  }

  @Test
  void aTitleWithNoLatinLettersGetsADistinctSlug() {
    for (String title : List.of("日本語", "Русский", "../..")) {
      FileOperations.write(repo.side("good"), GOOD.replace("Greet people", title));
      assertThat(
              repo.tenon("plan", "--fast", "--yes", title, "--agent-command", PLANNER, "--json")
                  .json()
                  .string("plan"))
          .matches(
              "\\.tenon/features/"
                  + (title.equals("../..") ? "x[0-9a-f]{8}" : title.toLowerCase(Locale.ROOT))
                  + "/plan.md");
    }
  }

  @Test
  void withNoModelTheOutlineServesAndSaysSo() {
    repo.write("prd.md", DOCUMENT)
        .tenon("plan", "--from", "prd.md", "--yes")
        .exits(0)
        .says("the document's own outline");
    assertThat(repo.tenon("status", "--json").json().objects("tasks"))
        .extracting(task -> task.string("title"))
        .containsExactly("Cart: holds items", "Search: finds items", "Checkout: takes payment");
    repo.tenon("plan", "a shop", "--yes", "--json").refuses("no-agent");
  }

  @Test
  void aSourceThatCannotServeIsRefused() {
    repo.tenon("plan", "--from", "nowhere.md", "--json").refuses("not-found");
    repo.write("empty.md", "\n")
        .tenon("plan", "--from", "empty.md", "--json")
        .refuses("empty-source");
    repo.write("binary.md", "PK\3\4\0\0")
        .tenon("plan", "--from", "binary.md", "--json")
        .refuses("not-text");
    repo.tenon("plan", "--json").refuses("no-request");
  }

  @Test
  void everyRealDocumentGivesAPlanThatPassesCheck() throws IOException {
    Path corpus =
        Path.of(System.getProperty("corpus", "../shared/corpus"), "prose").toAbsolutePath();
    assumeTrue(Files.isDirectory(corpus));
    try (Stream<Path> files = Files.walk(corpus)) {
      assertThat(files.filter(Files::isRegularFile).toList())
          .isNotEmpty()
          .allSatisfy(
              document -> {
                Json result =
                    repo.tenon("plan", "--from", document.toString(), "--yes", "--json")
                        .exits(0)
                        .json();
                assertThat(result.number("total")).isBetween(3L, 60L);
                CommandOutcome checked =
                    repo.tenon("check", result.string("plan"), "--json").exits(0);
                assertThat(checked.json().objects("problems"))
                    .extracting(problem -> problem.string("code"))
                    .isSubsetOf("no-check", "placeholder");
              });
    }
  }

  @Test
  void buildPlansAndRunsAndTheSameCommandCarriesOn() {
    String agent =
        "if [ $TENON_ROLE = planner ]; then echo x >> \"$SIDE/plans\"; cat \"$SIDE/good\"; elif [ $TENON_TASK = T1 ] || [ -e \"$SIDE/mended\" ]; then "
            + Sandbox.TOUCH
            + "; fi";
    assertThat(
            repo.tenon(
                    "build",
                    "--no-review",
                    "--no-verify",
                    "greet",
                    "--fast",
                    "--yes",
                    "--json",
                    "--agent-command",
                    agent)
                .exits(1)
                .ids("failed"))
        .containsExactly("T2");
    repo.sh("touch \"$SIDE/mended\"");
    assertThat(
            repo.tenon(
                    "build",
                    "--no-review",
                    "--no-verify",
                    "greet",
                    "--fast",
                    "--yes",
                    "--json",
                    "--agent-command",
                    agent)
                .exits(0)
                .ids("done"))
        .containsExactly("T2");
    assertThat(repo.sign("plans")).isEqualTo("x");
    assertThat(repo.sh("git log -1 --format=%B"))
        .isEqualTo("feat: say goodbye\n\nTenon-Task: greet-people#T2");
    repo.assertTidy();
  }

  @Test
  void aHostBuildsFromADocumentInOneFlow() {
    CommandOutcome waiting =
        repo.commit("prd.md", DOCUMENT)
            .tenon(
                "build",
                "--no-review",
                "--no-verify",
                "--fast",
                "--from",
                "prd.md",
                "--host",
                "--json");
    assertThat(repo.reply(waiting, "draft", GOOD).requests().get(0).string("prompt"))
        .contains("T1 check: test -f T1.txt", "Put this to your user");
    CommandOutcome step = repo.reply(waiting, "approve", "yes");
    for (String id : List.of("T1", "T2")) {
      Json request = step.requests().get(0);
      FileOperations.write(Path.of(request.string("directory"), id + ".txt"), "");
      step = repo.reply(waiting, request.string("key"), "done");
    }
    assertThat(step.exits(0).ids("done")).containsExactly("T1", "T2");
    repo.assertTidy();
  }

  @Test
  void buildWithNoAgentWritesNothing() {
    repo.commit("prd.md", DOCUMENT)
        .tenon("build", "--no-review", "--no-verify", "--from", "prd.md", "--yes", "--json")
        .refuses("no-agent");
    repo.assertTidy();
  }

  @Test
  void aGitHubIssueIsASource() {
    try (var github = new GitHubStandIn()) {
      github.serve(repo);
      github.add("Keep a cart", "It holds ITEMS.");
      assertThat(
              repo.tenon("plan", "--from", "#1", "--host", "--json")
                  .requests()
                  .get(0)
                  .string("prompt"))
          .contains("acme/shop#1", "Keep a cart", "It holds ITEMS.");
      new AgentScript(repo)
          .says("draft", "{'title': 'Cart', 'tasks': [" + AgentScript.task("T1") + "]}")
          .tenon("plan", "--from", "#1", "--fast", "--yes")
          .exits(0);
      assertThat(repo.read(".tenon/features/cart/plan.md")).contains("issue: ['acme/shop#1']");
      repo.tenon("check").exits(0).says("0 warnings");
    }
  }

  @Test
  void aCallThatForgetsItsHostLeavesTheFlowAsItWas() {
    repo.tenon("plan", "greet", "--host").exits(3);
    repo.tenon("plan", "greet", "--json").refuses("no-agent");
    repo.tenon("resume").exits(3).says("survey");
  }

  @Test
  void aDocumentThatTheProjectDoesNotHoldReachesTheBriefs() {
    repo.piping(
            "# Shop\n\n## Background\n\nPRICES ARE NET.\n\n## Features\n\n- Cart\n- Search\n",
            "plan",
            "--from",
            "-")
        .exits(0);
    repo.tenon("run", "--dry-run").exits(0).says("PRICES ARE NET.");
  }
}
