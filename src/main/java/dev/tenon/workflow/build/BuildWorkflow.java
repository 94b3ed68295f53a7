package dev.tenon.workflow.build;

import dev.tenon.agent.Agents;
import dev.tenon.format.Parent;
import dev.tenon.project.PlanFile;
import dev.tenon.project.PlanRef;
import dev.tenon.project.Role;
import dev.tenon.run.Nesting;
import dev.tenon.run.Publisher;
import dev.tenon.run.RunOptions;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.plan.PlanReport;
import dev.tenon.workflow.plan.PlanRequest;
import dev.tenon.workflow.plan.PlanWorkflow;
import dev.tenon.workflow.run.RunReport;
import dev.tenon.workflow.run.RunRequest;
import dev.tenon.workflow.run.RunWorkflow;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Plans a feature and runs the plan. */
public final class BuildWorkflow implements Workflow<BuildWorkflow.Input> {
  /** The input of both steps. */
  public record Input(PlanRequest request, RunOptions options, RunRequest.Place place) {}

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
      return run(input, bench);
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
