package dev.tenon.run.engine;

import dev.tenon.project.config.Config;
import dev.tenon.project.config.ProposedGates;
import dev.tenon.run.assembly.WorktreeExecutionServices;
import dev.tenon.run.checkrunner.CommitCheckRunner;
import dev.tenon.system.StopException;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Decides which proposed gates a run uses: the gates that the user has agreed to and that pass
 * before any work. The gates are offered as part of the run's approval, with no separate question.
 * A proposed gate that fails is dropped, and does not stop the run.
 */
record ProposedGateAdopter(RunContext run, WorktreeExecutionServices services) {
  private static final String KEY = "proposed-gates";

  /**
   * The outcome. It is stored in the flow, so that a failing gate is not tried after every reply.
   */
  @StoredAs("Decision")
  record Decision(ProposedGates used, List<String> notes) {}

  /**
   * Stores the gates with the plan's records, where the next {@link WorktreeExecutionServices}
   * finds them. Returns notes for the report.
   */
  List<String> adopt(Supplier<ProposedGates> proposal) {
    Decision decision =
        run.session().flow().once(KEY, Decision.class, () -> decide(proposal.get()));
    Path records = run.attempts().planRecords();
    if (!decision.used.equals(ProposedGates.load(records))) {
      decision.used.save(records);
    }
    return decision.notes;
  }

  private Decision decide(ProposedGates proposed) {
    var notes = new ArrayList<String>();
    if (proposed.isEmpty()) {
      return new Decision(ProposedGates.NONE, notes);
    }
    Config config = run.project().config();
    var offer = new GateOffer(run.project(), proposed);
    run.plan().approveWith(offer);
    ProposedGates accepted = offer.acceptedGates();
    ProposedGates unasked = proposed.without(accepted.gates());
    if (!unasked.isEmpty()) {
      notes.add(
          "There is no gate for "
              + unasked.formatList()
              + ", so a change can land even if it fails there. To add the gates, "
              + unasked.configHint(config)
              + ".");
    }
    ProposedGates used =
        accepted.isEmpty()
            ? accepted
            : run.interruption().guard(() -> findPassingGates(accepted, config, notes));
    if (!used.isEmpty()) {
      notes.add(
          "The proposed gates "
              + used.formatList()
              + " are in use in this clone. To save them in the config, "
              + used.configHint(config)
              + ".");
    }
    return new Decision(used, notes);
  }

  private ProposedGates findPassingGates(
      ProposedGates proposed, Config config, List<String> notes) {
    WorktreeExecutionServices withGates = services.with(config.with(proposed));
    CacheWarmUp.await(run.project(), run.listener(), run.interruption());
    run.listener().note("Trying the proposed gates on the branch: " + proposed.formatList() + ".");
    List<CommitCheckRunner.Step> steps =
        proposed.gates().stream()
            .map(gate -> new CommitCheckRunner.Step("gate", gate, "", false))
            .toList();
    var passed = new ArrayList<String>();
    var dropped = new ArrayList<String>();
    try (CommitCheckRunner checkRunner =
        run.executor()
            .checkRunners(withGates.localCheckRunners(), withGates.jobCodec())
            .open(
                run.planBranch().tip().orElseThrow(),
                steps,
                withGates.executors().withNewLog(KEY),
                CommitCheckRunner.Mode.USUAL)) {
      for (String gate : proposed.gates()) {
        ShellJob.Result result = checkRunner.run("gate", gate);
        run.interruption().throwIfRequested();
        if (result.ok()) {
          passed.add(gate);
        } else {
          dropped.add(
              "The proposed gate "
                  + Strings.codeSpan(gate)
                  + " was dropped, because it fails before any work ("
                  + result.describeExit()
                  + ").");
        }
      }
    } catch (StopException stop) {
      run.interruption().throwIfRequested();
      String cause = String.valueOf(stop.getMessage()).lines().findFirst().orElse("");
      if (proposed.setup() != null) {
        notes.add("The proposed set-up was dropped. " + cause);
        return findPassingGates(new ProposedGates(proposed.gates(), null), config, notes);
      }
      notes.add(
          "The proposed gates "
              + proposed.formatList()
              + " were dropped, because they cannot run. "
              + cause);
      return ProposedGates.NONE;
    }
    notes.addAll(dropped);
    return passed.isEmpty() ? ProposedGates.NONE : new ProposedGates(passed, proposed.setup());
  }
}
