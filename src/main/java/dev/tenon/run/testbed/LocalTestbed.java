package dev.tenon.run.testbed;

import dev.tenon.check.Isolation;
import dev.tenon.check.results.TestResults;
import dev.tenon.os.process.Job;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workspace;
import java.util.Optional;

/** Tries commands in a worktree of this machine, and runs each one that it is given. */
public record LocalTestbed(Workspace workspace, Checks checks, Isolation wanted)
    implements Testbed {
  public static LocalTestbed open(Site site, String commit, Checks checks, Isolation wanted) {
    return new LocalTestbed(Workspace.scratch(site, commit), checks, wanted);
  }

  @Override
  public Optional<Setback> setUp() {
    workspace.furnish(false);
    return workspace.setUp(checks, wanted);
  }

  @Override
  public Job.Result run(String kind, String command) {
    return checks.run(kind, command, workspace);
  }

  @Override
  public Job.Result runAgain(String kind, String command) {
    return run(kind, command);
  }

  @Override
  public TestResults tests(String command) {
    return workspace.tests().of(command);
  }

  @Override
  public void close() {
    workspace.close();
  }
}
