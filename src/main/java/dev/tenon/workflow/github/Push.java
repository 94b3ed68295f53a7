package dev.tenon.workflow.github;

import dev.tenon.github.Issue;
import dev.tenon.github.Issue.State;
import dev.tenon.github.Tracker;
import dev.tenon.os.CrashPoint;
import dev.tenon.plan.Graph;
import dev.tenon.plan.Task;
import dev.tenon.workflow.github.SyncReport.Change;
import dev.tenon.workflow.github.SyncReport.Entry;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a plan that brings its issues up to date, or only says what that would take. It
 * keeps no record of its own: wherever it is cut off, the next pass finds the rest on GitHub.
 */
final class Push {
  private final Pairing pairing;
  private final Tracker tracker;
  private final SyncRequest request;
  private final boolean dryRun;
  private final Consumer<String> progress;
  private final Graph graph;
  private final Set<String> notes;
  private final Dependencies dependencies;
  private final Map<String, Issue> issues = new HashMap<>();
  private final Map<String, Entry> entries = new HashMap<>();
  private @Nullable Set<String> knownLabels;
  private boolean planChanged;

  Push(Pairing pairing, SyncRequest request, boolean dryRun, Consumer<String> progress) {
    this.pairing = pairing;
    this.tracker = pairing.tracker();
    this.request = request;
    this.dryRun = dryRun;
    this.progress = progress;
    this.graph = new Graph(pairing.plan());
    this.notes = new LinkedHashSet<>(pairing.notes());
    this.dependencies = new Dependencies(tracker, dryRun, notes::add);
  }

  SyncReport run() {
    for (Task task : needsFirst()) {
      Optional<Link> link = pairing.links().of(task);
      if (link.isPresent()) {
        revise(link.get());
      } else if (!task.status().isClosed()) {
        file(task);
      }
    }
    List<Entry> inOrder =
        pairing.plan().tasks().stream()
            .flatMap(task -> Optional.ofNullable(entries.get(task.id())).stream())
            .toList();
    String next =
        dryRun
            ? request.command("push", pairing.file()) + (request.force() ? " --force" : "")
            : request.command("pull", pairing.file());
    return new SyncReport(
        SyncReport.Direction.PUSH, pairing, dryRun, inOrder, List.copyOf(notes), planChanged, next);
  }

  /** An issue can name only those that were filed before it. */
  private List<Task> needsFirst() {
    var ordered = new LinkedHashMap<String, Task>();
    var pending = new ArrayDeque<>(pairing.plan().tasks());
    while (!pending.isEmpty()) {
      graph.needs(pending.element()).stream()
          .filter(need -> !ordered.containsKey(need.id()))
          .findFirst()
          .ifPresentOrElse(
              pending::push,
              () -> {
                Task task = pending.pop();
                ordered.putIfAbsent(task.id(), task);
              });
    }
    return List.copyOf(ordered.values());
  }

  private List<Issue> needs(Task task) {
    return graph.needs(task).stream()
        .flatMap(need -> Optional.ofNullable(issues.get(need.id())).stream())
        .distinct()
        .toList();
  }

  private void file(Task task) {
    if (pairing.links().isStray(task) && !request.force()) {
      notes.add(pairing.links().whyStray(task));
      return;
    }
    if (dryRun) {
      issues.put(task.id(), Issue.UNFILED);
      entries.put(task.id(), new Entry(task, 0, Change.CREATED, ""));
      return;
    }
    List<String> labels = pairing.wording().labels(task);
    List<Issue> needs = needs(task);
    createLabels(labels);
    Issue issue =
        tracker.create(
            pairing.wording().title(task), Revision.first(pairing, task, needs).written(), labels);
    CrashPoint.pass("github.created");
    progress.accept("Filed #" + issue.number() + " for " + task.id());
    issues.put(task.id(), issue);
    entries.put(task.id(), new Entry(task, issue.number(), Change.CREATED, ""));
    planChanged |= IssueField.record(pairing.file(), tracker, task, issue, State.OPEN);
    CrashPoint.pass("github.recorded");
    if (!labels.stream().allMatch(issue::hasLabel)) {
      notes.add("GitHub dropped the labels, which need push access. A push with it adds them.");
    }
    dependencies.align(issue, needs, List.of());
  }

  private void revise(Link link) {
    Task task = link.task();
    Issue issue = link.issue();
    issues.put(task.id(), issue);
    State state = link.news() == Link.News.IN_PLAN ? Link.stateOf(task) : null;
    if (link.news() == Link.News.ON_GITHUB) {
      notes.add(link.disagreement() + ". A pull brings that into the plan.");
    } else if (link.news() == Link.News.ON_BOTH) {
      notes.add(link.clash());
    }

    // An issue that is closed, and stays so, is history.
    boolean live = issue.state() == State.OPEN || state != null;
    List<Issue> needs = needs(task);
    Optional<Body> body = pairing.links().body(issue);
    Revision revision =
        body.filter(own -> live)
            .map(own -> Revision.of(pairing, link, own, needs, request.force()))
            .orElse(Revision.NONE);
    for (String part : revision.kept()) {
      notes.add(
          "The %s of #%d was edited there and in the plan. GitHub's stays; --force replaces it."
              .formatted(part, issue.number()));
    }

    // Links and labels go first, since the marker that follows says that they are done.
    boolean relinked =
        live
            && dependencies.align(
                issue, needs, body.map(own -> own.marker().needs()).orElse(List.of()));
    if (!dryRun) {
      createLabels(revision.addedLabels());
      tracker.relabel(issue, revision.addedLabels(), revision.removedLabels());
      State agreed = link.settled();
      if (revision.changesWords() || state != null) {
        Issue changed = tracker.update(issue, revision.title(), revision.body(), state);
        CrashPoint.pass("github.updated");
        agreed = state == null ? agreed : changed.state();
      }
      planChanged |= IssueField.record(pairing.file(), tracker, task, issue, agreed);
    }
    Change change =
        state != null
            ? state == State.OPEN ? Change.REOPENED : Change.CLOSED
            : relinked || revision.changesWords() ? Change.UPDATED : Change.UNCHANGED;
    entries.put(task.id(), new Entry(task, issue.number(), change, ""));
  }

  private void createLabels(List<String> labels) {
    if (labels.isEmpty() || !tracker.mayLabel()) {
      return;
    }
    if (knownLabels == null) {
      knownLabels = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
      knownLabels.addAll(tracker.labels());
    }
    for (String label : labels) {
      if (knownLabels.add(label)) {
        tracker.createLabel(label, Wording.colour(label));
      }
    }
  }
}
