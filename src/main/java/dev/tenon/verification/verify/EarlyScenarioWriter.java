package dev.tenon.verification.verify;

import dev.tenon.agent.Agent;
import dev.tenon.attempt.RunListener;
import dev.tenon.feature.CommitRange;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.StoredScenarios;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.documents.FeatureDesignReader;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.PendingFlowRequest;
import dev.tenon.flow.WaitingForReplyException;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.knowledge.CommandGuide;
import dev.tenon.project.knowledge.ProjectPromptContextReader;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.system.TenonException;
import dev.tenon.verification.findings.UserRequestPrepender;
import dev.tenon.verification.scenario.ScenarioFile;
import dev.tenon.workflow.WorkflowContext;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Has a model write a build's scenarios from the request and the plan while the tasks are running.
 * The model has not seen the new code, so the scenarios test what was requested and not what was
 * built.
 */
public final class EarlyScenarioWriter {
  private static final Duration TRIVIAL_TASK = Duration.ofMinutes(3);
  private static final int SHORT_REQUEST = 120;
  private static final int LONGEST_DESIGN = 20_000;

  /**
   * The prompt as it was first sent. It is journalled, because every landing changes the plan's
   * text.
   */
  @StoredAs("ScenarioRequest")
  record ScenarioRequest(String prompt, String commit) {}

  private final TargetFeature scope;
  private final Project project;
  private final WorkflowContext context;
  private final FlowSession session;
  private final DraftScenarioStore draft;
  private final Optional<String> headBeforeAnyTask;
  private @Nullable CompletableFuture<Boolean> writing;

  public EarlyScenarioWriter(TargetFeature scope, WorkflowContext context) {
    this.scope = scope;
    this.project = scope.project();
    this.context = context;
    this.session = context.session().withGuide(CommandGuide.read(project, "verify"));
    this.draft = new DraftScenarioStore(scope);
    this.headBeforeAnyTask =
        scope.plan().tasksWithStatus(TaskStatus.DONE).isEmpty()
            ? Optional.of(project.repository().resolveCommit("HEAD").orElse(""))
            : Optional.empty();
  }

  /**
   * Runs the tasks, and writes the scenarios in parallel. {@code run} must use the listener that it
   * is given.
   */
  public <T> T writeDuring(Function<RunListener, T> run) {
    if (!needsScenarios() || isProbablyTiny()) {
      return run.apply(context.listener());
    }
    if (session.responders().isHosted()) {
      return requestFromHostWithTasks(run);
    }
    return context
        .interruption()
        .guard(
            () -> {
              try {
                // Wait for the first task to start, which shows that the user approved the plan.
                return run.apply(
                    new TaskStageChangeListener(context.listener(), this::startWriting));
              } finally {
                finishWriting();
              }
            });
  }

  /**
   * Saves the scenarios to their file after the run. If none were written yet, they are written
   * now, unless the change is tiny.
   */
  public void save(VerifyOptions options) {
    if (session.history().findResult(ScenarioCorrector.WRITTEN, StoredScenarios.class).isPresent()
        || !needsScenarios()) {
      return;
    }
    VerificationContext verification = VerificationContext.of(context, scope, options);
    // Even a tiny change uses scenarios that were already paid for or requested from a host.
    boolean begun =
        draft.read().isPresent() || session.history().hasAsked(ScenarioAuthor.FIRST_PROPOSAL_KEY);
    if (begun || !(verification.diff().files().isEmpty() || verification.diff().isTiny())) {
      write();
      new ScenarioAuthor(verification).write();
      var unused =
          session
              .flow()
              .once(
                  ScenarioCorrector.WRITTEN, StoredScenarios.class, () -> ScenarioFile.read(scope));
    }
  }

  private boolean needsScenarios() {
    return session.responders().canThink(ScenarioAuthor.ROLE)
        && ScenarioFile.read(scope).all().isEmpty();
  }

  /**
   * Whether the plan suggests a tiny change. A tiny change gets no scenarios, so writing them waits
   * until the real size is known. Such a plan has a single task, which either has a short estimate
   * or comes from a short request with no requirements.
   */
  private boolean isProbablyTiny() {
    List<Task> tasks = scope.plan().tasks();
    return tasks.size() == 1
        && (tasks.get(0).estimate().filter(time -> time.compareTo(TRIVIAL_TASK) <= 0).isPresent()
            || (FeatureRequirements.of(scope).all().isEmpty()
                && scope.userRequest().length() <= SHORT_REQUEST));
  }

  private <T> T requestFromHostWithTasks(Function<RunListener, T> run) {
    try {
      return run.apply(context.listener());
    } catch (WaitingForReplyException tasks) {
      if (session.history().hasAsked(ScenarioAuthor.FIRST_PROPOSAL_KEY)
          || tasks.requests().stream()
              .anyMatch(request -> request.kind() == PendingFlowRequest.Kind.WORK)) {
        try {
          var unused = tryWriting();
        } catch (WaitingForReplyException scenarios) {
          // List the scenario request first, so that a host which answers in order writes the
          // scenarios before it writes the code.
          throw new WaitingForReplyException(
              session.id(),
              Stream.concat(scenarios.requests().stream(), tasks.requests().stream()).toList());
        }
      }
      throw tasks;
    }
  }

  private synchronized void startWriting() {
    List<ApprovedCommandStore.Item> commands =
        session.agents().selector().approvalItems(ScenarioAuthor.ROLE, Agent.Access.READ);
    // If the agent still needs approval, wait until after the run instead of interrupting it.
    if (writing == null
        && (session.responders().isUnattended()
            || new ApprovedCommandStore(project).areApproved(commands))) {
      writing = BackgroundThreads.start(this::tryWriting);
    }
  }

  private synchronized void finishWriting() {
    if (writing != null) {
      var unused = BackgroundThreads.join(writing);
    }
  }

  /**
   * Writes the scenarios, and returns false if that fails. A failure must not stop the tasks;
   * {@link #save} later reports it or asks again.
   */
  private boolean tryWriting() {
    try {
      write();
      return true;
    } catch (TenonException failed) {
      return false;
    }
  }

  private void write() {
    if (draft.read().isPresent()) {
      return;
    }
    String basis = draft.inputDigest();
    ScenarioRequest request = session.flow().once(key(basis), ScenarioRequest.class, this::request);
    draft.write(
        basis,
        ScenarioAuthor.ask(
            session.withFilesOf(project, request.commit),
            scope,
            ScenarioAuthor.FIRST_PROPOSAL_KEY,
            request.prompt));
  }

  private static String key(String basis) {
    return ScenarioAuthor.FIRST_PROPOSAL_KEY + "-request-" + basis;
  }

  private ScenarioRequest request() {
    String commit =
        headBeforeAnyTask.orElseGet(
            () ->
                project.repository().resolveCommit(CommitRange.of(scope, null).base()).orElse(""));
    var prompts = new PromptRenderer(project);
    var projectDocuments = new ProjectPromptContextReader(project);
    FeatureRequirements requirements = FeatureRequirements.of(scope);
    String facts =
        prompts.render(
            "verify-blind",
            Map.of(
                "title",
                scope.title(),
                "commit",
                commit,
                "design",
                PromptRenderer.wrapAsMaterial(
                    Strings.head(FeatureDesignReader.read(scope), LONGEST_DESIGN)),
                "rules",
                projectDocuments.rules(List.of()),
                "guide",
                projectDocuments.guide("verify"),
                "requirements",
                requirements.origin() == FeatureRequirements.Origin.PLAN
                    ? ""
                    : PromptRenderer.wrapAsMaterial(
                        VerificationContext.formatRequirements(requirements.all())),
                "plan",
                PromptRenderer.wrapAsMaterial(project.read(scope.file().path()).content())));
    return new ScenarioRequest(
        UserRequestPrepender.prependTo(
            facts
                + "\n"
                + prompts.render(
                    ScenarioAuthor.FIRST_PROPOSAL_KEY, ScenarioAuthor.values(scope, "")),
            scope.userRequest(),
            scope),
        commit);
  }
}
