package dev.tenon.delivery.issues;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.github.GitHubStandIn;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class IssuePullTest {
  @AutoClose private final GitHubStandIn github = new GitHubStandIn();
  private Sandbox repo;

  @BeforeEach
  void start(@TempDir Path dir) {
    repo =
        github.serve(
            Sandbox.init(dir).plan(task("T1"), task("T2"), "- [ ] T3 Tell people\n", task("T4")));
    push();
    github.calls.clear();
  }

  private CommandOutcome push() {
    return repo.tenon("github", "push", "plan.md", "--yes", "--json").exits(0);
  }

  private CommandOutcome pull() {
    return repo.tenon("github", "pull", "plan.md", "--yes", "--json");
  }

  @Test
  void aClosedIssueTicksItsTaskOnlyIfTheChecksPass() {
    github.items.forEach(item -> item.close(item.number == 4 ? "not_planned" : "completed"));
    repo.write("T1.txt", "");
    CommandOutcome pulled = pull().exits(1).says("test -f T2.txt");
    assertThat(pulled.ids("done")).containsExactly("T1");
    assertThat(pulled.ids("failed")).containsExactly("T2");
    assertThat(pulled.ids("unchecked")).containsExactly("T3");
    assertThat(pulled.ids("cancelled")).containsExactly("T4");
    assertThat(repo.statuses()).containsExactly("done", "todo", "done", "cancelled");
    push();
    assertThat(github.writes()).isEmpty();

    repo.write("T2.txt", "");
    assertThat(pull().exits(0).ids("done")).containsExactly("T2");
  }

  @Test
  void checksNeedApprovalAndADryRunRunsNone() {
    repo.tenon("task", "edit", "T1", "--check", "touch ran");
    github.issue(1).close("completed");
    github.issue(2).close("duplicate");
    String before = repo.fingerprint();
    repo.tenon("github", "pull", "--dry-run")
        .exits(0)
        .says("would be done", "if its checks pass", "would be cancelled", "1 cancelled");
    assertThat(repo.fingerprint()).isEqualTo(before);

    CommandOutcome waiting = repo.tenon("github", "pull", "--json").exits(3).says("touch ran");
    assertThat(repo.has("ran")).isFalse();
    assertThat(repo.reply(waiting, "approve", "yes").exits(0).ids("cancelled"))
        .containsExactly("T2");
    assertThat(repo.has("ran")).isTrue();
  }

  @Test
  void aReopenedIssueReopensItsTaskOnce() {
    github.issue(3).close("completed");
    pull();
    github.issue(3).reopen();
    push();
    assertThat(github.issue(3).state).isEqualTo("open");
    assertThat(pull().ids("reopened")).containsExactly("T3");

    repo.tenon("task", "done", "T3");
    assertThat(pull().ids("reopened")).isEmpty();
    assertThat(push().ids("closed")).containsExactly("T3");
  }

  @Test
  void whatChangedOnlyHereStays() {
    repo.tenon("task", "done", "T1", "--force");
    repo.tenon("task", "block", "T2");
    String plan = repo.read("plan.md");
    assertThat(pull().exits(0).json().string("next")).isEqualTo("tenon github push plan.md");
    assertThat(repo.read("plan.md")).isEqualTo(plan);
  }

  @Test
  void finishedWorkIsNotCancelled() {
    repo.tenon("task", "done", "T3");
    github.issue(3).close("not_planned");
    pull().exits(0).says("Both have changed");
    push();
    assertThat(repo.statuses()).contains("done");
    assertThat(github.writes()).isEmpty();
  }

  @Test
  void aKillBetweenTheTickAndItsRecordIsCarriedOnFrom() {
    github.issue(3).close("completed");
    repo.env("TENON_JAVA_OPTS", "-Dtenon.crash=github.marked:1")
        .spawn("github", "pull")
        .await()
        .exits(137);
    pull().exits(0);
    assertThat(repo.read("plan.md")).contains("[x] T3", "issues/3 (completed)");
  }

  @Test
  void anotherToolsPlanKeepsItsIssuesInTheOverlay() {
    String path = "specs/001-cart/tasks.md";
    String tasks =
        "# Tasks: Cart\n\n## Phase 1: Setup\n\n- [ ] T001 Make the cart\n- [ ] T002 Fill the cart\n";
    repo.commit(path, tasks);
    repo.tenon("github", "push", path, "--yes").exits(0);
    assertThat(repo.read(path)).isEqualTo(tasks);
    assertThat(repo.sh("grep -rh issues/ .tenon")).contains("issues/5", "issues/6");

    github.issue(5).close("completed");
    repo.env("GH_TOKEN", "").tenon("github", "pull", path).exits(0).says("1 unchecked");
    assertThat(repo.read(path)).isEqualToIgnoringCase(tasks.replace("[ ] T001", "[x] T001"));
    github.issue(5).reopen();
    repo.tenon("github", "pull", path).exits(0).says("1 reopened");
    assertThat(repo.read(path)).isEqualTo(tasks);
  }

  @ParameterizedTest
  @MethodSource("dev.tenon.testing.SamplePlan#all")
  @SlowTest
  void everyFormatGoesThereAndBack(SamplePlan sample, @TempDir Path dir) {
    github.items.clear();
    Sandbox other = github.serve(sample.committedIn(dir));
    CommandOutcome pushed = other.tenon("github", "push", "--yes", "--json").exits(0);
    String plan = pushed.json().string("plan");
    assertThat(pushed.ids("created")).containsAll(sample.openIds());
    assertThat(other.sh("git diff --name-only")).isEmpty();

    github.calls.clear();
    other.tenon("github", "push", plan).exits(0);
    github.items.forEach(item -> item.close("not_planned"));
    assertThat(other.tenon("github", "pull", plan, "--json").exits(0).ids("cancelled"))
        .isEqualTo(pushed.ids("created"));
    other.tenon("github", "push", plan).exits(0);
    github.items.forEach(GitHubStandIn.Item::reopen);
    assertThat(other.tenon("github", "pull", plan, "--json").exits(0).ids("reopened"))
        .isEqualTo(pushed.ids("created"));
    assertThat(github.writes()).isEmpty();
  }
}
