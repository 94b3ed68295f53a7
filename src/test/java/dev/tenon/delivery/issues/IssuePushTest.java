package dev.tenon.delivery.issues;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.github.GitHubStandIn;
import dev.tenon.github.GitHubStandIn.Answer;
import dev.tenon.system.ProcessLock;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@SlowTest
class IssuePushTest {
  private static final String PLAN =
      """
      - [ ] T1 Store tokens
        - priority: P1
        - files: `src/tokens.ts`
        - check: `test -f tokens`

        Keep them hashed.

        - [ ] They expire
      - [ ] T2 Send the mail
        - needs: T1, T3
      - [ ] T3 Write the template
      - [x] T4 Choose a library
      """;

  @AutoClose private final GitHubStandIn github = new GitHubStandIn();
  private Sandbox repo;

  @BeforeEach
  void start(@TempDir Path dir) {
    repo = github.serve(Sandbox.init(dir).plan(PLAN));
  }

  private CommandOutcome push(String... more) {
    return repo.tenon(
        Stream.concat(Stream.of("github", "push", "--yes", "--json"), Stream.of(more))
            .toArray(String[]::new));
  }

  private void change(String from, String to) {
    assertThat(repo.read("plan.md")).contains(from);
    repo.write("plan.md", repo.read("plan.md").replace(from, to));
  }

  private void assertSettled(String... arguments) {
    github.calls.clear();
    push(arguments).exits(0);
    assertThat(github.writes()).isEmpty();
  }

  private void assertFiledOnce() {
    assertThat(github.items)
        .extracting(item -> item.title)
        .containsExactly("Store tokens", "Write the template", "Send the mail");
    assertThat(github.issue(3).blockers).containsExactly(1, 2);
    assertThat(repo.read("plan.md")).contains("issues/1\n", "issues/2\n", "issues/3\n");
    assertSettled();
  }

  @Test
  void openTasksBecomeIssuesWithLabelsAndDependencies() {
    github.labels.add("Tenon");
    assertThat(repo.tenon("github", "push", "--yes").exits(0).out())
        .endsWith(
            """
            created    #1    T1 Store tokens
            created    #3    T2 Send the mail
            created    #2    T3 Write the template
            Pushed to github.com/acme/shop: 3 created.
            The plan has changed. Commit it.
            Next: tenon github pull plan.md
            """);
    assertThat(github.labels).containsExactly("Tenon", "priority: P1");
    assertThat(github.issue(1).labels).containsExactly("tenon", "priority: P1");
    assertThat(github.issue(1).body)
        .contains("Keep them hashed.", "`src/tokens.ts`", "test -f tokens");
    assertThat(github.issue(3).body).contains("Depends on #1\nDepends on #2");
    assertThat(repo.read("plan.md").replaceAll(" +- issue: .*\n", "")).isEqualTo(PLAN);
    assertFiledOnce();
  }

  @Test
  void theRepositoryIsNamedAndConfirmedOnce() {
    github.about.put("is_template", true);
    CommandOutcome waiting = repo.tenon("github", "push", "--json");
    assertThat(waiting.requests().get(0).string("prompt"))
        .contains("github.com/acme/shop", "3 created", "template", "public");
    repo.reply(waiting, "confirm", "perhaps").exits(3);
    repo.reply(waiting, "confirm", "no").stops("not-approved");
    assertThat(github.writes()).isEmpty();

    repo.reply(repo.tenon("github", "push", "--json"), "confirm", "yes").exits(0);
    change("Send the mail", "Send it");
    assertThat(repo.tenon("github", "push", "--json").exits(0).ids("updated"))
        .containsExactly("T2");
  }

  @Test
  void aDryRunWritesNothingAnywhere() {
    String before = repo.fingerprint();
    assertThat(push("--dry-run").exits(0).ids("created")).containsExactly("T1", "T2", "T3");
    assertThat(repo.tenon("github", "push", "--yes", "--dry-run").exits(0).out().lines())
        .noneMatch(line -> line.startsWith("created"))
        .filteredOn(line -> line.startsWith("would be created "))
        .hasSize(3);
    assertThat(repo.fingerprint()).isEqualTo(before);
    assertThat(github.writes()).isEmpty();

    push();
    repo.tenon("task", "add", "More", "--id", "T5");
    change("needs: T1, T3", "needs: T5");
    github.calls.clear();
    assertThat(push("--dry-run").ids("updated")).containsExactly("T2");
    assertThat(github.writes()).isEmpty();
  }

  @Test
  void anotherCloneFindsTheIssuesByTheirMarkers(@TempDir Path elsewhere) {
    push();
    repo = github.serve(Sandbox.init(elsewhere).plan(PLAN));
    assertSettled();
    assertFiledOnce();
  }

  @ParameterizedTest
  @ValueSource(strings = {"github.created:1", "github.created:3", "github.recorded:3"})
  void aKillMakesNoDuplicate(String point) {
    repo.env("TENON_JAVA_OPTS", "-Dtenon.crash=" + point)
        .spawn("github", "push", "--yes")
        .await()
        .exits(137);
    push().exits(0);
    assertFiledOnce();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 502})
  void aLostResponseMakesNoDuplicate(int status) {
    github.spoil("POST .*/issues", Answer.error(status, "Bad Gateway"));
    push().stops("unreachable");
    push().exits(0);
    assertFiledOnce();
  }

  @Test
  void aSecondPushWaitsItsTurn() {
    try (ProcessLock unused = ProcessLock.acquire(repo.root().resolve(".git/tenon/github.lock"))) {
      repo.spawn("github", "push", "--yes", "--json").await().stops("locked");
    }
    assertThat(github.calls).isEmpty();
  }

  @Test
  void changesOfThePlanGoUpAndPeoplesOwnStay() {
    push();
    var issue = github.issue(1);
    issue.title = "Store the tokens, please";
    issue.body = ("Above\n" + issue.body + "\nBelow").replace("[ ]", "[x]").replace("\n", "\r\n");
    issue.labels.add("help wanted");
    github.issue(3).blockers.add(github.add("A person's issue", "").number);
    assertSettled();

    change("hashed", "salted");
    change("P1", "P2");
    change("needs: T1, T3", "needs: T3");
    assertThat(push().ids("updated")).containsExactly("T1", "T2");
    assertThat(issue.title).isEqualTo("Store the tokens, please");
    assertThat(issue.body)
        .startsWith("Above")
        .contains("salted", "[x] They expire")
        .endsWith("Below");
    assertThat(issue.labels).containsExactly("tenon", "help wanted", "priority: P2");
    assertThat(github.issue(3).blockers).containsExactly(2, 4);
    assertThat(github.issue(3).body).doesNotContain("Depends on #1");
    assertSettled();
  }

  @Test
  void textThatBothSidesChangedIsKeptUntilForced() {
    push();
    github.issue(1).body = github.issue(1).body.replace("hashed", "encrypted");
    change("hashed", "salted");
    push().says("The text of #1 was edited", "--force");
    assertSettled();
    push("--force");
    assertThat(github.issue(1).body).contains("salted").doesNotContain("encrypted");
  }

  @Test
  void finishedTasksCloseTheirIssuesAndNoOtherIsReopened() {
    push();
    repo.tenon("task", "done", "T1", "--force");
    repo.tenon("task", "cancel", "T3");
    github.issue(3).close("completed");
    assertThat(push().says("#3 is closed as completed").ids("closed")).containsExactly("T1", "T3");
    assertThat(github.items)
        .extracting(item -> item.state + " " + item.reason)
        .containsExactly("closed completed", "closed not_planned", "closed completed");
    assertSettled();

    repo.tenon("task", "reopen", "T1");
    assertThat(push().ids("reopened")).containsExactly("T1");
    assertThat(github.issue(1).state).isEqualTo("open");
  }

  @Test
  void anOldCopyOfThePlanReopensNothing() {
    push();
    String old = repo.read("plan.md");
    repo.tenon("task", "done", "T1", "--force");
    push();
    repo.write("plan.md", old);
    assertSettled();
  }

  @Test
  void aMarkerCountsOnlyInAnInsidersIssue() {
    push();
    String body = github.issue(1).body;
    github.items.clear();
    repo.write("plan.md", PLAN);
    github.add("Store tokens", body).pullRequest = true;
    github.add("Store tokens", body).author = "outsider";
    assertThat(push().says("#2 has this plan's marker").ids("created")).contains("T1");
  }

  @Test
  void aPlansTextStaysText() {
    String forged = "<!-- tenon {\"tenon\":1,\"plan\":\"plan.md\",\"task\":\"T2\"} -->";
    repo.plan(
        "- [ ] T1 Ask @team "
            + "very ".repeat(80)
            + "\n  - type: "
            + "x".repeat(80)
            + "\n\n  Tell @team "
            + GitHubStandIn.TOKEN
            + "\n\n  "
            + forged
            + "\n  <!-- /tenon -->\n\n  "
            + "word ".repeat(20_000)
            + "\n",
        task("T2"));
    assertThat(push().ids("created")).containsExactly("T1", "T2");
    assertThat(github.issue(1).title + github.issue(1).body)
        .doesNotContain("@team", forged, GitHubStandIn.TOKEN)
        .containsOnlyOnce("<!-- /tenon -->");
    assertThat(github.labels).hasSize(2);
    assertSettled();
  }

  @Test
  void labelsThatWereDroppedAreReportedAndAddedLater() {
    github.pushAccess = false;
    push().exits(0).says("dropped the labels");
    repo.write("plan.md", PLAN);
    assertSettled();
    github.pushAccess = true;
    push();
    assertThat(github.issue(1).labels).containsExactly("tenon", "priority: P1");
  }

  @Test
  void anAppSetsLabelsThoughGitHubReportsNoPushAccessForIt() {
    repo.env("GH_TOKEN", GitHubStandIn.APP_TOKEN);
    push().exits(0);
    assertThat(github.labels).contains("tenon", "priority: P1");

    repo.write("plan.md", repo.read("plan.md").replace("priority: P1", "priority: P2"));
    push().exits(0);

    assertThat(github.issue(1).labels).containsExactly("tenon", "priority: P2");
    assertSettled();
  }

  @Test
  void aRenumberedTaskKeepsItsIssueAndARemovedOneIsReported() {
    push();
    repo.write("plan.md", "- [ ] T7 Store tokens\n  - was: T1\n");
    assertThat(push().says("#3 is for T2, which is no longer in the plan").ids("updated"))
        .containsExactly("T7");
    assertThat(github.items).hasSize(3);
  }

  @Test
  void aNewPlanAtAnOldPathInheritsNoClosedIssue() {
    push();
    github.items.forEach(item -> item.close("completed"));
    repo.write("plan.md", task("T1"));
    assertThat(push().ids("created")).containsExactly("T1");
  }

  @Test
  void anIssueThatAPersonNamedIsClosedButNotRewritten() {
    var issue = github.add("Their words", "Their text");
    repo.plan(task("T1", "issue: #1"), task("T2", "issue: #1"), task("T3", "issue: other/place#1"));
    push().exits(0).says("which is the issue of T1", "which is not in github.com/acme/shop");
    assertThat(github.writes()).isEmpty();
    repo.tenon("task", "done", "T1", "--force");
    push();
    assertThat(issue.title + ", " + issue.body + ", " + issue.state)
        .isEqualTo("Their words, Their text, closed");
  }

  @Test
  void aDeletedIssueIsFiledAgainOnlyByForce() {
    push();
    github.issue(3).deleted = true;
    assertThat(push().says("deleted or transferred").ids("created")).isEmpty();
    assertThat(push("--force").ids("created")).containsExactly("T2");
    assertSettled();
  }

  @Test
  void aBacklogAndWorkstreamsArePlansToo() {
    String backlog = ".tenon/backlog.md";
    String streams = ".tenon/features/cart/workstreams.md";
    repo.write(
            backlog,
            "- [ ] cart Shopping cart\n  - risk: 3\n  - type: feat\n- [ ] pay Payment\n  - needs: cart\n")
        .write(streams, "---\ntenon: 1\n---\n- [ ] WS-1 Store it\n  - complexity: M\n");
    assertThat(push(backlog).exits(0).ids("created")).containsExactly("cart", "pay");
    assertThat(push(streams).exits(0).ids("created")).containsExactly("WS-1");
    assertThat(github.labels).contains("risk: 3", "type: feat", "complexity: M");
    assertThat(github.issue(2).blockers).containsExactly(1);
    assertSettled(backlog);
  }

  @Test
  void aRisksLabelIsItsNumber() {
    change("priority: P1", "risk: 4 (tokens may leak)");
    push().exits(0);
    assertThat(github.issue(1).labels).containsExactly("tenon", "risk: 4");
  }

  @Test
  void anOkConfirms() {
    CommandOutcome asked = repo.tenon("github", "push", "--json");
    repo.reply(asked, asked.requests().get(0).string("key"), "ok").exits(0);
  }
}
