package dev.tenon.run;

import dev.tenon.flow.Approval;
import dev.tenon.git.Repository;
import dev.tenon.os.Disk;
import dev.tenon.os.Interruption;
import dev.tenon.os.Lock;
import dev.tenon.os.Shell;
import dev.tenon.os.StopException;
import dev.tenon.plan.Plan;
import dev.tenon.project.Approvals;
import dev.tenon.project.Config;
import dev.tenon.project.PlanFile;
import dev.tenon.project.Project;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What every part of a run works with: the project, its settings, the plan file and the branch. */
public final class Site {
  static final String LOCK = "run.lock";

  final PlanFile file;
  final Project project;
  final Repository repository;
  final Config config;
  final Shell shell;
  final Attempts attempts;
  final String planId;
  final String branch;
  // Both are read before any agent starts, since an agent can change git's config.
  final Path hooks;
  final boolean signs;

  public Site(PlanFile file, Plan plan, RunOptions options, Interruption interruption) {
    this.file = file;
    this.project = file.project();
    this.repository = project.repository();
    this.config = project.config();
    this.shell = project.shell(interruption, options.timeout(config), config.wrap());
    this.attempts = new Attempts(file.records(plan));
    this.planId = file.id(plan);
    this.branch = repository.headRef();
    this.hooks = repository.hooksFolder();
    this.signs = repository.flag("commit.gpgSign", false);
  }

  /** Takes the plan for this process, and clears up after one that was killed. */
  public Lock hold() {
    Path file = attempts.planRecords().resolve(LOCK);
    Lock lock =
        Lock.attempt(file)
            .orElseThrow(
                () ->
                    new StopException(
                        "locked",
                        this.file.name() + " is being run by " + Lock.holder(file) + ".",
                        "wait for it, or ask it to stop with `tenon pause`"));
    try {
      shell.endOrphans();
      Publisher.recover(project);
      Workspace.removeLeftovers(this);
      return lock;
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  Optional<String> tip() {
    return repository.commit(branch);
  }

  /** The plan's path in commits; none if git ignores the plan or it lies outside the checkout. */
  Optional<String> committedPlanPath() {
    return file.gitPath().filter(path -> !repository.ignores(path));
  }

  /** Whether the path is the plan or the config, which an attempt has no say in. */
  boolean isReserved(String path) {
    return file.gitPath().equals(Optional.of(path))
        || path.equals(project.prefix() + ".tenon/config.yaml");
  }

  /** A path of git's as the plan would write it. */
  String fromRoot(String path) {
    return Disk.relative(project.root(), repository.top().resolve(path));
  }

  /** The commands of the config that making a worktree runs. */
  public List<Approvals.Item> setupCommands() {
    var items = new ArrayList<>(Approval.wrap(config));
    if (config.worktree().setup() != null) {
      items.add(new Approvals.Item("set-up", config.worktree().setup()));
    }
    return items;
  }
}
