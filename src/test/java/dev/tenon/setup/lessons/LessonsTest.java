package dev.tenon.setup.lessons;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LessonsTest {
  private static final String FAULT = "Error: the handler is missing from the registry";
  private static final String BRIEF = "cat > \"$SIDE/brief-$TENON_TASK\"; ";
  private static final String SECOND_TIME =
      BRIEF
          + "touch $TENON_TASK.js; [ $TENON_ATTEMPT = 1 ] || { "
          + Sandbox.TOUCH
          + "; echo Listed the handler in the registry.; }";

  @TempDir Path dir;
  Sandbox repo;

  @BeforeEach
  void start() {
    repo =
        Sandbox.init(dir)
            .commit(
                "check.sh",
                "test -f $1.txt || { echo '> app test'; echo \"$PWD/$1.js:$$: "
                    + FAULT
                    + "\"; echo '1 test failed'; exit 1; }\n");
  }

  private static String task(String id) {
    return "- [ ] " + id + " Make " + id + "\n  - check: `sh check.sh " + id + "`\n";
  }

  private List<Json> lessons() {
    return repo.tenon("lessons", "list", "--json").exits(0).json().objects("lessons");
  }

  @Test
  void aTaskThatFailsAndThenPassesLeavesALessonForLaterBriefs() {
    repo.plan(
        task("T1"),
        Sandbox.task("T2", "needs: T1", "files: T1.js"),
        Sandbox.task("T3", "needs: T1", "files: x.js"));
    repo.run(
            "if [ $TENON_TASK = T1 ]; then "
                + SECOND_TIME
                + "; else "
                + BRIEF
                + Sandbox.TOUCH
                + "; fi")
        .exits(0)
        .says("T3");
    Json lesson = lessons().get(0);
    assertThat(lesson.string("title")).isEqualTo(FAULT);
    assertThat(lesson.string("cause")).contains("`sh check.sh T1` failed (exit 1). T1.js:");
    assertThat(lesson.string("remedy")).isEqualTo("Listed the handler in the registry.");
    assertThat(lesson.strings("files")).containsExactly("T1.js", "T1.txt");
    assertThat(repo.sign("brief-T2")).contains(FAULT, "Listed the handler");
    assertThat(repo.sign("brief-T3")).doesNotContain(FAULT);
    repo.assertTidy();
  }

  @Test
  void itIsKeptAcrossRunsOnlyOnceAndStaysRemoved() {
    repo.plan(task("T1"));
    repo.run("touch T1.js").exits(1);
    assertThat(lessons()).isEmpty();
    repo.run(Sandbox.TOUCH).exits(0);
    repo.run(Sandbox.TOUCH).exits(0);
    assertThat(lessons())
        .singleElement()
        .satisfies(
            lesson -> {
              assertThat(lesson.number("seen")).isOne();
              assertThat(lesson.string("remedy"))
                  .isEqualTo("The attempt that passed changed T1.txt.");
            });
    // As after a kill between the landing and its lesson.
    repo.sh("rm -r .git/tenon/lessons");
    repo.run(Sandbox.TOUCH).exits(0);
    repo.tenon("lessons", "remove", "error-the").exits(0);
    repo.run(Sandbox.TOUCH).exits(0);
    assertThat(lessons()).isEmpty();
  }

  @Test
  void aFalseDoneWithNoWorkTeachesNothing() {
    repo.plan(task("T1"));
    repo.run("[ $TENON_ATTEMPT = 1 ] || " + Sandbox.TOUCH).exits(0).says("T1 failed");
    assertThat(lessons()).isEmpty();
  }

  @Test
  void hostedAttemptsAndWorkByHandTeachToo() {
    repo.plan(task("T1"), task("T2"));
    CommandOutcome first = repo.tenon("run", "--host", "--yes", "--json", "--only", "T1");
    FileOperations.write(Path.of(first.requests().get(0).string("directory")).resolve("T1.js"), "");
    CommandOutcome waiting = repo.reply(first, "T1-1", "Done");
    FileOperations.write(
        Path.of(waiting.requests().get(0).string("directory")).resolve("T1.txt"), "");
    repo.reply(waiting, "T1-2", "Wrote the registry entry.").exits(0);
    repo.run("touch T2.js").exits(1);
    repo.write("T2.txt", "").tenon("task", "done", "T2").exits(0);
    assertThat(lessons())
        .singleElement()
        .satisfies(
            lesson -> {
              assertThat(lesson.strings("from"))
                  .containsExactlyInAnyOrder("plan task T1", "plan task T2");
              assertThat(lesson.toString()).doesNotContain(dir.toString());
            });
  }

  @Test
  void aLessonHoldsNoSecretAndNoPathOfThisMachine() {
    repo.env("DB_PASSWORD", "hunter2-hunter2")
        .commit(
            "check.sh",
            "test -f T1.txt || { echo \"Error at /api/users $DB_PASSWORD token=abc postgres://me:pw@db ghp_0123456789abcdefgh $SIDE/x.log $HOME/.rc\"; exit 1; }\n")
        .plan(task("T1"));
    repo.run(SECOND_TIME + "; echo See $PWD/T1.js; seq 400").exits(0);
    repo.tenon("lessons", "add", "--learned").exits(0);
    assertThat(repo.sh("cat .tenon/lessons/*; ls .tenon/lessons"))
        .contains("tenon: 1", "/api/users", "See T1.js", "x.log", "~/.rc")
        .doesNotContain("hunter2", "=abc", "me:pw", "ghp_", dir.getFileName().toString())
        .hasSizeLessThan(1000);
    assertThat(lessons().get(0).number("seen")).isOne();
  }

  @Test
  void repeatsAreCountedAndOfferedAsARule() {
    repo.plan(task("T1"), task("T2"), task("T3"));
    assertThat(repo.run(SECOND_TIME, "--only", "T1,T2").exits(0).out()).doesNotContain("--lesson");
    repo.tenon("lessons", "add", "--learned").exits(0);
    String written = repo.sh("cat .tenon/lessons/*");
    CommandOutcome third = repo.run(SECOND_TIME).exits(0);
    assertThat(lessons()).hasSize(1);
    String name = lessons().get(0).string("name");
    third.says("Seen 3 times", "tenon rules add --lesson " + name);
    repo.tenon("lessons", "list").says("tenon rules add --lesson " + name);
    assertThat(repo.sh("cat .tenon/lessons/*")).isEqualTo(written);
    repo.tenon("rules", "add", "--lesson", name).exits(0);
    assertThat(repo.read(".tenon/rules.md")).contains(FAULT);
    assertThat(lessons().get(0).has("offer")).isFalse();
  }

  @Test
  void aRuleThatKeepsBeingBrokenIsNotOfferedAsARule() {
    repo.commit(".tenon/rules.md", "- Never log\n  - forbid: `log`\n")
        .plan(Sandbox.task("T1"), Sandbox.task("T2"), Sandbox.task("T3"));
    repo.run(Sandbox.TOUCH + "; [ $TENON_ATTEMPT = 2 ] || echo log > $TENON_TASK.js").exits(0);
    assertThat(
            repo.tenon("lessons", "list")
                .says("Work broke the rule \"Never log\"  seen 3 times")
                .out())
        .doesNotContain("--lesson");
  }

  @Test
  void lessonsByHandAreCountedSearchedAndRemoved() {
    repo.write(
        ".tenon/lessons/dates.md",
        "# Dates drift\r\n\r\nParse them in UTC, as src/time.js does.\r\n");
    repo.tenon(
            "lessons",
            "add",
            "Prices are in cents",
            "--remedy",
            "Round once.",
            "--files",
            "src/cart/")
        .exits(0);
    repo.tenon("lessons", "add", "prices are in CENTS!").exits(0).says("its count was increased");
    assertThat(repo.sh("ls .tenon/lessons").lines()).hasSize(2);
    repo.tenon("lessons", "add", "Prices are in cents", "--remedy", "Use integers.")
        .exits(0)
        .says("Round once.", "Use integers.", "--lesson");
    String before = repo.fingerprint();
    Map.of(
            "rounding",
            "Prices are in cents",
            "src/cart/sum.js",
            "Prices are in cents",
            "utc",
            "Dates drift",
            "src/time.js",
            "Dates drift")
        .forEach(
            (query, title) ->
                assertThat(
                        repo.tenon("lessons", "search", query, "--json").json().objects("lessons"))
                    .as(query)
                    .extracting(lesson -> lesson.string("title"))
                    .containsExactly(title));
    assertThat(repo.fingerprint()).isEqualTo(before);
    repo.tenon("lessons", "remove", "../config", "--json").refuses("unknown-lesson");
    repo.tenon("lessons", "add", "--json").refuses("usage");
    repo.tenon("lessons", "remove", "prices", "dates").exits(0);
    assertThat(lessons()).isEmpty();
  }

  @Test
  void filesComeBeforeWordsWithinABudget() {
    for (int i = 0; i < 20; i++) {
      repo.write(
          ".tenon/lessons/a" + i + ".md", "# Invoices and totals " + i + "\n" + "é".repeat(5000));
    }
    repo.write(".tenon/lessons/z.md", "# Mind the lock\n- files: `db/`\n")
        .plan("- [ ] T1 Sum the invoice totals\n  - files: db/sum.js\n");
    String brief =
        repo.tenon("run", "--dry-run", "--json").json().objects("tasks").get(0).string("brief");
    String section = brief.substring(brief.indexOf("<material>"), brief.indexOf("</material>"));
    assertThat(section).startsWith("<material>\nMind the lock").contains("Invoices and totals");
    assertThat(section.getBytes(UTF_8)).hasSizeLessThan(3020);
  }

  @Test
  void aNewerLessonIsRefusedButStopsNoRun() {
    repo.commit(".tenon/lessons/a.md", "---\ntenon: 2\n---\n# Later\n").plan(Sandbox.task("T1"));
    repo.tenon("lessons", "list", "--json").refuses("newer-format");
    repo.tenon("check", "--json").refuses("newer-format");
    repo.run(Sandbox.TOUCH).exits(0).says("A lesson was skipped");
  }
}
