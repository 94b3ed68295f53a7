package dev.tenon.workflow.finish;

import dev.tenon.flow.Approval;
import dev.tenon.git.Repository;
import dev.tenon.os.CrashPoint;
import dev.tenon.os.Names;
import dev.tenon.os.ShortfallException;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.project.Project;
import dev.tenon.project.config.FinishSettings.Way;
import dev.tenon.run.landing.Assembly;
import dev.tenon.run.site.Site;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.scenario.ScenarioFile;
import dev.tenon.workflow.scenario.Server;
import dev.tenon.workflow.scenario.Stage;
import dev.tenon.workflow.scenario.Tried;
import dev.tenon.workflow.scope.Scenario;
import dev.tenon.workflow.scope.Scenarios;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Puts a feature on its base. The commits are made and proved aside, and then the base moves in one
 * step.
 */
final class Integration {
  private final Work work;
  private final Way way;
  private final Clearance clearance;
  private final Workbench bench;
  private final Repository repository;
  private final String tip;
  final List<Clash> clashes = new ArrayList<>();
  final List<String> notes = new ArrayList<>();

  Integration(Work work, String tip, Way way, Clearance clearance, Workbench bench) {
    this.work = work;
    this.way = way;
    this.clearance = clearance;
    this.bench = bench;
    this.repository = work.repository();
    this.tip = tip;
  }

  static boolean fastForwards(Work work) {
    return work.repository().contains(work.tip(), work.baseTip())
        && work.repository().flag("merge.ff", true);
  }

  Receipt run(Site site) {
    while (true) {
      String from = repository.commit(Work.HEADS + work.base()).orElse("");
      String base = from.isEmpty() ? work.baseTip() : from;
      clashes.clear();
      notes.clear();
      try (var assembly = new Assembly(site, bench.flow(), Work.HEADS + work.base(), base)) {
        String result =
            repository.contains(base, tip)
                ? base
                : way == Way.MERGE ? merge(assembly, base) : squash(assembly, base);
        if (!result.equals(base) && !repository.tree(result).equals(repository.tree(tip))) {
          prove(assembly);
        }
        Receipt receipt = Receipt.of(work, way, tip, result, clearance).save(work.home());
        receipt.oldTip(repository).ifPresent(ref -> repository.git().run("update-ref", ref, tip));
        CrashPoint.pass("finish.ready");
        if (move(receipt, from)) {
          CrashPoint.pass("finish.merged");
          repository
              .checkout(work.base())
              .ifPresent(there -> assembly.announce("post-merge", " 0", there.folder()));
          return receipt;
        }
      }
    }
  }

  private boolean move(Receipt receipt, String from) {
    try {
      return PlanCopies.aside(
          work,
          notes,
          () ->
              Branches.move(
                  work.home(), work.subject().file().ref(), work.base(), from, receipt.result()));
    } finally {
      if (!repository.contains(Work.HEADS + work.base(), receipt.result())) {
        receipt.oldTip(repository).ifPresent(ref -> repository.git().run("update-ref", "-d", ref));
      }
    }
  }

  private String merge(Assembly assembly, String base) {
    return fastForwards(work) && repository.contains(tip, base)
        ? tip
        : assembly.commit(
            tree(new Merger(work, assembly.git()).merge(base, tip)),
            List.of(base, tip),
            new Assembly.Wording(
                "chore",
                work.subject().name(),
                "Merge " + work.branch() + " into " + work.base(),
                "",
                List.of()));
  }

  private String squash(Assembly assembly, String base) {
    var squash = new Squash(work, base, tip);
    var merger = new Merger(work, assembly.git());
    String whole = tree(merger.merge(base, tip));
    var stretches = new LinkedHashMap<Squash.Cut, String>();
    var names = new ArrayList<String>();
    for (Squash.Cut cut : way == Way.CHECKPOINTS ? squash.byCheckpoint() : squash.whole()) {
      names.addAll(cut.names());
      String tree = cut.commit().equals(tip) ? whole : merger.merge(base, cut.commit()).tree();
      // A stretch that conflicts with the base goes with the next, where that was resolved.
      if (!tree.isEmpty()) {
        stretches.put(new Squash.Cut(cut.commit(), List.copyOf(names)), tree);
        if (names.size() > 1) {
          notes.add(
              "These checkpoints share a commit, since their work cannot be told apart in the history: "
                  + Words.list(names)
                  + ".");
        }
        names.clear();
      }
    }
    if (way == Way.CHECKPOINTS
        && work.subject().plan().tasks().stream()
            .noneMatch(task -> task.get(Field.CHECKPOINT).isPresent())) {
      notes.add("The plan has no checkpoints, so it is one commit.");
    }
    String commit = base;
    String from = base;
    for (Map.Entry<Squash.Cut, String> stretch : stretches.entrySet()) {
      commit =
          assembly.commit(
              stretch.getValue(), List.of(commit), squash.wording(from, stretch.getKey()));
      from = stretch.getKey().commit();
    }
    return commit;
  }

  private String tree(Merger.Merged merged) {
    if (!merged.conflicts().isEmpty()) {
      throw new ShortfallException(
          "conflict",
          work.branch()
              + " conflicts with "
              + work.base()
              + " in "
              + Words.list(merged.conflicts())
              + ". Nothing was merged.",
          mending("resolve the conflicts"));
    }
    clashes.addAll(merged.clashes());
    return merged.tree();
  }

  /** Plays again the scenarios that passed, and tells of one that does not any more. */
  private Optional<String> replay(Assembly assembly) {
    Project project = work.subject().project();
    Scenarios stored = ScenarioFile.read(work.subject());
    Server server = Server.of(project, stored);
    List<Scenario> passed =
        clearance.verdict().stream()
            .flatMap(verdict -> verdict.played().stream())
            .flatMap(id -> stored.find(id).stream())
            .toList();
    Approval.require(bench.flow(), project, Stage.commands(project, server, passed));
    try (var stage =
        new Stage(
            work.subject(),
            server,
            assembly::prepared,
            project.config().timeout(),
            bench.interruption())) {
      return passed.stream()
          .map(stage::play)
          .filter(tried -> tried.outcome() != Tried.Outcome.PASSED)
          .findFirst()
          .map(
              tried ->
                  "the scenario "
                      + tried.scenario().label()
                      + " does not pass\n"
                      + tried.account());
    }
  }

  private void prove(Assembly assembly) {
    bench.listener().note("Nobody has verified the merged tree: trying it.");
    assembly
        .prove(work.subject().plan(), clearance.isForced() ? tip : null)
        .or(() -> replay(assembly))
        .ifPresent(
            failure -> {
              throw new ShortfallException(
                  "gate-failed",
                  "with "
                      + work.branch()
                      + " merged into "
                      + work.base()
                      + ", "
                      + failure
                      + "\nNothing was merged.",
                  mending("mend it"));
            });
  }

  private String mending(String step) {
    return "on "
        + work.branch()
        + ", run `git merge "
        + Names.quoted(work.base())
        + "`, "
        + step
        + " and commit; then give `"
        + work.command("verify")
        + "` and the same command";
  }
}
