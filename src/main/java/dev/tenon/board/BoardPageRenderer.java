package dev.tenon.board;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.board.view.AttemptView;
import dev.tenon.board.view.BoardUrls;
import dev.tenon.board.view.ButtonHints;
import dev.tenon.board.view.DocumentsView;
import dev.tenon.board.view.EvidenceView;
import dev.tenon.board.view.GraphView;
import dev.tenon.board.view.KanbanView;
import dev.tenon.board.view.PageFrameView;
import dev.tenon.board.view.RunView;
import dev.tenon.board.view.TaskFormData;
import dev.tenon.board.view.ViewableProjectFiles;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.FileOperations;
import dev.tenon.system.TenonException;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Renders the board's pages from the current files. An open page polls with its stamp, a version
 * string, and gets new HTML only when the stamp has changed.
 */
final class BoardPageRenderer {
  private static final String STAMP_HEADER = "Tenon-Stamp";
  private static final Set<View> WITH_STEPS = Set.of(View.PLAN, View.RUN, View.EVIDENCE);

  private final BoardPlanList boardPlanList;
  private final Project project;
  private final BoardJobs jobs;
  private final String token;
  private final boolean namesAgent;
  private final Map<String, BoardPageInputsFingerprint> watchers = new ConcurrentHashMap<>();

  /**
   * A page of the board, with its URL path and the interval at which it is rendered again while an
   * attempt is open.
   */
  enum View {
    BACKLOG("/", 3000),
    PLAN("/plan", 3000),
    RUN("/run", 500),
    ATTEMPT("/attempt", 500),
    EVIDENCE("/evidence", 10_000),
    PROJECT("/project", 10_000),
    TASK("/task", 10_000),
    REQUEST("/request", 10_000);

    final String path;
    private final int tickMillis;

    View(String path, int tickMillis) {
      this.path = path;
      this.tickMillis = tickMillis;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  BoardPageRenderer(BoardPlanList boardPlanList, BoardJobs jobs, String token, boolean namesAgent) {
    this.namesAgent = namesAgent;
    this.boardPlanList = boardPlanList;
    this.project = boardPlanList.project();
    this.jobs = jobs;
    this.token = token;
  }

  void serve(View view, Context request) {
    String chosen = query(request, "plan");
    BoardPageInputsFingerprint known = watchers.get(view + chosen);
    if (known != null && stamp(view, known).equals(request.header(STAMP_HEADER))) {
      request.status(204);
      return;
    }
    List<PlanFile> plans = boardPlanList.all();
    String address = chosen.isEmpty() ? boardPlanList.defaultAddress(view == View.BACKLOG) : chosen;
    Optional<PlanFile> file =
        plans.stream().filter(plan -> plan.address().equals(address)).findFirst();
    BoardPageInputsFingerprint watcher = BoardPageInputsFingerprint.of(project, plans, file);
    watchers.put(view + chosen, watcher);
    // The stamp is computed before the page's data is read, so that the next poll notices a change
    // that happens during rendering.
    String stamp = stamp(view, watcher);
    var activity = new BoardActivityReader(BoardFlows.of(boardPlanList), jobs, namesAgent);
    var frame =
        new PageFrameView(
            String.valueOf(project.root().getFileName()),
            view.toString(),
            new BoardUrls(token, file.map(PlanFile::address).orElse("")),
            new BoardUrls(token, chosen),
            plans.stream().map(PageFrameView.Choice::of).toList(),
            activity.activity(),
            file.filter(plan -> WITH_STEPS.contains(view)).flatMap(activity::steps).orElse(null),
            stamp);
    request
        .contentType("text/html; charset=utf-8")
        .result(renderPage(view, request, frame, file, address).getBytes(UTF_8));
  }

  private String renderPage(
      View view, Context request, PageFrameView frame, Optional<PlanFile> file, String address) {
    try {
      if (view == View.REQUEST) {
        return HtmlTemplateRenderer.render("request", Map.of("frame", frame));
      }
      if (view == View.PROJECT) {
        return render(
            view,
            frame,
            DocumentsView.of(
                project, file, frame.tabs(), query(request, "doc"), StaticAssets.hasMermaid()));
      }
      if (view == View.TASK && query(request, "id").isEmpty()) {
        return render(view, frame, TaskFormData.blank(file));
      }
      if (address.isEmpty()) {
        return HtmlTemplateRenderer.render("empty", Map.of("frame", frame));
      }
      return render(
          view,
          frame,
          viewModel(view, request, file.orElseGet(() -> boardPlanList.requireByAddress(address))));
    } catch (TenonException | UncheckedIOException e) {
      return HtmlTemplateRenderer.render(
          "problem",
          Map.of(
              "frame",
              frame,
              "message",
              e instanceof TenonException known
                  ? ButtonHints.inOutput(known.explanation(), false)
                  : String.valueOf(e.getMessage())));
    }
  }

  private static Object viewModel(View view, Context request, PlanFile file) {
    return switch (view) {
      case PLAN -> GraphView.of(file, query(request, "focus"));
      case RUN -> RunView.of(file, !query(request, "all").isEmpty());
      case ATTEMPT ->
          AttemptView.of(
              file,
              query(request, "id"),
              query(request, "number"),
              !query(request, "all").isEmpty());
      case EVIDENCE -> EvidenceView.Page.of(file, query(request, "of"), query(request, "file"));
      case TASK -> TaskFormData.of(file, query(request, "id"));
      default -> KanbanView.of(file, KanbanView.Filter.of(name -> query(request, name)));
    };
  }

  private static String render(View view, PageFrameView frame, Object model) {
    return HtmlTemplateRenderer.render(view.toString(), Map.of("frame", frame, "model", model));
  }

  void serveScreenshot(Context request) {
    request
        .contentType("image/png")
        .result(
            EvidenceView.screenshot(
                    boardPlanList.requireByAddress(query(request, "plan")), query(request, "id"))
                .orElseThrow(NotFoundResponse::new));
  }

  /**
   * Serves a picture of the project. The policy keeps an SVG file from running script, even when it
   * is opened in a tab of its own.
   */
  void servePicture(Context request) {
    var picture =
        new ViewableProjectFiles(project)
            .picture(query(request, "path"))
            .orElseThrow(NotFoundResponse::new);
    request
        .header(
            "Content-Security-Policy",
            "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; frame-ancestors 'none'")
        .contentType(picture.contentType())
        .result(FileOperations.unchecked(() -> Files.newInputStream(picture.file())));
  }

  private String stamp(View view, BoardPageInputsFingerprint watcher) {
    return watcher.stamp()
        + "-"
        + boardPlanList.stamp()
        + "-"
        + jobs.changeCount()
        + "-"
        + System.currentTimeMillis() / (watcher.hasOpenAttempt() ? view.tickMillis : 10_000);
  }

  private static String query(Context request, String name) {
    return requireNonNullElse(request.queryParam(name), "");
  }
}
