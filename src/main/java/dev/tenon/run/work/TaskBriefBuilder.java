package dev.tenon.run.work;

import static java.util.stream.Collectors.joining;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.FailedWorkUsability;
import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.model.CheckCommandAnalyzer;
import dev.tenon.model.GeneratedCodeLoggingLevel;
import dev.tenon.model.PhaseReviewTaskAdder;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.model.TestTimingPreference;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.config.AgentRole;
import dev.tenon.project.config.BuildGates;
import dev.tenon.project.config.Config;
import dev.tenon.project.decisions.DecisionRecord;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.project.knowledge.AgentInstructionFile;
import dev.tenon.project.knowledge.CommandGuide;
import dev.tenon.project.knowledge.Lesson;
import dev.tenon.project.knowledge.LessonSelector;
import dev.tenon.project.knowledge.LessonStore;
import dev.tenon.project.knowledge.ProjectPromptContextReader;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.knowledge.PromptGuideAndLanguageAppender;
import dev.tenon.project.plans.DirectChange;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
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

/**
 * Builds the brief for one task's agent. A brief has the task and its context, never the whole
 * plan.
 */
public final class TaskBriefBuilder {
  private static final int LONGEST_GOAL = 3000;
  private static final int LONGEST_SUMMARY = 600;
  private static final int MOST_NEEDS = 12;
  private static final int INSTRUCTIONS_BUDGET = 16_000;
  // The limit on the total size of the copies of the user's request in all briefs of a plan.
  private static final int REQUEST_BUDGET = 100_000;

  private final PlanFile file;
  private final Function<Task, List<BackgroundDocument>> background;
  private final Plan plan;
  private final Config config;
  private final AttemptStore attempts;
  private final PromptRenderer prompts;
  private final List<BackgroundDocument> documents;
  private final ProjectRules rules;
  private final List<Lesson> lessons;
  private final CommandGuide guide;
  private final String decisions;
  private final String request;
  private final boolean quotesRequest;

  public TaskBriefBuilder(PlanFile file, Plan plan, Config config) {
    this.file = file;
    this.background = file.format().background(file.files());
    this.plan = plan;
    this.config = config;
    this.attempts = AttemptStore.of(file, plan);
    this.documents = new ProjectPromptContextReader(file.project()).documents();
    this.rules = ProjectRules.of(file.project());
    this.lessons = new LessonStore(file.project()).readable();
    this.guide = CommandGuide.read(file.project(), "run");
    this.prompts = new PromptRenderer(file.project());
    this.decisions =
        DecisionRecord.read(file.project(), DecisionScope.ofPlan(file, plan))
            .promptForWork(file.project())
            .strip();
    this.request = file.request();
    this.quotesRequest =
        (long) request.length() * plan.tasks().size() <= REQUEST_BUDGET || plan.tasks().size() == 1;
  }

  /**
   * Returns an attempt's brief. The brief is saved with the attempt's record, and stays the same
   * when a run is resumed.
   */
  public static String loadOrCreate(
      PlanBranch planBranch, Config config, Plan plan, Task task, Attempt attempt) {
    Path file = planBranch.attempts().logFile(attempt, AttemptStore.Log.BRIEF);
    String brief =
        task.runCommand()
            .map(
                command ->
                    "No agent: the task runs "
                        + Strings.codeSpan(
                            planBranch.project().environment().secrets().hide(command))
                        + "\n")
            .or(() -> FileOperations.read(file).filter(kept -> !kept.isEmpty()))
            .orElseGet(
                () ->
                    new TaskBriefBuilder(planBranch.file(), plan, config)
                        .render(task, attempt.carried()));
    FileOperations.writeWithoutSync(file, brief);
    return brief;
  }

  public String render(Task task) {
    return render(task, Attempt.CarriedWork.NONE);
  }

  private String render(Task task, Attempt.CarriedWork carried) {
    var values = new HashMap<String, Object>();
    values.put("id", task.id());
    values.put("role", config.agentSettings().role(AgentRole.nameFor(task)).prompt());
    values.put("title", task.title());
    values.put("feature", plan.header().title());
    String description =
        DirectChange.of(file).map(DirectChange::request).orElse(task.description());
    String supplement =
        task.get(TaskField.SOURCE)
            .map(attempts::briefSupplementFile)
            .flatMap(FileOperations::read)
            .map(text -> "\n\n" + text.strip())
            .orElse("");
    values.put("description", (description.equals(task.title()) ? "" : description) + supplement);
    values.put("direct", file.isDirectChange());
    // If a plan's author gave no goal, the goal is the request, which must not appear twice.
    String goal = plan.header().goal();
    values.put(
        "goal",
        quotesRequest && goal.equals(request.strip()) ? "" : Strings.head(goal, LONGEST_GOAL));
    values.put("request", quotesRequest ? PromptRenderer.wrapAsMaterial(request) : "");
    values.put(
        "requestFile",
        quotesRequest ? "" : displayPath(file.path().resolveSibling(NativePlanFormat.REQUEST)));
    values.put("covers", String.join(", ", task.all(TaskField.COVERS)));
    values.put("files", Strings.codeSpans(task.all(TaskField.FILES, Task.Basis.STATED)));
    values.put("protect", Strings.codeSpans(config.protect()));
    values.put(
        "checks",
        task.checks().stream().distinct().map(TaskBriefBuilder::command).collect(joining("\n")));
    values.put(
        "gates",
        config.gates().stream()
            .filter(gate -> !task.checks().contains(gate))
            .map(TaskBriefBuilder::command)
            .collect(joining("\n")));
    var builds = new BuildGates(config);
    values.put(
        "builds",
        Stream.concat(
                task.checks().stream(),
                config.gates().stream().filter(CheckCommandAnalyzer::startsTestRunner))
            .flatMap(command -> builds.requiredBefore(command).stream())
            .distinct()
            .map(Strings::codeSpan)
            .collect(joining(", then ")));
    values.put("scenarios", String.join(", ", task.all(TaskField.SCENARIO)));
    values.put("delivered", PromptRenderer.wrapAsMaterial(describeDependencies(task)));
    values.put(
        "testsFirst",
        plan.header().tests() == TestTimingPreference.FIRST
            && !PhaseReviewTaskAdder.isReview(task));
    values.put(
        "testsAfter",
        plan.header().tests() == TestTimingPreference.AFTER
            && !PhaseReviewTaskAdder.isReview(task));
    values.put("noTests", plan.header().tests() == TestTimingPreference.NONE);
    values.put(
        "testsPlanned",
        plan.header().tests() == TestTimingPreference.PLANNED
            && !PhaseReviewTaskAdder.isReview(task));
    Plan.Planning planning = plan.header().planning();
    Arrays.stream(GeneratedCodeLoggingLevel.values())
        .forEach(level -> values.put(level + "Logging", planning.logging() == level));
    values.put("docs", Boolean.TRUE.equals(planning.docs()));
    values.put("noDocs", Boolean.FALSE.equals(planning.docs()));
    values.put(
        "context",
        task.all(TaskField.CONTEXT).stream().map(reading -> "- " + reading).collect(joining("\n")));
    values.put("pattern", task.get(TaskField.PATTERN).orElse(""));
    values.put(
        "reproduce", task.get(TaskField.REPRODUCE).map(TaskBriefBuilder::command).orElse(""));
    values.put("rollback", task.get(TaskField.ROLLBACK).orElse(""));
    values.put("instructions", instructions(task));
    values.put("rules", rules.formatForPrompt(task.files()));
    values.put("guide", guide.rules());
    values.put(
        "lessons",
        PromptRenderer.wrapAsMaterial(
            LessonSelector.formatForPrompt(
                lessonsFor(task), task.title() + " " + description, task.files())));
    values.put("background", background(task));
    values.put("earlier", describeEarlierAttempt(task, carried));
    values.put("decisions", decisions);
    String brief = prompts.render("brief", values);
    // A project's own template may have no place for the decisions.
    return addGuideAndLanguage(brief.contains(decisions) ? brief : brief + "\n" + decisions + "\n");
  }

  /**
   * Returns the lessons for a task. A repair task already describes its fault, so the lesson that
   * was derived from that fault is left out.
   */
  private List<Lesson> lessonsFor(Task task) {
    List<String> own =
        task.all(TaskField.SOURCE).stream().map(source -> file.shortName() + " " + source).toList();
    return lessons.stream().filter(lesson -> own.isEmpty() || !lesson.from().equals(own)).toList();
  }

  // The flow would also add the guide and the language. They are added here so that a dry run and
  // the log show everything that the agent is told.
  private String addGuideAndLanguage(String brief) {
    return new PromptGuideAndLanguageAppender(file.project(), config.language())
        .addTo(brief, List.of(guide));
  }

  private List<Map<String, Object>> instructions(Task task) {
    List<AgentInstructionFile> nearest = AgentInstructionFile.nearest(file.project(), task.files());
    int share = INSTRUCTIONS_BUDGET / Math.max(1, nearest.size());
    return nearest.stream()
        .map(
            each ->
                Map.<String, Object>of(
                    "path",
                    Strings.codeSpan(each.path()),
                    "text",
                    Strings.codeBlock(Strings.head(each.text(), share)),
                    "shortened",
                    each.text().length() > share))
        .toList();
  }

  private List<Map<String, String>> background(Task task) {
    List<BackgroundDocument> all =
        Stream.concat(background.apply(task).stream(), documents.stream())
            .filter(document -> !isQuoted(document))
            .toList();
    List<String> excerpts = TaskDocumentExcerptSelector.select(all, task);
    return IntStream.range(0, all.size())
        .mapToObj(
            i ->
                Map.of(
                    "path",
                    displayPath(all.get(i).file()),
                    "excerpt",
                    PromptRenderer.wrapAsMaterial(excerpts.get(i))))
        .toList();
  }

  /** Whether the brief already contains the whole document, as a part of the request. */
  private boolean isQuoted(BackgroundDocument document) {
    return quotesRequest && !document.text().isBlank() && request.contains(document.text().strip());
  }

  private String displayPath(Path path) {
    Path root = file.project().root();
    return Strings.codeSpan(
        path.startsWith(root) ? FileOperations.relative(root, path) : path.toString());
  }

  private static String command(String command) {
    return command.contains("\n") ? Strings.codeBlock(command) : "- " + Strings.codeSpan(command);
  }

  private String describeDependencies(Task task) {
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
              + (need.status() == TaskStatus.SKIPPED
                  ? " (skipped: it delivered nothing)"
                  : files.isEmpty()
                      ? ""
                      : ": " + Strings.list(files.stream().map(Strings::codeSpan).toList())));
      work.map(Attempt.Work::summary)
          .filter(summary -> !summary.isBlank())
          .ifPresent(
              summary -> lines.add("  " + Strings.oneLine(Strings.tail(summary, LONGEST_SUMMARY))));
    }
    if (needs.size() > MOST_NEEDS) {
      lines.add("- and " + (needs.size() - MOST_NEEDS) + " more: see `git log`");
    }
    return String.join("\n", lines);
  }

  /** Describes the task's last failure since it last landed, and the latest work to build on. */
  private List<Map<String, Object>> describeEarlierAttempt(Task task, Attempt.CarriedWork carried) {
    Attempt failed = null;
    Attempt worked = null;
    for (Attempt attempt : attempts.sinceLanding(task.id())) {
      failed =
          attempt.state() == Attempt.State.FAILED
                  || attempt.ending().cause() == FailedWorkUsability.CONFLICT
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
            failed == null ? "it was interrupted" : failed.ending().reason(),
            "output",
            failed == null ? "" : PromptRenderer.wrapAsMaterial(failed.ending().output()),
            "notes",
            failed == null ? "" : String.join("; ", failed.work().notes()),
            "carried",
            carried.exists() && worked != null,
            "conflicts",
            Strings.codeSpans(carried.conflicts().stream().map(file.project()::fromGit).toList()),
            "commit",
            worked == null || carried.exists()
                ? ""
                : CommitIdAbbreviator.forCommand(worked.work().commit())));
  }
}
