package dev.tenon.run;

import dev.tenon.flow.Flow;
import dev.tenon.os.InputException;
import dev.tenon.os.Interruption;
import dev.tenon.os.Lock;
import dev.tenon.os.Names;
import dev.tenon.os.StopException;
import dev.tenon.plan.Plan;
import dev.tenon.project.config.ProposedGates;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.attempt.RunListener;
import dev.tenon.run.landing.Examiner;
import dev.tenon.run.site.RunOptions;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.WeakenedChecks;
import dev.tenon.run.site.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Locks a plan, settles which gates its run has, and hands it to a {@link Runner}. */
public record RunStarter(
    PlanFile file,
    RunOptions options,
    Flow flow,
    RunListener listener,
    Interruption interruption,
    List<Examiner> examiners,
    @Nullable Workers workers) {
  /**
   * Runs the plan as far as it can go. Throws {@code Waiting} or a stop if that is not its end.
   *
   * @param proposal finds gates to propose. With none, the gates of the plan's last run stay
   */
  public RunResult run(@Nullable Supplier<ProposedGates> proposal) {
    Plan plan = file.requireValid(file.read());
    if (plan.tasks().isEmpty()) {
      throw new InputException(
          "no-tasks",
          file.name(),
          1,
          "this file has no tasks",
          "write one as `- [ ] T1 Title`, or make a plan of it with `tenon plan --from "
              + Names.quoted(file.name())
              + "`");
    }
    var weakened = new WeakenedChecks(file);
    weakened.offerApproval(plan, flow);
    var site = new Site(file, plan, options, interruption, workers);
    site.config.requireSafeguardsSpelt();
    file.project().writable(file.path());
    try (Lock unused = site.hold()) {
      Runner runner = ready(site, plan);
      var notes = new ArrayList<String>();
      if (proposal != null) {
        ProposedGates before = ProposedGates.load(file.records(plan));
        notes.addAll(runner.adoptGates(proposal));
        if (!ProposedGates.load(file.records(plan)).equals(before)) {
          runner = ready(new Site(file, plan, options, interruption, workers), plan);
        }
      }
      RunResult result;
      try {
        result = runner.run();
      } catch (StopException | InputException stop) {
        // A run that waits for a reply has not ended, and neither has its watch.
        weakened.endWatch().ifPresent(listener::note);
        throw stop;
      }
      notes.addAll(result.notes());
      weakened.endWatch().ifPresent(notes::add);
      return result.with(result.plan(), notes);
    } finally {
      listener.finished();
    }
  }

  private Runner ready(Site site, Plan plan) {
    var runner = new Runner(site, plan, options, flow, listener, interruption, examiners);
    runner.requireReady();
    return runner;
  }
}
