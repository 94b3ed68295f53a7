package dev.tenon.run.testbed;

import dev.tenon.os.process.Job;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workspace;
import java.util.Optional;

/** Tries commands in a worktree of this machine. */
public record LocalTestbed(Workspace workspace, Checks checks) implements Testbed {
  /** {@code fresh} asks for a worktree that nothing has used. */
  public static LocalTestbed open(Site site, String commit, Checks checks, boolean fresh) {
    return new LocalTestbed(
        fresh ? Workspace.fresh(site, commit) : Workspace.scratch(site, commit), checks);
  }

  @Override
  public Optional<Setback> setUp() {
    workspace.furnish(false);
    return workspace.setUp(checks);
  }

  @Override
  public Job.Result run(String kind, String command) {
    return checks.run(kind, command, workspace);
  }

  @Override
  public void close() {
    workspace.close();
  }
}
