package dev.tenon.pipeline;

import dev.tenon.flow.PendingFlowRequest;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StopException;
import dev.tenon.system.SuspendAwareStopwatch;
import dev.tenon.system.process.DetachedJava;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The background process of a compact flow, and the records through which it passes its progress
 * and its outcome to callers. While the flow is open, only the holder of the flow's lock changes
 * the state.
 */
public final class BackgroundFlowProcess {
  static final Duration LONGEST_START = Duration.ofSeconds(30);
  private static final int MOST_STARTS = 3;

  private final Project project;
  private final String flow;
  private final Path folder;

  public BackgroundFlowProcess(Project project, String flow) {
    this.project = project;
    this.flow = flow;
    this.folder = folderOfAll(project).resolve(flow);
  }

  private static Path folderOfAll(Project project) {
    return project.recordsFolder().resolve("background");
  }

  /**
   * Returns the flows of this project whose background work has an outcome that nobody has asked
   * for yet.
   */
  static List<String> withUnseenOutcome(Project project) {
    return FileOperations.list(folderOfAll(project)).stream()
        .map(folder -> folder.getFileName().toString())
        .filter(
            flow -> {
              var job = new BackgroundFlowProcess(project, flow);
              return job.isAwaited()
                  && job.state().string("root").equals(project.root().toString());
            })
        .toList();
  }

  // The operating system releases the lock when the process dies, so a crash is noticed at once.
  boolean isRunning() {
    return Files.exists(lockFile()) && ProcessLock.isHeld(lockFile());
  }

  /** Whether work was moved to the background, and no caller has been given its outcome yet. */
  boolean isAwaited() {
    return state().flag("awaited");
  }

  /** Starts the process, and returns once that holds its lock. */
  void start(Class<?> main, Path root) {
    Json state = state();
    long starts = state.number("starts");
    if (starts >= MOST_STARTS) {
      save(state.put("starts", 0).put("awaited", false));
      throw failure("was killed " + starts + " times before it had a result");
    }
    save(state.put("starts", starts + 1).put("awaited", true).put("root", root));
    FileOperations.writeWithoutSync(startRequest(), "");
    DetachedJava.start(project.environment(), folder, logFile(), main, root.toString(), flow);
    var watch = new SuspendAwareStopwatch();
    while (Files.exists(startRequest())) {
      if (watch.hasPassed(LONGEST_START)) {
        FileOperations.delete(startRequest());
        throw failure("did not start");
      }
      InterruptFlag.sleep(10);
    }
  }

  private StopException failure(String what) {
    return new StopException(
        ErrorCode.BACKGROUND_FAILED,
        ("The background process of "
                + flow
                + " "
                + what
                + ". No work is lost.\n"
                + FileOperations.tail(logFile(), 600))
            .strip(),
        "a sandbox ends every process when its command returns, so run Tenon outside the sandbox; or set "
            + BackgroundFlowRunner.WAIT_VARIABLE
            + " to a longer time than the checks take. Then run the same command again");
  }

  /**
   * Runs the work of the background process, unless another process has taken up the request to
   * start.
   */
  void runClaimed(Runnable work) {
    ProcessLock.run(
        lockFile(),
        () -> {
          if (startRequest().toFile().delete()) {
            work.run();
          }
        });
  }

  /** Describes the running process, as in "process 4711". */
  String describe() {
    return ProcessLock.describeHolder(lockFile());
  }

  public void addProgress(String line) {
    FileOperations.append(progressFile(), project.environment().secrets().hide(line) + "\n");
  }

  /** Returns the progress messages that came since the last outcome was given to a caller. */
  List<String> progress() {
    return FileOperations.read(progressFile()).orElse("").lines().toList();
  }

  Optional<SerializedFlowOutcome> outcome() {
    return Optional.of(state().object("outcome"))
        .filter(json -> !json.names().isEmpty())
        .map(SerializedFlowOutcome::new);
  }

  void saveOutcome(SerializedFlowOutcome outcome) {
    save(
        state()
            .put("outcome", outcome.json().map(project.environment().secrets()::hide))
            .put("starts", 0));
  }

  void dropOutcome() {
    if (outcome().isPresent()) {
      save(state().put("outcome", new Json()));
    }
  }

  /**
   * Notes that a caller is being given the outcome, and returns the keys of its requests that a
   * caller has been given before.
   */
  Set<String> markSeen(SerializedFlowOutcome outcome) {
    List<PendingFlowRequest> requests = outcome.requests();
    List<String> before = state().strings("seen");
    // A flow that has ended has no lock any more, and several callers may have waited for it.
    ProcessLock.run(
        folder.resolve("state.lock"),
        () ->
            save(
                state()
                    .put("awaited", false)
                    .put(
                        "seen",
                        requests.isEmpty()
                            ? null
                            : requests.stream().map(BackgroundFlowProcess::identity).toList())));
    FileOperations.delete(progressFile());
    return requests.stream()
        .filter(request -> before.contains(identity(request)))
        .map(PendingFlowRequest::key)
        .collect(Collectors.toCollection(HashSet::new));
  }

  /**
   * Whether a caller has been given this open request. Only background work opens requests without
   * showing them.
   */
  boolean wasShown(String key, String hash) {
    return !isAwaited() || state().strings("seen").contains(identity(key, hash));
  }

  private static String identity(PendingFlowRequest request) {
    return identity(request.key(), request.hash());
  }

  private static String identity(String key, String hash) {
    return key + " " + hash;
  }

  /**
   * Forgets the outcome, because the flow goes on without {@code --compact} or has been dropped.
   */
  void forget() {
    FileOperations.delete(stateFile());
    FileOperations.delete(progressFile());
  }

  private Json state() {
    return Json.load(stateFile()).orElseGet(Json::withFormatVersion);
  }

  private void save(Json state) {
    FileOperations.write(stateFile(), state.toString());
  }

  private Path stateFile() {
    return folder.resolve("state.json");
  }

  private Path progressFile() {
    return folder.resolve("progress");
  }

  private Path startRequest() {
    return folder.resolve("start");
  }

  private Path logFile() {
    return folder.resolve("java.log");
  }

  private Path lockFile() {
    return folder.resolve("lock");
  }
}
