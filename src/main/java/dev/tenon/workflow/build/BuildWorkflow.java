package dev.tenon.workflow.build;

import dev.tenon.agent.Agents;
import dev.tenon.agent.Nesting;
import dev.tenon.format.own.Parent;
import dev.tenon.git.Repository;
import dev.tenon.os.StoredAs;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.Role;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.run.WarmUp;
import dev.tenon.run.attempt.RunListener;
import dev.tenon.run.site.Publisher;
import dev.tenon.run.site.RunOptions;
import dev.tenon.workflow.KeptReport;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.findings.Lineup;
import dev.tenon.workflow.guide.Guides;
import dev.tenon.workflow.plan.PlanReport;
import dev.tenon.workflow.plan.PlanRequest;
import dev.tenon.workflow.plan.PlanWorkflow;
import dev.tenon.workflow.review.ReviewWorkflow;
import dev.tenon.workflow.run.RunPreview;
import dev.tenon.workflow.run.RunReport;
import dev.tenon.workflow.run.RunRequest;
import dev.tenon.workflow.run.RunWorkflow;
import dev.tenon.workflow.scope.Subject;
import dev.tenon.workflow.verify.BlindScenarios;
import dev.tenon.workflow.verify.JointReview;
import dev.tenon.workflow.verify.Procedure;
import dev.tenon.workflow.verify.VerifyOptions;
import dev.tenon.workflow.verify.VerifyWorkflow;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Plans a feature, runs the plan, and has the result reviewed and verified. */
public final class BuildWorkflow implements Workflow<BuildWorkflow.Input> {
  /** The input of all steps. */
  @StoredAs("Input")
  public record Input(
      PlanRequest request,
      RunOptions options,
      RunRequest.Place place,
      boolean noReview,
      boolean noVerify) {}

  /**
   * A run that has done all of its plan, perhaps in a folder of the feature's own.
   *
   * @param jointReview false in a flow of an earlier version, which carries on with the requests
   *     that it has handed out
   */
  @StoredAs("Built")
  record Built(KeptReport report, PlanRef plan, @Nullable String folder, boolean jointReview) {}

  @Override
  public String name() {
    return "build";
  }

  @Override
  public Class<Input> inputType() {
    return Input.class;
  }

  @Override
  public String subject(Input input) {
    return input.request().digest();
  }

  @Override
  public Report run(Input input, Workbench bench) {
    var guides = new Guides(bench.project(), false);
    Optional<Built> earlier = bench.flow().recall("built", Built.class);
    if (earlier.isEmpty()) {
      requirePossible(bench);
    }
    String plan =
        guides.planning(
            bench,
            guided -> earlier.map(built -> built.plan.path()).orElseGet(() -> plan(input, guided)));
    Report run =
        guides.around(
            "run",
            bench,
            guided ->
                earlier
                    .<Report>map(built -> new BuildReport(built.report, null, null, built.folder))
                    .orElseGet(
                        () -> runPlan(input, plan, /* bench= */ guided, /* unguided= */ bench)));
    return guides.report(
        bench
            .flow()
            .recall("built", Built.class)
            .map(built -> prove(input, built, guides, bench))
            .orElse(run));
  }

  private static Report prove(Input input, Built built, Guides guides, Workbench here) {
    Workbench bench =
        built.folder == null
            ? here
            : new Workbench(
                Project.find(here.project().environment(), Path.of(built.folder)),
                here.flow(),
                here.listener(),
                here.interruption());
    var subject = new Subject(bench.plan(built.plan));
    VerifyOptions options = VerifyOptions.after(input.options);
    if (built.jointReview && !input.noVerify) {
      new BlindScenarios(subject, bench).save(options);
    }
    if (!input.noReview) {
      var unused =
          guides.around(
              "review",
              bench,
              guided ->
                  built.jointReview
                      ? JointReview.ofFeature(subject, options, !input.noVerify, guided)
                      : ReviewWorkflow.ofFeature(subject, Lineup.panel(false), guided));
    }
    Procedure procedure = built.jointReview ? Procedure.BUILD : Procedure.EARLIER_BUILD;
    Report verify =
        input.noVerify
            ? null
            : guides.around(
                "verify",
                bench,
                guided -> VerifyWorkflow.verify(subject, options, procedure, guided));
    // Repairs have changed the plan and the findings since the run and the review reported.
    return new BuildReport(
        VerifyWorkflow.repairRun(bench.flow())
            .map(repairs -> BuildReport.afterRepairs(built.report, repairs, subject.plan()))
            .orElse(built.report),
        ReviewWorkflow.current(subject, bench.flow()).orElse(null),
        verify,
        built.folder);
  }

  private static void requirePossible(Workbench bench) {
    Nesting.refuse(bench.project());
    // Found out now, before a plan is paid for that could not be run.
    bench.project().repository().requireIdentity();
    if (!bench.flow().canWork(Role.DEFAULT)) {
      throw Agents.missing("building needs an agent");
    }
  }

  private static String plan(Input input, Workbench bench) {
    String plan =
        bench
            .flow()
            .once(
                "plan",
                String.class,
                () -> {
                  warnOfAnotherBase(input, bench);
                  // It only fills the caches, which --fresh does not read.
                  if (!input.options().fresh()) {
                    // With --fresh, the run would use nothing of it.
                    if (!input.options().fresh()) {
                      warmUp(input, bench);
                    }
                  }
                  PlanReport planned =
                      new PlanWorkflow()
                          .run(
                              input.request(),
                              bench,
                              (file, drafted) ->
                                  new RunPreview(
                                      file, drafted, input.options(), input.place(), bench));
                  bench.listener().note(planned.headline());
                  planned.notes().forEach(bench.listener()::note);
                  return planned.file().path().toString();
                });
    if (!Files.exists(Path.of(plan))) {
      bench.flow().forget("plan");
      bench.flow().forget("save");
      return plan(input, bench);
    }
    return plan;
  }

  private static void warmUp(Input input, Workbench bench) {
    Project project = bench.project();
    Config.Branches branches = project.config().branch();
    boolean fromBase =
        branches.base() != null && (input.place() != RunRequest.Place.HERE || branches.always());
    // A feature with a folder of its own has its host's worktrees there, and that is not made yet.
    boolean hosted = bench.flow().isHosted() && input.place() != RunRequest.Place.WORKTREE;
    var unused =
        bench
            .flow()
            .once(
                "warm-up",
                Boolean.class,
                () ->
                    project
                        .repository()
                        .commit(fromBase ? String.valueOf(branches.base()) : "HEAD")
                        .filter(commit -> WarmUp.start(project, bench.flow(), commit, hosted))
                        .isPresent());
  }

  private static void warnOfAnotherBase(Input input, Workbench bench) {
    Config.Branches branches = bench.project().config().branch();
    Repository repository = bench.project().repository();
    String base = branches.base();
    if (base != null
        && (input.place() != RunRequest.Place.HERE || branches.always())
        && !repository.commit(base).equals(repository.commit("HEAD"))) {
      bench
          .listener()
          .note(
              "The plan is made from this checkout, but a new branch starts from "
                  + base
                  + ", which differs. To plan on that: Ctrl-C, switch to it, and give the same command.");
    }
  }

  /**
   * {@code unguided} is the workbench without the guide for running, which is not meant for
   * scenarios.
   */
  private static Report runPlan(Input input, String plan, Workbench bench, Workbench unguided) {
    // In a folder of its own, the first landing marks the entry, and this checkout stays as it is.
    Optional<Parent> entry =
        Parent.of(input.request().of())
            .filter(parent -> input.place() != RunRequest.Place.WORKTREE);
    PlanFile file = bench.plan(plan);
    Runnable follow =
        () ->
            entry.ifPresent(
                parent -> {
                  var unused = file.edit(files -> parent.follow(file.read(), files));
                });
    Publisher.recover(bench.project());
    follow.run();
    RunOptions options = input.noVerify ? input.options : input.options.beforeVerdict();
    Function<RunListener, RunReport> runTasks =
        listener ->
            new RunWorkflow()
                .run(
                    new RunRequest(PlanRef.of(Path.of(plan)), options, input.place(), null),
                    new Workbench(bench.project(), bench.flow(), listener, bench.interruption()));
    RunReport run =
        input.noVerify
            ? runTasks.apply(bench.listener())
            : new BlindScenarios(new Subject(file), unguided).alongside(runTasks);
    // A plan that was written by hand does not name its entry, so no landing has ticked that.
    follow.run();
    if (run.ok() && run.result().plan().isFinished() && !(input.noReview && input.noVerify)) {
      String folder = run.folder() == null ? null : run.folder().toString();
      var unused =
          bench
              .flow()
              .once(
                  "built",
                  Built.class,
                  () -> new Built(KeptReport.of(run), run.file().ref(), folder, true));
    }
    return run;
  }
}
