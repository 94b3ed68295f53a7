package dev.tenon.run.landing;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.check.Isolation;
import dev.tenon.format.PlanFiles;
import dev.tenon.git.Change;
import dev.tenon.git.Entry;
import dev.tenon.git.Git;
import dev.tenon.git.Trees;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.Words;
import dev.tenon.project.Approvals;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.conflict.WorkMerge;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.PlanVersions;
import dev.tenon.run.site.Publisher;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workspace;
import dev.tenon.run.testbed.CachingTestbed;
import dev.tenon.run.testbed.RemoteTestbed;
import dev.tenon.run.testbed.Testbed;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A commit in the making, on top of the branch, in a worktree of its own. The user's hooks and
 * signing apply to it, and nothing of the attempt's worktree reaches it but the saved commit.
 */
public final class Candidate implements AutoCloseable {
  private static final List<String> HOOKS =
      List.of("pre-commit", "prepare-commit-msg", "commit-msg");
  private static final String MERGE_HOOK = "pre-merge-commit";

  private final Site site;
  private final Checks checks;
  private final @Nullable String tip;
  private final @Nullable String filledWith;
  private final Workspace workspace;
  private final Path hooks;
  private List<String> copied = List.of();
  private final Map<String, String> planAsStaged = new TreeMap<>();
  private String commit = "";
  private boolean prepared;

  Candidate(Site site, Checks checks) {
    this(site, checks, site.tip().orElse(null));
  }

  /** One that starts from another commit than the branch's. */
  Candidate(Site site, Checks checks, @Nullable String tip) {
    this(site, checks, tip, tip);
  }

  private Candidate(Site site, Checks checks, @Nullable String tip, @Nullable String files) {
    this.filledWith = files;
    this.site = site;
    this.checks = checks;
    this.hooks = site.hooks;
    this.tip = tip;
    Trees trees = site.repository.trees();
    // A worktree needs a commit, so a branch with none borrows an empty one.
    this.workspace =
        Workspace.scratch(
            site, files != null ? files : trees.privateCommit(trees.empty(), null, "Empty"));
  }

  /**
   * One into which the attempt is to be merged. If it began at the tip, its files are the result.
   */
  public static Candidate of(Site site, Checks checks, @Nullable String tip, Attempt attempt) {
    return new Candidate(
        site, checks, tip, attempt.start().base().equals(tip) ? attempt.work().commit() : tip);
  }

  public Workspace workspace() {
    return workspace;
  }

  public String tip() {
    return requireNonNullElse(tip, "");
  }

  public String commit() {
    return commit;
  }

  List<String> copied() {
    return copied;
  }

  /** Merges in what a commit changed. No lock file is made again. */
  public Optional<Setback> merge(String change) {
    return merge(change, command -> false, new ArrayList<>());
  }

  /**
   * The same with lock files, if their command is approved. Each conflict that was resolved adds a
   * note.
   */
  public Optional<Setback> merge(
      String change, Predicate<Approvals.Item> approves, List<String> notes) {
    if (change.equals(filledWith)) {
      workspace.worktree().pointAt(tip());
      return Optional.empty();
    }
    WorkMerge.Result merged = new WorkMerge(site, workspace, checks, approves).merge(change);
    notes.addAll(merged.notes());
    if (merged.conflicts().isEmpty()) {
      return Optional.empty();
    }
    String diff = workspace.git().head(20_000, "diff", "--no-color", "--no-ext-diff");
    return Optional.of(
        Setback.conflict(
            "conflict with what has landed since, in " + Words.list(merged.conflicts()),
            Words.head(diff, 3000),
            merged.conflicts()));
  }

  /** Changes this tree's own version of the plan, unless git does not track the plan. */
  public void editPlan(Consumer<PlanFiles> change) {
    if (site.tracksPlan()) {
      PlanFiles files =
          site.file.files(PlanVersions.inWorktree(site.file, workspace.worktree().folder()));
      change.accept(files);
      putPlan(site.committable(files.changes()), List.of());
    }
  }

  /** Stages files of the plan, and takes out those that are {@code gone}. */
  void putPlan(Map<String, byte[]> contents, List<String> gone) {
    Path folder = workspace.worktree().folder();
    List<String> paths = Stream.concat(contents.keySet().stream(), gone.stream()).toList();
    for (String path : paths) {
      if (!Disk.real(folder.resolve(path)).startsWith(Disk.real(folder))) {
        throw new InputException(
            "outside-project",
            "on the branch, " + path + " leads through a link out of the repository",
            "commit the plan as an ordinary file");
      }
    }
    contents.forEach((path, content) -> Disk.jot(folder.resolve(path), content));
    gone.forEach(path -> Disk.delete(folder.resolve(path)));
    var trees = new Trees(workspace.git());
    trees.stageFiles(paths, true);
    Map<String, Entry> index = hasHooks() ? trees.index() : null;
    for (String path : paths) {
      planAsStaged.put(
          path,
          index == null
              ? Publisher.Intent.AS_COMMITTED
              : index.getOrDefault(path, Entry.ABSENT).object());
    }
  }

  public boolean hasHooks() {
    return HOOKS.stream().anyMatch(name -> Files.isExecutable(hooks.resolve(name)));
  }

  boolean hasMergeHook() {
    return Files.isExecutable(hooks.resolve(MERGE_HOOK));
  }

  /** Where commands are tried on the commit. It ends with this candidate. */
  public Testbed testbed(Supplier<List<Testbed.Step>> steps, Testbed.Mode mode, Checks runner) {
    return site.workers == null
        ? CachingTestbed.in(() -> workspace, site, commit, runner, mode)
        : new RemoteTestbed(site, site.workers, commit, steps.get(), runner, false);
  }

  /** Builds the commit for scenarios. */
  public void build() {
    checks.build(workspace);
  }

  public Optional<Setback> prepareOnce() {
    return prepared ? Optional.empty() : prepare();
  }

  public Optional<Setback> prepare() {
    return prepare(Isolation.WARM);
  }

  public Optional<Setback> prepare(Isolation wanted) {
    prepared = true;
    copied = workspace.furnish(false);
    return workspace.setUp(checks, wanted);
  }

  /** Runs the hooks, makes the commit, and leaves the worktree at exactly that commit. */
  public Optional<Setback> commit(CommitMessage.Message message) {
    return commit(message, tip == null ? List.of() : List.of(tip), site.branch);
  }

  /** The same for any branch, which is given by its full ref. */
  Optional<Setback> commit(CommitMessage.Message message, List<String> parents, String branch) {
    boolean merges = parents.size() > 1;
    boolean hooked = hasHooks() || (merges && hasMergeHook());
    Git git = workspace.git();
    Path file = workspace.worktree().gitFolder().resolve("COMMIT_EDITMSG");
    Disk.jot(file, site.project.environment().secrets().asVariables(message.text()));
    var commitHooks = new CommitHooks(site, checks, workspace, branch, parents);
    Optional<Setback> rejected = hooked ? commitHooks.before(file) : Optional.empty();
    if (rejected.isPresent()) {
      return rejected;
    }
    if (hooked && !copied.isEmpty()) {
      git.run(
          copied.stream().map(path -> ":(literal)" + path).toList(),
          "reset",
          "-q",
          "--pathspec-from-file=-",
          "--pathspec-file-nul");
    }
    String text = Disk.read(file).orElse("").strip();
    commit =
        site.repository
            .trees()
            .commit(
                git.run("write-tree").text(),
                parents,
                text.contains(message.trailer()) ? text : text + "\n\n" + message.trailer(),
                site.signs,
                site.shell.timeout());
    commitHooks.requireMoveAllowed(commit);
    workspace.worktree().pointAt(commit);
    if (hooked) {
      // A hook may have changed files without staging them.
      git.run("read-tree", "--reset", "-u", commit);
      workspace.copy(copied);
    }
    return Optional.empty();
  }

  /** A direct change has no tick, so its commit is empty if the branch has got the same edits. */
  public Optional<Setback> emptyDirectChange() {
    return site.file.isDirectChange() && changes().isEmpty()
        ? Optional.of(Setback.hopeless("the branch has this change already", ""))
        : Optional.empty();
  }

  /** Whether the commit cannot affect how the set-up ends, or what it rewrites. */
  public boolean leavesSetUpAlone() {
    return workspace.setUpIgnores(changes().stream().map(Change::path).toList());
  }

  List<Change> changes() {
    Trees trees = site.repository.trees();
    return trees.changes(tip == null ? trees.empty() : tip, commit);
  }

  /** Moves the branch to the commit. False if the branch has moved on meanwhile. */
  public boolean publish(Publisher.@Nullable Tick tick) {
    var intent =
        new Publisher.Intent(site.branch, tip(), commit, site.file.ref(), planAsStaged, tick);
    if (!new Publisher(site.project).publish(intent)) {
      return false;
    }
    if (Files.isExecutable(hooks.resolve("post-commit"))) {
      // Git pays no heed to how this hook ends. It is in the log.
      var unused = checks.hook(hooks.resolve("post-commit"), "", site.repository.top());
    }
    return true;
  }

  @Override
  public void close() {
    workspace.close();
  }
}
