package dev.tenon.workflow.scope;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.git.Change;
import dev.tenon.git.Repository;
import dev.tenon.os.InputException;
import dev.tenon.project.Project;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The commits that make up a piece of work.
 *
 * @param base a commit, or the empty tree
 * @param paths the files that they changed, by git's paths. Other features that landed in between
 *     are left out
 */
public record Span(String base, String head, List<String> paths) {
  private static final List<String> USUAL_BASES =
      List.of("main", "master", "trunk", "develop", "dev");
  private static final Pattern TRAILER =
      Pattern.compile("(?m)^\\s*Tenon-(?:(?:Task|Undo): (.+)#\\S+|(?:Plan|Notes): (.+))$");

  /**
   * The branch that features start from and return to: the given one, the config's, else the
   * repository's main one.
   */
  public static Optional<String> baseBranch(Project project, @Nullable String given) {
    Repository repository = project.repository();
    String named = given != null ? given : project.config().branch().base();
    if (named != null) {
      return Optional.of(
          Stream.of(named, "origin/" + named)
              .filter(name -> repository.commit(name).isPresent())
              .findFirst()
              .orElseThrow(
                  () ->
                      new InputException(
                          "unknown-base",
                          "there is no branch or commit " + named,
                          given != null
                              ? "give --base one that exists"
                              : "correct `branch.base` in .tenon/config.yaml")));
    }
    return Stream.concat(
            repository
                .git()
                .find("symbolic-ref", "-q", "refs/remotes/origin/HEAD")
                .map(ref -> ref.replaceFirst("^refs/remotes/origin/", ""))
                .stream(),
            USUAL_BASES.stream())
        .flatMap(name -> Stream.of("refs/heads/" + name, "refs/remotes/origin/" + name))
        .filter(ref -> repository.commit(ref).isPresent())
        .map(ref -> ref.replaceFirst("^refs/(?:heads|remotes)/", ""))
        .findFirst();
  }

  /**
   * Where the current branch left the base branch; empty if it is that branch, or has no commit of
   * its own.
   */
  public static Optional<String> fork(Project project, @Nullable String base) {
    return fork(project, base, "HEAD");
  }

  public static Optional<String> fork(Project project, @Nullable String base, String head) {
    Repository repository = project.repository();
    return baseBranch(project, base)
        .flatMap(
            branch -> {
              Optional<String> own = repository.git().find("merge-base", branch, head);
              // A local base that lags behind its remote would count other people's commits as this
              // branch's.
              return repository
                  .git()
                  .find("merge-base", branch + "@{upstream}", head)
                  .filter(
                      remote ->
                          own.isPresent()
                              && repository.contains(remote, own.get())
                              && !repository.commit(head).equals(Optional.of(remote)))
                  .or(() -> own);
            })
        .filter(commit -> !repository.commit(head).equals(Optional.of(commit)));
  }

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
    String head =
        repository
            .commit("HEAD")
            .orElseThrow(
                () ->
                    new InputException(
                        "no-commit", "this branch has no commit yet", "commit the work first"));
    Optional<String> fork = fork(project, base);
    if (base != null) {
      return between(project, fork.orElse(head), head);
    }
    String id = subject.id();
    Optional<String> first =
        log(repository, "--fixed-strings", "--grep=: " + id, head).stream()
            .filter(commit -> commit.plans.contains(id))
            .map(Commit::id)
            .reduce((newer, older) -> older);
    Optional<String> beforeFirst =
        first.map(commit -> repository.commit(commit + "^").orElseGet(repository.trees()::empty));
    boolean ownBranch = repository.headRef().replace('/', '-').endsWith("-" + subject.name());
    // A plan that Tenon only met late, such as one for mending a teammate's branch, does not
    // shorten the branch.
    boolean wholeBranch =
        fork.isPresent()
            && (first.isEmpty()
                || (!repository.contains(fork.get(), first.get())
                    && (ownBranch || !subject.isRunByTenon())));
    String start = wholeBranch ? fork.get() : beforeFirst.orElse(head);
    List<Commit> others =
        log(
                repository,
                "--grep=Tenon-",
                first.isPresent() && !wholeBranch ? first.get() + ".." + head : start + ".." + head)
            .stream()
            .filter(commit -> !commit.plans.isEmpty() && !commit.plans.contains(id))
            .toList();
    Span all = between(project, start, head);
    if (others.isEmpty()) {
      return all;
    }
    var own = new HashSet<String>();
    Set<String> foreign = others.stream().map(Commit::id).collect(Collectors.toSet());
    for (String commit :
        repository
            .git()
            .run(
                "rev-list",
                "--no-merges",
                repository.commit(start).map(from -> from + ".." + head).orElse(head))
            .text()
            .lines()
            .toList()) {
      if (!foreign.contains(commit)) {
        own.addAll(
            repository
                .git()
                .run(
                    "diff-tree",
                    "-r",
                    "-z",
                    "--root",
                    "--no-commit-id",
                    "--name-only",
                    "--no-renames",
                    commit)
                .fields());
      }
    }
    return new Span(start, head, all.paths.stream().filter(own::contains).toList());
  }

  private record Commit(String id, List<String> plans) {}

  private static List<Commit> log(Repository repository, String... selection) {
    return repository
        .git()
        .run(
            Stream.of(
                    Stream.of(
                        "log", "-z", "--topo-order", "--no-show-signature", "--format=%H%n%B"),
                    Stream.of(selection),
                    Stream.of("--"))
                .flatMap(words -> words)
                .toArray(String[]::new))
        .fields()
        .stream()
        .map(
            entry ->
                new Commit(
                    entry.substring(0, entry.indexOf('\n')),
                    TRAILER
                        .matcher(entry)
                        .results()
                        .map(found -> requireNonNullElse(found.group(1), found.group(2)))
                        .toList()))
        .toList();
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
        .filter(path -> path.startsWith(project.prefix()) && !plan.contains(path))
        .map(path -> path.substring(project.prefix().length()))
        .filter(path -> !path.startsWith(".tenon/"))
        .toList();
  }
}
