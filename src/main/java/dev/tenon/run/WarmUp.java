package dev.tenon.run;

import static java.util.stream.Collectors.joining;

import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.os.ClassArchive;
import dev.tenon.os.Disk;
import dev.tenon.os.Enums;
import dev.tenon.os.Environment;
import dev.tenon.os.Interruption;
import dev.tenon.os.Lock;
import dev.tenon.os.Threads;
import dev.tenon.os.Words;
import dev.tenon.project.Approvals;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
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
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Sets up worktrees and runs the gates while a model is at work. It is a process of its own,
 * because Tenon's process ends while a host works. It only fills the caches: the run finds the
 * results there, and tries again whatever failed.
 */
public final class WarmUp {
  private static final String NAME = "warm-up";
  private static final int PATIENCE_MILLIS = 30_000;

  /**
   * The pieces of work, which run side by side. Each has a lock, so a run can say which it waits
   * for.
   */
  private enum Part {
    GATES,
    CHECK_WORKTREE,
    AGENT_WORKTREE
  }

  private WarmUp() {}

  /**
   * Starts it for a feature that is being planned, and tells whether it did. Its commands must be
   * approved, since it never asks the user.
   */
  public static boolean start(Project project, Flow flow, String commit, boolean hosted) {
    if (!ClassArchive.isLaunched()) {
      return false;
    }
    Site site = Site.withoutPlan(project, NAME, new Interruption());
    var parts = new ArrayList<Part>();
    if (!gates(site).isEmpty()) {
      parts.add(Part.GATES);
    }
    if (site.config.worktree().setup() != null) {
      parts.addAll(
          parts.isEmpty()
              ? List.of(Part.CHECK_WORKTREE, Part.AGENT_WORKTREE)
              : List.of(Part.AGENT_WORKTREE));
    }
    if (parts.isEmpty()) {
      return false;
    }
    site.config.requireSafeguardsSpelt();
    if (flow.isUnattended()) {
      Approval.require(flow, project, commands(site));
    }
    return launch(site, parts, commit, hosted);
  }

  /** Sets up the worktree in which a direct change will be checked, if some gate is sure to run. */
  static void startForLanding(Project project, String commit) {
    Config config = project.config();
    if (ClassArchive.isLaunched()
        && config.worktree().setup() != null
        && config.gateDefinitions().stream().anyMatch(gate -> gate.paths().isEmpty())) {
      var unused =
          launch(
              Site.withoutPlan(project, NAME, new Interruption()),
              List.of(Part.CHECK_WORKTREE),
              commit,
              false);
    }
  }

  private static boolean launch(Site site, List<Part> parts, String commit, boolean hosted) {
    if (!isApproved(site)) {
      return false;
    }
    Project project = site.project;
    parts.forEach(part -> Disk.jot(order(project, part), describe(site, part)));
    try {
      ClassArchive.startDetached(
          project.records(),
          WarmUp.class,
          project.root().toString(),
          commit,
          String.valueOf(hosted),
          parts.stream().map(Part::name).collect(joining(",")));
      return true;
    } catch (IOException cannotStart) {
      return false;
    }
  }

  private static String describe(Site site, Part part) {
    String setup =
        "the set-up " + Words.code(Words.oneLine(String.valueOf(site.config.worktree().setup())));
    return switch (part) {
      case GATES ->
          "the first run of the gates ("
              + Words.list(gates(site).stream().map(Words::oneLine).map(Words::code).toList())
              + ")";
      case CHECK_WORKTREE -> setup + " in the worktree for checks";
      case AGENT_WORKTREE -> setup + " in the agent's worktree";
    };
  }

  /** Waits for what is under way, and calls off what has not begun. */
  static void await(Site site, RunListener listener, Interruption interruption) {
    for (Part part : Part.values()) {
      Optional<String> ordered = Disk.read(order(site.project, part));
      if (ordered.isEmpty()) {
        continue;
      }
      if (Lock.isHeld(lock(site.project, part))) {
        listener.note("Waiting for " + ordered.get() + ", which began in the background.");
      }
      try (Lock unused = Lock.await(lock(site.project, part), interruption)) {
        Disk.delete(order(site.project, part));
      }
    }
  }

  /**
   * The arguments are the project's root, the commit, whether a host will do the work, and the
   * parts.
   */
  public static void main(String[] arguments) {
    var interruption = new Interruption();
    Thread work = Thread.currentThread();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(interruption, work)));
    Project project = Project.find(new Environment(System.getenv()), Path.of(arguments[0]));
    Site site = Site.withoutPlan(project, NAME, interruption);
    CompletableFuture<?>[] running =
        Stream.of(arguments[3].split(","))
            .map(Part::valueOf)
            .map(
                part ->
                    Threads.start(
                        () -> run(site, part, arguments[1], Boolean.parseBoolean(arguments[2]))))
            .toArray(CompletableFuture<?>[]::new);
    var unused = Threads.join(CompletableFuture.allOf(running));
  }

  /** Tells whether the part's commands ran and passed. */
  private static boolean run(Site site, Part part, String commit, boolean hosted) {
    try (Lock unused = Lock.await(lock(site.project, part), site.shell.interruption())) {
      // The config may have been edited since this was started.
      if (!Files.exists(order(site.project, part)) || !isApproved(site)) {
        return false;
      }
      Checks checks = Checks.ofRun(site, Enums.word(part));
      return switch (part) {
        case GATES -> runGates(site, commit, checks);
        case CHECK_WORKTREE -> setUpForChecks(site, commit, checks);
        case AGENT_WORKTREE -> setUpForAgent(site, commit, hosted, checks);
      };
    }
  }

  private static boolean runGates(Site site, String commit, Checks checks) {
    try (Testbed testbed = CachingTestbed.open(site, commit, checks, Testbed.Mode.ANY_RESULT)) {
      return gates(site).stream().allMatch(gate -> testbed.run("gate", gate).ok());
    }
  }

  // A set-up that depends on the sources would only have to run again for the work.
  private static boolean setUpForChecks(Site site, String commit, Checks checks) {
    try (Workspace workspace = Workspace.scratch(site, commit)) {
      return workspace.setUpIgnores(List.of()) && setUp(workspace, checks);
    }
  }

  /** Leaves an idle worktree that is ready for an agent who starts from this commit. */
  static boolean setUpForAgent(Site site, String commit, boolean hosted, Checks checks) {
    try (Workspace workspace = Workspace.forLaterAttempt(site, hosted, commit)) {
      return workspace.keepsSetUp() && setUp(workspace, checks);
    }
  }

  private static boolean setUp(Workspace workspace, Checks checks) {
    workspace.furnish(false);
    return workspace.setUp(checks).isEmpty();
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

  private static Path order(Project project, Part part) {
    return project.records().resolve(NAME).resolve(Enums.word(part));
  }

  private static Path lock(Project project, Part part) {
    return project.records().resolve("locks").resolve(NAME + "-" + Enums.word(part));
  }
}
