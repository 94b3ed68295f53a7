package dev.tenon.flow;

import dev.tenon.project.Project;
import dev.tenon.system.EnvironmentSecrets;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StopException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Stores the flows of a repository. A flow's id is the workflow's name, a hyphen and ten
 * hexadecimal digits. The first six digits are a hash of the subject, so the same command finds its
 * flow again. The last four are random, and distinguish successive flows on the same subject.
 */
public final class FlowStore {
  /** The usual remedy for a flow that another process holds. */
  public static final String LOCKED_HINT =
      "wait for it to end, or stop it; then run the same command again";

  static final String ENDED = "ended";
  private static final String SUFFIX = ".jsonl";
  private static final String ID = "[a-z-]+-[0-9a-f]{10}";
  private static final int RANDOM_DIGITS = 4;

  /**
   * A question that waits for an answer. {@code hash} distinguishes it from a later question with
   * the same key.
   */
  public record OpenQuestion(
      String flow,
      String key,
      String hash,
      String prompt,
      List<String> options,
      List<String> items) {
    /** Whether a yes allows commands to run. */
    public boolean isApproval() {
      return key.matches(CommandApprovalPrompt.KEY + "(?:-\\d+)?")
          && options.equals(List.of("yes", "no"));
    }

    /**
     * Whether the user may answer in their own words. A build's approval takes changes to its plan.
     */
    public boolean takesText() {
      return !prompt.endsWith(CommandApprovalPrompt.YES_OR_NO);
    }
  }

  private final Project project;
  private final Path folder;

  public FlowStore(Project project) {
    this.project = project;
    this.folder = project.recordsFolder().resolve("flows");
  }

  /** Locks and returns the open flow about this subject, or a new flow if there is none. */
  public LockedFlow begin(String workflow, String subject) {
    return begin(workflow, subject, LOCKED_HINT);
  }

  /**
   * Like {@link #begin(String, String)}, with the hint to show if another process holds the flow.
   */
  public LockedFlow begin(String workflow, String subject, String ifHeld) {
    String stem = stem(workflow, subject);
    ProcessLock lock = lock(stem, false, ifHeld);
    return hold(findOpenId(workflow, subject).orElseGet(() -> newId(stem)), lock);
  }

  /** Returns the id of the open flow about this subject. */
  public Optional<String> findOpenId(String workflow, String subject) {
    String stem = stem(workflow, subject);
    return ids().stream().filter(open -> open.startsWith(stem)).findFirst();
  }

  /** Reads the flow with this id, whether it is open or has ended. */
  public Optional<ReadOnlyFlowJournal> find(String id) {
    return readJournal(id).map(journal -> new ReadOnlyFlowJournal(id, journal));
  }

  private Optional<FlowJournal> readJournal(String id) {
    return Stream.of(folder, folder.resolve(ENDED))
        .filter(any -> id.matches(ID))
        .map(place -> place.resolve(id + SUFFIX))
        .filter(Files::exists)
        .map(file -> new FlowJournal(file, project.environment().secrets()))
        .filter(journal -> journal.startEntry().has("workflow"))
        .findFirst();
  }

  private String stem(String workflow, String subject) {
    return workflow + "-" + Hashes.of(project.root().toString(), subject).substring(0, 6);
  }

  /** The part of an id that is the same for every flow about one subject. */
  public static String idPrefix(String id) {
    return id.substring(0, id.length() - RANDOM_DIGITS);
  }

  /**
   * Locks and returns the open flow with this id. If another process holds the flow, this method
   * waits when {@code queue} is set, and throws otherwise.
   */
  public LockedFlow open(String id, boolean queue) {
    if (id.matches(ID) && ids().contains(id)) {
      ProcessLock lock = lock(idPrefix(id), queue, LOCKED_HINT);
      if (ids().contains(id)) {
        return hold(id, lock);
      }
      lock.close();
    }
    if (id.matches("[\\w-]+") && hasEnded(id)) {
      throw endedError(id);
    }
    List<String> open = list().stream().map(ReadOnlyFlowJournal::id).toList();
    throw new InputException(
        ErrorCode.UNKNOWN_FLOW,
        "there is no flow " + id + " here",
        open.isEmpty()
            ? "no flow is open in this project; use -C if it was started in another"
            : "name one of: " + String.join(", ", open));
  }

  /**
   * Leaves a reply in the flow's inbox, where the process that holds the flow will find it. Only a
   * reply to an open work request is posted, because only work gains from being picked up early.
   * For any other reply the result is empty.
   */
  public Optional<ReplyInbox.Ticket> postReply(String id, String key, String answer) {
    if (!ids().contains(id)) {
      return Optional.empty();
    }
    EnvironmentSecrets secrets = project.environment().secrets();
    var journal = new FlowJournal(file(id), secrets);
    return journal.openRequests().stream()
        .filter(request -> request.string("key").equals(key))
        .filter(request -> request.string("kind").equals(PendingFlowRequest.Kind.WORK.toString()))
        .findFirst()
        .map(request -> journal.inbox().post(key, secrets.hide(answer.strip())));
  }

  /**
   * Leaves a reply of any kind for the process that runs the flow next. A reply that the flow
   * already has is ignored, so that a caller may repeat a call that was cut off. Otherwise a
   * repeated yes could approve a later question that nobody has seen. {@code wasShown} tells by its
   * hash whether the caller has seen the open request with this key.
   */
  public void queueReply(String id, String key, String answer, Predicate<String> wasShown) {
    var replies = new CallerReplyRecorder(id, readJournal(id).orElseThrow(() -> endedError(id)));
    String hidden = project.environment().secrets().hide(answer);
    if (replies.isRepeated(key, hidden, wasShown)) {
      return;
    }
    if (hasEnded(id)) {
      throw endedError(id);
    }
    replies.queue(key, hidden);
  }

  private static InputException endedError(String id) {
    return new InputException(
        ErrorCode.FLOW_ENDED,
        "the flow " + id + " has ended",
        "run `tenon status` to see the state of the plan");
  }

  /**
   * Opens a flow again that has ended, so that it can be resumed with its results. Nothing happens
   * if another flow about its subject is open.
   */
  public void reopen(String id) {
    try (ProcessLock unused = lock(idPrefix(id), false, LOCKED_HINT)) {
      if (hasEnded(id) && ids().stream().noneMatch(open -> open.startsWith(idPrefix(id)))) {
        FileOperations.unchecked(
            () -> FileOperations.move(folder.resolve(ENDED).resolve(id + SUFFIX), file(id)));
      }
    }
  }

  /** The open flows of this project. */
  public List<ReadOnlyFlowJournal> list() {
    return journals().entrySet().stream()
        .map(open -> new ReadOnlyFlowJournal(open.getKey(), open.getValue()))
        .toList();
  }

  public List<OpenQuestion> questions() {
    var questions = new ArrayList<OpenQuestion>();
    journals()
        .forEach(
            (id, journal) ->
                journal.openRequests().stream()
                    .filter(request -> request.has("prompt"))
                    .forEach(
                        request ->
                            questions.add(
                                new OpenQuestion(
                                    id,
                                    request.string("key"),
                                    request.string("hash"),
                                    request.string("prompt"),
                                    request.strings("options"),
                                    request.strings("items")))));
    return questions;
  }

  private Map<String, FlowJournal> journals() {
    var journals = new LinkedHashMap<String, FlowJournal>();
    for (String id : ids()) {
      var journal = new FlowJournal(file(id), project.environment().secrets());
      if (journal.startEntry().string("root").equals(project.root().toString())) {
        journals.put(id, journal);
      }
    }
    return journals;
  }

  private LockedFlow hold(String id, ProcessLock lock) {
    try {
      return new LockedFlow(id, file(id), lock, project);
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  private ProcessLock lock(String stem, boolean queue, String ifHeld) {
    Path file = lockFile(stem);
    return queue
        ? ProcessLock.acquire(file)
        : ProcessLock.tryAcquire(file)
            .orElseThrow(
                () ->
                    new StopException(
                        ErrorCode.LOCKED,
                        "This "
                            + stem.substring(0, stem.lastIndexOf('-'))
                            + " is already running in "
                            + ProcessLock.describeHolder(file)
                            + ".",
                        ifHeld));
  }

  private Path lockFile(String stem) {
    return project.recordsFolder().resolve("locks").resolve(stem);
  }

  /** Whether a process is running the open flow with this id at the moment. */
  public boolean isRunning(String id) {
    return ProcessLock.isHeld(lockFile(idPrefix(id)));
  }

  private String newId(String stem) {
    return Stream.generate(() -> stem + Hashes.random(RANDOM_DIGITS))
        .filter(id -> !hasEnded(id))
        .findFirst()
        .orElseThrow();
  }

  private boolean hasEnded(String id) {
    return Files.exists(folder.resolve(ENDED).resolve(id + SUFFIX));
  }

  List<String> ids() {
    return FileOperations.list(folder).stream()
        .map(file -> file.getFileName().toString())
        .filter(name -> name.endsWith(SUFFIX))
        .map(name -> name.substring(0, name.length() - SUFFIX.length()))
        .toList();
  }

  private Path file(String id) {
    return folder.resolve(id + SUFFIX);
  }
}
