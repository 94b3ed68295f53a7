package dev.tenon.run.site;

import static java.util.Objects.requireNonNull;

import dev.tenon.format.PlanFiles;
import dev.tenon.git.Change;
import dev.tenon.git.CheckoutUpdate;
import dev.tenon.git.CommitId;
import dev.tenon.git.Entry;
import dev.tenon.git.IndexLock;
import dev.tenon.git.Repository;
import dev.tenon.git.Trees;
import dev.tenon.os.CrashPoint;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import dev.tenon.plan.Status;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.Plans;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The user's checkout after a landing. Code is taken from the commit; the tick is spliced into the
 * index's and the working copy's own versions of the plan, so the user's edits to it stay.
 */
final class LandedCheckout {
  private final Repository repository;
  private final Trees trees;
  private final IndexLock index;
  private final Publisher.Intent intent;
  private final PlanFile plan;
  private final List<Change> planChanges;
  private final CheckoutUpdate code;

  /** {@code tip} is the intent's commit, or a later one if the user has committed since a crash. */
  LandedCheckout(Project project, IndexLock index, Publisher.Intent intent, String tip) {
    this.repository = project.repository();
    this.trees = repository.trees();
    this.index = index;
    this.intent = intent;
    this.plan = new Plans(project).at(intent.plan());
    String from = intent.from().isEmpty() ? trees.empty() : intent.from();
    var changes = new ArrayList<>(trees.changes(from, intent.to()));
    if (!tip.equals(intent.to())) {
      Set<String> changedSince =
          trees.changes(intent.to(), tip).stream().map(Change::path).collect(Collectors.toSet());
      changes.removeIf(change -> changedSince.contains(change.path()));
    }
    this.planChanges =
        changes.stream()
            .filter(change -> intent.planAsStaged().containsKey(change.path()))
            .toList();
    changes.removeIf(change -> intent.planAsStaged().containsKey(change.path()));
    this.code = new CheckoutUpdate(repository, index, changes);
  }

  void requireClear(boolean resuming) {
    List<String> obstacles = code.obstacles(resuming);
    if (!obstacles.isEmpty()) {
      Publisher.Tick tick = intent.tick();
      boolean undoes = tick != null && tick.status() != Status.DONE;
      String what =
          tick == null
              ? (intent.planAsStaged().isEmpty()
                  ? "Moving " + Repository.shortName(intent.branch())
                  : "Committing the plan")
              : (undoes ? "Undoing " : "Landing ") + tick.task();
      throw new StopException(
          "file-in-the-way",
          what
              + " would overwrite your uncommitted "
              + Words.list(obstacles)
              + "."
              + (undoes ? "" : " Its work is kept as commit " + CommitId.typed(intent.to()) + "."),
          "commit or move "
              + (obstacles.size() == 1 ? "that file" : "those files")
              + ", then give the same command");
    }
    Publisher.Tick tick = intent.tick();
    if (tick != null && Files.exists(plan.path())) {
      // A plan that cannot be ticked must be found out before the branch moves.
      PlanFiles files = plan.files();
      plan.mark(files, tick.task(), tick.status());
      files.changes().keySet().forEach(plan.project()::writable);
    }
  }

  void update() {
    Publisher.Tick tick = intent.tick();
    code.apply(stagedPlan());
    CrashPoint.pass("landing.index");
    if (tick != null && Files.exists(plan.path())) {
      var unused = plan.edit(files -> plan.mark(files, tick.task(), tick.status()));
    }
    planChanges.stream()
        .filter(
            change ->
                !List.of(change.after().object(), Publisher.Intent.AS_COMMITTED)
                    .contains(asStaged(change)))
        .forEach(this::takeHooksVersion);
  }

  private String asStaged(Change change) {
    return intent.planAsStaged().getOrDefault(change.path(), "");
  }

  /**
   * What the index should hold of the plan. Where the user has staged edits, the tick is made in
   * those.
   */
  private Map<String, Entry> stagedPlan() {
    Publisher.Tick tick = intent.tick();
    var entries = new HashMap<String, Entry>();
    planChanges.forEach(change -> entries.put(change.path(), change.after()));
    List<Change> edited =
        planChanges.stream()
            .filter(
                change ->
                    tick != null
                        && isEdited(
                            code.staged().getOrDefault(change.path(), Entry.ABSENT), change))
            .toList();
    if (tick != null && !edited.isEmpty()) {
      Map<String, Entry> staged = code.staged();
      PlanFiles files = plan.files(PlanVersions.inGit(plan, staged));
      plan.mark(files, tick.task(), tick.status());
      Map<String, byte[]> ticked = PlanVersions.committable(plan.project(), files.changes());
      for (Change change : edited) {
        Entry old = requireNonNull(staged.get(change.path()));
        byte[] content = ticked.get(change.path());
        entries.put(
            change.path(),
            content == null
                ? old
                : new Entry(old.mode(), repository.store(change.path(), content)));
      }
    }
    return entries;
  }

  private static boolean isEdited(Entry staged, Change change) {
    return staged.isFile() && !staged.equals(change.before());
  }

  /** A hook reformatted the plan. The working copy follows, unless it holds edits of the user's. */
  private void takeHooksVersion(Change change) {
    Entry working = code.working(List.of(change.path())).getOrDefault(change.path(), Entry.ABSENT);
    if (working.object().equals(asStaged(change))
        && trees.staged(change.path()).equals(change.after())) {
      new CheckoutUpdate(repository, index, List.of(change)).apply(Map.of());
    }
  }
}
