package dev.tenon.board;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.pipeline.TenonCommandRunner;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportRenderer;
import io.javalin.Javalin;
import java.util.List;

/** The board's HTTP server. It listens only on the loopback address. */
public final class BoardServer implements AutoCloseable {
  static final String LOOPBACK = "127.0.0.1";
  private static final int MAX_REQUEST_BYTES = 4_000_000;

  private final String token = Hashes.secureRandom();
  private final BoardPlanList boardPlanList;
  private final BoardJobs jobs;
  private final Javalin server;

  /**
   * Starts the server. {@code runFlags} are passed to the runs that the board starts, for example
   * to name the agent.
   */
  public BoardServer(
      BoardPlanList boardPlanList,
      TenonCommandRunner commands,
      ReportRenderer renderer,
      List<String> runFlags,
      int port) {
    this.boardPlanList = boardPlanList;
    boolean namesAgent = runFlags.stream().anyMatch(flag -> flag.startsWith("--agent"));
    this.jobs = new BoardJobs(commands, job -> BoardFlows.of(boardPlanList).needsPerson(job));
    var pages = new BoardPageRenderer(boardPlanList, jobs, token, namesAgent);
    var actions =
        new BoardActionHandler(
            boardPlanList,
            jobs,
            renderer,
            new BoardWorkflowStarter(boardPlanList, jobs, runFlags, namesAgent));
    this.server =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.startup.startupWatcherEnabled = false;
              config.http.maxRequestSize = MAX_REQUEST_BYTES;
              config.routes.before(new BoardRequestAuthenticator(token)::check);
              for (BoardPageRenderer.View view : BoardPageRenderer.View.values()) {
                config.routes.get(view.path, request -> pages.serve(view, request));
              }
              config.routes.get("/screenshot", pages::serveScreenshot);
              config.routes.get("/picture", pages::servePicture);
              config.routes.get("/diagram", StaticAssets::serveDiagramFrame);
              config.routes.get("/assets/{name}", StaticAssets::serve);
              config.routes.post(
                  "/do/{action}",
                  request ->
                      request
                          .contentType("application/json; charset=utf-8")
                          .result(actions.handle(request).toString().getBytes(UTF_8)));
            });
    try {
      server.start(LOOPBACK, port);
    } catch (RuntimeException e) {
      throw new InputException(
          ErrorCode.PORT_TAKEN,
          "the board cannot listen on port "
              + port
              + ": "
              + Strings.oneLine(String.valueOf(e.getMessage())),
          "choose another port with --port, or leave the option out");
    }
  }

  public String url() {
    return "http://" + LOOPBACK + ":" + server.port() + "/?token=" + token;
  }

  public Report addressReport() {
    return new BoardAddressReport(url());
  }

  public void openInBrowser() {
    BrowserOpener.open(boardPlanList.project(), url());
  }

  /**
   * Blocks until the process is interrupted. Runs that the board started are then given time to
   * save their work.
   */
  public void serveUntil(InterruptFlag interruption) {
    var unused =
        interruption.guard(
            () -> {
              while (!interruption.isRequested()) {
                InterruptFlag.sleep(100);
              }
              jobs.interrupt();
              return true;
            });
  }

  @Override
  public void close() {
    jobs.interrupt();
    server.stop();
  }
}
