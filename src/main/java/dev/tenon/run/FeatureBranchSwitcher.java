package dev.tenon.run;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.Question;
import dev.tenon.git.Git;
import dev.tenon.git.GitObjects;
import dev.tenon.git.Repository;
import dev.tenon.model.Plan;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.run.context.UncommittedDecisionKeeper;
import dev.tenon.run.landing.CommitMessageBuilder;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Creates the branch for a feature and switches a run to it, either in the current checkout or in a
 * separate worktree.
 */
public final class FeatureBranchSwitcher {
  private static final int LONGEST_NAME = 50;

  private static final String NAME = "branch-name";
  private static final String UPDATE_AGREED = "update-base-agreed";

  /**
   * The options that the user has for a feature's branch.
   *
   * @param usual the default name of the branch
   * @param free the default name, or a similar unused name if the default is taken
   * @param remote the remote from which the base branch can be updated first, if there is one
   */
  record Choices(String usual, String free, String base, Optional<String> remote) {}

  private final PlanFile file;
  private final WorkflowContext context;
  private final Project project;
  private final Repository repository;
  private final Config config;

  public FeatureBranchSwitcher(PlanFile file, WorkflowContext context) {
    this.file = file;
    this.context = context;
    this.project = file.project();
    this.repository = project.repository();
    this.config = project.config();
  }

  /**
   * Switches to the feature's branch, and returns the plan in the checkout that has that branch.
   */
  public PlanFile enter(boolean ownFolder) {
    new UncommittedDecisionKeeper(project).restore();
    Plan plan = file.requireValid(file.read());
    String name = context.flow().once(NAME, String.class, () -> chooseName(plan));
    boolean newBase = createBase(name);
    if (repository.headRef().equals(Repository.HEADS + name)) {
      return file;
    }
    Optional<Path> folder = repository.findCheckout(name).map(Repository.Checkout::folder);
    if (folder.isPresent()) {
      return new FeatureFileCopier(file, context).copyTo(folder.get());
    }
    if (!exists(name)) {
      String start = newBase ? Repository.HEADS + base() : findStartCommit();
      if (start.isEmpty() && !ownFolder) {
        repository.git().run("symbolic-ref", "HEAD", Repository.HEADS + name);
        return file;
      }
      if (start.isEmpty()) {
        throw new InputException(
            ErrorCode.NO_COMMIT,
            "a worktree needs a commit to start from, and this branch has none",
            "make a first commit, or run without --worktree");
      }
      repository.git().run("branch", "--no-track", name, start);
    }
    return ownFolder
        ? new FeatureFileCopier(file, context)
            .copyTo(FeatureWorktreeManager.create(project, name, context.responders().isHosted()))
        : switchTo(name);
  }

  /** Warns before planning if the new branch will start from other code than the planner reads. */
  public static void warnOfAnotherBase(RunCommandArguments.Place place, WorkflowContext context) {
    Config.Branches branches = context.project().config().branch();
    Repository repository = context.project().repository();
    String base = branches.base();
    if (base != null
        && (place != RunCommandArguments.Place.HERE || branches.always())
        && !repository.resolveCommit(base).equals(repository.resolveCommit("HEAD"))) {
      context
          .listener()
          .note(
              "The plan is based on this checkout, but a new branch starts from "
                  + base
                  + ", which has different content. To base the plan on that branch, press Ctrl-C, switch to it, and run the same command again.");
    }
  }

  /** Records the user's decisions in advance, so that {@link #enter} asks nothing. */
  void recordChoices(String name, boolean update) {
    var unusedName = context.flow().once(NAME, String.class, () -> name);
    var unusedUpdate = context.flow().once(UPDATE_AGREED, Boolean.class, () -> update);
  }

  Choices choices(Plan plan) {
    String prefix =
        config.branch().prefix() == null
            ? commitType(plan) + "/"
            : config.branch().prefix().replaceFirst("(?<=[^/_-])$", "/");
    String feature =
        file.feature().isEmpty()
            ? plan.header().title().isEmpty() ? file.id(plan) : plan.header().title()
            : file.feature();
    String name =
        prefix + SafeNames.readableSlug(feature, Math.max(10, LONGEST_NAME - prefix.length()));
    // The feature may be on a numbered branch already, because the plain name was taken.
    String current = Repository.shortName(repository.headRef());
    if (current.matches(Pattern.quote(name) + "-\\d+")
        && new PlanResolver(project).ofCurrentBranch().isEmpty()) {
      name = current;
    }
    String fresh = name;
    for (int n = 2; exists(fresh); n++) {
      fresh =
          prefix
              + SafeNames.readableSlug(feature, Math.max(10, LONGEST_NAME - prefix.length() - 4))
              + "-"
              + n;
    }
    return new Choices(
        name,
        repository.headRef().equals(Repository.HEADS + name) ? name : fresh,
        base(),
        remote());
  }

  private String base() {
    return requireNonNullElse(config.branch().base(), Repository.shortName(repository.headRef()));
  }

  private Optional<String> remote() {
    return repository.git().find("config", "branch." + base() + ".remote");
  }

  private String chooseName(Plan plan) {
    Choices choices = choices(plan);
    String name = choices.usual;
    String fresh = choices.free;
    if (!fresh.equals(name)) {
      String answer =
          context
              .flow()
              .ask(
                  "branch",
                  Question.of(
                      "The branch "
                          + name
                          + " exists. Reuse it, start "
                          + fresh
                          + ", or type another name?",
                      "reuse",
                      "start anew"));
      name =
          answer.equals("reuse") || CommandApprovalPrompt.isYes(answer)
              ? name
              : answer.equals("start anew") || CommandApprovalPrompt.isNo(answer) ? fresh : answer;
    }
    if (name.startsWith("-")
        || name.length() > LONGEST_NAME
        || !repository.git().tryRun("check-ref-format", Repository.HEADS + name).ok()) {
      context.history().forget("branch");
      throw new InputException(
          ErrorCode.BAD_BRANCH,
          name + " is not a valid branch name",
          "use at most 50 letters, digits, - and /; see also `branch.prefix` in .tenon/config.yaml");
    }
    return name;
  }

  /**
   * Chooses the commit type for the branch name: "feat" if any task has that type, otherwise "fix"
   * if any task has that type, and otherwise the most common type.
   */
  private static String commitType(Plan plan) {
    List<String> types = plan.tasks().stream().map(CommitMessageBuilder::type).toList();
    return types.contains("feat") || types.isEmpty()
        ? "feat"
        : types.contains("fix")
            ? "fix"
            : Collections.max(
                types, Comparator.comparingInt(type -> Collections.frequency(types, type)));
  }

  /**
   * In a repository with no commits, gives the base branch an empty commit, so that {@code finish}
   * has something to merge into. Returns whether it created that commit.
   */
  private boolean createBase(String feature) {
    if (base().equals(feature) || !repository.hasNoCommits()) {
      return false;
    }
    repository.requireIdentity();
    GitObjects gitObjects = repository.gitObjects();
    String root =
        gitObjects.commit(
            gitObjects.emptyTree(),
            List.of(),
            "chore: start the repository",
            repository.booleanConfig("commit.gpgSign", false),
            config.timeout());
    repository.git().run("update-ref", Repository.HEADS + base(), root, "");
    if (repository.headRef().equals(Repository.HEADS + feature)) {
      repository.git().run("update-ref", Repository.HEADS + feature, root);
    }
    context
        .listener()
        .note("The repository had no commit, so " + base() + " starts with an empty one.");
    return true;
  }

  /** Returns the commit to branch from, or "" on an orphan branch that has no commit. */
  private String findStartCommit() {
    String base = base();
    Optional<String> local = repository.resolveCommit(base);
    if (local.isEmpty() && config.branch().base() != null) {
      throw new InputException(
          ErrorCode.BAD_VALUE,
          "`branch.base` is " + base + ", and there is no such branch",
          "correct it in .tenon/config.yaml");
    }
    Optional<String> remote = remote();
    if (local.isEmpty() || remote.isEmpty() || !mayUpdate(base, remote.get())) {
      return local.orElse("");
    }
    Git.Result fetched =
        repository
            .git()
            .tryRun(new byte[0], Duration.ofMinutes(2), "fetch", "-q", "--", remote.get());
    Optional<String> upstream =
        repository
            .resolveCommit(base + "@{upstream}")
            .filter(commit -> fetched.ok() && repository.hasAncestor(commit, local.get()));
    if (upstream.isEmpty()) {
      context
          .listener()
          .note(
              base
                  + " was not updated: "
                  + (fetched.ok()
                      ? "it has commits that " + remote.get() + " lacks."
                      : Strings.oneLine(fetched.error())));
    } else {
      // Git refuses this update while the base is checked out. The new branch starts from the
      // fetched commit in either case.
      var unused =
          repository
              .git()
              .tryRun("fetch", "-q", ".", upstream.get() + ":" + Repository.HEADS + base);
    }
    return upstream.orElse(local.get());
  }

  private boolean mayUpdate(String base, String remote) {
    var question = Question.closed("Update " + base + " from " + remote + " first?", "yes", "no");
    return context
        .history()
        .findResult(UPDATE_AGREED, Boolean.class)
        .orElseGet(() -> context.flow().ask("update-base", question).equals("yes"));
  }

  private PlanFile switchTo(String name) {
    Map<Path, byte[]> contents = file.contents();
    Git.Result switched =
        ProcessLock.with(
            project.writeLock(),
            () ->
                new UncommittedDecisionKeeper(project)
                    .setAsideDuring(
                        Repository.HEADS + name,
                        () ->
                            repository
                                .git()
                                .tryRun("switch", "-q", "--no-overwrite-ignore", name)));
    if (!switched.ok()) {
      throw new StopException(
          ErrorCode.FILE_IN_THE_WAY,
          "Your checkout cannot switch to " + name + ": " + switched.error(),
          "commit or move what is in the way, or pass --worktree");
    }
    contents.forEach(
        (path, content) -> {
          if (!Files.exists(path)) {
            FileOperations.write(project.requireInsideCheckout(path), content);
          }
        });
    context.listener().note("Switched to the branch " + name + ".");
    return file;
  }

  private boolean exists(String name) {
    return repository.resolveCommit(Repository.HEADS + name).isPresent();
  }
}
