package dev.tenon.run.work;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.Background;
import dev.tenon.format.own.NativeFormat;
import dev.tenon.git.CommitId;
import dev.tenon.os.Disk;
import dev.tenon.os.Words;
import dev.tenon.plan.CheckCommand;
import dev.tenon.plan.Field;
import dev.tenon.plan.Logging;
import dev.tenon.plan.PhaseReviews;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.plan.Tests;
import dev.tenon.project.Prompts;
import dev.tenon.project.config.BuildGates;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.Role;
import dev.tenon.project.knowledge.AgentInstructions;
import dev.tenon.project.knowledge.Directions;
import dev.tenon.project.knowledge.Guide;
import dev.tenon.project.knowledge.Knowledge;
import dev.tenon.project.knowledge.Lesson;
import dev.tenon.project.knowledge.Lessons;
import dev.tenon.project.knowledge.Relevance;
import dev.tenon.project.knowledge.Rules;
import dev.tenon.project.plans.DirectChange;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Attempts;
import dev.tenon.run.attempt.Cause;
import dev.tenon.run.site.Site;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What one task's agent is told: its task and the context for it, never the whole plan. */
public final class Brief {
  private static final int LONGEST_GOAL = 3000;
  private static final int LONGEST_SUMMARY = 600;
  private static final int MOST_NEEDS = 12;
  private static final int INSTRUCTIONS_BUDGET = 16_000;
  // The most text that the copies of the request in all briefs of a plan may add up to.
  private static final int REQUEST_BUDGET = 100_000;

  private final PlanFile file;
  private final Function<Task, List<Background>> background;
  private final Plan plan;
  private final Config config;
  private final Attempts attempts;
  private final Prompts prompts;
  private final List<Background> documents;
  private final Rules rules;
  private final List<Lesson> lessons;
  private final Guide guide;
  private final String request;
  private final boolean quotesRequest;

  public Brief(PlanFile file, Plan plan, Config config) {
    this.file = file;
    this.background = file.format().background(file.files());
    this.plan = plan;
    this.config = config;
    this.attempts = new Attempts(file.records(plan));
    this.documents = new Knowledge(file.project()).documents();
    this.rules = Rules.of(file.project());
    this.lessons = new Lessons(file.project()).readable();
    this.guide = Guide.read(file.project(), "run");
    this.prompts = new Prompts(file.project());
    this.request = file.request();
    this.quotesRequest =
        (long) request.length() * plan.tasks().size() <= REQUEST_BUDGET || plan.tasks().size() == 1;
  }

  /**
   * What an attempt is told. It is kept with its record, and stays the same when a run is carried
   * on.
   */
  public static String given(Site site, Plan plan, Task task, Attempt attempt) {
    Path file = site.attempts.log(attempt, Attempts.Log.BRIEF);
    String brief =
        task.run()
            .map(
                command ->
                    "No agent: the task runs "
                        + Words.code(site.project.environment().secrets().hide(command))
                        + "\n")
            .or(() -> Disk.read(file).filter(kept -> !kept.isEmpty()))
            .orElseGet(() -> new Brief(site.file, plan, site.config).of(task, attempt.carried()));
    Disk.jot(file, brief);
    return brief;
  }

  public String of(Task task) {
    return of(task, Attempt.Carried.NONE);
  }

  private String of(Task task, Attempt.Carried carried) {
    var values = new HashMap<String, Object>();
    values.put("id", task.id());
    values.put("role", config.staffing().role(Role.nameFor(task)).prompt());
    values.put("title", task.title());
    values.put("feature", plan.header().title());
    String description =
        DirectChange.of(file).map(DirectChange::request).orElse(task.description());
    values.put("description", description.equals(task.title()) ? "" : description);
    values.put("direct", file.isDirectChange());
    // A plan whose author gave no goal has the request as its goal.
    String goal = plan.header().goal();
    values.put(
        "goal",
        quotesRequest && goal.equals(request.strip()) ? "" : Words.head(goal, LONGEST_GOAL));
    values.put("request", quotesRequest ? Prompts.material(request) : "");
    values.put(
        "requestFile",
        quotesRequest ? "" : shown(file.path().resolveSibling(NativeFormat.REQUEST)));
    values.put("covers", String.join(", ", task.all(Field.COVERS)));
    values.put("files", code(task.all(Field.FILES, Task.Basis.STATED)));
    values.put("protect", code(config.protect()));
    values.put(
        "checks", task.checks().stream().distinct().map(Brief::command).collect(joining("\n")));
    values.put(
        "gates",
        config.gates().stream()
            .filter(gate -> !task.checks().contains(gate))
            .map(Brief::command)
            .collect(joining("\n")));
    var builds = new BuildGates(config);
    values.put(
        "builds",
        Stream.concat(
                task.checks().stream(), config.gates().stream().filter(CheckCommand::namesARunner))
            .flatMap(command -> builds.before(command).stream())
            .distinct()
            .map(Words::code)
            .collect(joining(", then ")));
    values.put("scenarios", String.join(", ", task.all(Field.SCENARIO)));
    values.put("delivered", Prompts.material(delivered(task)));
    values.put("testsFirst", plan.header().tests() == Tests.FIRST && !PhaseReviews.isReview(task));
    values.put("testsAfter", plan.header().tests() == Tests.AFTER && !PhaseReviews.isReview(task));
    values.put("noTests", plan.header().tests() == Tests.NONE);
    values.put(
        "testsPlanned", plan.header().tests() == Tests.PLANNED && !PhaseReviews.isReview(task));
    Plan.Planning planning = plan.header().planning();
    Arrays.stream(Logging.values())
        .forEach(level -> values.put(level + "Logging", planning.logging() == level));
    values.put("docs", Boolean.TRUE.equals(planning.docs()));
    values.put("noDocs", Boolean.FALSE.equals(planning.docs()));
    values.put(
        "context",
        task.all(Field.CONTEXT).stream().map(reading -> "- " + reading).collect(joining("\n")));
    values.put("pattern", task.get(Field.PATTERN).orElse(""));
    values.put("reproduce", task.get(Field.REPRODUCE).map(Brief::command).orElse(""));
    values.put("rollback", task.get(Field.ROLLBACK).orElse(""));
    values.put("instructions", instructions(task));
    values.put("rules", rules.prompt(task.files()));
    values.put("guide", guide.rules());
    values.put(
        "lessons",
        Prompts.material(
            Relevance.prompt(lessonsFor(task), task.title() + " " + description, task.files())));
    values.put("background", background(task));
    values.put("earlier", earlier(task, carried));
    return standing(prompts.render("brief", values));
  }

  /** A repair describes its own fault already, so the lesson that was drawn from it is left out. */
  private List<Lesson> lessonsFor(Task task) {
    List<String> own =
        task.all(Field.SOURCE).stream().map(source -> file.shortName() + " " + source).toList();
    return lessons.stream().filter(lesson -> own.isEmpty() || !lesson.from().equals(own)).toList();
  }

  // The flow would add this too, but a dry run and the log should show all that an agent is told.
  private String standing(String brief) {
    return new Directions(file.project(), config.language()).around(brief, List.of(guide));
  }

  private List<Map<String, Object>> instructions(Task task) {
    List<AgentInstructions> nearest = AgentInstructions.nearest(file.project(), task.files());
    int share = INSTRUCTIONS_BUDGET / Math.max(1, nearest.size());
    return nearest.stream()
        .map(
            each ->
                Map.<String, Object>of(
                    "path",
                    Words.code(each.path()),
                    "text",
                    Words.fenced(Words.head(each.text(), share)),
                    "shortened",
                    each.text().length() > share))
        .toList();
  }

  private List<Map<String, String>> background(Task task) {
    List<Background> all =
        Stream.concat(background.apply(task).stream(), documents.stream())
            .filter(document -> !isQuoted(document))
            .toList();
    List<String> excerpts = Excerpts.of(all, task);
    return IntStream.range(0, all.size())
        .mapToObj(
            i ->
                Map.of(
                    "path", shown(all.get(i).file()), "excerpt", Prompts.material(excerpts.get(i))))
        .toList();
  }

  /** Whether the brief has the whole document already, as a part of the request. */
  private boolean isQuoted(Background document) {
    return quotesRequest && !document.text().isBlank() && request.contains(document.text().strip());
  }

  private String shown(Path path) {
    Path root = file.project().root();
    return Words.code(path.startsWith(root) ? Disk.relative(root, path) : path.toString());
  }

  private static String command(String command) {
    return command.contains("\n") ? Words.fenced(command) : "- " + Words.code(command);
  }

  private String delivered(Task task) {
    List<Task> needs =
        task.needs().stream().flatMap(id -> plan.task(id).stream()).distinct().toList();
    var lines = new ArrayList<String>();
    for (Task need : needs.subList(0, Math.min(needs.size(), MOST_NEEDS))) {
      Optional<Attempt.Work> work =
          attempts
              .latest(need.id())
              .filter(attempt -> attempt.state() == Attempt.State.LANDED)
              .map(Attempt::work);
      List<String> files = work.map(Attempt.Work::files).orElse(need.files());
      lines.add(
          "- "
              + need.label()
              + (need.status() == Status.SKIPPED
                  ? " (skipped: it delivered nothing)"
                  : files.isEmpty()
                      ? ""
                      : ": " + Words.list(files.stream().map(Words::code).toList())));
      work.map(Attempt.Work::summary)
          .filter(summary -> !summary.isBlank())
          .ifPresent(
              summary -> lines.add("  " + Words.oneLine(Words.tail(summary, LONGEST_SUMMARY))));
    }
    if (needs.size() > MOST_NEEDS) {
      lines.add("- and " + (needs.size() - MOST_NEEDS) + " more: see `git log`");
    }
    return String.join("\n", lines);
  }

  /** The last failure since the task was last landed, and the last work that can be built on. */
  private List<Map<String, Object>> earlier(Task task, Attempt.Carried carried) {
    Attempt failed = null;
    Attempt worked = null;
    for (Attempt attempt : attempts.sinceLanding(task.id())) {
      failed =
          attempt.state() == Attempt.State.FAILED || attempt.ending().cause() == Cause.CONFLICT
              ? attempt
              : failed;
      worked = attempt.state().isOpen() || attempt.work().files().isEmpty() ? worked : attempt;
    }
    if (failed == null && worked == null) {
      return List.of();
    }
    return List.of(
        Map.of(
            "reason",
            failed == null ? "it was cut short" : failed.ending().reason(),
            "output",
            failed == null ? "" : Prompts.material(failed.ending().output()),
            "notes",
            failed == null ? "" : String.join("; ", failed.work().notes()),
            "carried",
            carried.exists() && worked != null,
            "conflicts",
            code(carried.conflicts().stream().map(file.project()::fromGit).toList()),
            "commit",
            worked == null || carried.exists() ? "" : CommitId.typed(worked.work().commit())));
  }

  private static String code(List<String> texts) {
    return texts.stream().map(Words::code).collect(joining(", "));
  }
}
