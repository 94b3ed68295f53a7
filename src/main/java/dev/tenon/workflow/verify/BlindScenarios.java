package dev.tenon.workflow.verify;

import dev.tenon.agent.Agent;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Request;
import dev.tenon.flow.Waiting;
import dev.tenon.os.StoredAs;
import dev.tenon.os.TenonException;
import dev.tenon.os.Threads;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.Approvals;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.project.knowledge.Guide;
import dev.tenon.project.knowledge.Knowledge;
import dev.tenon.run.attempt.RunListener;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.findings.UserRequest;
import dev.tenon.workflow.scenario.ScenarioFile;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.Scenarios;
import dev.tenon.workflow.scope.Span;
import dev.tenon.workflow.scope.Subject;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Has a build's scenarios written from the request and the plan while the tasks run. The model has
 * not seen the code, so it expects what was asked for and not what was built.
 */
public final class BlindScenarios {
  private static final Duration TRIVIAL_TASK = Duration.ofMinutes(3);
  private static final int SHORT_REQUEST = 120;

  /**
   * The request as it was first made. It is stored, since every landing changes the plan's text.
   */
  @StoredAs("ScenarioRequest")
  record ScenarioRequest(String prompt, String commit) {}

  private final Subject subject;
  private final Project project;
  private final Workbench bench;
  private final Flow flow;
  private final ScenarioDraft draft;
  private final Optional<String> headBeforeAnyTask;
  private @Nullable CompletableFuture<Boolean> writing;

  public BlindScenarios(Subject subject, Workbench bench) {
    this.subject = subject;
    this.project = subject.project();
    this.bench = bench;
    this.flow = bench.flow().following(Guide.read(project, "verify"));
    this.draft = new ScenarioDraft(subject);
    this.headBeforeAnyTask =
        subject.plan().having(Status.DONE).isEmpty()
            ? Optional.of(project.repository().commit("HEAD").orElse(""))
            : Optional.empty();
  }

  /**
   * Runs the tasks, and writes the scenarios beside them. {@code run} must use the listener that it
   * is given.
   */
  public <T> T alongside(Function<RunListener, T> run) {
    if (!areLacking() || isProbablyTiny()) {
      return run.apply(bench.listener());
    }
    if (flow.isHosted()) {
      return handOutWithTheWork(run);
    }
    return bench
        .interruption()
        .guard(
            () -> {
              try {
                // The first task starts only after the user has approved the plan.
                return run.apply(new TaskStartListener(bench.listener(), this::startWriting));
              } finally {
                finishWriting();
              }
            });
  }

  /**
   * After the run, puts the scenarios into their file. If none were written so far, a change that
   * is not tiny gets them now.
   */
  public void save(VerifyOptions options) {
    if (flow.recall(ScenarioCorrections.WRITTEN, Scenarios.class).isPresent() || !areLacking()) {
      return;
    }
    Case work = Case.of(bench, subject, options);
    // Scenarios that are paid for, or that a host is working on, are used however small the change.
    boolean begun = draft.read().isPresent() || flow.hasAsked(Authoring.FIRST);
    if (begun || !(work.diff().files().isEmpty() || work.diff().isTiny())) {
      write();
      new Authoring(work).write();
      var unused =
          flow.once(ScenarioCorrections.WRITTEN, Scenarios.class, () -> ScenarioFile.read(subject));
    }
  }

  private boolean areLacking() {
    return flow.canThink(Authoring.ROLE) && ScenarioFile.read(subject).all().isEmpty();
  }

  /**
   * A tiny change gets no scenarios, so a plan that suggests one waits until its size is known.
   * That is a single task which is quick, or which comes from a few words with no requirements.
   */
  private boolean isProbablyTiny() {
    List<Task> tasks = subject.plan().tasks();
    return tasks.size() == 1
        && (tasks.get(0).estimate().filter(time -> time.compareTo(TRIVIAL_TASK) <= 0).isPresent()
            || (Requirements.of(subject).all().isEmpty()
                && subject.request().length() <= SHORT_REQUEST));
  }

  private <T> T handOutWithTheWork(Function<RunListener, T> run) {
    try {
      return run.apply(bench.listener());
    } catch (Waiting tasks) {
      if (flow.hasAsked(Authoring.FIRST)
          || tasks.requests().stream().anyMatch(request -> request.kind() == Request.Kind.WORK)) {
        try {
          var unused = tryWriting();
        } catch (Waiting scenarios) {
          // It comes first, so that a host which answers in order has not written the code yet.
          throw new Waiting(
              flow.id(),
              Stream.concat(scenarios.requests().stream(), tasks.requests().stream()).toList());
        }
      }
      throw tasks;
    }
  }

  private synchronized void startWriting() {
    List<Approvals.Item> commands =
        flow.crew().casting().commands(Authoring.ROLE, Agent.Access.READ);
    // An agent that still needs approval is asked about after the run, and not in the middle of it.
    if (writing == null
        && (flow.isUnattended() || new Approvals(project).missing(commands).isEmpty())) {
      writing = Threads.start(this::tryWriting);
    }
  }

  private synchronized void finishWriting() {
    if (writing != null) {
      var unused = Threads.join(writing);
    }
  }

  /** A failure here must not stop the tasks. {@link #save} meets it again, or asks again. */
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
    String basis = draft.basis();
    ScenarioRequest request = flow.once(key(basis), ScenarioRequest.class, this::request);
    if (flow.isHosted()) {
      draft.write(basis, Authoring.ask(flow, subject, Authoring.FIRST, request.prompt));
      return;
    }
    try (var copy = new ProjectCopy(project, subject.name(), request.commit)) {
      draft.write(
          basis,
          Authoring.ask(
              flow.readingIn(copy.directory()), subject, Authoring.FIRST, request.prompt));
    }
  }

  private static String key(String basis) {
    return Authoring.FIRST + "-request-" + basis;
  }

  private ScenarioRequest request() {
    String commit =
        headBeforeAnyTask.orElseGet(
            () -> project.repository().commit(Span.of(subject, null).base()).orElse(""));
    var prompts = new Prompts(project);
    var knowledge = new Knowledge(project);
    Requirements requirements = Requirements.of(subject);
    String facts =
        prompts.render(
            "verify-blind",
            Map.of(
                "title", subject.title(),
                "commit", commit,
                "rules", knowledge.rules(List.of()),
                "guide", knowledge.guide("verify"),
                "requirements",
                    requirements.origin() == Requirements.Origin.PLAN
                        ? ""
                        : Prompts.material(Case.listed(requirements.all())),
                "plan", Prompts.material(project.read(subject.file().path()).content())));
    return new ScenarioRequest(
        UserRequest.before(
            facts + "\n" + prompts.render(Authoring.FIRST, Authoring.values(subject, "")),
            subject.request(),
            project),
        commit);
  }
}
