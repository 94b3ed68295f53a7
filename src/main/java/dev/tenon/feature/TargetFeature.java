package dev.tenon.feature;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.attempt.TaskLandingHistory;
import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.format.nativeplan.ParentBacklogEntryRef;
import dev.tenon.git.Repository;
import dev.tenon.model.PathSet;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.BaseBranchFinder;
import dev.tenon.project.FeatureFolderNamer;
import dev.tenon.project.Project;
import dev.tenon.project.decisions.DecisionRecord;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The feature that a command reviews, verifies, traces or finishes. It is identified by a plan, by
 * a backlog entry, or just by a branch.
 *
 * @param file the feature's plan, or the place where its plan would be written
 */
public record TargetFeature(PlanFile file) {

  /**
   * Finds the feature by its plan, its name or its backlog id. If {@code name} is null, finds the
   * feature that the current branch is about.
   */
  public static TargetFeature find(Project project, PlanResolver plans, @Nullable String name) {
    if (name == null) {
      return new TargetFeature(findForCurrentBranch(project, plans));
    }
    try {
      PlanFile named = plans.find(name);
      // An exact match wins: "cart" means the backlog entry cart, not the plan cart-page, and a
      // feature wins over a backlog whose title is the same.
      boolean byPrefix =
          !named.feature().equals(name)
              && (named.path().startsWith(project.file("features")) || named.isList());
      return new TargetFeature(byPrefix ? feature(project, plans, name).orElse(named) : named);
    } catch (InputException unknown) {
      return new TargetFeature(feature(project, plans, name).orElseThrow(() -> unknown));
    }
  }

  /** Returns where the feature's plan belongs, if the feature has a folder or a backlog entry. */
  private static Optional<PlanFile> feature(Project project, PlanResolver plans, String name) {
    return Optional.of(FeatureFolderNamer.typed(project, name))
        .filter(word -> word.matches("(?U)\\w[\\w.-]*"))
        .flatMap(
            word ->
                Files.isDirectory(project.file("features/" + word))
                    ? Optional.of(word)
                    : findBacklogEntry(project, word).map(ParentBacklogEntryRef::id))
        .map(plans::of);
  }

  private static PlanFile findForCurrentBranch(Project project, PlanResolver plans) {
    String branch = branch(project);
    String tail = branch.substring(branch.lastIndexOf('/') + 1);
    List<PlanFile> all = plans.all().stream().filter(plan -> !plan.isList()).toList();
    Optional<String> fork = BaseBranchFinder.forkPoint(project, null);
    return all.stream()
        .filter(
            plan -> plan.feature().equals(tail) || plan.feature().equals(branch.replace('/', '-')))
        .findFirst()
        .or(() -> fork.flatMap(base -> lastLanded(project, all, base + "..HEAD")))
        .or(() -> feature(project, plans, tail))
        .or(
            () ->
                fork.isPresent()
                    ? changedSince(project, all, fork.get())
                    : lastLanded(project, all, "HEAD")
                        .map(plan -> orLaterFinished(plan, plans, all)))
        .or(
            () ->
                Optional.of(all)
                    .filter(some -> fork.isEmpty() && !some.isEmpty())
                    .map(some -> some.size() == 1 ? some.get(0) : plans.find(null)))
        .orElseGet(() -> plans.of(plans.featureName(tail, 60)));
  }

  /**
   * If the plan that landed last is already finished, returns the plan that was finished last.
   * Features need not be finished in the order in which their tasks landed.
   */
  private static PlanFile orLaterFinished(
      PlanFile landedLast, PlanResolver plans, List<PlanFile> all) {
    return Files.exists(new TargetFeature(landedLast).document("finish.md"))
            && landedLast.read().isFinished()
        ? plans.lastFinished(all).orElse(landedLast)
        : landedLast;
  }

  /**
   * Returns the current branch's name. CI checks out a detached HEAD, so there the name comes from
   * an environment variable or from a ref that points at HEAD.
   */
  private static String branch(Project project) {
    String head = project.repository().headRef();
    if (!head.equals("HEAD")) {
      return Repository.shortName(head);
    }
    return Stream.of("GITHUB_HEAD_REF", "CI_COMMIT_REF_NAME")
        .flatMap(variable -> project.environment().get(variable).stream())
        .findFirst()
        .or(
            () ->
                project
                    .repository()
                    .git()
                    .run(
                        "for-each-ref",
                        "--points-at=HEAD",
                        "--format=%(refname)",
                        "refs/heads",
                        "refs/remotes")
                    .text()
                    .lines()
                    .map(ref -> ref.replaceFirst("^refs/(?:heads|remotes/[^/]+)/", ""))
                    .filter(name -> !name.matches("HEAD|\\d+/merge"))
                    .findFirst())
        .orElse("detached");
  }

  private static Optional<PlanFile> lastLanded(
      Project project, List<PlanFile> plans, String range) {
    var byId = new HashMap<String, PlanFile>();
    for (PlanFile plan : plans) {
      try {
        byId.putIfAbsent(plan.id(plan.read()), plan);
      } catch (InputException unreadable) {
        // Skip another feature's broken plan. `tenon status --all` reports it.
      }
    }
    return CommitWithPlanTrailers.log(
            project.repository(), "-200", CommitTrailer.TASK.grepOption(), range)
        .stream()
        .flatMap(commit -> commit.landed().stream())
        .flatMap(id -> Stream.ofNullable(byId.get(id)))
        .findFirst();
  }

  /** Finds a plan that the branch has edited, either directly or in a document beside it. */
  private static Optional<PlanFile> changedSince(
      Project project, List<PlanFile> plans, String base) {
    List<Path> changed =
        CommitRange.between(project, base, "HEAD").paths().stream()
            .map(project.repository().topFolder()::resolve)
            .toList();
    return plans.stream()
        .filter(
            plan -> {
              Path folder = FileOperations.parent(plan.path());
              return changed.stream()
                  .anyMatch(
                      path ->
                          path.startsWith(plan.path())
                              || (folder.endsWith(plan.feature())
                                  && path.startsWith(folder)
                                  && path.toString().endsWith(".md")));
            })
        .findFirst();
  }

  /** Looks the id up in the backlog. An HTML kanban page is used if there is no backlog.md. */
  private static Optional<ParentBacklogEntryRef> findBacklogEntry(Project project, String id) {
    var plans = new PlanResolver(project);
    return Stream.of(plans.at(project.file("backlog.md")), plans.htmlBacklog())
        .filter(list -> Files.isRegularFile(list.path()))
        .findFirst()
        .flatMap(
            list ->
                list.read()
                    .task(id)
                    .map(
                        entry ->
                            new ParentBacklogEntryRef(
                                FileOperations.relative(project.root(), list.path()), entry.id())));
  }

  public Project project() {
    return file.project();
  }

  public boolean hasPlan() {
    return Files.exists(file.path());
  }

  /**
   * Reads the plan from the checkout, including any checks that {@link WeakenedCheckGuard} keeps in
   * force. Returns a plan with no tasks if the feature has no plan.
   */
  public Plan plan() {
    return hasPlan() ? new WeakenedCheckGuard(file).applyTo(file.read()) : Plan.ofTasks(List.of());
  }

  /** Returns the name that commit trailers use for this feature. */
  public String id() {
    return file.id(plan());
  }

  public String name() {
    return file.shortName();
  }

  public String title() {
    return Optional.of(plan().header().title())
        .filter(title -> hasPlan() && !title.isBlank())
        .or(() -> backlogEntry().map(Task::title))
        .orElseGet(this::name);
  }

  /**
   * Returns the path of one of the feature's documents, such as {@code verify.md}. They are under
   * {@code .tenon} even if the plan belongs to another tool.
   */
  public Path document(String fileName) {
    return project()
        .requireInsideCheckout(project().file("features").resolve(name()).resolve(fileName));
  }

  /** Returns the user's request word for word, or "" if it was not saved. */
  public String userRequest() {
    Path file = document(NativePlanFormat.REQUEST);
    return Files.isRegularFile(file) ? project().read(file).content() : "";
  }

  /** Returns the user's recorded decisions that concern this feature. */
  public DecisionRecord decisions() {
    return DecisionRecord.read(
        project(),
        DecisionScope.ofFeature(name(), hasPlan() ? file.read().header().context() : List.of()));
  }

  /** Returns the backlog entry or workstream that this feature implements. */
  public Optional<ParentBacklogEntryRef> parent() {
    return ParentBacklogEntryRef.of(plan().header().planning().of())
        .or(() -> findBacklogEntry(project(), name()));
  }

  public Optional<Task> backlogEntry() {
    return parent()
        .filter(
            parent ->
                PathSet.staysInside(parent.path())
                    && Files.isRegularFile(project().root().resolve(parent.path())))
        .flatMap(
            parent ->
                new PlanResolver(project())
                    .at(project().root().resolve(parent.path()))
                    .read()
                    .task(parent.id()));
  }

  /**
   * Returns the command-line argument that names this feature, with a leading space. Returns "" for
   * a branch that has no plan, backlog entry or feature folder.
   */
  public String commandArgument() {
    return hasPlan()
        ? " " + file.argument()
        : backlogEntry().isPresent() || Files.isDirectory(FileOperations.parent(file.path()))
            ? " " + SafeNames.shellQuote(name())
            : "";
  }

  public boolean isOnOwnBranch() {
    return ("-" + branch(project()).replace('/', '-')).endsWith("-" + name());
  }

  /**
   * Whether every done task, apart from manual tasks and repairs, has a commit with a Tenon
   * trailer. It is false if Tenon only repaired or continued work that someone else did.
   */
  public boolean isRunByTenon() {
    var history = new TaskLandingHistory(project().repository(), id());
    List<Task> work =
        plan().tasksWithStatus(TaskStatus.DONE).stream()
            .filter(task -> !task.isManual() && !task.isRepair())
            .toList();
    return !work.isEmpty() && work.stream().allMatch(task -> history.lastMark(task).isPresent());
  }
}
