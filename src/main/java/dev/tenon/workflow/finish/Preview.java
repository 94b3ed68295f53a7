package dev.tenon.workflow.finish;

import dev.tenon.git.Remote;
import dev.tenon.git.Repository;
import dev.tenon.github.Address;
import dev.tenon.github.PullRequests;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import dev.tenon.project.config.FinishSettings.Way;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Attempts;
import dev.tenon.workflow.Report;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Says what finishing would do. It opens no flow and asks no model, since even a journal would be a
 * write.
 */
public final class Preview {
  private Preview() {}

  public static Report of(Project home, FinishRequest request) {
    var would = new ArrayList<String>();
    Optional<Receipt> receipt = Receipt.find(home, request);
    FinishReport report =
        receipt
            .map(merged -> ofMerged(home, merged, request, would))
            .orElseGet(() -> ofOpen(Work.find(home, request), request, would));
    report.would = would;
    report.notes.add("This was a dry run: nothing was changed.");
    return report;
  }

  private static FinishReport ofMerged(
      Project home, Receipt receipt, FinishRequest request, List<String> would) {
    would.add(receipt.branch() + " is in " + receipt.base() + " already.");
    afterMerge(
        home,
        receipt.branch(),
        receipt.base(),
        request,
        new Attempts(Path.of(receipt.records())).all(),
        would);
    return new FinishReport(receipt.name(), receipt.branch(), receipt.base(), receipt.forced());
  }

  private static FinishReport ofOpen(Work work, FinishRequest request, List<String> would) {
    Clearance clearance = Clearance.require(work, work.tip(), request.force());
    var report =
        new FinishReport(work.subject().name(), work.branch(), work.base(), clearance.forced());
    var revision = new Revision(work, work.tip(), request.area());
    if (request.docs()) {
      revision.leaveDocuments("since a dry run asks no model");
    }
    report.add(revision.make(), true);
    Optional<Way> given = FinishWorkflow.given(work, request);
    report.way = given.orElse(null);
    Way way = given.orElse(Way.MERGE);
    FinishWorkflow.requirePossible(work, way, request);
    if (given.isEmpty()) {
      would.add(
          "Would ask whether to merge, squash, open a pull request or keep the branch. For a merge:");
    }
    if (way == Way.PR) {
      Address address =
          PullRequests.locate(
              work.project().environment(), work.repository(), request.repository());
      would.add(
          "Would push "
              + work.branch()
              + " to "
              + Remote.of(work.repository(), work.branch())
              + ".");
      would.add(
          "Would open or update its pull request into "
              + work.base()
              + " of "
              + address
              + ", with:");
      PullDescription.of(work, clearance, address, report.clashes)
          .lines()
          .forEach(line -> would.add(("  " + line).stripTrailing()));
    } else if (way == Way.KEEP && !work.isOnBase()) {
      would.add("Would keep " + work.branch() + " as it is.");
    } else {
      merge(work, way, would);
      afterMerge(work.home(), work.branch(), work.base(), request, work.attempts(), would);
    }
    return report;
  }

  private static void merge(Work work, Way way, List<String> would) {
    if (work.isOnBase()) {
      would.add("The work is on " + work.base() + " itself, so there is nothing to merge.");
      return;
    }
    if (!work.repository().contains(work.tip(), work.baseTip())) {
      would.add(
          work.base()
              + " has moved on, so the checks and gates would run on the merged tree first.");
    }
    if (way == Way.MERGE) {
      would.add(
          "Would merge "
              + work.branch()
              + " into "
              + work.base()
              + (Integration.fastForwards(work) ? ", by fast-forward." : ", with a merge commit."));
      return;
    }
    var squash = new Squash(work, work.baseTip(), work.tip());
    List<Squash.Cut> cuts = way == Way.CHECKPOINTS ? squash.byCheckpoint() : squash.whole();
    would.add(
        "Would squash "
            + work.branch()
            + " into "
            + work.base()
            + ", as "
            + Words.count(cuts.size(), "commit")
            + ":");
    cuts.forEach(cut -> would.add("  " + squash.title(cut, cut.equals(cuts.get(0)))));
  }

  private static void afterMerge(
      Project home,
      String branch,
      String base,
      FinishRequest request,
      List<Attempt> attempts,
      List<String> would) {
    Repository repository = home.repository();
    if (request.push()) {
      would.add("Would push " + base + " to " + Remote.of(repository, base) + ".");
    }
    int refs = Cleanup.landedRefs(repository, attempts).size();
    if (refs > 0) {
      would.add("Would remove the refs of " + Words.count(refs, "landed attempt") + ".");
    }
    if (!branch.equals(base)
        && !Bases.isLasting(home, branch)
        && repository.commit(Work.HEADS + branch).isPresent()) {
      would.add(
          "Would delete "
              + branch
              + repository
                  .checkout(branch)
                  .map(Repository.Checkout::folder)
                  .map(
                      folder ->
                          folder.equals(repository.top())
                              ? " if your checkout can switch to " + base
                              : " and " + folder + ", if Tenon made that and it is idle and clean")
                  .orElse("")
              + ".");
    }
  }
}
