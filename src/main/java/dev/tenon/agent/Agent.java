package dev.tenon.agent;

import dev.tenon.project.ApprovalStore;
import dev.tenon.project.Project;
import dev.tenon.system.Interruption;
import dev.tenon.system.process.Shell;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A program or service that thinks, or writes code, when it is given a prompt. */
public interface Agent {
  /** Starts it, and waits for it to end. */
  Reply call(Call call, Setting setting);

  /** What the repository's files make it run or contact, which needs the user's approval. */
  List<ApprovalStore.Item> commands();

  /** How to mend a missing login. */
  String loginAdvice();

  default boolean canEdit() {
    return true;
  }

  default boolean mayReportCost() {
    return true;
  }

  /** Whether it is known to get web search for research. */
  default boolean canSearch() {
    return false;
  }

  default AgentConversation.Resuming resuming() {
    return AgentConversation.Resuming.NEVER;
  }

  /** What an agent may do. */
  enum Access {
    READ,
    RESEARCH,
    WORK
  }

  /**
   * One use of an agent.
   *
   * @param retries how often the same work has failed before
   * @param log the file that its output is appended to
   * @param activity hears what it is doing just now
   * @param conversation the file that names the conversation to resume, and gets the one that is
   *     held
   */
  record Call(
      String role,
      Access access,
      int retries,
      String prompt,
      Path directory,
      Map<String, String> variables,
      @Nullable Path log,
      Shell shell,
      Consumer<String> activity,
      @Nullable Path conversation) {
    /** A call whose conversation is never resumed. */
    public Call(
        String role,
        Access access,
        int retries,
        String prompt,
        Path directory,
        Map<String, String> variables,
        @Nullable Path log,
        Shell shell,
        Consumer<String> activity) {
      this(role, access, retries, prompt, directory, variables, log, shell, activity, null);
    }

    public Call keepingConversationIn(Path file) {
      return new Call(
          role, access, retries, prompt, directory, variables, log, shell, activity, file);
    }

    public Call with(Access newAccess, String newPrompt, Map<String, String> newVariables) {
      return new Call(
          role,
          newAccess,
          retries,
          newPrompt,
          directory,
          newVariables,
          log,
          shell,
          activity,
          conversation);
    }
  }

  /** What the config and the flags add to a call. {@code notes} go to the user. */
  record Setting(
      @Nullable String model,
      @Nullable Duration idle,
      Project project,
      Interruption interruption,
      Consumer<String> notes,
      AgentConversation conversation) {}

  /**
   * What came of a call.
   *
   * @param failure how it ended if it failed, or ""
   * @param output the end of all that it printed
   * @param serviceFailure set if the service failed, and not the work
   */
  record Reply(
      String text,
      String failure,
      String output,
      @Nullable ServiceFailure serviceFailure,
      TokenUsage usage) {
    public static Reply of(String text) {
      return new Reply(text, "", text, null, TokenUsage.UNKNOWN);
    }

    public static Reply of(ShellJob.Result result) {
      return new Reply(
          result.reply(),
          result.ok() ? "" : result.ending(),
          result.output(),
          result.couldNotStart()
              ? new ServiceFailure(ServiceFailure.Kind.CANNOT_START, result.ending(), null)
              : null,
          TokenUsage.UNKNOWN);
    }

    /** Whether its process exited with an error code, and gave no other account of the failure. */
    public boolean exitedWithError() {
      return failure.startsWith(ShellJob.Result.EXIT);
    }

    public boolean couldNotStart() {
      return serviceFailure != null && serviceFailure.kind() == ServiceFailure.Kind.CANNOT_START;
    }
  }
}
