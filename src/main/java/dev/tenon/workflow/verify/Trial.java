package dev.tenon.workflow.verify;

import dev.tenon.os.process.Job;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workspace;
import java.nio.file.Path;
import java.util.Optional;

/**
 * A commit in a scratch worktree that is set up as an attempt's would be, for commands to be tried
 * on.
 */
public final class Trial implements AutoCloseable {
  private final Checks checks;
  private final Workspace workspace;
  private final Optional<Job.Result> setUp;

  /** The caller holds the site, so that a worktree which a crash leaves is cleared away. */
  public Trial(Site site, String commit) {
    this.checks = Checks.ofRun(site, "verify");
    this.workspace = Workspace.scratch(site, commit);
    try {
      workspace.furnish(false);
      this.setUp =
          Optional.ofNullable(site.config.worktree().setup())
              .map(command -> checks.run("set-up", command, workspace));
    } catch (RuntimeException e) {
      workspace.close();
      throw e;
    }
  }

  /** How the set-up ended, if there is one. */
  public Optional<Job.Result> setUp() {
    return setUp;
  }

  public Path directory() {
    return workspace.directory();
  }

  public Job.Result run(String kind, String command) {
    return checks.run(kind, command, workspace);
  }

  @Override
  public void close() {
    workspace.close();
  }
}
