package dev.tenon.run;

import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.os.ClassArchive;
import dev.tenon.os.Disk;
import dev.tenon.os.Environment;
import dev.tenon.os.Interruption;
import dev.tenon.os.Lock;
import dev.tenon.project.Approvals;
import dev.tenon.project.Project;
import dev.tenon.project.config.Gate;
import dev.tenon.run.attempt.RunListener;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workspace;
import dev.tenon.run.testbed.CachingTestbed;
import dev.tenon.run.testbed.Testbed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs the gates and sets up the first agent's worktree while a feature is being planned. It is a
 * process of its own, because Tenon's process ends while a host plans. It only fills the caches:
 * the run finds the results there, and tries again whatever failed.
 */
public final class WarmUp {
  private static final String NAME = "warm-up";
  private static final int PATIENCE_MILLIS = 30_000;

  private WarmUp() {}

  /** Starts it if its commands are approved, and tells whether it did. It never asks the user. */
  public static boolean start(Project project, Flow flow, String commit, boolean hosted) {
    if (!ClassArchive.isLaunched()) {
      return false;
    }
    Site site = Site.withoutPlan(project, NAME, new Interruption());
    if (gates(site).isEmpty() && site.config.worktree().setup() == null) {
      return false;
    }
    site.config.requireSafeguardsSpelt();
    if (flow.isUnattended()) {
      Approval.require(flow, project, commands(site));
    }
    if (!isApproved(site)) {
      return false;
    }
    Disk.jot(order(project), "");
    try {
      ClassArchive.startDetached(
          project.records(),
          WarmUp.class,
          project.root().toString(),
          commit,
          String.valueOf(hosted));
      return true;
    } catch (IOException cannotStart) {
      return false;
    }
  }

  /** Waits for one that is under way, and calls off one that has not begun. */
  static void await(Site site, RunListener listener, Interruption interruption) {
    if (!Files.exists(order(site.project))) {
      return;
    }
    if (Lock.isHeld(lock(site.project))) {
      listener.note("Waiting for the gates that were started during planning.");
    }
    try (Lock unused = Lock.await(lock(site.project), interruption)) {
      Disk.delete(order(site.project));
    }
  }

  /** The arguments are the project's root, the commit, and whether a host will do the work. */
  public static void main(String[] arguments) {
    var interruption = new Interruption();
    Thread work = Thread.currentThread();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(interruption, work)));
    Project project = Project.find(new Environment(System.getenv()), Path.of(arguments[0]));
    try (Lock unused = Lock.await(lock(project), interruption)) {
      Site site = Site.withoutPlan(project, NAME, interruption);
      // The config may have been edited since this was started.
      if (Files.exists(order(project)) && isApproved(site)) {
        run(site, arguments[1], Boolean.parseBoolean(arguments[2]));
      }
    }
  }

  private static void run(Site site, String commit, boolean hosted) {
    Checks checks = Checks.ofRun(site, "gates");
    try (Testbed testbed = CachingTestbed.open(site, commit, checks, Testbed.Mode.ANY_RESULT)) {
      if (!gates(site).stream().allMatch(gate -> testbed.run("gate", gate).ok())) {
        return;
      }
    }
    if (site.config.worktree().setup() != null) {
      try (Workspace workspace = Workspace.forLaterAttempt(site, hosted, commit)) {
        workspace.furnish(false);
        var unused = workspace.setUp(checks);
      }
    }
  }

  private static void stop(Interruption interruption, Thread work) {
    var unused = interruption.request();
    try {
      work.join(PATIENCE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  // Whether a gate with paths matters is not known before there is a plan.
  private static List<String> gates(Site site) {
    return site.config.gateDefinitions().stream()
        .filter(gate -> gate.paths().isEmpty() && !gate.atEnd())
        .map(Gate::command)
        .toList();
  }

  private static boolean isApproved(Site site) {
    return new Approvals(site.project).missing(commands(site)).isEmpty();
  }

  private static List<Approvals.Item> commands(Site site) {
    var items = new ArrayList<>(site.setupCommands());
    gates(site).forEach(gate -> items.add(new Approvals.Item("gate", gate)));
    return items;
  }

  private static Path order(Project project) {
    return project.records().resolve(NAME).resolve("ordered");
  }

  private static Path lock(Project project) {
    return project.records().resolve("locks").resolve(NAME);
  }
}
