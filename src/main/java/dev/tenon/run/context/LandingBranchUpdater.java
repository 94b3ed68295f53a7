package dev.tenon.run.context;

import dev.tenon.attempt.AttemptStore;
import dev.tenon.git.Git;
import dev.tenon.git.LockedGitIndexUpdate;
import dev.tenon.git.Repository;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.FileTransaction;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.system.CrashPoint;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StopException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Puts a finished commit on the branch in three steps: it writes an intent file, moves the branch
 * by compare-and-swap, and updates the checkout. After a crash, any process that finds the intent
 * file can complete the remaining steps.
 */
public final class LandingBranchUpdater {
  public static final String UNFINISHED =
      "A landing is in progress or was interrupted, so your checkout may be behind the branch. `tenon run` finishes it.";

  /**
   * The status that a commit gives a task. {@code attempt} is the number of the attempt that the
   * commit lands, or 0 if it lands none.
   */
  public record Tick(String task, TaskStatus status, Path planRecords, int attempt) {}

  /**
   * A planned move of {@code branch} from one commit to another.
   *
   * @param from the current commit, or "" if the branch has no commit yet
   * @param planAsStaged for each plan file that the commit changes, its blob before the hooks ran
   */
  public record Intent(
      String branch,
      String from,
      String to,
      PlanRef plan,
      Map<String, String> planAsStaged,
      @Nullable Tick tick) {
    /** Is used instead of a blob id if no hook ran. */
    public static final String AS_COMMITTED = "=";

    Json json() {
      Json ticked =
          tick == null
              ? null
              : new Json()
                  .put("task", tick.task)
                  .put("status", tick.status)
                  .put("records", tick.planRecords)
                  .put("attempt", tick.attempt);
      var staged = new Json();
      planAsStaged.forEach(staged::put);
      return Json.withFormatVersion()
          .put("branch", branch)
          .put("from", from)
          .put("to", to)
          .put("plan", plan.path())
          .put("format", plan.format())
          .put("part", plan.part())
          .put("planAsStaged", staged)
          .put("tick", ticked);
    }

    static Intent read(Json json) {
      Json ticked = json.object("tick");
      Tick tick =
          json.has("tick")
              ? new Tick(
                  ticked.string("task"),
                  TaskStatus.valueOf(ticked.string("status").toUpperCase(Locale.ROOT)),
                  Path.of(ticked.string("records")),
                  (int) ticked.number("attempt"))
              : null;
      return new Intent(
          json.string("branch"),
          json.string("from"),
          json.string("to"),
          new PlanRef(json.string("plan"), json.optional("format"), json.optional("part")),
          json.object("planAsStaged").names().stream()
              .collect(Collectors.toMap(path -> path, json.object("planAsStaged")::string)),
          tick);
    }
  }

  private final Project project;
  private final Repository repository;
  private final Path intentFile;

  public LandingBranchUpdater(Project project) {
    this.project = project;
    this.repository = project.repository();
    this.intentFile = intentFile(project, repository);
  }

  /** Whether a landing is in progress or was interrupted. This method writes nothing. */
  public static boolean isUnfinished(Project project) {
    return project
        .findRepository()
        .filter(repository -> Files.exists(intentFile(project, repository)))
        .isPresent();
  }

  private static Path intentFile(Project project, Repository repository) {
    boolean linked = !repository.gitFolder().equals(repository.commonFolder());
    return project
        .recordsFolder()
        .resolve(
            linked ? "landing-" + repository.gitFolder().getFileName() + ".json" : "landing.json");
  }

  /**
   * Completes a landing or a change of documents that was interrupted. Every command that writes
   * calls this first.
   */
  public static void recover(Project project) {
    new FileTransaction(project).recover();
    if (project.findRepository().isPresent()) {
      new LandingBranchUpdater(project).recover();
    }
  }

  private void recover() {
    ProcessLock.run(
        project.writeLock(),
        () -> {
          LockedGitIndexUpdate.releaseStale(repository);
          Json.load(intentFile).map(Intent::read).ifPresent(this::resume);
        });
  }

  /** Publishes the commit. Returns false if the branch has moved since the commit was built. */
  public boolean publish(Intent intent) {
    return ProcessLock.with(
        project.writeLock(),
        () -> {
          recover();
          requireReady(repository, intent.branch);
          try (var index = new LockedGitIndexUpdate(repository)) {
            if (!repository.resolveCommit(intent.branch).orElse("").equals(intent.from)) {
              return false;
            }
            var checkout = new PostLandingCheckoutUpdater(project, index, intent, intent.to);
            checkout.requireNoObstacles(false);
            CrashPoint.haltIfSelected("landing.ready");
            FileOperations.write(intentFile, intent.json().toString());
            CrashPoint.haltIfSelected("landing.intent");
            if (!move(intent)) {
              return false;
            }
            CrashPoint.haltIfSelected("landing.moved");
            checkout.update();
          }
          CrashPoint.haltIfSelected("landing.checkout");
          completeLanding(intent);
          return true;
        });
  }

  /**
   * Throws unless the checkout is on the branch and no git operation, such as a rebase, is in
   * progress.
   */
  public static void requireReady(Repository repository, String branch) {
    repository.requireNoOperationUnderWay();
    if (!repository.headRef().equals(branch)) {
      String name = Repository.shortName(branch);
      throw new StopException(
          ErrorCode.BRANCH_CHANGED,
          "The work belongs on " + name + ", but your checkout is no longer on that branch.",
          "switch back to " + name + ", then run the same command again");
    }
    if (repository.hasTurnedBare()) {
      throw new StopException(
          ErrorCode.GIT,
          "Something has set `core.bare` in your repository.",
          "run `git config core.bare false`, then run the same command again");
    }
  }

  private boolean move(Intent intent) {
    String what =
        intent.tick == null
            ? (intent.planAsStaged.isEmpty() ? "finish" : "plan")
            : intent.tick.task;
    Git.Result moved =
        repository
            .git()
            .tryRun(
                "update-ref",
                "-m",
                "tenon: " + what,
                "--no-deref",
                intent.branch,
                intent.to,
                intent.from);
    String now = moved.ok() ? intent.to : repository.resolveCommit(intent.branch).orElse("");
    if (now.equals(intent.to)) {
      return true;
    }
    FileOperations.delete(intentFile);
    if (now.equals(intent.from)) {
      throw Git.failure("update-ref", moved);
    }
    return false;
  }

  private void resume(Intent intent) {
    releaseRefLocks(intent);
    String tip = repository.resolveCommit(intent.branch).orElse("");
    if (tip.isEmpty() || !repository.hasAncestor(tip, intent.to)) {
      FileOperations.delete(intentFile);
      return;
    }
    if (repository.headRef().equals(intent.branch)) {
      requireReady(repository, intent.branch);
      try (var index = new LockedGitIndexUpdate(repository)) {
        var checkout = new PostLandingCheckoutUpdater(project, index, intent, tip);
        checkout.requireNoObstacles(true);
        checkout.update();
      }
    }
    completeLanding(intent);
  }

  /**
   * Deletes the git lock files that a killed landing has left. A lock is taken to be ours if it is
   * still there after two seconds, and is empty or names our commit.
   */
  private void releaseRefLocks(Intent intent) {
    List<Path> locks =
        List.of(
            repository.commonFolder().resolve(intent.branch + ".lock"),
            repository.gitFolder().resolve("HEAD.lock"));
    for (int waited = 0; waited < 2000 && locks.stream().anyMatch(Files::exists); waited += 50) {
      InterruptFlag.sleep(50);
    }
    locks.stream()
        .filter(
            lock ->
                FileOperations.read(lock)
                    .filter(content -> intent.to.startsWith(content.strip()))
                    .isPresent())
        .forEach(FileOperations::delete);
  }

  private void completeLanding(Intent intent) {
    Tick tick = intent.tick;
    if (tick != null) {
      var attempts = new AttemptStore(tick.planRecords);
      attempts.forTask(tick.task).stream()
          .filter(attempt -> attempt.number() == tick.attempt)
          .forEach(attempt -> attempts.save(attempt.landed(intent.to)));
    }
    FileOperations.delete(intentFile);
  }
}
