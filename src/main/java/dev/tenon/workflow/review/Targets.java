package dev.tenon.workflow.review;

import dev.tenon.git.CommitId;
import dev.tenon.git.Repository;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.Names;
import dev.tenon.project.BaseBranches;
import dev.tenon.project.Project;
import dev.tenon.project.plans.Plans;
import dev.tenon.workflow.findings.ReviewFile;
import dev.tenon.workflow.scope.Span;
import dev.tenon.workflow.scope.Subject;
import dev.tenon.workflow.scope.WorkingTree;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out what {@code tenon review} was given: a feature, a branch, commits or uncommitted
 * changes.
 */
public final class Targets {
  private static final Pattern RANGE = Pattern.compile("(.*?)\\.{2,3}(.*)");
  private static final Pattern PLAN = Pattern.compile("\\.tenon/features/([^/]+)/plan\\.md");

  private final Project project;
  private final Repository repository;
  private final Plans plans;
  private final @Nullable String base;

  public Targets(Project project, @Nullable String base) {
    this.project = project;
    this.repository = project.repository();
    this.plans = new Plans(project);
    this.base = base;
  }

  /** The uncommitted changes if there are any to code, and else the branch's feature. */
  public Target implied() {
    Map<String, String> changed = WorkingTree.changes(project);
    // Notes that lie about are not what someone with a finished feature means.
    changed
        .entrySet()
        .removeIf(
            change ->
                change.getValue().equals("??")
                    && change.getKey().matches("(?is).*\\.(?:md|txt|pdf|docx|pptx)"));
    return changed.isEmpty()
            || new Span("", "", List.copyOf(changed.keySet())).code(current()).isEmpty()
        ? feature(Subject.find(project, plans, null))
        : uncommitted();
  }

  public Target named(String name) {
    Matcher range = RANGE.matcher(name);
    if (range.matches() && Disk.named(project.directory(), name).filter(Files::exists).isEmpty()) {
      return range(name, commit(range.group(1)), commit(range.group(2)));
    }
    Optional<String> branch =
        Stream.of("refs/heads/", "refs/remotes/", "refs/remotes/origin/")
            .map(prefix -> prefix + name)
            .filter(
                ref ->
                    repository.git().attempt("show-ref", "-q", "--verify", ref).ok()
                        && !name.equals("HEAD"))
            .findFirst();
    // A feature and its branch often share a name. Until it is merged, the work is on the branch.
    if (branch.isPresent() && !repository.contains("HEAD", branch.get())) {
      return branch(name, branch.get());
    }
    boolean isGits = branch.isPresent() || repository.commit(name).isPresent();
    try {
      Subject subject = Subject.find(project, plans, name);
      if (!isGits || subject.name().equals(name)) {
        return feature(subject);
      }
    } catch (InputException e) {
      if (!isGits) {
        throw e.code().equals("no-plan")
            ? new InputException(
                "unknown-target",
                name + " is no feature, plan, branch or commit",
                "see `tenon status --all` and `git branch -a`, or give a range such as main..HEAD")
            : e;
      }
    }
    return branch.map(ref -> branch(name, ref)).orElseGet(() -> single(commit(name)));
  }

  /** Staged, unstaged and untracked files; with a base, the branch's commits too. */
  public Target uncommitted() {
    Optional<String> head = repository.commit("HEAD");
    String from =
        (base == null ? head : BaseBranches.fork(project, base).or(() -> head))
            .orElseGet(repository.trees()::empty);
    return Target.of(
        current(),
        Span.between(project, from, WorkingTree.snapshot(project)),
        head.orElse(""),
        "uncommitted changes" + (base == null ? "" : " and the commits since " + base),
        false);
  }

  Target feature(Subject subject) {
    Span span = Span.of(subject, base);
    Span usual = base == null ? span : Span.of(subject, null);
    boolean whole = base == null || (!usual.paths().isEmpty() && reaches(span, usual.base()));
    return Target.of(
        subject,
        span,
        span.head(),
        subject.name()
            + (base == null ? "" : " since " + base)
            + " at "
            + CommitId.recorded(span.head()),
        whole);
  }

  /**
   * What has changed since the subject's last review. If this branch lacks the reviewed commit,
   * that is the whole feature.
   */
  Target repairs(Subject subject) {
    Target feature = feature(subject);
    String head = feature.commit();
    return repository
        .commit(ReviewFile.of(subject).commit())
        .filter(reviewed -> repository.contains(head, reviewed))
        .map(
            reviewed ->
                Target.of(
                    subject,
                    Span.between(project, reviewed, head),
                    head,
                    "the repairs since the last review of " + feature.what(),
                    false))
        .orElse(feature);
  }

  /** Whether the span starts no later than a commit. */
  private boolean reaches(Span span, String commit) {
    return repository.contains(commit, span.base());
  }

  private Target branch(String name, String ref) {
    String head = commit(ref);
    String from =
        BaseBranches.fork(project, base, ref)
            .orElseThrow(
                () ->
                    new InputException(
                        "no-base",
                        BaseBranches.of(project, base)
                            .map(known -> name + " has no commits beyond " + known)
                            .orElse("there is no main branch to compare " + name + " with"),
                        "say where it starts with --base, or give a range such as "
                            + Names.quoted(name + "~3.." + name)));
    Span span = Span.between(project, from, head);
    Subject subject = ref.equals(repository.headRef()) ? current() : subjectOf(name, span);
    return Target.of(
        subject,
        span,
        head,
        "branch " + name + " at " + CommitId.recorded(head),
        base == null || reaches(span, BaseBranches.fork(project, null, ref).orElse(from)));
  }

  /** The feature that a branch is named after, else the one whose plan it changes. */
  private Subject subjectOf(String branch, Span span) {
    String tail = Names.slug(branch.substring(branch.lastIndexOf('/') + 1), 60);
    List<String> planned =
        span.paths().stream()
            .flatMap(path -> project.fromGitIfInside(path).stream())
            .map(PLAN::matcher)
            .filter(Matcher::matches)
            .map(plan -> plan.group(1))
            .toList();
    return new Subject(
        plans.all().stream()
            .filter(plan -> !plan.isList() && plan.feature().equals(tail))
            .findFirst()
            .orElseGet(() -> plans.of(planned.size() == 1 ? planned.get(0) : tail)));
  }

  private Target range(String name, String from, String to) {
    if (base != null) {
      throw new InputException(
          "usage", name + " says where it starts, and so does --base", "leave one of them out");
    }
    // What `from` has gained since they parted is not the range's work.
    String start = repository.git().find("merge-base", from, to).orElse(from);
    return commits(start, to, "commits " + CommitId.recorded(start) + ".." + CommitId.recorded(to));
  }

  private Target single(String commit) {
    if (base != null) {
      return commits(
          BaseBranches.fork(project, base, commit).orElse(commit),
          commit,
          "the commits from " + base + " to " + CommitId.recorded(commit));
    }
    Optional<String> parent = repository.commit(commit + "^");
    if (parent.isEmpty()
        && repository
            .git()
            .run("cat-file", "commit", commit)
            .text()
            .lines()
            .skip(1)
            .findFirst()
            .orElse("")
            .startsWith("parent ")) {
      throw new InputException(
          "shallow-clone",
          "this clone lacks the commit before " + CommitId.recorded(commit),
          "run `git fetch --unshallow`");
    }
    return commits(
        parent.orElseGet(repository.trees()::empty), commit, "commit " + CommitId.recorded(commit));
  }

  /** Commits of another branch are that branch's business, not the checked-out feature's. */
  private Target commits(String from, String to, String what) {
    Span span = Span.between(project, from, to);
    Subject subject =
        repository.contains("HEAD", to)
            ? current()
            : subjectOf(
                repository
                    .git()
                    .run(
                        "for-each-ref",
                        "--count=1",
                        "--contains",
                        to,
                        "--format=%(refname)",
                        "refs/heads",
                        "refs/remotes")
                    .text()
                    .lines()
                    .findFirst()
                    .orElse(CommitId.recorded(to)),
                span);
    return Target.of(subject, span, to, what, false);
  }

  /**
   * What the branch is about. Loose changes need no plan, so a choice among plans is not forced.
   */
  private Subject current() {
    try {
      return Subject.find(project, plans, null);
    } catch (InputException e) {
      if (!e.code().equals("ambiguous-plan")) {
        throw e;
      }
      return subjectOf(repository.headRef(), new Span("", "", List.of()));
    }
  }

  private String commit(String name) {
    return repository
        .commit(name.isEmpty() ? "HEAD" : name)
        .orElseThrow(
            () ->
                new InputException(
                    "unknown-target",
                    "there is no branch or commit " + name,
                    "check its name, or fetch it"));
  }
}
