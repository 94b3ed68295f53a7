package dev.tenon.mcp;

import static dev.tenon.testing.Sandbox.task;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import dev.tenon.testing.TestLauncher;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The server as a client meets it: a process with a JSON object on each line. */
@SlowTest
class McpTest {
  private Sandbox repo;
  private Process server;
  private BufferedReader lines;
  private int lastId;

  @BeforeEach
  void startServer(@TempDir Path dir) throws IOException {
    repo = Sandbox.init(dir);
    server =
        repo.environment()
            .processBuilder(List.of(TestLauncher.path().toString(), "mcp"), repo.root(), Map.of())
            .redirectError(repo.side("errors").toFile())
            .start();
    lines = server.inputReader(UTF_8);
  }

  @AfterEach
  void itEndsWithItsInput() throws IOException {
    server.getOutputStream().close();
    assertThat(lines.readLine()).isNull();
    assertThat(server.onExit().join().exitValue()).isZero();
    assertThat(repo.sign("errors")).isEmpty();
  }

  private void send(Object line) throws IOException {
    server.getOutputStream().write((line + "\n").getBytes(UTF_8));
    server.getOutputStream().flush();
  }

  private Json receive() throws IOException {
    return Json.parse(requireNonNull(lines.readLine(), "the server has ended")).orElseThrow();
  }

  private Json request(String method, Json params) throws IOException {
    send(
        new Json()
            .put("jsonrpc", "2.0")
            .put("id", ++lastId)
            .put("method", method)
            .put("params", params));
    return receive();
  }

  private Json initialize(String version) throws IOException {
    Json result =
        request(
                "initialize",
                new Json()
                    .put("protocolVersion", version)
                    .put("capabilities", new Json())
                    .put("clientInfo", new Json().put("name", "test").put("version", "1")))
            .object("result");
    send(new Json().put("jsonrpc", "2.0").put("method", "notifications/initialized"));
    return result;
  }

  private Json call(String tool, Json arguments) throws IOException {
    Json result =
        request("tools/call", new Json().put("name", tool).put("arguments", arguments))
            .object("result");
    String text = result.objects("content").get(0).string("text");
    return Json.parse(text)
        .orElseGet(() -> new Json().put("text", text))
        .put("isError", result.flag("isError"));
  }

  private Json reply(Json waiting, String answer) throws IOException {
    return call(
        "reply",
        new Json()
            .put("flow", waiting.string("flow"))
            .put("key", waiting.objects("requests").get(0).string("key"))
            .put("answer", answer));
  }

  @ParameterizedTest
  @ValueSource(strings = {"2025-06-18", "2025-11-25"})
  void itOutlivesWhatItDoesNotKnowAndItsToolListIsSmall(String version) throws IOException {
    assertThat(request("server/discover", new Json()).object("error").number("code"))
        .isEqualTo(-32601);
    assertThat(request("tools/list", new Json()).has("error")).isTrue();
    send("{not json");
    assertThat(receive().object("error").number("code")).isEqualTo(-32700);
    assertThat(initialize(version).string("protocolVersion")).isEqualTo(version);
    assertThat(request("no/such", new Json()).object("error").number("code")).isEqualTo(-32601);
    assertThat(request("tools/call", new Json().put("name", "nothing")).has("error")).isTrue();
    Json listed = request("tools/list", new Json());
    assertThat(listed.object("result").objects("tools")).hasSizeBetween(1, 8);
    assertThat(listed.toString().getBytes(UTF_8).length).isLessThanOrEqualTo(6000);
    assertThat(call("show", new Json().put("view", "bogus")).flag("isError")).isTrue();
    assertThat(call("show", new Json().put("view", "status")).toString())
        .contains("\"isError\":true", "no-plan");
  }

  @Test
  void aRefusedInitializeDoesNotOpenTheSession() throws IOException {
    assertThat(request("initialize", new Json().put("capabilities", List.of(1))).has("error"))
        .isTrue();
    assertThat(request("tools/list", new Json()).object("error").string("message"))
        .isEqualTo("Send initialize first");

    initialize("2025-11-25");
    assertThat(request("tools/list", new Json()).object("result").objects("tools")).isNotEmpty();
  }

  @Test
  void theFrontOfThePipelineIsStartedThroughIt() throws IOException {
    initialize("2025-11-25");
    for (String workflow : List.of("idea new", "brainstorm", "critique", "spec", "design")) {
      Json waiting =
          call(
              "start",
              new Json()
                  .put("workflow", workflow)
                  .put("text", "Nurses trade their shifts by phone, not by chat"));
      assertThat(waiting.string("state")).as(waiting.toString()).isEqualTo("waiting");
      assertThat(waiting.string("flow")).startsWith(workflow.split(" ")[0]);
    }
    assertThat(call("show", new Json().put("view", "idea list")).has("ideas")).isTrue();
  }

  @Test
  void aWorkflowIsStartedAndAnsweredThroughIt() throws IOException {
    initialize("2025-11-25");
    Json thinking =
        call(
            "start",
            new Json()
                .put("workflow", "build")
                .put("text", "--yes is part of the text")
                .put("flags", List.of("--fast", "--no-review", "--no-verify")));
    assertThat(thinking.objects("requests").get(0).string("prompt"))
        .contains("--yes is part of the text");
    assertThat(call("resume", new Json()).string("flow")).isEqualTo(thinking.string("flow"));
    Json working =
        reply(
            reply(
                thinking,
                "{\"title\": \"Greet\", \"tasks\": [{\"id\": \"T1\", \"title\": \"A\", \"checks\": [\"test -f a\"]}]}"),
            "yes");
    assertThat(working.objects("requests").get(0).string("kind")).isEqualTo("work");
    FileOperations.write(Path.of(working.objects("requests").get(0).string("directory"), "a"), "");
    assertThat(reply(working, "Made a").strings("done")).containsExactly("T1");
    assertThat(
            call(
                    "task",
                    new Json()
                        .put("action", "add")
                        .put("title", "Größer")
                        .put("flags", List.of("--needs=T1")))
                .object("task")
                .string("id"))
        .isEqualTo("T2");
    assertThat(call("show", new Json().put("view", "next")).objects("tasks").get(0).string("title"))
        .isEqualTo("Größer");
    assertThat(call("show", new Json().put("view", "log").put("id", "T1")).string("output"))
        .contains("Made a");
  }

  @Test
  void aFollowUpNamesItsFeatureApartFromItsText() throws IOException {
    repo.commit(".tenon/features/cart/plan.md", "- [x] T1 Keep a basket\n");
    initialize("2025-11-25");
    Json working =
        call(
            "start",
            new Json().put("workflow", "do").put("text", "Add a total").put("plan", "cart"));
    Json request = working.objects("requests").get(0);
    assertThat(request.string("prompt")).contains("Add a total\n", "Keep a basket");
    FileOperations.write(Path.of(request.string("directory"), "total"), "0");
    assertThat(reply(working, "Made it").strings("files")).containsExactly("total");
  }

  @Test
  void aLongCheckSendsProgressAndCanBeCancelled() throws IOException {
    repo.plan(
        "- [ ] T1 A\n  - check: `echo $$ > \"$SIDE/pid\"; touch \"$SIDE/up\"; sleep 600`\n",
        task("T2"));
    initialize("2025-11-25");
    Json done =
        new Json()
            .put("name", "task")
            .put(
                "arguments",
                new Json().put("action", "done").put("id", "T1").put("flags", List.of("--yes")))
            .put("_meta", new Json().put("progressToken", "p"));
    Json progress = request("tools/call", done);
    assertThat(progress.string("method") + progress.object("params").string("progressToken"))
        .isEqualTo("notifications/progressp");
    repo.waitForSign("up");
    send(
        new Json()
            .put("jsonrpc", "2.0")
            .put("method", "notifications/cancelled")
            .put("params", new Json().put("requestId", lastId)));
    while (repo.isRunning("pid")) {
      InterruptFlag.sleep(20);
    }
    Json next = request("ping", new Json());
    while (next.has("method")) {
      next = receive();
    }
    assertThat(next.number("id")).as("the cancelled call gets no response").isEqualTo(lastId);
    assertThat(repo.statuses()).containsExactly("todo", "todo");
  }

  @Test
  void aCompactCallCanBeCancelledWhileItsCheckGoesOn() throws IOException {
    repo.config("checks: { weak: off }\n")
        .plan(
            "- [ ] T1 A\n  - check: `test -f a || exit 1; echo ran >> $SIDE/runs; "
                + Sandbox.awaitSign("go")
                + "test -d .`\n");
    initialize("2025-11-25");
    Json waiting =
        awaited(
            call(
                "start",
                new Json()
                    .put("workflow", "run")
                    .put("compact", true)
                    .put("flags", List.of("--yes"))));
    Json work = waiting.objects("requests").get(0);
    assertThat(work.has("prompt")).isFalse();
    assertThat(Path.of(work.string("promptFile"))).content().contains("# Task T1");
    FileOperations.write(Path.of(work.string("directory"), "a"), "");
    Json answer =
        new Json().put("flow", waiting.string("flow")).put("key", "T1-1").put("answer", "Made a");
    send(
        new Json()
            .put("jsonrpc", "2.0")
            .put("id", ++lastId)
            .put("method", "tools/call")
            .put("params", new Json().put("name", "reply").put("arguments", answer)));
    repo.waitForSign("runs");
    send(
        new Json()
            .put("jsonrpc", "2.0")
            .put("method", "notifications/cancelled")
            .put("params", new Json().put("requestId", lastId)));
    FileOperations.write(repo.side("go"), "");
    assertThat(
            awaited(call("resume", new Json().put("flow", waiting.string("flow")))).strings("done"))
        .containsExactly("T1");
    assertThat(repo.sign("runs")).isEqualTo("ran");
  }

  private Json awaited(Json result) throws IOException {
    return result.has("wait")
        ? awaited(call("resume", new Json().put("flow", result.string("flow"))))
        : result;
  }
}
