package dev.tenon.workflow.github;

import dev.tenon.github.Issue.State;
import dev.tenon.os.CrashPoint;
import dev.tenon.os.Interruption;
import dev.tenon.os.Words;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.site.Publisher;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.github.SyncReport.Change;
import dev.tenon.workflow.github.SyncReport.Entry;
import dev.tenon.workflow.task.CheckoutChecks;
import dev.tenon.workflow.task.TaskEdits;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Brings what was closed or reopened on GitHub into the plan. A closed issue proves nothing. */
public final class PullWorkflow implements Workflow<SyncRequest> {
  /** Says what a pull would do. It runs no check and opens no flow. */
  public static Report preview(PlanFile file, SyncRequest request, Interruption interruption) {
    Pairing pairing = Pairing.read(file, request, false, interruption, note -> {});
    var entries = new ArrayList<Entry>();
    for (Link link : links(pairing)) {
      entries.add(
          entry(link, change(link), change(link) == Change.DONE ? "if its checks pass" : ""));
    }
    return report(pairing, true, entries, false, request.command("pull", file));
  }

  @Override
  public String name() {
    return "github-pull";
  }

  @Override
  public Class<SyncRequest> inputType() {
    return SyncRequest.class;
  }

  @Override
  public String subject(SyncRequest request) {
    return request.plan().subject();
  }

  @Override
  public Report run(SyncRequest request, Workbench bench) {
    PlanFile file = bench.plan(request.plan());
    var edits = new TaskEdits(file);
    Publisher.recover(file.project());
    Pairing pairing =
        Pairing.read(file, request, false, bench.interruption(), bench.listener()::note);
    List<Link> links = links(pairing);
    // Approval comes before any change, so that a pull which must wait has done nothing yet.
    List<Task> claimed =
        links.stream().filter(link -> change(link) == Change.DONE).map(Link::task).toList();
    var checks = new CheckoutChecks(file, claimed, request.timeoutMillis(), bench);

    var entries = new ArrayList<Entry>();
    boolean planChanged = false;
    for (Link link : links) {
      Entry entry = apply(link, checks, edits);
      boolean applied = entry.change() != Change.UNCHANGED && entry.change() != Change.FAILED;
      State agreed = applied ? link.issue().state() : link.settled();
      planChanged |=
          IssueField.record(file, pairing.tracker(), link.task(), link.issue(), agreed) || applied;
      entries.add(entry);
    }
    return report(pairing, false, entries, planChanged, next(pairing, request, entries));
  }

  private static List<Link> links(Pairing pairing) {
    return pairing.plan().tasks().stream()
        .flatMap(task -> pairing.links().of(task).stream())
        .toList();
  }

  private static Change change(Link link) {
    if (link.news() != Link.News.ON_GITHUB) {
      return Change.UNCHANGED;
    }
    return switch (link.issue().state()) {
      case OPEN -> Change.REOPENED;
      case NOT_PLANNED -> Change.CANCELLED;
      case COMPLETED -> link.task().checks().isEmpty() ? Change.UNCHECKED : Change.DONE;
    };
  }

  private static Entry apply(Link link, CheckoutChecks checks, TaskEdits edits) {
    Change change = change(link);
    if (change == Change.UNCHANGED) {
      return entry(link, change, "");
    }
    Optional<CheckoutChecks.Failure> failure =
        change == Change.DONE ? checks.run(link.task()) : Optional.empty();
    if (failure.isPresent()) {
      String output = Words.tail(failure.get().result().output(), 1000);
      return entry(
          link, Change.FAILED, ("Not ticked: " + failure.get().reason() + "\n" + output).strip());
    }
    String id = link.task().id();
    var unused =
        switch (link.issue().state()) {
          case OPEN -> edits.mark(id, Status.TODO, null);
          case COMPLETED -> edits.mark(id, Status.DONE, null);
          case NOT_PLANNED ->
              edits.mark(id, Status.CANCELLED, "its issue was closed as not planned");
        };
    CrashPoint.pass("github.marked");
    return entry(link, change, change == Change.UNCHECKED ? "Ticked, but it has no check" : "");
  }

  private static Entry entry(Link link, Change change, String detail) {
    return new Entry(link.task(), link.issue().number(), change, detail);
  }

  private static String next(Pairing pairing, SyncRequest request, List<Entry> entries) {
    if (entries.stream().anyMatch(entry -> entry.change() == Change.FAILED)) {
      return request.command("pull", pairing.file());
    }
    return entries.isEmpty()
            || links(pairing).stream().anyMatch(link -> link.news() == Link.News.IN_PLAN)
        ? request.command("push", pairing.file())
        : "tenon status " + pairing.file().argument();
  }

  private static Report report(
      Pairing pairing, boolean dryRun, List<Entry> entries, boolean planChanged, String next) {
    var notes = new ArrayList<>(pairing.notes());
    for (Link link : links(pairing)) {
      if (link.news() == Link.News.IN_PLAN) {
        notes.add(link.disagreement() + ". A push brings that to GitHub.");
      } else if (link.news() == Link.News.ON_BOTH) {
        notes.add(link.clash());
      }
    }
    pairing.plan().tasks().stream()
        .filter(task -> !task.status().isClosed() && pairing.links().isStray(task))
        .forEach(task -> notes.add(pairing.links().whyStray(task)));
    if (entries.stream().anyMatch(entry -> entry.change() == Change.FAILED)) {
      notes.add(
          "Bring the work into this checkout, or tick it unchecked with `tenon task done --force`.");
    }
    if (entries.isEmpty()) {
      notes.add("No task of this plan has an issue there.");
    }
    return new SyncReport(
        SyncReport.Direction.PULL, pairing, dryRun, entries, notes, planChanged, next);
  }
}
