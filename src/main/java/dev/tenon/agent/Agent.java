package dev.tenon.agent;

import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.process.Confinement;
import dev.tenon.system.process.Shell;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A program or service that takes a prompt and either answers it or edits files. */
public interface Agent {
  /** Runs the agent and waits for it to finish. */
  Reply call(Call call, CallSettings setting);

  /** Returns what the config makes this agent run or contact. The user must approve these items. */
  List<ApprovedCommandStore.Item> approvalItems();

  /**
   * Returns the repository's own settings for this agent, if the agent would run commands from them
   * when it thinks in this directory. The user must approve these items too.
   */
  default List<ApprovedCommandStore.Item> approvalItemsIn(Project project, Path directory) {
    return List.of();
  }

  /** Returns a hint that tells the user how to log in. */
  String loginAdvice();

  default boolean canEdit() {
    return true;
  }

  default boolean mayReportCost() {
    return true;
  }

  /** Whether the agent is known to have web search in research calls. */
  default boolean canSearch() {
    return false;
  }

  default ResumableAgentSession.ResumeSupport resumeSupport() {
    return ResumableAgentSession.ResumeSupport.NEVER;
  }

  /** What an agent may do. */
  enum Access {
    READ,
    RESEARCH,
    WORK
  }

  /**
   * One call to an agent.
   *
   * @param retries how often the same work has failed before
   * @param log the file that the agent's output is appended to
   * @param activity receives a description of what the agent is doing at the moment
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
      Options options) {

    /**
     * What only some calls have.
     *
     * @param conversation the file that stores the conversation's id; the call resumes the
     *     conversation named there, and writes the id of its own conversation back
     * @param schema the JSON Schema that the reply must fit, for agents that can enforce one
     * @param attempt the number of the attempt that the call is charged to, or 0. It differs from
     *     {@code TENON_ATTEMPT}, which starts at 1 in every run.
     */
    public record Options(@Nullable Path conversation, @Nullable Json schema, int attempt) {
      static final Options NONE = new Options(null, null, 0);
    }

    /** Creates a call whose conversation is never resumed. */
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
      this(role, access, retries, prompt, directory, variables, log, shell, activity, Options.NONE);
    }

    Call usedFor(Confinement.Use use) {
      return new Call(
          role,
          access,
          retries,
          prompt,
          directory,
          variables,
          log,
          shell.usedFor(use),
          activity,
          options);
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
          options);
    }

    public Call keepingConversationIn(Path file) {
      return with(new Options(file, options.schema, options.attempt));
    }

    public Call withSchema(Json schema) {
      return with(new Options(options.conversation, schema, options.attempt));
    }

    public Call forAttempt(int number) {
      return with(new Options(options.conversation, options.schema, number));
    }

    private Call with(Options newOptions) {
      return new Call(
          role, access, retries, prompt, directory, variables, log, shell, activity, newOptions);
    }
  }

  /**
   * The settings that the config and the flags add to a call. {@code notes} go to the user.
   *
   * @param costLimit the US dollars after which the agent should stop, if it can
   */
  record CallSettings(
      @Nullable String model,
      @Nullable Duration idle,
      Project project,
      InterruptFlag interruption,
      Consumer<String> notes,
      ResumableAgentSession conversation,
      @Nullable Double costLimit) {}

  /**
   * The result of a call.
   *
   * @param failure how the call ended if it failed, or ""
   * @param output the last part of everything that the agent printed
   * @param serviceFailure set if the agent's service failed, as opposed to the work
   * @param exitedWithError whether the process exited with an error code and reported no other
   *     reason
   */
  record Reply(
      String text,
      String failure,
      String output,
      @Nullable AgentServiceFailure serviceFailure,
      TokenUsage usage,
      boolean exitedWithError) {
    /** Creates a reply whose outcome does not come from an exit code. */
    public Reply(
        String text,
        String failure,
        String output,
        @Nullable AgentServiceFailure serviceFailure,
        TokenUsage usage) {
      this(text, failure, output, serviceFailure, usage, false);
    }

    public static Reply of(String text) {
      return new Reply(text, "", text, null, TokenUsage.UNKNOWN);
    }

    public static Reply of(ShellJob.Result result) {
      return new Reply(
          result.reply(),
          result.ok() ? "" : result.describeExit(),
          result.output(),
          result.couldNotStart()
              ? new AgentServiceFailure(
                  AgentServiceFailure.Kind.CANNOT_START, result.describeExit(), null)
              : null,
          TokenUsage.UNKNOWN,
          result.exitedWithError());
    }

    public boolean couldNotStart() {
      return failedWith(AgentServiceFailure.Kind.CANNOT_START)
          || failedWith(AgentServiceFailure.Kind.NOT_INSTALLED);
    }

    public boolean failedWith(AgentServiceFailure.Kind kind) {
      return serviceFailure != null && serviceFailure.kind() == kind;
    }
  }
}
