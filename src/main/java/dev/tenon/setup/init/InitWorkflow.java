package dev.tenon.setup.init;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.setup.agentfiles.MergeDriverConfig;
import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.setup.agentfiles.UncommittedInitFiles;
import dev.tenon.setup.skills.RegistrySkillRecommender;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StoredNames;
import dev.tenon.workflow.PipelineStepOrder;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The workflow of {@code tenon init}. It saves what was detected before a model improves the
 * documents or a gate runs, so a failure of either loses nothing.
 */
public final class InitWorkflow extends Workflow<InitCommandArguments> {
  private final Function<Project, Map<String, String>> skills;

  private final int askedBefore;

  /**
   * Creates the workflow. {@code skills} supplies the texts of Tenon's own skills, by step name.
   */
  public InitWorkflow(Function<Project, Map<String, String>> skills) {
    this(skills, 0);
  }

  /**
   * Creates the workflow. {@code askedBefore} is the number of questions that {@link
   * InitPrerequisitePrompter} has asked.
   */
  public InitWorkflow(Function<Project, Map<String, String>> skills, int askedBefore) {
    super("init", InitCommandArguments.class);
    this.skills = skills;
    this.askedBefore = askedBefore;
  }

  @Override
  public String subject(InitCommandArguments request) {
    return request.text()
        + request.clients()
        + StoredNames.text(request.servers())
        + request.force()
        + (request.mergeDriver() == null ? "" : request.mergeDriver());
  }

  @Override
  public String topic(InitCommandArguments request) {
    return request.text();
  }

  @Override
  public Report run(InitCommandArguments request, WorkflowContext context) {
    RecursionGuard.rejectPlanEdits(context.project());
    var model = new BestEffortModelCaller(context);
    var limit = new InitQuestionLimit(context.session(), askedBefore);
    InitChanges initChanges =
        context
            .flow()
            .once("set-up", InitChanges.class, () -> setUp(request, context, model, limit));
    List<String> improved =
        InitDraftDocumentImprover.improve(context, model, initChanges.hasCode());
    List<GateTrial.Result> tried =
        requireNonNullElse(request.trial(), initChanges.settings().contains("gates"))
            ? GateTrial.offer(context, initChanges)
            : List.of();
    var notes = new ArrayList<>(initChanges.notes());
    notes.addAll(
        List.of(
            context
                .flow()
                .once(
                    "slow-gates",
                    String[].class,
                    () ->
                        SlowGateDeferralOffer.offer(limit, context.project(), tried)
                            .toArray(String[]::new))));
    notes.addAll(
        List.of(
            context
                .flow()
                .once(
                    "sandbox-offer",
                    String[].class,
                    () ->
                        SandboxOffer.offer(limit, context.project(), initChanges, tried)
                            .toArray(String[]::new))));
    notes.addAll(
        List.of(
            context
                .flow()
                .once(
                    "fast-model-offer",
                    String[].class,
                    () ->
                        CheaperModelOffer.offer(limit, context.project(), initChanges)
                            .toArray(String[]::new))));
    model.notice().ifPresent(notice -> notes.add(0, notice));
    if (!initChanges.keywords().isEmpty()) {
      notes.addAll(RegistrySkillRecommender.offerOrHint(context, "skills", initChanges.keywords()));
    }
    MissingSkillOffer.Result skill =
        context
            .flow()
            .once(
                "skill-offer",
                MissingSkillOffer.Result.class,
                () ->
                    new MissingSkillOffer(context, limit, model)
                        .offer(
                            RegistrySkillRecommender.withoutSkill(
                                context, "skills", initChanges.keywords())));
    notes.addAll(skill.notes());
    var files =
        new UncommittedInitFiles(
            context.project(),
            Stream.of(initChanges.written(), improved, skill.written())
                .flatMap(List::stream)
                .toList());
    return new InitReport(
        initChanges,
        improved,
        tried,
        notes,
        null,
        hasPlan(context.project()),
        files.commitCommand().orElse(null),
        context.steps());
  }

  private InitChanges setUp(
      InitCommandArguments request,
      WorkflowContext context,
      BestEffortModelCaller model,
      InitQuestionLimit limit) {
    Project project = context.project();
    ProjectSurvey survey = ProjectSurvey.of(project);
    InitChoices choices = new InitInterview(context, survey, limit).run(request, model);
    return ProcessLock.with(
        project.writeLock(),
        () -> {
          var edits = new PendingFileEdits(project);
          InitChanges initChanges = InitChanges.plan(edits, survey, choices, skills.apply(project));
          edits.apply();
          if (initChanges.setsDriver()) {
            new MergeDriverConfig(project).set();
          }
          return initChanges;
        });
  }

  /**
   * Does a dry run. No flow is started, so it asks nothing, calls no model and keeps no journal.
   */
  public Report preview(Project project, InitCommandArguments request, PipelineStepOrder steps) {
    var edits = new PendingFileEdits(project);
    ProjectSurvey survey = ProjectSurvey.of(project);
    InitChanges initChanges =
        InitChanges.plan(
            edits, survey, InitChoices.recommended(survey, request), skills.apply(project));
    return new InitReport(
        initChanges,
        List.of(),
        List.of(),
        initChanges.notes(),
        PendingEditDiffRenderer.diff(edits),
        hasPlan(project),
        null,
        steps);
  }

  private static boolean hasPlan(Project project) {
    return !new PlanResolver(project).all().isEmpty();
  }
}
