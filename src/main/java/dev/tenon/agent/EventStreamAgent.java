package dev.tenon.agent;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.project.ApprovalStore;
import dev.tenon.project.config.AgentDefinition;
import dev.tenon.system.process.ProcessDialogue;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * An agent that prints the JSON events of a {@link BuiltInAgent}. It is either that agent's own
 * program, or a user's command that wraps it.
 */
record EventStreamAgent(AgentDefinition definition, BuiltInAgent builtInAgent) implements Agent {
  static final Duration DEFAULT_IDLE_TIMEOUT = Duration.ofMinutes(15);
  private static final Pattern MENTION = Pattern.compile("(?<![\\w\\\\])@([\\w~./-]*[\\w/])");

  @Override
  public Reply call(Call call, CallSettings setting) {
    var transcript = new AgentTranscript(call.activity(), setting.conversation());
    var variables = new HashMap<>(call.variables());
    String command =
        definition.kind() == AgentDefinition.Kind.COMMAND
            ? definition.target()
            : command(call, setting, variables);
    ProcessDialogue dialogue =
        new ProcessDialogue() {
          @Override
          public void begin(Channel channel) {
            channel.send(escapePrompt(call.prompt(), call.directory()));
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
    ShellJob.Result result =
        builtInAgent.agentAdapter().runAndCleanUp(call.directory(), () -> call.shell().run(job));
    builtInAgent.agentAdapter().onExit(result, transcript);
    Reply reply = transcript.reply(result, true);
    return result.couldNotStart()
            && definition.kind() == AgentDefinition.Kind.BUILT_IN
            && definition.program() == null
        ? new Reply(
            "",
            reply.failure(),
            reply.output() + "To install it: " + builtInAgent.installCommand(),
            reply.serviceFailure(),
            TokenUsage.NONE)
        : reply;
  }

  private String command(Call call, CallSettings setting, Map<String, String> variables) {
    var words =
        new ArrayList<>(
            builtInAgent
                .agentAdapter()
                .arguments(call, definition.fullAccess(), setting, variables));
    if (setting.model() != null) {
      words.addAll(List.of("--model", setting.model()));
    }
    words.addAll(definition.args());
    words.addAll(call.access() == Access.RESEARCH ? definition.researchArgs() : List.of());
    return call.shell()
        .command(
            requireNonNullElse(definition.program(), builtInAgent.program()),
            setting
                .conversation()
                .resumedId()
                .map(id -> builtInAgent.agentAdapter().resumeArguments(words, id, call.directory()))
                .orElse(words));
  }

  @Override
  public AgentConversation.ResumeSupport resumeSupport() {
    if (definition.kind() == AgentDefinition.Kind.COMMAND) {
      // Tenon cannot add arguments to a user's shell command.
      return AgentConversation.ResumeSupport.NEVER;
    }
    return builtInAgent.agentAdapter().resumesElsewhere()
        ? AgentConversation.ResumeSupport.IN_ANY_DIRECTORY
        : AgentConversation.ResumeSupport.IN_SAME_DIRECTORY;
  }

  /**
   * Escapes a prompt so that the agent takes it as plain text. Some agents run a prompt that starts
   * with a slash as a command, and replace {@code @file} with the file's content.
   */
  static String escapePrompt(String prompt, Path directory) {
    String escaped =
        MENTION
            .matcher(prompt)
            .replaceAll(
                found ->
                    found.group(1).startsWith("~")
                            || Files.exists(directory.resolve(found.group(1)))
                        ? "\\\\$0"
                        : "$0");
    return escaped.stripLeading().startsWith("/") ? "Your task:\n" + escaped : escaped;
  }

  @Override
  public List<ApprovalStore.Item> approvalItems() {
    if (definition.kind() == AgentDefinition.Kind.COMMAND) {
      return List.of(new ApprovalStore.Item("agent " + definition.name(), definition.target()));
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
            new ApprovalStore.Item(
                "agent " + definition.name(),
                (requireNonNullElse(definition.program(), builtInAgent.program()) + " " + changes)
                    .strip()));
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
