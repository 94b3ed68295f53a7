package dev.tenon.system.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.system.Environment;
import dev.tenon.system.Interruption;
import dev.tenon.system.Stopwatch;
import dev.tenon.system.WindowsPrograms;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * One child and all that it started. Members are known by descent, by a mark in their environment,
 * which even a daemon keeps, and on Linux by the child's session. Nothing else is ended.
 */
public final class ProcessTree {
  private static final Path PROC = Path.of("/proc");
  private static final boolean HAS_PROC =
      !WindowsPrograms.HERE && Files.exists(PROC.resolve("self/stat"));
  private static final Duration GRACE = Duration.ofSeconds(2);

  private final Environment environment;
  private final boolean readsProc;
  private final String mark;
  private final Set<ProcessHandle> known = new HashSet<>();
  private long session = -1;
  private long born;

  public ProcessTree(Environment environment, String mark) {
    this(environment, mark, HAS_PROC);
  }

  public ProcessTree(Environment environment, String mark, boolean readsProc) {
    this.environment = environment;
    this.readsProc = readsProc;
    this.mark = mark;
  }

  /** The name of the variable that members carry. */
  String mark() {
    return mark;
  }

  void adopt(ProcessHandle root) {
    known.add(root);
    session = root.pid();
    born = readsProc ? startOf(stat(String.valueOf(session))) : 0;
  }

  /** Notes the present descendants, while their parents still link them to the root. */
  void observe() {
    known.removeIf(process -> !runs(process));
    for (ProcessHandle process : List.copyOf(known)) {
      if (process.parent().filter(known::contains).isEmpty()) {
        process.descendants().forEach(known::add);
      }
    }
  }

  /** Asks every member to end, and forces those that do not. */
  public void end() {
    var sinceAsked = new Stopwatch();
    var asked = new HashSet<ProcessHandle>();
    for (int round = 0; round < 500 && findMembers(); round++) {
      for (ProcessHandle process : known) {
        if (sinceAsked.hasPassed(GRACE)) {
          process.destroyForcibly();
        } else if (asked.add(process)) {
          process.destroy();
        }
      }
      Interruption.sleep(20);
    }
  }

  private boolean findMembers() {
    observe();
    if (readsProc) {
      for (String name : requireNonNullElse(PROC.toFile().list(), new String[0])) {
        if (Character.isDigit(name.charAt(0)) && isMember(name)) {
          ProcessHandle.of(Long.parseLong(name)).ifPresent(known::add);
        }
      }
    } else {
      ProcessFinder.find(environment, mark)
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
        || (startOf(stat) >= born && read(pid, "environ").contains(mark + "="));
  }

  /** In ticks since the machine's start. Nothing older than the child can be a member. */
  private static long startOf(String[] stat) {
    return stat.length > 20 ? Long.parseLong(stat[19]) : 0;
  }

  /** Java counts a zombie as alive, and in a container nobody may ever reap it. */
  static boolean runs(ProcessHandle process) {
    return process.isAlive() && !(HAS_PROC && stat(String.valueOf(process.pid()))[0].equals("Z"));
  }

  /** State, parent, group, session and the rest. */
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
