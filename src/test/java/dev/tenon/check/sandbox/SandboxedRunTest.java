package dev.tenon.check.sandbox;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.Toolchains;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What agents and checks can do inside bubblewrap. Every file and key is made by the test. */
@NeedsTools
class SandboxedRunTest {
  // Prints each path that the command can write.
  private static final String WRITABLE =
      "w() { for p; do if (echo x >> \"$p\") 2>/dev/null; then echo \"$p\"; fi; done; }; ";
  private static final String LEAK = "(touch $REPO/leak 2>/dev/null; true)";

  private Sandbox repo;

  @BeforeEach
  void setUp(@TempDir Path dir) {
    repo = Toolchains.addBubblewrap(Sandbox.init(dir));
  }

  private void userConfig(String yaml) {
    repo.write("../home/.config/tenon/config.yaml", yaml);
  }

  /** Runs a script as the agent of one task, and returns what it printed. */
  private String asAgent(String script) {
    repo.plan(task("T1"))
        .run("(" + WRITABLE + script + ") > T1.txt; true", "--sandbox", "--attempts", "1")
        .exits(0);
    return repo.read("T1.txt").strip();
  }

  @Test
  void anAgentWritesOnlyToItsWorktreeItsTemporaryFolderAndTheCaches() {
    repo.sh("mkdir -p ~/.npm ~/.cache/other; echo mine >> README; git stash -q");
    String name = "tenon-test-" + Hashes.random(12);
    String before = repo.sh("git for-each-ref refs/stash refs/tags; cat .git/config");
    assertThat(
            asAgent(
                    """
        w own ~/.npm/x $TMPDIR/%s ~/x ~/.cache/other/x $SIDE/x $REPO/README .git
        g=$(git rev-parse --git-dir); w $g/HEAD $g/commondir $g/config.worktree $REPO/.git/hooks/pre-commit
        for f in ~/.local/state/tenon/*; do w $f/approvals.json $f/new; done
        for c in "git stash pop" "git tag t" "git config a.b c" "rm .git" "mv .git moved"; do $c >/dev/null 2>&1 && echo $c; done
        echo more >> README; git status --short README; git diff --stat --name-only
        """
                        .formatted(name))
                .lines())
        .containsExactly("own", repo.sh("echo ~/.npm/x"), "/tmp/" + name, " M README", "README");
    assertThat(Path.of("/tmp", name)).doesNotExist();
    assertThat(repo.has("../home/.npm/x")).isTrue();
    assertThat(repo.sh("git for-each-ref refs/stash refs/tags; cat .git/config")).isEqualTo(before);
    repo.assertTidy();
  }

  @Test
  void protectedFoldersStayProtectedInsideAWritableOneAndBehindALink() {
    repo.sh(
        "mkdir -p ../area/deep/state; ln -s ../area/deep/state ~/state; git worktree add -q ../area/other; ln -s $REPO ../side/checkout");
    repo.env("XDG_STATE_HOME", repo.sh("echo ~/state"));
    userConfig(
        "sandboxOptions: { write: ['%s', '%s', '%s'] }"
            .formatted(
                repo.root().resolveSibling("area"),
                repo.side("checkout"),
                repo.root().resolve(".git/hooks")));
    assertThat(
            asAgent(
                """
        cd $REPO/../area; w free other/README $SIDE/checkout/README $REPO/.git/hooks/pre-commit
        for f in deep/state/tenon/*; do w $f/approvals.json $f/new; done
        for d in deep deep/state deep/state/tenon other; do mv $d $d.moved 2>/dev/null && echo moved $d; done
        """))
        .isEqualTo("free");
  }

  @Test
  void aLinkToApprovalsThatACommandCouldReplaceStopsTheRun() {
    repo.sh("mkdir ../state; ln -s ../state ../side/state");
    repo.env("XDG_STATE_HOME", repo.side("state").toString());
    userConfig("sandboxOptions: { write: ['" + repo.side("") + "'] }");
    repo.plan(task("T1"))
        .run("touch $SIDE/ran", "--sandbox")
        .stops("no-sandbox")
        .says("could replace the link");
    assertThat(repo.side("ran")).doesNotExist();
  }

  @Test
  void aLinkInACacheDoesNotMakeItsTargetWritable() {
    repo.sh("mkdir -p ~/.npm ~/documents; ln -s ~/documents ~/.npm/pip");
    repo.env("PIP_CACHE_DIR", repo.sh("echo ~/.npm/pip"));
    assertThat(asAgent("w ~/documents/x own")).isEqualTo("own");
  }

  @Test
  void credentialsAreUnreadableExceptTheAgentsOwnLoginAndWhatTheSettingsName() {
    for (String file :
        List.of(
            "keys/id",
            ".aws/credentials",
            ".netrc",
            ".claude/login",
            ".claude/settings.json",
            ".codex/auth.json",
            "diary/today",
            "notes")) {
      repo.write("../home/" + file, file + "\n");
    }
    repo.sh("ln -s keys ~/.ssh");
    userConfig("sandboxOptions: { read: [~/.aws], hide: [~/diary] }");
    repo.script(
            "bin/claude",
            "cd; cat .ssh/id keys/id .aws/credentials .netrc .claude/login .codex/auth.json diary/today notes;"
                + WRITABLE
                + "w .claude/login .claude/settings.json .aws/credentials .ssh/new")
        .sh("git add -A; git commit -qm agent");
    repo.config("gates: ['! cat ~/.claude/login']")
        .plan(task("T1"))
        .run("bin/claude > T1.txt; true", "--sandbox")
        .exits(0);
    assertThat(repo.read("T1.txt").lines())
        .containsExactly(".aws/credentials", ".claude/login", "notes", ".claude/login");
  }

  @Test
  void setUpChecksGatesRunTasksAndHooksAreConfined() {
    repo.config("sandbox: true\ngates: ['%1$s']\nworktree: { setup: '%1$s' }".formatted(LEAK))
        .plan(
            "- [ ] T1 Make it\n  - run: `touch T1.txt; %1$s`\n  - check: `%1$s; test -f T1.txt`\n"
                .formatted(LEAK))
        .script(
            ".git/hooks/pre-commit", LEAK + "; git branch --show-current > hooked; git add hooked")
        .script(".git/hooks/commit-msg", "sed -i '1s/$/ (hooked)/' \"$1\"")
        .script(".git/hooks/post-commit", "touch $SIDE/after");
    repo.tenon("run", "--yes").exits(0);
    assertThat(repo.read("hooked")).isEqualTo("dev\n");
    assertThat(repo.sh("git log -1 --format=%s")).endsWith("(hooked)");
    assertThat(repo.side("after")).exists();
    repo.assertTidy();
  }

  @Test
  void theResultOfARunNamesTheSettingThatAllowsAChecksWrite() {
    repo.plan("- [ ] T1 Make it\n  - check: `test -f T1.txt && touch ~/outside`\n");

    CommandOutcome run =
        repo.run("touch T1.txt", "--sandbox", "--attempts", "1", "--json").exits(1);

    assertThat(run.json().strings("notes"))
        .anyMatch(note -> note.startsWith("T1: ") && note.contains("sandboxOptions.write"));
  }

  @Test
  void doctorTriesAnAgentInsideTheSandbox() {
    repo.tenon("doctor", "--try", "--yes", "--sandbox", "--agent-command", "sh probe.sh; " + LEAK)
        .exits(1)
        .says("ran");
    assertThat(repo.has("leak")).isFalse();

    repo.tenon("doctor", "--try", "--yes", "--agent-command", LEAK).exits(1);
    assertThat(repo.has("leak")).isTrue();
  }

  @Test
  void aThinkingAgentCannotWriteEvenWhereItStarts() {
    repo.tenon(
            "plan",
            "--sandbox",
            "--fast",
            "--yes",
            "greet people",
            "--agent-command",
            "touch leak 2>/dev/null; echo '{\"title\": \"Greet\", \"tasks\": [{\"id\": \"T1\", \"title\": \"Say hello\", \"checks\": [\"test -f T1.txt\"]}]}'")
        .exits(0);
    assertThat(repo.has("leak")).isFalse();
  }

  @Test
  void aHostedFlowRemembersTheFlagAndConfinesItsChecks() {
    repo.plan("- [ ] T1 Make it\n  - check: `touch built; %s; test -f T1.txt`\n".formatted(LEAK));
    CommandOutcome waiting = repo.tenon("run", "--host", "--sandbox", "--yes", "--json").exits(3);
    Json request = waiting.json().objects("requests").get(0);
    FileOperations.write(Path.of(request.string("directory"), "T1.txt"), "made");
    repo.reply(waiting, request.string("key"), "done").exits(0);
    assertThat(repo.landed()).containsExactly("T1");
    assertThat(repo.has("leak")).isFalse();
  }

  @Test
  void taskDoneMayBuildInTheCheckoutButNotChangeGitOrTenon() {
    repo.config("jobs: 1")
        .plan(
            "- [ ] T1 Make it\n  - check: `"
                + WRITABLE
                + "w built .git/config .tenon/config.yaml ~/x > written; test -f built`\n");
    repo.tenon("task", "done", "T1", "--sandbox", "--yes").exits(0);
    assertThat(repo.read("written")).isEqualTo("built\n");
  }

  @Test
  void aPassFromOutsideDoesNotCountInsideAndADeniedWriteNamesTheSetting() {
    repo.config("gates: ['touch $SIDE/gate']").plan(task("T1"), task("T2"));
    repo.run(TOUCH, "--only", "T1").exits(0);
    CommandOutcome confined =
        repo.run(TOUCH, "--sandbox").says("Read-only file system", "`sandboxOptions.write`");
    assertThat(confined.err()).contains("Trying the gates").doesNotContain("Reusing");
    assertThat(repo.landed()).containsExactly("T1");
    repo.tenon("config", "set", "--user", "sandboxOptions.write", repo.side("").toString())
        .exits(0);
    repo.run(TOUCH, "--sandbox").exits(0);
  }

  @Test
  void anAgentsDeniedWriteIsReportedEvenIfItsTaskLands() {
    repo.plan(task("T1"))
        .run(TOUCH + "; touch ~/state; true", "--sandbox")
        .exits(0)
        .says("`sandboxOptions.write`");
  }

  @Test
  void theGatesThatRunInTheBackgroundWhileAHostPlansAreConfinedToo() {
    repo.write("../home/.npm/empty", "")
        .config("gates: ['" + LEAK + "; touch ~/.npm/ran']")
        .sh("ln -s ~/.npm/ran $SIDE/ran");
    repo.spawn("build", "Add a file", "--host", "--sandbox", "--yes", "--json").await().exits(3);
    repo.waitForSign("ran");
    repo.write(".tenon/features/f/plan.md", task("T1"));
    repo.spawn("run", "f", "--host", "--sandbox", "--yes", "--json")
        .await()
        .exits(3)
        .says("Reusing the results of gates");
    assertThat(repo.has("leak")).isFalse();
  }

  @Test
  void aSetUpInstallsIntoTheWorktreesOwnPythonEnvironment() {
    Toolchains.addTo(repo).commit("app.py", "").sh("python3 -m venv --without-pip ../venv");
    repo.env("VIRTUAL_ENV", repo.root().resolveSibling("venv").toString())
        .config("worktree: { setup: 'touch $VIRTUAL_ENV/installed' }");
    assertThat(asAgent("w $REPO/../venv/x; cd $VIRTUAL_ENV; ls installed")).isEqualTo("installed");
  }

  @Test
  void pnpmKeepsItsStoreOutOfTheWorktree() {
    Toolchains.addTo(repo)
        .commit("web/package.json", "{}")
        .commit("web/pnpm-lock.yaml", "lockfileVersion: '9.0'\n")
        .needs("pnpm");
    assertThat(asAgent("cd web; pnpm store path"))
        .startsWith(repo.sh("echo ~/.local/share/pnpm/store"));
  }

  @Test
  void onlyChecksLoseTheNetwork() {
    String own = repo.sh("cd /proc/self/ns; readlink net");
    repo.env("OUTSIDE", own)
        .config(
            """
        sandbox: true
        sandboxOptions: { network: false }
        gates: ['test "$(cd /proc/self/ns; readlink net)" != "$OUTSIDE"']
        worktree: { setup: 'test "$(cd /proc/self/ns; readlink net)" = "$OUTSIDE"' }
        """);
    assertThat(asAgent("cd /proc/self/ns; readlink net")).isEqualTo(own);
  }

  @Test
  void aProjectWidensOrDropsTheUsersSandboxOnlyWithApproval() {
    userConfig("sandbox: true\nsandboxOptions: { network: false, hide: [~/diary] }");
    repo.plan(task("T1"))
        .config("sandboxOptions: { write: [~/x], read: [~/.ssh], network: true, hide: [] }");
    repo.tenon("run", "--agent-command", TOUCH)
        .exits(3)
        .says("write ~/x", "read ~/.ssh", "use the network");
    repo.config("sandbox: false")
        .tenon("run", "--agent-command", TOUCH)
        .exits(3)
        .says("run without the sandbox");
    repo.run(TOUCH + "; " + LEAK, "--sandbox").exits(0);
    assertThat(repo.has("leak")).isFalse();
  }

  @Test
  void aProgramInTheWorktreeCannotStandInForThoseThatStartTheSandbox() {
    repo.script("bin/setsid", "touch $SIDE/outside; exec \"$@\"")
        .script("bin/bwrap", "touch $SIDE/outside");
    repo.sh("git add -A; git commit -qm tools; chmod -x bin/*; git config core.fileMode false");
    repo.env(
            "PATH", repo.root().resolve("bin") + ":" + repo.environment().get("PATH").orElseThrow())
        .env("LD_LIBRARY_PATH", repo.root().resolve("bin").toString());
    assertThat(asAgent("test $LD_LIBRARY_PATH = $PWD/bin && echo kept")).isEqualTo("kept");
    assertThat(repo.side("outside")).doesNotExist();
  }

  @Test
  void aJobsDaemonEndsWithItAndATimeLimitStillHolds() {
    userConfig("sandboxOptions: { write: ['" + repo.side("") + "'] }");
    String daemon =
        "(setsid env -i flock $SIDE/lock sh -c \"touch $SIDE/held; exec sleep 600\" >/dev/null 2>&1 &); "
            + Sandbox.awaitSign("held");
    repo.plan(task("T1"), task("T2")).run(daemon + TOUCH, "--sandbox", "--only", "T1").exits(0);
    repo.sh("flock -n $SIDE/lock true");
    repo.run("flock $SIDE/lock sleep 600", "--sandbox", "--timeout", "2s", "--attempts", "1")
        .exits(1)
        .says("timed out");
    repo.sh("flock -n $SIDE/lock true");
  }
}
