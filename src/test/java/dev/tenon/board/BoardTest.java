package dev.tenon.board;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The server and the report, with no browser. */
class BoardTest {
  private static final List<String> VIEWS = List.of("/", "/plan", "/run", "/evidence", "/project");

  private @TempDir Path dir;

  private static String version(RunningBoard board, String id) {
    return board.page("/").expectFirst("[data-id='" + id + "']").attr("data-version");
  }

  private static int status(RunningBoard board, String line, String... headers) throws IOException {
    try (var socket = new Socket(board.url.getHost(), board.url.getPort())) {
      socket
          .getOutputStream()
          .write(
              (line
                      + " HTTP/1.1\r\n"
                      + String.join("\r\n", headers)
                      + "\r\nContent-Length: 0\r\nConnection: close\r\n\r\n")
                  .getBytes(UTF_8));
      return Integer.parseInt(
          new String(socket.getInputStream().readAllBytes(), UTF_8).split(" ")[1]);
    }
  }

  @Test
  void itPrintsOneLineAndAnswersOnlyItsOwnAddress() throws IOException {
    Sandbox repo = Sandbox.init(dir).plan(Sandbox.task("T1"));
    var board = new RunningBoard(repo);
    try (board) {
      assertThat(board.url.getHost()).isEqualTo("127.0.0.1");
      String host = "Host: " + board.url.getAuthority();
      for (String request :
          List.of(
              "GET /",
              "GET /plan",
              "GET /run",
              "GET /evidence",
              "GET /project",
              "GET /assets/base.css",
              "GET /diagram",
              "POST /do/dismiss")) {
        String whole = request + "?" + board.url.getQuery();
        assertThat(status(board, whole, host)).isEqualTo(200);
        assertThat(status(board, request, host)).isEqualTo(403);
        assertThat(status(board, whole + "0", host)).isEqualTo(403);
        assertThat(status(board, whole, "Host: other.example:" + board.url.getPort()))
            .isEqualTo(403);
        assertThat(status(board, whole, host, "Origin: http://other.example")).isEqualTo(403);
        assertThat(status(board, whole, host, "Origin: null")).isEqualTo(403);
      }
      assertThat(
              board
                  .send(HttpRequest.newBuilder(board.url))
                  .headers()
                  .firstValue("Content-Security-Policy")
                  .orElseThrow())
          .contains("default-src 'none'")
          .doesNotContain("unsafe");
      repo.tenon("board", "--no-open", "--json", "--port", String.valueOf(board.url.getPort()))
          .refuses("port-taken");
      repo.tenon("board", "--json", "--agent", "nope", "--port", "" + board.url.getPort())
          .refuses("unknown-agent");
    }
    assertThat(board.printed().lines()).hasSize(1);
  }

  @Test
  void aRequestCannotNameAFileOfItsOwn() {
    Sandbox repo =
        Sandbox.init(dir).plan(Sandbox.task("T1")).write("../secret.md", "- [ ] T1 Hidden\n");
    repo.sh("mkdir .tenon; ln -s ../../secret.md .tenon/concept.md");
    try (var board = new RunningBoard(repo)) {
      for (String path :
          List.of(
              "/?plan=../secret.md",
              "/project?doc=../secret.md",
              "/project?doc=.tenon/concept.md",
              "/project")) {
        assertThat(board.page(path).text()).doesNotContain("Hidden");
      }
      assertThat(board.post("add", "plan", "../secret.md", "title", "More").flag("ok")).isFalse();
    }
  }

  @Test
  @SlowTest
  void everyFormatHasCardsAndAGraphAndLookingWritesNothing() {
    for (SamplePlan sample : SamplePlan.all()) {
      Sandbox repo = sample.committedIn(FileOperations.createFolder(dir.resolve(sample.name())));
      String before = repo.fingerprint();
      List<String> ids = sample.expected().stream().map(line -> line.split(" ")[0]).toList();
      try (var board = new RunningBoard(repo)) {
        assertThat(board.page("/").select(".card").eachAttr("data-id"))
            .as(sample.name())
            .containsExactlyInAnyOrderElementsOf(ids);
        assertThat(board.page("/plan").select(".node")).hasSize(ids.size());
        VIEWS.forEach(
            view ->
                assertThat(board.page(view).select("#problem").text()).as(sample + view).isEmpty());
      }
      assertThat(repo.fingerprint()).isEqualTo(before);
    }
  }

  @Test
  void aCardShowsHowManyOfItsBoxesAreTicked() {
    try (var board =
        new RunningBoard(
            Sandbox.init(dir).plan(Sandbox.task("T1") + "\n  - [x] One\n  - [ ] Two\n"))) {
      assertThat(board.page("/").select(".card .progress").text()).isEqualTo("1/2");
    }
  }

  @Test
  void theGraphMarksTheCriticalPathAndALargePlanIsShownInParts() {
    Sandbox repo =
        Sandbox.init(dir)
            .plan(
                Sandbox.task("T1"),
                Sandbox.task("T2", "needs: T1", "estimate: 2h"),
                Sandbox.task("T3", "needs: T1"));
    try (var board = new RunningBoard(repo)) {
      Document graph = board.page("/plan");
      assertThat(graph.select(".node.critical").eachAttr("id"))
          .containsExactly("node-T1", "node-T2");
      assertThat(graph.select(".edge").eachAttr("class"))
          .containsExactlyInAnyOrder("edge plain", "edge critical");

      repo.write(
          "plan.md",
          IntStream.rangeClosed(1, 2000)
              .mapToObj(
                  n -> n == 1 ? Sandbox.task("T1") : Sandbox.task("T" + n, "needs: T" + n / 2))
              .collect(joining()));
      assertThat(board.page("/").select(".card")).hasSize(50);
      assertThat(board.page("/?q=T1999").select(".card").eachAttr("data-id"))
          .containsExactly("T1999");
      assertThat(board.page("/?ready=on").select(".card").eachAttr("data-id"))
          .containsExactly("T1");
      assertThat(board.page("/plan?focus=T1999").select(".node").eachAttr("id"))
          .hasSize(50)
          .contains("node-T1999", "node-T999");
    }
  }

  @Test
  void aPageIsSentAgainOnlyWhenAFileHasChanged() {
    Sandbox repo = Sandbox.init(dir).plan(Sandbox.task("T1"));
    try (var board = new RunningBoard(repo)) {
      var stamp = new AtomicReference<String>();
      Supplier<HttpResponse<String>> again =
          () -> board.send(HttpRequest.newBuilder(board.url).header("Tenon-Stamp", stamp.get()));
      RunningBoard.until(
          () -> {
            stamp.set(board.page("/").expectFirst("#live").attr("data-stamp"));
            return again.get().statusCode() == 204;
          });
      repo.write("plan.md", Sandbox.task("T1") + Sandbox.task("T2"));
      assertThat(again.get().body()).contains("Make T2");
    }
  }

  @Test
  void anEditIsTheCommandsOwnAndAnOldOneIsRefused() {
    Sandbox repo = Sandbox.init(dir).plan(Sandbox.task("T1"), Sandbox.task("T2"));
    try (var board = new RunningBoard(repo)) {
      String seen = version(board, "T1");
      repo.tenon("task", "edit", "T2", "--title", "Another").exits(0);
      assertThat(
              board
                  .post(
                      "edit",
                      "plan",
                      "plan.md",
                      "id",
                      "T1",
                      "version",
                      seen,
                      "title",
                      "--yes größer",
                      "check",
                      "true\r\ntest -f a")
                  .flag("ok"))
          .isTrue();
      assertThat(repo.read("plan.md"))
          .startsWith(
              "- [ ] T1 --yes größer\n  - check: `true`\n  - check: `test -f a`\n- [ ] T2 Another");

      String edited = repo.read("plan.md");
      assertThat(
              board
                  .post("edit", "plan", "plan.md", "id", "T1", "version", seen, "title", "Old")
                  .string("newer"))
          .contains("größer");
      assertThat(
              board
                  .post("move", "plan", "plan.md", "id", "T1", "version", seen, "status", "skipped")
                  .flag("ok"))
          .isFalse();
      assertThat(
              board
                  .post(
                      "edit",
                      "plan",
                      "plan.md",
                      "id",
                      "T1",
                      "version",
                      version(board, "T1"),
                      "needs",
                      "T9")
                  .string("message"))
          .contains("T9");
      assertThat(repo.read("plan.md")).isEqualTo(edited);

      for (String status : List.of("doing", "blocked", "skipped", "cancelled", "todo")) {
        board.post(
            "move",
            "plan",
            "plan.md",
            "id",
            "T1",
            "version",
            version(board, "T1"),
            "status",
            status);
        assertThat(repo.statuses()).containsExactly(status, "todo");
      }
    }
  }

  @Test
  void aYesCountsOnlyForTheQuestionThatWasRead() {
    Sandbox repo = Sandbox.init(dir).plan(Sandbox.task("T1"));
    repo.tenon("task", "done", "T1").exits(3);
    try (var board = new RunningBoard(repo)) {
      Element read = board.page("/").expectFirst(".question");
      assertThat(read.select("textarea")).as("only yes and no are answers").isEmpty();
      repo.plan("- [ ] T1 Make T1\n  - check: `touch other`\n")
          .tenon("task", "done", "T1")
          .exits(3);
      Json answer =
          board.post(
              "reply",
              "flow",
              read.expectFirst("[name=flow]").val(),
              "key",
              "approve",
              "hash",
              read.expectFirst("[name=hash]").val(),
              "option",
              "yes");
      assertThat(answer.string("message")).contains("has changed");
    }
    assertThat(repo.has("other")).isFalse();
  }

  @Test
  void anEmptyProjectSaysWhatToDoAndABrokenPlanWhy() {
    Sandbox repo = Sandbox.folder(dir);
    try (var board = new RunningBoard(repo)) {
      VIEWS.forEach(
          view ->
              assertThat(board.page(view).select("main").text())
                  .containsAnyOf("New request", "No document describes"));
      assertThat(board.post("add", "title", "Sign in", "priority", "P1").flag("ok")).isTrue();
      assertThat(board.page("/").select(".card").text()).contains("sign-in Sign in", "P1");
      VIEWS.forEach(view -> assertThat(board.page(view).select("#problem").text()).isEmpty());
      repo.write(".tenon/backlog.md", "---\ntenon: 9\n---\n- [ ] a A\n");
      assertThat(board.page("/").select("#problem").text()).contains("backlog.md", "upgrade");
    }
  }

  @Test
  void theOverviewTakesInAnotherToolsDashboard() {
    Sandbox repo =
        Sandbox.init(dir)
            .write(
                ".project/project.json",
                AgentScript.json(
                    "{'stack': {'framework': 'Astro'}, 'endpoints': [{'method': 'GET', 'path': '/tools'}], 'data': {'entities': [{'name': 'Tool', 'fields': ['id', 'name']}]}}"));
    try (var board = new RunningBoard(repo)) {
      Document page = board.page("/project");
      assertThat(page.select("#fact-Stack li, #fact-Endpoints td, #fact-Entities td").eachText())
          .containsExactly("framework: Astro", "GET", "/tools", "Tool", "id, name");
    }
  }

  @Test
  void theReportReplacesOnlyAReport() {
    Sandbox repo = Sandbox.init(dir).plan(Sandbox.task("T1")).commit("mine.html", "mine");
    assertThat(repo.read(repo.tenon("report", "--json").exits(0).json().string("output")))
        .contains("Make T1");
    assertThat(repo.sh("git status --porcelain")).isEmpty();
    repo.tenon("report", "-o", "mine.html", "--json").refuses("file-exists");
    assertThat(repo.read("mine.html")).isEqualTo("mine");
    repo.tenon("report", "-o", "mine.html", "--force").exits(0);
    repo.tenon("report", "-o", "mine.html").exits(0);
    repo.tenon("report", "-o", ".tenon", "--force").exits(2).says("is a folder");
  }

  @Test
  void aBoxThatCouldNotBeSavedWholeIsLocked() {
    Sandbox repo =
        Sandbox.init(dir)
            .plan(
                "- [ ] T1 Odd\n  - files: `my, file.txt`\n  - check:\n    ```\n    cd sub\n    test -f ok\n    ```\n",
                "- [ ] T2 Plain\n  - files: `src/{a,b}.js`\n  - check: `true`\n  - run: `touch a`\n");
    try (var board = new RunningBoard(repo)) {
      assertThat(board.page("/task?id=T1").select("[readonly]").eachAttr("name"))
          .containsExactly("check", "files");
      Document plain = board.page("/task?id=T2");
      assertThat(plain.select("[readonly]")).isEmpty();
      assertThat(plain.select("[data-run] code").text()).isEqualTo("touch a");
    }
  }

  @Test
  void aVerdictSaysWhenItsPlanHasChanged() {
    Sandbox repo = Sandbox.init(dir).plan("- [x] T1 Done\n  - check: `test -f plan.md`\n");
    repo.tenon("verify", "plan.md", "--yes").exits(0);
    try (var board = new RunningBoard(repo)) {
      assertThat(board.page("/evidence").select("#verdict h2 .done").text()).isEqualTo("ready");
      repo.tenon("task", "add", "More").exits(0);
      Document page = board.page("/evidence");
      assertThat(page.select("#verdict").text()).contains("The plan has changed since.");
      assertThat(page.select("#verdict h2 .done")).isEmpty();
    }
  }

  @Test
  void theConceptEndsAtItsNextHeading() {
    Sandbox repo =
        Sandbox.init(dir)
            .write(".tenon/project.md", "# Shop\n\nSells socks.\n\n## Stack\n\n- Elixir\n");
    try (var board = new RunningBoard(repo)) {
      assertThat(board.page("/project").text()).contains("Sells socks.").containsOnlyOnce("Elixir");
      repo.write(".tenon/project.md", "# Shop\nSells hats.\n## Stack\n\n- Elixir\n");
      assertThat(board.page("/project").text()).contains("Sells hats.").containsOnlyOnce("Elixir");
    }
  }

  @Test
  void aNewPlanAnywhereChangesTheShelfsStampAndIsFound() {
    Sandbox repo = Sandbox.init(dir).plan(Sandbox.task("T1")).write("a/b/notes.md", "Notes.\n");
    var boardPlanList = new BoardPlanList(Project.find(repo.environment(), repo.root()), null);
    assertThat(boardPlanList.all()).hasSize(1);
    repo.write("a/b/c/tasks.md", "- [ ] Water the plants\n- [ ] Feed the cat\n");
    RunningBoard.until(() -> boardPlanList.all().size() == 2);
    String before = boardPlanList.stamp();
    repo.write("d/tasks.md", "- [ ] Sweep\n- [ ] Dust\n");
    RunningBoard.until(() -> !boardPlanList.stamp().equals(before));
  }

  @Test
  void aRequirementsCodeSpansAreCodeAndStayText() {
    Sandbox repo =
        Sandbox.init(dir)
            .commit(
                ".tenon/features/f/spec.md",
                "## Requirements\n\n- R1 It shows `<b>x</b>` as typed\n")
            .commit(".tenon/features/f/plan.md", "- [ ] T1 Show it\n  - covers: R1\n");
    try (var board = new RunningBoard(repo)) {
      assertThat(board.page("/evidence").select("h3 code").text()).isEqualTo("<b>x</b>");
    }
  }

  @Test
  void theFormSavesOnlyATasksOwnDescription() {
    SamplePlan sample = SamplePlan.of("taskmaster");
    Sandbox repo = sample.committedIn(dir);
    String before = repo.read(sample.entry());
    try (var board = new RunningBoard(repo)) {
      var form = board.page("/task?id=2");
      String shown = form.expectFirst("textarea[name=description]").wholeText();
      assertThat(form.select("#task details").text()).contains("SUBTASK");
      assertThat(
              board
                  .post("edit", "plan", sample.entry(), "id", "2", "version", version(board, "2"))
                  .flag("ok"))
          .isTrue();
      for (String more : List.of("", "\r\n- [ ] step")) {
        assertThat(
                board
                    .post(
                        "edit",
                        "plan",
                        sample.entry(),
                        "id",
                        "2",
                        "version",
                        version(board, "2"),
                        "description",
                        shown + more)
                    .flag("ok"))
            .isTrue();
        assertThat(repo.read(sample.entry()))
            .isEqualTo(before.replace(shown, shown + more.replace("\r\n", "\\n")));
      }
    }
  }

  @Test
  void aCardThatIsCancelledWhileItsCheckRunsIsNotTicked() {
    Sandbox repo =
        Sandbox.init(dir)
            .plan(
                "- [ ] T1 A\n  - check: `touch \"$SIDE/checking\"; "
                    + Sandbox.awaitSign("go")
                    + "`\n");
    try (var board = new RunningBoard(repo, "--yes")) {
      board.post(
          "move", "plan", "plan.md", "id", "T1", "version", version(board, "T1"), "status", "done");
      repo.waitForSign("checking");
      board.post(
          "move",
          "plan",
          "plan.md",
          "id",
          "T1",
          "version",
          version(board, "T1"),
          "status",
          "cancelled");
      repo.sh("touch \"$SIDE/go\"");
      RunningBoard.until(
          () -> board.page("/").text().contains("it was cancelled while its checks ran"));
      assertThat(repo.statuses()).containsExactly("cancelled");
    }
  }
}
