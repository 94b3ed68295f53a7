package dev.tenon.cli;

import dev.tenon.delivery.feedback.BoardComment;
import dev.tenon.delivery.feedback.BoardCommentStore;
import dev.tenon.feature.Scenario;
import dev.tenon.feature.TargetFeature;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Release;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.ShellProject;
import dev.tenon.verification.scenario.AppServerConfig;
import dev.tenon.verification.scenario.ScenarioFile;
import dev.tenon.verification.verify.HostedBuild;
import dev.tenon.verification.verify.StubAgent;
import java.nio.file.Path;
import java.util.List;

/**
 * Has this version write the projects that {@link ReleaseRecorder} saves. The agents are scripts.
 * The projects are separate so that the gates and waiting flows of one do not affect another.
 */
final class SampleProjects {
  private static final List<String> BROWSER_STEPS =
      List.of(
          "as Ann",
          "open /",
          "hover over #tool",
          "drag #tool to #shelf",
          "upload image \"saw.png\" to \"Photo\"",
          "upload \"notes.txt\" containing \"sharp\" to \"Notes\"",
          "expect \"saw.png\" in #shelf");

  private SampleProjects() {}

  /** What every release has stored: rules, an idea, a backlog, a failed run and a waiting plan. */
  static void shop(Sandbox repo) {
    repo.commit("README", "A shop.\n").tenon("init", "A small shop", "--yes").exits(0);
    repo.sh("git add AGENTS.md && git commit -qm 'docs: add a map for agents'");
    repo.tenon("config", "set", "attempts", "1").exits(0);
    repo.tenon("rules", "add", "Money is kept in whole cents").exits(0);
    repo.tenon(
            "rules",
            "add",
            "No floats in prices",
            "--area=prices",
            "--paths=src/**",
            "--forbid=float")
        .exits(0);
    repo.tenon(
            "lessons",
            "add",
            "Totals were a cent off",
            "--cause=rounding each line",
            "--remedy=round the sum")
        .exits(0);
    repo.tenon("idea", "new", "gift wrapping for orders", "--yes").exits(0);
    repo.write(
        ".tenon/concept.md",
        "# Shop\n\n## Features\n\n- **Cart**: holds items\n- **Search**: finds items\n");
    repo.tenon("backlog", "--yes").exits(0);
    repo.write("specs/001-mail/tasks.md", "## Phase 1\n\n- [ ] T001 [P] Send the receipt\n");
    repo.tenon("task", "edit", "T001", "--plan=mail", "--check=test -f receipt").exits(0);
    repo.write(
        ".tenon/features/cart/plan.md",
        """
        ---
        tenon: 1
        id: cart
        ---
        # Cart

        ## Requirements

        - R1 The cart holds items.

        ## Tasks

        - [ ] T1 Hold items
          - covers: R1
          - check: `test -f T1.txt`
        - [ ] T2 Show the total
          - needs: T1
          - check: `test -f T2.txt`
        """);
    repo.run(
            "case $TENON_TASK in T1) echo x > T1.txt;; *) echo x > half.txt;; esac; echo Made $TENON_TASK",
            "cart")
        .exits(1);
    repo.tenon("verify", "cart", "--yes").exits(1);
    CommandOutcome draft =
        repo.tenon("plan", "Send a thank-you mail", "--fast", "--host", "--json");
    repo.reply(draft, "draft", Release.THANK_YOU_PLAN).exits(3);
  }

  /** A spec from code, a finished feature, a change to it, and a backlog that is out of date. */
  static void documents(Sandbox repo) {
    repo.commit("src/fees.py", "def fee(days):\n    return days * 2\n")
        .commit(
            ".tenon/concept.md", "# Tools\n\n## Features\n\n- **Search**: finds tools by name\n");
    repo.tenon("backlog", "--yes").exits(0);
    var model = new StubAgent(repo);
    new AgentScript(repo)
        .says(
            "from-code",
            "{'requirements': [{'area': 'fees', 'text': 'A day costs 2.', 'evidence': [{'at': 'src/fees.py:2', 'quote': 'days * 2'}]}]}")
        .tenon("spec", "--from-code", "src", "--yes")
        .exits(0);
    commitAll(repo);

    String task = AgentScript.task("T1", "'covers': ['R1']");
    model
        .says(
            "survey",
            "{'complexity': 'SIMPLE', 'requirements': [{'id': 'R1', 'text': 'A booking is confirmed at once.'}], 'explorers': [], 'alternatives': false, 'questions': [{'topic': 'DETAIL', 'question': 'Which devices?', 'options': ['Tablets', 'Laptops'], 'reason': 'Usual', 'searched': 'README', 'requirements': ['R1']}], 'plan': {'title': 'Booking', 'tasks': ["
                + task
                + "]}}")
        .says(
            "draft",
            "{'title': 'Booking', 'tasks': ["
                + task
                + "], 'constraints': [{'text': 'Only first names are shown.', 'quote': 'show first names only', 'tasks': ['T1'], 'wholeProduct': true}]}")
        .fixes("T1", "echo confirmed > T1.txt");
    CommandOutcome build =
        model.tenon(
            "build",
            "Let members book tools",
            "--name=booking",
            "--branch",
            "--no-review",
            "--no-verify");
    while (build.exit() == 3) {
      String key = build.requests().get(0).string("key");
      build =
          repo.reply(build, key, key.equals("q1") ? "Phones, and show first names only" : "yes");
    }
    build.exits(0);
    addScenario(
        repo, "booking", Scenario.Method.COMMAND, List.of("grep -q confirmed T1.txt"), "R1", "R2");
    commitAll(repo);
    repo.tenon("verify", "booking", "--yes").exits(0);
    repo.tenon("finish", "booking", "--merge", "--area=booking", "--yes").exits(0);

    model
        .says(
            "change",
            "{'title': 'Owner approves', 'summary': 'The owner approves each booking.', 'edits': [], 'builtChanges': [{'replaces': 'booking.R1', 'text': 'A booking waits for the owner.', 'acceptance': ['Book, and see waiting']}]}")
        .tenon("change", "Bookings now need the owner's approval", "--yes")
        .exits(0);
    repo.write(
        ".tenon/features/photos/plan.md",
        "# Photos\n\n- [ ] T1 Add photos\n  - check: `test -f photos`\n");
    addScenario(repo, "photos", Scenario.Method.BROWSER, BROWSER_STEPS);
    repo.write(".tenon/concept.md", repo.read(".tenon/concept.md").replace("by name", "by colour"));
  }

  /** A feature with a waiver, a changed test, a review and feedback on the board. */
  static void reviewed(Sandbox repo) {
    repo.write(
            "test.sh",
            "echo 'TAP version 13'\nfor t in t/*.sh; do\n  sh $t && echo \"ok - $t\" || { echo \"not ok - $t\"; code=1; }\ndone\nexit ${code:-0}\n")
        .write("t/lib.sh", ShellProject.test("lib") + "\n")
        .write("t/old.sh", "false\n")
        .write("lib.txt", "good\n")
        .write(
            ".tenon/features/loans/plan.md",
            "---\ntenon: 1\nid: loans\n---\n# Loans\n\n" + Sandbox.task("T1"))
        .write(
            ".tenon/config.yaml",
            """
            tenon: 1
            gates:
              - sh test.sh
              - {run: test -f docs/index.md, paths: ['docs/**']}
              - {run: test -f lib.txt, when: end}
            checks: {weak: report, propose: false}
            worktree: {keep: 500MB}
            secrets: {exempt: [PUBLIC_KEY]}
            sandboxOptions: {hide: [~/private], network: false}
            mcpServers:
              catalog: {command: catalog-server, args: [--stdio], env: [CATALOG]}
            """)
        .write("docs/index.md", "# Loans\n");
    commitAll(repo);
    repo.tenon("config", "set", "--user", "jobs", "3").exits(0);
    repo.sh("git switch -qc feat/loans");
    repo.run(
            "printf 'loans\\ntotal\\n' > T1.txt; echo better > lib.txt; echo 'grep -q better lib.txt' > t/lib.sh",
            "--waive")
        .exits(0);
    String changed =
        repo.tenon("verify", "--yes", "--json")
            .exits(1)
            .json()
            .objects("changedTests")
            .get(0)
            .string("id");
    repo.tenon("verify", "--yes", "--accept", changed, "--reason=Better is the new good.").exits(0);
    var model = new StubAgent(repo);
    model
        .says(
            "review-combined",
            "{'findings': [{'severity': 'IMPORTANT', 'file': 'T1.txt', 'line': 2, 'quote': 'total', 'title': 'The total has no currency', 'detail': 'Members cannot tell what they owe.'}]}")
        .tenon("review", "--economy", "--yes")
        .exits(0);
    commitAll(repo);

    var board = new BoardCommentStore(project(repo), "loans");
    var line =
        new BoardComment.Position(
            repo.sh("git rev-parse HEAD"), "T1.txt", BoardComment.Side.NEW, 2, 2, "total");
    List.of("Add the tax.", "Why a file?", "Use tabs.").forEach(text -> board.add(line, text));
    board.sendDrafts();
    board.add(line, "Not sent yet.");
    CommandOutcome feedback = repo.tenon("feedback", "--local", "--host", "--json");
    feedback = answer(repo, feedback, "all except 3");
    feedback =
        answer(
            repo,
            feedback,
            "{'changes': [{'items': [1], 'title': 'Add the tax'}], 'answers': [{'item': 2, 'text': 'It is simplest.'}]}");
    while (feedback.requests().get(0).string("kind").equals("question")) {
      feedback = answer(repo, feedback, "yes");
    }
    work(feedback, "tax.txt", "tax\n");
    answer(repo, feedback, "I added it.").exits(0);
    repo.tenon("hook", "install", "--for=claude", "--yes").exits(0);
  }

  /** A failed {@code do}, a proposed gate, a flaky one, and a check that an agent has weakened. */
  static void failed(Sandbox repo) {
    repo.write("pom.xml", "<project/>\n")
        .script("mvnw", "true")
        .write("flaky.sh", "! rm \"$SIDE/flake\" 2>/dev/null\n")
        .write("greeting", "hello\n")
        .write("plan.md", Sandbox.task("T1"));
    repo.write(
        ".tenon/config.yaml", "attempts: 1\ngates: ['! grep -q wrong greeting', sh flaky.sh]\n");
    commitAll(repo);
    repo.sh("touch $SIDE/flake");
    repo.run("touch easy; sed s/T1.txt/easy/ plan.md > \"$REPO/plan.md\"").exits(1);
    repo.tenon(
            "do",
            "Greet warmly",
            "--yes",
            "--agent-command",
            "echo wrong > greeting; echo warm > tone")
        .exits(1);
  }

  /** A {@code build --host} with its scenarios written, one task landed and another half done. */
  static void hosted(Sandbox repo) {
    repo.commit("README", "A greeter.\n");
    CommandOutcome build =
        repo.tenon(
            "build", "Greet people by name", "--name=greet", "--fast", "--host", "--yes", "--json");
    build =
        answer(
            repo,
            build,
            "{'title': 'Greet', 'tasks': ["
                + AgentScript.task("T1", "'creates': ['T1.txt', 'greet.sh']")
                + ", "
                + AgentScript.task("T2", "'needs': ['T1']")
                + "]}");
    build =
        repo.reply(
            build,
            "verify-scenarios",
            new Json().put("scenarios", HostedBuild.passing("").toList()).toString());
    work(build, "greet.sh", "echo hello $1\n");
    work(build, "T1.txt", "one\n");
    work(repo.reply(build, "T1-1", "I made T1."), "half.txt", "half\n");
  }

  /** Writes a file in the worktree of the task that a host was given. */
  static void work(CommandOutcome waiting, String file, String text) {
    Json task =
        waiting.requests().stream()
            .filter(request -> request.string("kind").equals("work"))
            .findFirst()
            .orElseThrow(() -> new AssertionError("no work was handed out: " + waiting.out()));
    FileOperations.write(Path.of(task.string("directory"), file), text);
  }

  private static void addScenario(
      Sandbox repo, String feature, Scenario.Method method, List<String> steps, String... covers) {
    ScenarioFile.add(
        new TargetFeature(new PlanResolver(project(repo)).of(feature)),
        new AppServerConfig("", ""),
        List.of(
            new Scenario(
                "S1",
                "It works",
                Scenario.Case.HAPPY,
                method,
                List.of(covers),
                false,
                steps,
                List.of(),
                "It is shown")));
  }

  private static CommandOutcome answer(Sandbox repo, CommandOutcome waiting, String answer) {
    return repo.reply(waiting, waiting.requests().get(0).string("key"), AgentScript.json(answer));
  }

  static Project project(Sandbox repo) {
    return Project.find(repo.environment(), repo.root());
  }

  private static void commitAll(Sandbox repo) {
    repo.sh("git add -A && git commit -q --allow-empty -m 'docs: save the documents'");
  }
}
