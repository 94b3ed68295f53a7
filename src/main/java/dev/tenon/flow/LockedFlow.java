package dev.tenon.flow;

import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.WorkFailedException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** A flow whose lock this process holds. No other process can run the flow until it is closed. */
public final class LockedFlow implements AutoCloseable {
  private final String id;
  private final Path file;
  private final ProcessLock lock;
  private final FlowJournal journal;
  private final Json earlierStart;
  // The project that the flow runs in. It is the caller's until the flow runs.
  private Project project;
  private boolean replied;

  LockedFlow(String id, Path file, ProcessLock lock, Project project) {
    this.project = project;
    this.id = id;
    this.file = file;
    this.lock = lock;
    this.journal = new FlowJournal(file, project.environment().secrets());
    this.earlierStart = journal.startEntry();
  }

  public String id() {
    return id;
  }

  public String workflow() {
    return journal.startEntry().string("workflow");
  }

  public Json input() {
    return journal.startEntry().object("input");
  }

  public AnswerMode answerMode() {
    return AnswerMode.from(journal.startEntry().object("driver"));
  }

  /** Returns the user's working directory at the time when the flow was started. */
  public Path directory() {
    return Path.of(journal.startEntry().string("directory"));
  }

  public Path root() {
    return Path.of(journal.startEntry().string("root"));
  }

  /** Records how the flow is to be run from now on. */
  public void start(String workflow, Json input, AnswerMode answerMode, Project project) {
    journal.recordStart(
        new Json()
            .put("workflow", workflow)
            .put("input", input)
            .put("driver", answerMode.json())
            .put("directory", project.directory())
            .put("root", project.root()));
  }

  /** Records the caller's answer to an open request. The workflow validates it as it goes on. */
  public void reply(String key, String answer) {
    new CallerReplyRecorder(id, journal).record(key, answer);
    replied = true;
  }

  /**
   * Records the replies that were queued while the flow was locked, and returns whether there were
   * any.
   */
  public boolean takeQueuedReplies() {
    return new CallerReplyRecorder(id, journal).takeQueued();
  }

  /** Notes that another process has recorded this caller's reply. */
  public void markReplied() {
    replied = true;
  }

  /**
   * Saves the final result for other Tenon processes that posted a reply to this flow and are still
   * waiting.
   */
  public void shareResult(Supplier<Json> result) {
    journal.inbox().close(result);
  }

  /**
   * Runs the workflow from the beginning. The flow stays open if it waits for a reply, is stopped,
   * or has recorded results that a retry can use.
   */
  public <R> R run(
      Project project,
      AnswerMode answerMode,
      FlowUserChannels flowEnvironment,
      Function<FlowSession, R> workflow) {
    this.project = project;
    try {
      R result =
          workflow.apply(FlowSession.open(id, journal, answerMode, project, flowEnvironment));
      end();
      return result;
    } catch (WaitingForReplyException waiting) {
      Set<String> before =
          replied
              ? journal.openRequests().stream()
                  .map(request -> request.string("key"))
                  .collect(Collectors.toSet())
              : Set.of();
      journal.recordOpenRequests(waiting.requests());
      new TemporaryCheckouts(project, id).removeAllBut(waiting.requests());
      throw new WaitingForReplyException(id, waiting.requests(), before);
    } catch (InvalidReplyException e) {
      // Only the invalid reply is dropped. Earlier answers, such as a long interview, are kept.
      journal.forget(e.key());
      if (!journal.hasResults()) {
        end();
      }
      throw e;
    } catch (WorkFailedException e) {
      end();
      throw e;
    } catch (InputException e) {
      if (!journal.hasResults() && journal.openRequests().isEmpty()) {
        end();
      } else if (e.code() == ErrorCode.NO_AGENT && earlierStart.has("driver")) {
        // Restore the earlier answer mode, so that a command which forgot --host does not take the
        // flow away from its host.
        journal.recordStart(earlierStart);
      }
      throw e;
    }
  }

  /**
   * Ends the flow unfinished, so that the same command starts a new one. Returns the path at which
   * its journal is kept.
   */
  public Path drop() {
    if (journal.openRequests().stream()
        .anyMatch(
            request -> request.string("kind").equals(PendingFlowRequest.Kind.WORK.toString()))) {
      throw new InputException(
          ErrorCode.OPEN_WORK,
          id + " has handed out work that has no reply yet",
          "see the work with `tenon resume " + id + "`, and reply to it first");
    }
    end();
    return FileOperations.parent(file).resolve(FlowStore.ENDED).resolve(file.getFileName());
  }

  private void end() {
    new TemporaryCheckouts(project, id).removeAllBut(List.of());
    Path ended =
        FileOperations.createFolder(FileOperations.parent(file).resolve(FlowStore.ENDED))
            .resolve(file.getFileName());
    FileOperations.unchecked(() -> FileOperations.move(file, ended));
  }

  @Override
  public void close() {
    lock.close();
  }
}
