package dev.tenon.planning.revise;

import static java.util.stream.Collectors.joining;

import dev.tenon.agent.AgentFactory;
import dev.tenon.agent.RecursionGuard;
import dev.tenon.agent.SpendingLog;
import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.PlanWithRunStatus;
import dev.tenon.document.SourceDocument;
import dev.tenon.document.SourceDocumentFormatter;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.flow.Flow;
import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.nativeplan.PlanSections;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.planning.drafting.PlanningPromptContext;
import dev.tenon.planning.drafting.SaveQuestion;
import dev.tenon.planning.plan.UserRequestSaver;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.QuestionTextBuilder;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import dev.tenon.workflow.sources.DocumentSourceFinder;
import dev.tenon.workflow.sources.SourceDigests;
import dev.tenon.workflow.sources.StaleDocument;
import dev.tenon.workflow.sources.StaleDocumentFinder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Replans the open tasks of a plan, after its documents have changed or a task has failed. */
public final class PlanUpdateWorkflow extends Workflow<PlanUpdateWorkflow.Input> {
  private static final int LONGEST_OUTPUT = 2000;

  /** {@code text} and {@code sources} describe what is new in addition to the plan's documents. */
  @StoredAs("Input")
  public record Input(PlanRef plan, String text, List<SourceDocument> sources, boolean dryRun) {}

  public PlanUpdateWorkflow() {
    super("update", Input.class);
  }

  @Override
  public boolean reportsStaleDocuments() {
    return true;
  }

  @Override
  public String subject(Input input) {
    return input.plan.subject();
  }

  @Override
  public String topic(Input input) {
    return input.text();
  }

  @Override
  public boolean isDryRun(Input input) {
    return input.dryRun();
  }

  @Override
  public Report run(Input input, WorkflowContext plain) {
    PlanFile file = plain.plan(input.plan);
    WorkflowContext context =
        plain.withDecisions("plan --update", DecisionScope.ofPlan(file, file.read()));
    RecursionGuard.rejectPlanEdits(file.project());
    if (file.isList()) {
      throw new InputException(
          ErrorCode.USAGE,
          file.name() + " lists features, not tasks",
          "name one feature's plan; `tenon backlog` updates a backlog");
    }
    Flow flow = context.flow();
    if (!context.responders().canThink("planner")) {
      throw AgentFactory.noAgentError("planning again needs a model");
    }
    PlanWithRunStatus progress = PlanWithRunStatus.of(file);
    Predicate<Task> fixed = progress::isClosedOrRunning;
    var values = new HashMap<>(promptValues(input, file, progress, fixed, context));
    Optional<StaleDocument> stale =
        new StaleDocumentFinder(file.project(), context.steps()).find(file.path());
    values.put("changes", PromptRenderer.wrapAsMaterial(stale.map(StaleDocument::diff).orElse("")));
    Optional<SourceDigests> sources =
        stale
            .filter(any -> !input.dryRun)
            .map(
                each ->
                    new DocumentSourceFinder(file.project(), context.steps())
                        .renewed(each.document()));
    var changed = ChangedRequirements.of(file, stale);
    var wishes = new ArrayList<String>();
    for (int round = 1; ; round++) {
      var revision = new OpenTaskReviser(file);
      values.put("wish", MarkdownSections.list(wishes.stream()));
      ReplanReply replan =
          flow.think(
              DocumentApprovalPrompt.key("replan", round),
              "planner",
              new PromptRenderer(file.project()).render("update", values),
              ReplanReply.class,
              reply -> changed.copyInto(reply, revision).problems(revision, fixed, changed.ids()));
      changed.copyInto(replan, revision).applyTo(revision);
      PlanRevisionReport proposed = PlanRevisionReport.of(revision, replan.summary(), false);
      if (input.dryRun || proposed.diff().isEmpty()) {
        sources.ifPresent(digests -> record(digests, file));
        return proposed;
      }
      var question =
          new QuestionTextBuilder()
              .lines(proposed.diff().lines().toList())
              .line()
              .line(proposed.summary())
              .lines(proposed.changeLines());
      String answer =
          SaveQuestion.ask(context.session(), round, question.toString(), "change", false);
      if (answer.isEmpty()) {
        revision.save();
        sources.ifPresent(digests -> record(digests, file));
        new UserRequestSaver(file.project(), input.text, input.sources)
            .saveAsChange(file, MarkdownSections.list(wishes.stream()));
        SpendingLog.assignToPlan(context.session().id(), file.recordsFolder(revision.before()));
        return PlanRevisionReport.of(revision, replan.summary(), true);
      }
      wishes.add(answer);
      values.put("previous", PromptRenderer.wrapAsMaterial(proposed.diff()));
    }
  }

  private static void record(SourceDigests sources, PlanFile file) {
    var unused =
        file.edit(
            files ->
                files.write(
                    file.path(),
                    sources
                        .recordWithConstraintsIn(
                            new MarkdownDocument(file.project(), file.path(), files.text()))
                        .text()));
  }

  private static Map<String, Object> promptValues(
      Input input,
      PlanFile file,
      PlanWithRunStatus progress,
      Predicate<Task> fixed,
      WorkflowContext context) {
    var revision = new OpenTaskReviser(file);
    Plan plan = progress.plan();
    Project project = file.project();
    Function<Task, List<BackgroundDocument>> background = file.format().background(file.files());
    List<String> documents =
        plan.tasks().stream()
            .limit(200)
            .flatMap(task -> background.apply(task).stream())
            .map(BackgroundDocument::file)
            .filter(path -> !path.equals(file.path()) && path.startsWith(project.root()))
            .map(path -> FileOperations.relative(project.root(), path))
            .toList();
    return Map.of(
        "situation",
            PlanningPromptContext.capture(
                    context,
                    "plan",
                    input.text,
                    SourceDocumentFormatter.withProjectFiles(input.sources, project, documents))
                .first(),
        "goal",
            PromptRenderer.wrapAsMaterial(
                plan.header().title()
                    + "\n\n"
                    + plan.header().goal()
                    + Stream.of(
                            PlanSections.APPROACH,
                            PlanSections.NOT_BUILDING,
                            PlanSections.DECISIONS,
                            PlanSections.REQUIREMENTS)
                        .filter(name -> !revision.section(name).isEmpty())
                        .map(name -> "\n\n## " + name + "\n" + revision.section(name))
                        .collect(joining())),
        "fixed",
            PromptRenderer.wrapAsMaterial(
                plan.tasks().stream()
                    .filter(fixed)
                    .map(task -> OpenTaskReviser.describe(task, false))
                    .collect(joining("\n"))),
        "open",
            PromptRenderer.wrapAsMaterial(
                plan.tasks().stream()
                    .filter(fixed.negate())
                    .map(task -> OpenTaskReviser.describe(task, true))
                    .collect(joining("\n\n"))),
        "failures",
            PromptRenderer.wrapAsMaterial(
                progress.attempts().values().stream()
                    .filter(
                        attempt ->
                            (attempt.state() == Attempt.State.FAILED
                                    || attempt.state() == Attempt.State.BLOCKED)
                                && plan.task(attempt.task()).filter(fixed.negate()).isPresent())
                    .map(
                        attempt ->
                            attempt.task()
                                + ": "
                                + attempt.ending().reason()
                                + "\n"
                                + Strings.tail(attempt.ending().output(), LONGEST_OUTPUT))
                    .collect(joining("\n\n"))),
        "next", revision.freeId(),
        "rules", revision.validator().rulesPrompt(),
        "previous", "");
  }
}
