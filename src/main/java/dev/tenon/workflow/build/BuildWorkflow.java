package dev.tenon.workflow.build;

import dev.tenon.agent.Agents;
import dev.tenon.format.Parent;
import dev.tenon.project.PlanFile;
import dev.tenon.project.PlanRef;
import dev.tenon.project.Project;
import dev.tenon.project.Role;
import dev.tenon.run.Nesting;
import dev.tenon.run.Publisher;
import dev.tenon.run.RunOptions;
import dev.tenon.workflow.KeptReport;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.plan.PlanReport;
import dev.tenon.workflow.plan.PlanRequest;
import dev.tenon.workflow.plan.PlanWorkflow;
import dev.tenon.workflow.review.ReviewReport;
import dev.tenon.workflow.review.ReviewWorkflow;
import dev.tenon.workflow.run.RunReport;
import dev.tenon.workflow.run.RunRequest;
import dev.tenon.workflow.run.RunWorkflow;
import dev.tenon.workflow.scope.Subject;
import dev.tenon.workflow.verify.VerifyOptions;
import dev.tenon.workflow.verify.VerifyWorkflow;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Plans a feature, runs the plan, and has the result reviewed and verified. */
public final class BuildWorkflow implements Workflow<BuildWorkflow.Input> {
  /** The input of all steps. */
  public record Input(
      PlanRequest request,
      RunOptions options,
      RunRequest.Place place,
      boolean noReview,
      boolean noVerify) {}

  /** A run that has done all of its plan, perhaps in a folder of the feature's own. */
  record Built(KeptReport report, PlanRef plan, @Nullable String folder) {}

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
    Optional<Built> built = bench.flow().recall("built", Built.class);
    if (built.isEmpty()) {
      RunReport run = planAndRun(input, bench);
      if (!run.ok() || !run.result().plan().isFinished() || (input.noReview && input.noVerify)) {
        return run;
      }
      built =
          Optional.of(
              bench
                  .flow()
                  .once(
                      "built",
                      Built.class,
                      Optional::empty,
                      () ->
                          new Built(
                              KeptReport.of(run),
                              run.file().ref(),
                              run.folder() == null ? null : run.folder().toString())));
    }
    return prove(input, built.get(), bench);
  }

  private static Report prove(Input input, Built built, Workbench here) {
    Workbench bench =
        built.folder == null
            ? here
            : new Workbench(
                Project.find(here.project().environment(), Path.of(built.folder)),
                here.flow(),
                here.listener(),
                here.interruption());
    var subject = new Subject(bench.plan(built.plan));
    ReviewReport review = input.noReview ? null : ReviewWorkflow.ofFeature(subject, false, bench);
    return new BuildReport(
        built.report,
        review,
        input.noVerify
            ? null
            : VerifyWorkflow.verify(subject, VerifyOptions.after(input.options), true, bench),
        built.folder);
  }

  private static RunReport planAndRun(Input input, Workbench bench) {
    Nesting.refuse(bench.project());
    // Found out now, before a plan is paid for that could not be run.
    bench.project().repository().requireIdentity();
    if (!bench.flow().canWork(Role.DEFAULT)) {
      throw Agents.missing("building needs an agent");
    }
    String plan =
        bench
            .flow()
            .once(
                "plan",
                String.class,
                Optional::empty,
                () -> {
                  PlanReport planned = new PlanWorkflow().run(input.request(), bench, true);
                  bench.listener().note(planned.headline());
                  planned.notes().forEach(bench.listener()::note);
                  return planned.file().path().toString();
                });
    if (!Files.exists(Path.of(plan))) {
      bench.flow().forget("plan");
      bench.flow().forget("save");
      return planAndRun(input, bench);
    }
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
    RunReport report =
        new RunWorkflow()
            .run(new RunRequest(PlanRef.of(Path.of(plan)), input.options(), input.place()), bench);
    // A plan that was written by hand does not name its entry, so no landing has ticked that.
    follow.run();
    return report;
  }
}
