package dev.tenon.feature;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.attempt.TaskCommitHistory;
import dev.tenon.format.nativeplan.NativeFormat;
import dev.tenon.format.nativeplan.ParentEntry;
import dev.tenon.git.Repository;
import dev.tenon.model.PathSet;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.model.TestPreference;
import dev.tenon.project.BaseBranchFinder;
import dev.tenon.project.Project;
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
 * What is reviewed, verified, traced or finished: a plan, a backlog entry, or just a branch.
 *
 * @param file its plan, or the place where a plan for it would be written
 */
public record FeatureScope(PlanFile file) {

  /**
   * Takes a plan, a feature's name or a backlog entry; or, given none, what the branch is about.
   */
  public static FeatureScope find(Project project, PlanResolver plans, @Nullable String name) {
    if (name == null) {
      return new FeatureScope(implied(project, plans));
    }
    try {
      PlanFile named = plans.find(name);
      // "cart" is the backlog's cart, though a plan named cart-page begins with it.
      boolean byPrefix =
          !named.feature().equals(name) && named.path().startsWith(project.file("features"));
      return new FeatureScope(byPrefix ? feature(project, plans, name).orElse(named) : named);
    } catch (InputException unknown) {
      return new FeatureScope(feature(project, plans, name).orElseThrow(() -> unknown));
    }
  }

  /** The place for the plan of a feature that has a folder or a backlog entry. */
  private static Optional<PlanFile> feature(Project project, PlanResolver plans, String name) {
    return Optional.of(name)
        .filter(word -> word.matches("\\w[\\w.-]*"))
        .flatMap(
            word ->
                Files.isDirectory(project.file("features/" + word))
                    ? Optional.of(word)
                    : listed(project, word).map(ParentEntry::id))
        .map(plans::of);
  }

  private static PlanFile implied(Project project, PlanResolver plans) {
    String branch = branch(project);
    String tail = branch.substring(branch.lastIndexOf('/') + 1);
    List<PlanFile> all = plans.all().stream().filter(plan -> !plan.isList()).toList();
    Optional<String> fork = BaseBranchFinder.fork(project, null);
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
        .orElseGet(() -> plans.of(SafeNames.slug(tail, 60)));
  }

  /** Features need not be finished in the order in which their tasks landed. */
  private static PlanFile orLaterFinished(
      PlanFile landedLast, PlanResolver plans, List<PlanFile> all) {
    return Files.exists(new FeatureScope(landedLast).document("finish.md"))
            && landedLast.read().isFinished()
        ? plans.lastFinished(all).orElse(landedLast)
        : landedLast;
  }

  /** CI checks a branch out with a detached HEAD, and says in a variable or a ref which it is. */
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
        // Another feature's broken plan is no reason to stop. `tenon status --all` names it.
      }
    }
    return TrailerCommit.log(project.repository(), "-200", CommitTrailer.TASK.grep(), range)
        .stream()
        .flatMap(commit -> commit.landed().stream())
        .flatMap(id -> Stream.ofNullable(byId.get(id)))
        .findFirst();
  }

  /** The plan that the branch has edited, or whose spec it has. */
  private static Optional<PlanFile> changedSince(
      Project project, List<PlanFile> plans, String base) {
    List<Path> changed =
        CommitRange.between(project, base, "HEAD").paths().stream()
            .map(project.repository().top()::resolve)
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

  /** A kanban page serves until a backlog has taken it over. */
  private static Optional<ParentEntry> listed(Project project, String id) {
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
                            new ParentEntry(
                                FileOperations.relative(project.root(), list.path()), entry.id())));
  }

  public Project project() {
    return file.project();
  }

  public boolean hasPlan() {
    return Files.exists(file.path());
  }

  /** Its plan as the checkout has it now; one with no tasks if it has none. */
  public Plan plan() {
    return hasPlan()
        ? new WeakenedCheckGuard(file).applyTo(file.read())
        : new Plan(new Plan.Header(null, "", "", TestPreference.FIRST, null), List.of(), List.of());
  }

  /** Its name in commit trailers. */
  public String id() {
    return file.id(plan());
  }

  public String name() {
    return file.shortName();
  }

  public String title() {
    return Optional.of(plan().header().title())
        .filter(title -> hasPlan() && !title.isBlank())
        .or(() -> entry().map(Task::title))
        .orElseGet(this::name);
  }

  /**
   * One of its own documents, such as {@code verify.md}. Another tool's plan has them in {@code
   * .tenon} too.
   */
  public Path document(String fileName) {
    return project().writable(project().file("features").resolve(name()).resolve(fileName));
  }

  /** What the user asked for, word for word; "" if that was not kept. */
  public String request() {
    Path file = document(NativeFormat.REQUEST);
    return Files.isRegularFile(file) ? project().read(file).content() : "";
  }

  /** The backlog entry or workstream that it carries out. */
  public Optional<ParentEntry> parent() {
    return ParentEntry.of(plan().header().planning().of()).or(() -> listed(project(), name()));
  }

  public Optional<Task> entry() {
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
   * How to name it in a command, with a space before it; empty for a branch that has nothing else.
   */
  public String argument() {
    return hasPlan()
        ? " " + file.argument()
        : entry().isPresent() || Files.isDirectory(FileOperations.parent(file.path()))
            ? " " + SafeNames.quoted(name())
            : "";
  }

  boolean isOnOwnBranch() {
    return ("-" + branch(project()).replace('/', '-')).endsWith("-" + name());
  }

  /** Whether trailers mark all of the work, rather than only what mended or followed it. */
  public boolean isRunByTenon() {
    var history = new TaskCommitHistory(project().repository(), id());
    List<Task> work =
        plan().having(TaskStatus.DONE).stream()
            .filter(task -> !task.isManual() && !task.isRepair())
            .toList();
    return !work.isEmpty() && work.stream().allMatch(task -> history.of(task).isPresent());
  }
}
