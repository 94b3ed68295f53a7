package dev.tenon.run.context;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GitIgnoredDocumentFinderTest {
  private static final String LIST =
      "git ls-files -o -i --exclude-standard > \"$SIDE/seen\"; " + TOUCH;

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .commit(".gitignore", "notes/\nspecs/\ndist/\n.env\nsecrets.yaml\nIDEAS.md\n");
    Stream.of(
            "notes/password reset.md",
            "notes/api/users.yaml",
            "notes/api/credentials.json",
            "notes/mock.png",
            "notes/unnamed.md",
            "specs/a/contracts/api.yaml",
            "dist/index.html",
            ".env",
            "secrets.yaml",
            "IDEAS.md")
        .forEach(path -> repo.write(path, "mine\n"));
  }

  @Test
  void thoseThatATaskNamesReachItsAgentAndNoCommit() {
    repo.plan(
        task("T1", "context: IDEAS.md:3")
            + "\n  Follow `notes/password reset.md`, notes/api/*.yaml and [the mock](./notes/mock.png).\n");
    repo.run(LIST).exits(0);
    assertThat(repo.sign("seen").lines())
        .containsExactlyInAnyOrder(
            "IDEAS.md", "notes/password reset.md", "notes/api/users.yaml", "notes/mock.png");
    assertThat(repo.sh("git ls-files").lines())
        .containsExactly(".gitignore", "README", "T1.txt", "plan.md");
  }

  @Test
  void aNameMayStartAtThePlansFolder() {
    repo.write("specs/a/tasks.md", task("T1") + "\n  Implement contracts/api.yaml.\n")
        .run(LIST, "specs/a/tasks.md")
        .exits(0);
    assertThat(repo.sign("seen").lines()).contains("specs/a/contracts/api.yaml");
  }

  @Test
  void theRequestOfADirectChangeCounts() {
    repo.tenon("do", "Do what IDEAS.md says", "--yes", "--agent-command", LIST).exits(0);
    assertThat(repo.sign("seen")).isEqualTo("IDEAS.md");
  }

  @Test
  void secretsAndBuildOutputStayBehind() {
    repo.plan(
            task("T1")
                + "\n  Read .env and secrets.yaml, and write dist/index.html from the notes. See ../x.md and /.\n")
        .run(LIST)
        .exits(0);
    assertThat(repo.sign("seen")).isEmpty();
  }

  @Test
  void anEditToOneIsKeptBesideTheAttempt() {
    repo.plan(task("T1", "files: IDEAS.md, T1.txt"))
        .run("echo more >> IDEAS.md; " + TOUCH)
        .exits(0)
        .says("git ignores IDEAS.md");
    assertThat(repo.read("IDEAS.md")).isEqualTo("mine\n");
    assertThat(repo.sh("find .git/tenon -name IDEAS.md -exec cat {} +")).isEqualTo("mine\nmore");
  }
}
