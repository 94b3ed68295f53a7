package dev.tenon.workflow.finish;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.Nesting;
import dev.tenon.git.Remote;
import dev.tenon.git.Repository;
import dev.tenon.os.Lock;
import dev.tenon.os.Names;
import dev.tenon.os.StopException;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Tests;
import dev.tenon.project.Project;
import dev.tenon.project.config.FinishSettings.Way;
import dev.tenon.project.plans.Plans;
import dev.tenon.run.site.Publisher;
import dev.tenon.run.site.RunOptions;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.UncommittedPapers;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.connect.InitFiles;
import dev.tenon.workflow.scope.Subject;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;

/**
 * Takes a verified feature to its base, or to a pull request. As in a run, the state is git and a
 * few records, and the journal holds only answers: so any process can carry it on, with other
 * flags.
 */
public final class FinishWorkflow implements Workflow<FinishRequest> {
  static final String WAY = "way";

  /** Whether it has been through this step, in this clone or, by its ledger, in another. */
  public static boolean hasFinished(Subject subject) {
    return Files.exists(subject.document("finish.md"))
        || Receipt.all(subject.project()).stream()
            .anyMatch(receipt -> receipt.name().equals(subject.name()));
  }

  @Override
  public String name() {
    return "finish";
  }

  @Override
  public Class<FinishRequest> inputType() {
    return FinishRequest.class;
  }

  @Override
  public String subject(FinishRequest request) {
    return requireNonNullElse(request.plan(), "");
  }

  @Override
  public Report run(FinishRequest request, Workbench bench) {
    Project home = bench.project();
    Nesting.refuse(home);
    Publisher.recover(home);
    for (Receipt receipt : Receipt.all(home)) {
      if (!receipt.tidy() && home.repository().commit(Work.HEADS + receipt.branch()).isPresent()) {
        Branches.recover(home, receipt.base());
      }
    }
    return bench
        .interruption()
        .guard(
            () ->
                Receipt.find(home, request)
                    .map(receipt -> carryOn(receipt, request, bench))
                    .orElseGet(() -> finish(request, bench)));
  }

  private static FinishReport carryOn(Receipt receipt, FinishRequest request, Workbench bench) {
    Project home = bench.project();
    var report =
        new FinishReport(receipt.name(), receipt.branch(), receipt.base(), receipt.forced());
    report.way = receipt.way();
    var none =
        new Plan(
            new Plan.Header(receipt.planId(), "", "", Tests.FIRST, null), List.of(), List.of());
    try (Lock unused =
        new Site(new Plans(home).of(receipt.name()), none, RunOptions.DEFAULT, bench.interruption())
            .hold()) {
      return conclude(receipt, request, bench, report);
    }
  }

  private static FinishReport finish(FinishRequest request, Workbench bench) {
    Project home = bench.project();
    if (!home.repository().headRef().equals(request.standingOn())) {
      String branch = Repository.shortName(request.standingOn());
      throw new StopException(
          "branch-changed",
          "This was begun on " + branch + ", and your checkout has left it.",
          "switch back to " + branch + ", then give the same command");
    }
    Work work = Work.find(home, request);
    work.project().config().requireSafeguardsSpelt();
    var site =
        new Site(
            work.subject().file(),
            work.subject().plan(),
            RunOptions.of(request.fresh()),
            bench.interruption());
    try (Lock unused = site.hold()) {
      String cleared = work.tip();
      Clearance clearance = Clearance.require(work, cleared, request.force());
      var choice = new WayChoice(work, request, bench);
      Paperwork.Result papers =
          new Paperwork(work, request, clearance, choice, bench).run(site, cleared);
      Way way = choice.way();
      PullRequest pullRequest = choice.pullRequest();
      var report =
          new FinishReport(work.subject().name(), work.branch(), work.base(), clearance.forced());
      report.way = way;
      report.add(papers.summary(), !papers.seen());
      report.reused = site.results.reused();
      if (site.tracksPlan()) {
        UncommittedPapers.note(site.file, work.subject().plan()).ifPresent(report.notes::add);
      }

      new InitFiles(home, List.of()).note().ifPresent(report.notes::add);
      if (work.isOnBase()) {
        if (way == Way.SQUASH || way == Way.CHECKPOINTS) {
          report.notes.add(
              "Nothing is squashed: the history of " + work.base() + " is never rewritten.");
        }
        return conclude(
            Receipt.of(work, way, papers.tip(), papers.tip(), clearance), request, bench, report);
      }
      if (way.movesBase()) {
        var integration = new Integration(work, papers.tip(), way, clearance, bench);
        Receipt receipt = integration.run(site);
        report.clashes.addAll(integration.clashes);
        report.notes.addAll(integration.notes);
        report.reused = site.results.reused();
        return conclude(receipt, request, bench, report);
      }
      // Whoever merges the branch later, finishing it again then cleans up.
      Receipt.of(work, way, papers.tip(), papers.tip(), clearance).save(home);
      report.standing = Repository.shortName(request.standingOn());
      if (pullRequest == null) {
        report.next =
            work.command("finish") + " --merge" + (clearance.isForced() ? " --force" : "");
      } else {
        pullRequest.open(papers.tip(), clearance, report);
        report.notes.add(
            "Once it is merged and you have pulled "
                + work.base()
                + ", `tenon finish "
                + Names.quoted(work.subject().name())
                + "` cleans up.");
      }
      return report;
    }
  }

  /** The way that needs no question. */
  static Optional<Way> given(Work work, FinishRequest request) {
    return Optional.ofNullable(request.way())
        .or(() -> Optional.of(Way.KEEP).filter(keep -> work.isOnBase()))
        .or(
            () ->
                Optional.ofNullable(work.project().config().finish().way())
                    .filter(way -> way.movesBase() || !request.push()));
  }

  /** Refuses, before anything is changed, what would fail after it. */
  static void requirePossible(Work work, Way way, FinishRequest request) {
    if (way != Way.KEEP) {
      Bases.requireClear(work, request.base());
    }
    if (way == Way.PR) {
      PullRequest.requireBranch(work);
    } else if (request.push()) {
      var unused = Remote.of(work.repository(), work.base());
    }
  }

  /** What follows once the base has the feature. */
  private static FinishReport conclude(
      Receipt receipt, FinishRequest request, Workbench bench, FinishReport report) {
    Project home = bench.project();
    Repository repository = home.repository();
    String base = receipt.base();
    if (!receipt.branch().equals(base)) {
      report.merged = receipt.result();
      report.oldTip = receipt.oldTip(repository).orElse(null);
    }
    new Cleanup(home, receipt, report).run();
    String tip = repository.commit(Work.HEADS + base).orElseThrow();
    if (request.push() && request.way() != Way.PR) {
      Remote remote = Remote.of(repository, base);
      bench.listener().note("Pushing " + base + " to " + remote + ".");
      remote.push(home.environment(), repository, tip, base);
      report.pushed = base + " to " + remote;
    }
    report.standing = Repository.shortName(repository.headRef());
    if (report.next == null) {
      report.next = next(home, base, tip, report.pushed != null);
    }
    return report;
  }

  private static String next(Project home, String base, String tip, boolean pushed) {
    Repository repository = home.repository();
    Optional<String> remote =
        repository
            .git()
            .find("config", "branch." + base + ".remote")
            .filter(name -> !pushed && !repository.contains(base + "@{upstream}", tip));
    return remote
        .map(name -> "git push " + Names.quoted(name) + " " + Names.quoted(base))
        .orElse(
            Files.exists(home.file("backlog.md"))
                ? "tenon build --next"
                : "tenon build \"the next feature\"");
  }
}
