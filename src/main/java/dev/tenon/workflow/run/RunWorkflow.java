package dev.tenon.workflow.run;

import dev.tenon.project.PlanFile;
import dev.tenon.run.Costs;
import dev.tenon.run.Nesting;
import dev.tenon.run.Publisher;
import dev.tenon.run.RunOptions;
import dev.tenon.run.RunResult;
import dev.tenon.run.Runner;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Runs a plan on the current branch, or on one of the feature's own. */
public final class RunWorkflow implements Workflow<RunRequest> {
  @Override
  public String name() {
    return "run";
  }

  @Override
  public Class<RunRequest> inputType() {
    return RunRequest.class;
  }

  @Override
  public String subject(RunRequest request) {
    return request.plan().subject();
  }

  @Override
  public RunReport run(RunRequest request, Workbench bench) {
    PlanFile named = bench.plan(request.plan());
    Nesting.refuse(named.project());
    Publisher.recover(named.project());
    RunRequest.Place place =
        request.place() == RunRequest.Place.HERE && named.project().config().branch().always()
            ? RunRequest.Place.BRANCH
            : request.place();
    PlanFile file =
        place == RunRequest.Place.HERE
            ? named
            : new FeatureBranch(named, bench).enter(place == RunRequest.Place.WORKTREE);
    return run(
        file,
        request.options(),
        bench,
        file.project().root().equals(named.project().root()) ? null : file.project().root());
  }

  /** Runs a plan on the branch that its checkout is on, whatever the config says of branches. */
  public RunReport here(PlanFile file, RunOptions options, Workbench bench) {
    Nesting.refuse(file.project());
    return run(file, options, bench, null);
  }

  private static RunReport run(
      PlanFile file, RunOptions options, Workbench bench, @Nullable Path folder) {
    RunResult result =
        Runner.run(
            file,
            options,
            bench.flow(),
            bench.listener(),
            bench.interruption(),
            Examiners.of(file, options, bench));
    return new RunReport(file, result, Costs.of(file, result.plan()), folder);
  }
}
