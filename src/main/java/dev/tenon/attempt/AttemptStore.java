package dev.tenon.attempt;

import dev.tenon.project.Project;
import dev.tenon.system.CrashPoint;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The attempts of one plan on disk: a folder for each, with its record, brief and logs. */
public final class AttemptStore {
  private static final String RECORD = "record.json";
  private static final String DISMISSED = "dismissed";

  /** The texts that are kept of an attempt. */
  public enum Log {
    BRIEF("brief.md"),
    OUTPUT("output.log"),
    CHECKS("checks.log");

    private final String file;

    Log(String file) {
      this.file = file;
    }
  }

  private final Path planRecords;

  public AttemptStore(Path planRecords) {
    this.planRecords = planRecords;
  }

  /** The folders of all plans that have records. */
  public static List<Path> plans(Project project) {
    return FileOperations.list(project.records().resolve("plans"));
  }

  /** Whether any plan has an attempt that is still to land on the branch. */
  public static boolean anyOpenOn(Project project, String branch) {
    return plans(project).stream()
        .flatMap(records -> new AttemptStore(records).all().stream())
        .anyMatch(attempt -> attempt.state().isOpen() && attempt.start().branch().equals(branch));
  }

  /** A task's attempts, oldest first. */
  public List<Attempt> of(String task) {
    return read(folder(task));
  }

  /** A task's attempts since it last landed, oldest first. */
  public List<Attempt> sinceLanding(String task) {
    var since = new ArrayList<Attempt>();
    for (Attempt attempt : of(task)) {
      since.add(attempt);
      if (attempt.state() == Attempt.State.LANDED) {
        since.clear();
      }
    }
    return since;
  }

  /** The earlier attempt whose work this one carries on; empty for a clean start. */
  public Optional<Attempt> continued(Attempt attempt) {
    return of(attempt.task()).stream()
        .filter(earlier -> earlier.number() == attempt.carried().from())
        .findFirst();
  }

  /** The attempt as it was last saved. */
  public Attempt reload(Attempt attempt) {
    return Json.load(folder(attempt).resolve(RECORD)).map(AttemptJson::read).orElse(attempt);
  }

  public Optional<Attempt> latest(String task) {
    return of(task).stream().reduce((earlier, later) -> later);
  }

  /**
   * The last attempt of each task that has one, unless a person has since taken the task in hand.
   */
  public Map<String, Attempt> current() {
    var current = new LinkedHashMap<String, Attempt>();
    for (Path task : FileOperations.list(planRecords.resolve("attempts"))) {
      read(task).stream()
          .reduce((earlier, later) -> later)
          .filter(last -> !isDismissed(last))
          .ifPresent(last -> current.put(last.task(), last));
    }
    return current;
  }

  public List<Attempt> all() {
    return FileOperations.list(planRecords.resolve("attempts")).stream()
        .flatMap(task -> read(task).stream())
        .toList();
  }

  /** Notes that a person has ruled on the task, so that its attempts no longer speak for it. */
  public void dismiss(String task) {
    latest(task).ifPresent(last -> FileOperations.write(folder(last).resolve(DISMISSED), ""));
  }

  public boolean isDismissed(Attempt attempt) {
    return Files.exists(folder(attempt).resolve(DISMISSED));
  }

  public Path log(Attempt attempt, Log log) {
    return folder(attempt).resolve(log.file);
  }

  /** The file that names the conversation of its agent, if that agent can resume one. */
  public Path conversation(Attempt attempt) {
    return folder(attempt).resolve("conversation.json");
  }

  public Path folder(Attempt attempt) {
    return folder(attempt.task()).resolve(String.valueOf(attempt.number()));
  }

  public Path planRecords() {
    return planRecords;
  }

  /** The ref that keeps an attempt's work. */
  public String ref(Attempt attempt) {
    return "refs/tenon/"
        + planRecords.getFileName()
        + "/"
        + SafeNames.key(attempt.task())
        + "/"
        + attempt.number();
  }

  public Attempt save(Attempt attempt) {
    Path file = folder(attempt).resolve(RECORD);
    String record = AttemptJson.of(attempt).toString();
    // A power cut may leave such a record empty. Its worktree then stays, as any without a record.
    if (attempt.state() == Attempt.State.WORKING) {
      FileOperations.jot(file, record);
    } else {
      FileOperations.write(file, record);
    }
    CrashPoint.pass("attempt." + attempt.state());
    return attempt;
  }

  private Path folder(String task) {
    return planRecords.resolve("attempts").resolve(SafeNames.key(task));
  }

  private static List<Attempt> read(Path taskFolder) {
    return FileOperations.list(taskFolder).stream()
        .map(folder -> folder.resolve(RECORD))
        .filter(file -> file.toFile().length() > 0)
        .flatMap(file -> Json.load(file).stream())
        .map(AttemptJson::read)
        .sorted(Comparator.comparingInt(Attempt::number))
        .toList();
  }
}
