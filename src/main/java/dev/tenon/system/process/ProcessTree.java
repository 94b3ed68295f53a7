package dev.tenon.system.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.SuspendAwareStopwatch;
import dev.tenon.system.WindowsPrograms;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A child process and all processes that it started. A process belongs to the tree if it descends
 * from the child, if it has the tree's marker variable in its environment (which even a daemon
 * keeps), or, on Linux, if it is in the child's session. No other process is ever ended.
 */
public final class ProcessTree {
  private static final Path PROC = Path.of("/proc");
  private static final boolean HAS_PROC =
      !WindowsPrograms.IS_WINDOWS && Files.exists(PROC.resolve("self/stat"));
  private static final Duration GRACE = Duration.ofSeconds(2);

  private final EnvironmentVariables environment;
  private final boolean readsProc;
  private final String markerVariable;
  private final Set<ProcessHandle> known = new HashSet<>();
  private long session = -1;
  private long rootStartTicks;

  public ProcessTree(EnvironmentVariables environment, String mark) {
    this(environment, mark, HAS_PROC);
  }

  public ProcessTree(EnvironmentVariables environment, String mark, boolean readsProc) {
    this.environment = environment;
    this.readsProc = readsProc;
    this.markerVariable = mark;
  }

  /** Returns the name of the environment variable that marks the processes of this tree. */
  String markerVariable() {
    return markerVariable;
  }

  void addRoot(ProcessHandle root) {
    known.add(root);
    session = root.pid();
    rootStartTicks = readsProc ? startOf(stat(String.valueOf(session))) : 0;
  }

  /** Records the current descendants, which cannot be traced once their parents have exited. */
  void recordDescendants() {
    known.removeIf(process -> !isRunning(process));
    for (ProcessHandle process : List.copyOf(known)) {
      if (process.parent().filter(known::contains).isEmpty()) {
        process.descendants().forEach(known::add);
      }
    }
  }

  /** Asks every process of the tree to end, and kills those that still run after a grace period. */
  public void end() {
    var sinceAsked = new SuspendAwareStopwatch();
    var asked = new HashSet<ProcessHandle>();
    for (int round = 0; round < 500 && findMembers(); round++) {
      for (ProcessHandle process : known) {
        if (sinceAsked.hasPassed(GRACE)) {
          process.destroyForcibly();
        } else if (asked.add(process)) {
          process.destroy();
        }
      }
      InterruptFlag.sleep(20);
    }
  }

  private boolean findMembers() {
    recordDescendants();
    if (readsProc) {
      for (String name : requireNonNullElse(PROC.toFile().list(), new String[0])) {
        if (Character.isDigit(name.charAt(0)) && isMember(name)) {
          ProcessHandle.of(Long.parseLong(name)).ifPresent(known::add);
        }
      }
    } else {
      ProcessByEnvVariableFinder.find(environment, markerVariable)
          .forEach(pid -> ProcessHandle.of(pid).ifPresent(known::add));
    }
    return !known.isEmpty();
  }

  private boolean isMember(String pid) {
    String[] stat = stat(pid);
    if (stat.length < 4 || stat[0].equals("Z") || stat[3].equals("0")) {
      return false;
    }
    return Long.parseLong(stat[3]) == session
        || (startOf(stat) >= rootStartTicks && read(pid, "environ").contains(markerVariable + "="));
  }

  /**
   * Returns a process's start time in clock ticks since boot. A process that is older than the
   * child cannot belong to the tree.
   */
  private static long startOf(String[] stat) {
    return stat.length > 20 ? Long.parseLong(stat[19]) : 0;
  }

  /**
   * Whether the process is alive and not a zombie. Java counts a zombie as alive, and in a
   * container there may be no init process that ever reaps it.
   */
  static boolean isRunning(ProcessHandle process) {
    return process.isAlive() && !(HAS_PROC && stat(String.valueOf(process.pid()))[0].equals("Z"));
  }

  /**
   * Returns the fields of /proc/PID/stat after the name: state, parent, group, session and so on.
   */
  private static String[] stat(String pid) {
    String stat = read(pid, "stat");
    return stat.substring(stat.lastIndexOf(')') + 1).strip().split(" ", 21);
  }

  private static String read(String pid, String file) {
    try {
      return new String(Files.readAllBytes(PROC.resolve(pid).resolve(file)), ISO_8859_1);
    } catch (IOException goneOrForeign) {
      return "";
    }
  }
}
