package dev.tenon.pipeline;

import static dev.tenon.testing.Sandbox.task;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code --compact} prints, and the files that it writes. */
class SizeLimitedOutputTest {
  private static final String SECRET = "sk-live-0123456789abcdefghij";
  private static final String NO_FINDINGS = "{\"findings\": []}";
  private Sandbox repo;

  @BeforeEach
  void create(@TempDir Path dir) {
    repo = Sandbox.init(dir).env("API_TOKEN", SECRET).env("TENON_COMPACT_WAIT", "5m");
  }

  private static CommandOutcome small(CommandOutcome outcome) {
    assertThat((outcome.out() + outcome.err()).getBytes(UTF_8).length).isLessThan(8000);
    return outcome;
  }

  private static String file(Json json, String field) {
    return FileOperations.read(Path.of(json.string(field))).orElseThrow();
  }

  private CommandOutcome review(String... flags) {
    if (!repo.has("big.txt")) {
      repo.sh(
          "git switch -qc feature; seq 900 | sed 's/^/größer line /' > big.txt; echo $API_TOKEN >> big.txt; git add .; git commit -qm big");
    }
    return repo.tenon(
        Stream.concat(Stream.of("review", "--host"), Stream.of(flags)).toArray(String[]::new));
  }

  @Test
  void promptsGoToIgnoredFilesThatHoldTheDiffOnceAndGoWithTheFlow() {
    CommandOutcome waiting = small(review("--compact", "--json"));
    assertThat(waiting.requests())
        .hasSize(5)
        .allSatisfy(
            request -> {
              assertThat(request.names()).doesNotContain("prompt", "schema");
              assertThat(file(request, "promptFile"))
                  .contains("Review the change", request.string("schemaFile"), "/material-");
              assertThat(
                      Json.parse(file(request, "schemaFile"))
                          .orElseThrow()
                          .object("properties")
                          .has("findings"))
                  .isTrue();
            });
    assertThat(repo.sh("grep -rl 'größer line 899' .tenon/local/requests").lines()).hasSize(1);
    assertThat(repo.sh("cat .tenon/local/requests/*/material-*")).contains("[hidden API_TOKEN]");
    assertThat(
            repo.sh(
                "grep -rl $API_TOKEN .tenon/local/requests .git/tenon; git add -A; git status --porcelain"))
        .isEmpty();
    assertThat(repo.sh("find .git/tenon/background -name java.log")).as("no second Java").isEmpty();

    // The flow remembers the flag, and an answer that is being written survives other replies.
    Json first = waiting.requests().get(0);
    Json second = waiting.requests().get(1);
    Path answer = Path.of(second.string("promptFile")).resolveSibling("answer.json");
    FileOperations.write(answer, NO_FINDINGS);
    small(repo.tenon("resume"))
        .exits(3)
        .says("Prompt: " + first.string("promptFile"), "Schema: " + first.string("schemaFile"));
    Json again = small(repo.reply(waiting, first.string("key"), "{}")).requests().get(0);
    assertThat(again.flag("new")).isTrue();
    assertThat(file(again, "promptFile")).contains("was not accepted");
    CommandOutcome next = small(repo.reply(waiting, first.string("key"), NO_FINDINGS));
    assertThat(next.requests()).hasSize(4).noneMatch(request -> request.flag("new"));
    assertThat(Path.of(first.string("promptFile"))).doesNotExist();
    next =
        repo.tenon(
            "reply",
            waiting.json().string("flow"),
            second.string("key"),
            "--file",
            answer.toString(),
            "--json");
    while (next.exit() == 3) {
      next = repo.reply(next, next.requests().get(0).string("key"), NO_FINDINGS);
    }
    assertThat(next.exits(0).json().string("result")).isEqualTo("passed");
    assertThat(repo.has(".tenon/local/requests")).isFalse();
  }

  @Test
  void withoutTheFlagThePromptsStayInTheOutput() {
    assertThat(review("--json").requests())
        .allSatisfy(
            request -> {
              assertThat(request.string("prompt")).contains("größer line 899");
              assertThat(request.names()).contains("schema").doesNotContain("promptFile");
            });
    assertThat(repo.has(".tenon/local/requests")).isFalse();
    small(repo.tenon("resume", "--compact", "--json")).exits(3);
    assertThat(repo.tenon("resume", "--json").requests())
        .allMatch(request -> request.has("promptFile"));
  }

  @Test
  void droppingTheFlowLeavesNothing() {
    String flow = review("--compact", "--json").json().string("flow");
    repo.tenon("resume", "--drop").exits(0);
    assertThat(repo.sh("find . -path './.tenon/*' -type f ! -path ./.tenon/local/.gitignore"))
        .isEmpty();
    repo.tenon("resume", flow, "--json").refuses("flow-ended");
  }

  @Test
  void aLongResultIsCutAndKeptInAFileForAnHour() {
    CommandOutcome waiting = review("--compact", "--json");
    waiting.requests().stream()
        .skip(1)
        .forEach(request -> repo.reply(waiting, request.string("key"), NO_FINDINGS));
    List<Json> findings =
        IntStream.rangeClosed(1, 80)
            .mapToObj(
                at ->
                    new Json()
                        .put("severity", "critical")
                        .put("file", "big.txt")
                        .put("line", at * 11)
                        .put("quote", "größer line " + at * 11)
                        .put("title", "Fault" + at + " of kind" + at)
                        .put("detail", "Größe. ".repeat(200)))
            .toList();
    CommandOutcome ended =
        repo.reply(
            waiting,
            waiting.requests().get(0).string("key"),
            new Json().put("findings", findings).toString());
    Json result = small(ended).exits(1).json();
    assertThat(result.string("result")).isEqualTo("critical");
    assertThat(result.flag("truncated")).isTrue();
    assertThat(result.objects("findings").size() + result.object("omitted").number("findings"))
        .isEqualTo(80);
    assertThat(Json.parse(file(result, "resultFile")).orElseThrow().objects("findings"))
        .hasSize(80);
    small(repo.tenon("resume", waiting.json().string("flow")))
        .exits(1)
        .says("Fault1 ", "The full text is in", "Next");
    assertThat(repo.sh("git status --porcelain -uall")).doesNotContain("local");

    repo.sh("touch -t 200001010000 .tenon/local/requests/output/*");
    review("--compact").exits(3);
    assertThat(repo.has(".tenon/local/requests/output")).isFalse();
  }

  @Test
  void manyRequestsAndLongErrorsAreCutToo() {
    repo.plan(
        IntStream.rangeClosed(1, 20)
            .mapToObj(at -> "- [ ] T" + at + " Make it\n")
            .toArray(String[]::new));
    CommandOutcome waiting =
        small(repo.tenon("run", "--host", "--compact", "--yes", "--jobs", "20", "--json"));
    assertThat(waiting.requests())
        .hasSizeBetween(5, 19)
        .allSatisfy(
            request ->
                assertThat(file(request, "promptFile")).contains(request.string("directory")));
    assertThat(Json.parse(file(waiting.json(), "resultFile")).orElseThrow().objects("requests"))
        .hasSize(20);
    small(repo.tenon("resume")).exits(3).says("Waiting for 20 replies");

    String key = "ü".repeat(20_000);
    small(repo.reply(waiting, key, "x")).refuses("unknown-request").says("hint: ");
    small(repo.piping("x", "reply", waiting.json().string("flow"), key)).exits(2).says("hint: ");
    small(repo.tenon("run", "--compact", "--json", "--" + key)).refuses("usage");
  }

  @Test
  void aLongStopIsCut() {
    repo.config("gates: ['seq 3000 | sed s/^/ошибка-ошибка-ошибка-/; false']\n").plan(task("T1"));
    assertThat(
            small(repo.tenon("run", "--host", "--compact", "--yes", "--json"))
                .exits(4)
                .json()
                .string("message"))
        .contains("hint: ");
    small(repo.tenon("resume")).exits(4).says("hint: ");
  }

  @Test
  void wrongUsesAreRefused() {
    repo.tenon("board", "--compact", "--json").refuses("usage");
    repo.tenon("worker", "--compact", "--json").refuses("usage").says("leave out --compact");
    repo.tenon("reply", "run-0123456789", "T1-1", "--file", "absent.json")
        .exits(2)
        .says("absent.json");
    repo.env("TENON_COMPACT_WAIT", "soon");
    review("--compact", "--json").refuses("usage").says("TENON_COMPACT_WAIT");
  }

  @Test
  void nothingIsDeletedBehindALink() {
    repo.plan(task("T1")).sh("mkdir -p .tenon/local $SIDE/mine; ln -s $SIDE .tenon/local/requests");
    repo.tenon("task", "done", "T1", "--force").exits(0);
    assertThat(repo.side("mine")).exists();
    review("--compact", "--json").refuses("outside-project");
  }
}
