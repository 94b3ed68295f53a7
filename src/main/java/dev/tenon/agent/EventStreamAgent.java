package dev.tenon.agent;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.project.config.AgentDefinition;
import dev.tenon.system.StopException;
import dev.tenon.system.process.ProcessDialogue;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An agent that prints the JSON events of a {@link BuiltInAgent}. It is either that agent's own
 * program, or a user's command that wraps it.
 */
record EventStreamAgent(AgentDefinition definition, BuiltInAgent builtInAgent) implements Agent {
  static final Duration DEFAULT_IDLE_TIMEOUT = Duration.ofMinutes(15);
  private static final Duration DELETE_TIMEOUT = Duration.ofSeconds(30);
  private static final Duration AGENTS_OWN_COMMAND_TIMEOUT = Duration.ofMinutes(2);

  @Override
  public Reply call(Call call, CallSettings setting) {
    return call(call, setting, Optional.empty());
  }

  private Reply call(Call call, CallSettings setting, Optional<String> refusedFlag) {
    var transcript = new AgentReplyCollector(call.activity(), setting.conversation());
    var variables = new HashMap<>(call.variables());
    raiseCommandTimeout(call, setting, variables);
    boolean isWrapped = definition.kind() == AgentDefinition.Kind.COMMAND;
    String command =
        isWrapped ? definition.target() : command(call, setting, variables, refusedFlag);
    String input =
        isWrapped
            ? PromptEscaper.escapePaths(call.prompt(), call.directory())
            : builtInAgent.agentAdapter().input(call, setting);
    if (usesAcp(call)) {
      return new AcpAgent(definition.overAcp(command))
          .call(call.with(call.access(), call.prompt(), variables), setting);
    }
    ProcessDialogue dialogue =
        new ProcessDialogue() {
          @Override
          public void begin(Channel channel) {
            channel.send(input);
            channel.endInput();
          }

          @Override
          public String onLine(String line, Channel channel) {
            String logged = transcript.processLine(line, builtInAgent.agentAdapter()::readEvent);
            if (transcript.hasGivenUp()) {
              channel.terminate();
            }
            return logged;
          }

          @Override
          public String onErrorLine(String line) {
            builtInAgent.agentAdapter().readErrorLine(line, transcript);
            return line + "\n";
          }
        };
    var job =
        new ShellJob(
            command,
            call.directory(),
            variables,
            new ShellJob.Interaction(
                "",
                dialogue,
                requireNonNullElse(setting.idle(), DEFAULT_IDLE_TIMEOUT),
                unused -> transcript.hasResult()),
            call.log());
    Instant start = Instant.now();
    ShellJob.Result result =
        builtInAgent
            .agentAdapter()
            .runAndCleanUp(
                call.directory(),
                () -> {
                  ShellJob.Result ended = call.shell().run(job);
                  if (call.access() != Access.WORK && !isWrapped) {
                    builtInAgent
                        .agentAdapter()
                        .deleteArguments(setting.conversation().id(), start)
                        .ifPresent(arguments -> deleteConversation(call, arguments));
                  }
                  return ended;
                });
    Optional<String> refused = builtInAgent.agentAdapter().refusedFlag(result);
    if (refused.isPresent()
        && refusedFlag.isEmpty()
        && !isWrapped
        && !transcript.hasHeardEvents()) {
      return call(call, setting, refused);
    }
    builtInAgent.agentAdapter().onExit(result, transcript);
    Reply reply = transcript.reply(result, true);
    return result.couldNotStart()
            && definition.kind() == AgentDefinition.Kind.BUILT_IN
            && definition.program() == null
        ? new Reply(
            "",
            reply.failure(),
            reply.output() + "To install it: " + builtInAgent.installCommand(),
            reply.couldNotStart()
                ? new AgentServiceFailure(
                    AgentServiceFailure.Kind.NOT_INSTALLED, reply.failure(), null)
                : reply.serviceFailure(),
            TokenUsage.NONE)
        : reply;
  }

  /** The answer has been paid for, so no failure or interruption of this command may lose it. */
  private void deleteConversation(Call call, List<String> arguments) {
    try {
      var unused =
          call.shell()
              .run(
                  new ShellJob(
                      call.shell().command(program(), arguments),
                      call.directory(),
                      call.variables(),
                      new ShellJob.Interaction("", null, DELETE_TIMEOUT, reply -> false),
                      null));
    } catch (StopException interrupted) {
      // The command stops at its next step, after the answer is recorded.
    }
  }

  private String program() {
    return requireNonNullElse(definition.program(), builtInAgent.program());
  }

  /**
   * Lets the agent's commands run long enough for a slow test suite. Their limit stays a little
   * below Tenon's own, so that the agent can react to a command that hangs.
   */
  private void raiseCommandTimeout(Call call, CallSettings setting, Map<String, String> variables) {
    long millis =
        Math.min(
                call.shell().timeout().toMillis(),
                requireNonNullElse(setting.idle(), DEFAULT_IDLE_TIMEOUT).toMillis())
            * 9
            / 10;
    if (millis > AGENTS_OWN_COMMAND_TIMEOUT.toMillis()) {
      builtInAgent.agentAdapter().commandTimeoutVariables().stream()
          .filter(name -> setting.project().environment().get(name).isEmpty())
          .forEach(name -> variables.put(name, String.valueOf(millis)));
    }
  }

  private String command(
      Call call,
      CallSettings setting,
      Map<String, String> variables,
      Optional<String> refusedFlag) {
    var words =
        new ArrayList<>(
            builtInAgent
                .agentAdapter()
                .arguments(call, definition.fullAccess(), setting, variables));
    refusedFlag.ifPresent(flag -> words.removeIf(word -> word.startsWith(flag)));
    if (hasMcpServers(call)) {
      builtInAgent
          .agentAdapter()
          .addMcpServers(
              definition.mcpServers(), words, variables, setting.project().environment());
    }
    if (setting.model() != null) {
      words.addAll(List.of("--model", setting.model()));
    }
    words.addAll(definition.args());
    words.addAll(call.access() == Access.RESEARCH ? definition.researchArgs() : List.of());
    return call.shell()
        .command(
            program(),
            setting
                .conversation()
                .resumedId()
                .filter(id -> !usesAcp(call))
                .map(id -> builtInAgent.agentAdapter().resumeArguments(words, id, call.directory()))
                .orElse(words));
  }

  private boolean hasMcpServers(Call call) {
    return call.access() == Access.WORK && !definition.mcpServers().isEmpty();
  }

  private boolean usesAcp(Call call) {
    return hasMcpServers(call) && builtInAgent.agentAdapter().takesMcpServersOverAcp();
  }

  @Override
  public ResumableAgentSession.ResumeSupport resumeSupport() {
    if (definition.kind() == AgentDefinition.Kind.COMMAND) {
      // Tenon cannot add arguments to a user's shell command.
      return ResumableAgentSession.ResumeSupport.NEVER;
    }
    return builtInAgent.agentAdapter().resumesElsewhere()
        ? ResumableAgentSession.ResumeSupport.IN_ANY_DIRECTORY
        : ResumableAgentSession.ResumeSupport.IN_SAME_DIRECTORY;
  }

  @Override
  public List<ApprovedCommandStore.Item> approvalItemsIn(Project project, Path directory) {
    return AgentSettingsFiles.approvalItems(
        definition.name(),
        builtInAgent.agentAdapter().executableSettings(),
        project.environment(),
        directory);
  }

  @Override
  public List<ApprovedCommandStore.Item> approvalItems() {
    if (definition.kind() == AgentDefinition.Kind.COMMAND) {
      return List.of(
          new ApprovedCommandStore.Item("agent " + definition.name(), definition.target()));
    }
    // The built-in command line needs no approval. Only the config's changes to it do.
    String changes =
        Stream.of(
                definition.args().stream(),
                definition.researchArgs().stream(),
                Stream.of("(with all its restrictions lifted)")
                    .filter(unused -> definition.fullAccess()))
            .flatMap(words -> words)
            .collect(joining(" "));
    return changes.isEmpty() && definition.program() == null
        ? List.of()
        : List.of(
            new ApprovedCommandStore.Item(
                "agent " + definition.name(), (program() + " " + changes).strip()));
  }

  @Override
  public String loginAdvice() {
    return builtInAgent.loginAdvice();
  }

  @Override
  public boolean canSearch() {
    return definition.kind() == AgentDefinition.Kind.BUILT_IN;
  }

  @Override
  public boolean mayReportCost() {
    return builtInAgent.agentAdapter().reportsCost();
  }
}
