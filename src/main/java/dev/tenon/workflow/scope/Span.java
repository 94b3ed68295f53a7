package dev.tenon.workflow.scope;

import dev.tenon.git.Change;
import dev.tenon.git.Repository;
import dev.tenon.os.InputException;
import dev.tenon.os.StoredAs;
import dev.tenon.project.BaseBranches;
import dev.tenon.project.Project;
import dev.tenon.run.landing.Trailer;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The commits that make up a piece of work.
 *
 * @param base a commit, or the empty tree
 * @param paths the files that they changed, by git's paths. Other features that landed in between
 *     are left out
 */
@StoredAs("Span")
public record Span(String base, String head, List<String> paths) {

  /** All that differs between two commits. */
  public static Span between(Project project, String base, String head) {
    return new Span(
        base,
        head,
        project.repository().trees().changes(base, head).stream().map(Change::path).toList());
  }

  /**
   * From the subject's first commit, or from the branch's start if the branch is its own, to the
   * present commit.
   */
  public static Span of(Subject subject, @Nullable String base) {
    Project project = subject.project();
    Repository repository = project.repository();
    String head = repository.requireHead();
    Optional<String> fork = BaseBranches.fork(project, base);
    if (base != null) {
      if (fork.isEmpty()
          && !repository.contains(BaseBranches.of(project, base).orElseThrow(), head)) {
        Shallow.refuse(repository, "where this branch left " + base);
        throw new InputException(
            "unknown-base",
            base + " and this branch have no commit in common",
            "give --base the branch that this one started from");
      }
      return between(project, fork.orElse(head), head);
    }
    String id = subject.id();
    String start = start(subject, fork, head);
    var own = new HashSet<String>();
    var foreign = new HashSet<String>();
    for (Commit commit :
        Commit.log(
            repository,
            "--name-only",
            repository.commit(start).map(from -> from + ".." + head).orElse(head))) {
      (commit.plans().isEmpty() || commit.plans().contains(id) ? own : foreign)
          .addAll(commit.paths());
    }
    return new Span(
        start,
        head,
        between(project, start, head).paths.stream()
            .filter(path -> own.contains(path) || !foreign.contains(path))
            .toList());
  }

  private static String start(Subject subject, Optional<String> fork, String head) {
    Repository repository = subject.project().repository();
    String id = subject.id();
    Optional<String> first =
        Commit.log(repository, "--fixed-strings", Trailer.TASK.grep(id), head).stream()
            .map(Commit::id)
            .reduce((newer, older) -> older);
    boolean byTenon = first.isPresent() && subject.isRunByTenon();
    // A plan that Tenon only met late, such as one for mending a teammate's branch, does not
    // shorten the branch.
    if (fork.isPresent()
        && first.filter(commit -> repository.contains(fork.get(), commit)).isEmpty()
        && (!byTenon || subject.isOnOwnBranch())) {
      return fork.get();
    }
    // Work that a person or another tool did has no trailers. It began no sooner than its plan.
    Optional<String> oldest =
        byTenon
            ? first
            : added(subject, head)
                .filter(commit -> first.isEmpty() || repository.contains(first.get(), commit))
                .or(() -> first);
    Optional<String> before = oldest.flatMap(commit -> repository.commit(commit + "^"));
    if (before.isEmpty()) {
      Shallow.refuse(repository, "where the work on " + subject.name() + " began");
    }
    return before.orElseGet(() -> oldest.isPresent() ? repository.trees().empty() : head);
  }

  /** The commit that brought the subject's plan. */
  private static Optional<String> added(Subject subject, String head) {
    return subject
        .file()
        .gitPath()
        .flatMap(
            path ->
                subject
                    .project()
                    .repository()
                    .git()
                    .find("rev-list", "--topo-order", head, "--", ":(literal)" + path))
        .flatMap(commits -> commits.lines().reduce((newer, older) -> older));
  }

  /**
   * Its paths in the project, from the project's root, without plans and Tenon's other documents.
   */
  public List<String> code(Subject subject) {
    Project project = subject.project();
    Set<String> plan =
        subject.hasPlan()
            ? subject.file().contents().keySet().stream()
                .flatMap(file -> project.gitPath(file).stream())
                .collect(Collectors.toSet())
            : Set.of();
    return paths.stream()
        .filter(path -> !plan.contains(path))
        .flatMap(path -> project.fromGitIfInside(path).stream())
        .filter(path -> !path.startsWith(".tenon/"))
        .toList();
  }
}
