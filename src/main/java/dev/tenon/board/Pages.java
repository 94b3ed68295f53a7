package dev.tenon.board;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.board.view.AttemptView;
import dev.tenon.board.view.Columns;
import dev.tenon.board.view.Drawing;
import dev.tenon.board.view.Frame;
import dev.tenon.board.view.Library;
import dev.tenon.board.view.Links;
import dev.tenon.board.view.Proof;
import dev.tenon.board.view.TaskForm;
import dev.tenon.board.view.Timeline;
import dev.tenon.flow.Flows;
import dev.tenon.os.TenonException;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Renders each view from the files as they are. A page asks again and again whether it is still
 * current.
 */
final class Pages {
  private static final String STAMP = "Tenon-Stamp";

  private final Shelf shelf;
  private final Project project;
  private final Jobs jobs;
  private final String token;
  private final Map<String, Watch> watches = new ConcurrentHashMap<>();

  /** A page, and how often it is drawn anew while an attempt is open. */
  enum View {
    BACKLOG("/", 3000),
    PLAN("/plan", 3000),
    RUN("/run", 500),
    ATTEMPT("/attempt", 500),
    EVIDENCE("/evidence", 10_000),
    PROJECT("/project", 10_000),
    TASK("/task", 10_000);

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

  Pages(Shelf shelf, Jobs jobs, String token) {
    this.shelf = shelf;
    this.project = shelf.project();
    this.jobs = jobs;
    this.token = token;
  }

  void serve(View view, Context request) {
    String chosen = query(request, "plan");
    Watch known = watches.get(view + chosen);
    if (known != null && stamp(view, known).equals(request.header(STAMP))) {
      request.status(204);
      return;
    }
    List<PlanFile> plans = shelf.all();
    Optional<PlanFile> file =
        chosen.isEmpty()
            ? shelf.obvious(view == View.BACKLOG)
            : plans.stream().filter(plan -> plan.address().equals(chosen)).findFirst();
    Watch watch = Watch.of(project, plans, file);
    watches.put(view + chosen, watch);
    // It is taken before anything is read, so that a change in between is seen next time.
    String stamp = stamp(view, watch);
    var frame =
        new Frame(
            String.valueOf(project.root().getFileName()),
            view.toString(),
            new Links(token, file.map(PlanFile::address).orElse("")),
            new Links(token, chosen),
            plans.stream().map(Frame.Choice::of).toList(),
            new Flows(project).questions(),
            jobs.notices(),
            stamp);
    request
        .contentType("text/html; charset=utf-8")
        .result(page(view, request, frame, file).getBytes(UTF_8));
  }

  private String page(View view, Context request, Frame frame, Optional<PlanFile> file) {
    try {
      if (view == View.PROJECT) {
        return render(
            view,
            frame,
            Library.of(project, file, frame.tabs(), query(request, "doc"), Assets.hasMermaid()));
      }
      if (view == View.TASK && query(request, "id").isEmpty()) {
        return render(view, frame, TaskForm.blank());
      }
      if (file.isEmpty() && query(request, "plan").isEmpty()) {
        return Templates.render("empty", Map.of("frame", frame));
      }
      return render(
          view,
          frame,
          model(view, request, file.orElseGet(() -> shelf.named(query(request, "plan")))));
    } catch (TenonException | UncheckedIOException e) {
      return Templates.render(
          "problem",
          Map.of(
              "frame",
              frame,
              "message",
              e instanceof TenonException known
                  ? known.explanation()
                  : String.valueOf(e.getMessage())));
    }
  }

  private static Object model(View view, Context request, PlanFile file) {
    return switch (view) {
      case PLAN -> Drawing.of(file, query(request, "focus"));
      case RUN -> Timeline.of(file, !query(request, "all").isEmpty());
      case ATTEMPT -> AttemptView.of(file, query(request, "id"), query(request, "number"));
      case EVIDENCE -> Proof.of(file);
      case TASK -> TaskForm.of(file, query(request, "id"));
      default -> Columns.of(file, Columns.Filter.of(name -> query(request, name)));
    };
  }

  private static String render(View view, Frame frame, Object model) {
    return Templates.render(view.toString(), Map.of("frame", frame, "model", model));
  }

  void screenshot(Context request) {
    request
        .contentType("image/png")
        .result(
            Proof.screenshot(shelf.named(query(request, "plan")), query(request, "id"))
                .orElseThrow(NotFoundResponse::new));
  }

  private String stamp(View view, Watch watch) {
    return watch.stamp()
        + "-"
        + shelf.stamp()
        + "-"
        + jobs.changes()
        + "-"
        + System.currentTimeMillis() / (watch.busy() ? view.tickMillis : 10_000);
  }

  private static String query(Context request, String name) {
    return requireNonNullElse(request.queryParam(name), "");
  }
}
