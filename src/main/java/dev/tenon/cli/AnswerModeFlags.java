package dev.tenon.cli;

import dev.tenon.agent.AgentFactory;
import dev.tenon.agent.AgentFileLayout;
import dev.tenon.agent.AgentFlags;
import dev.tenon.agent.BuiltInAgent;
import dev.tenon.flow.AnswerMode;
import dev.tenon.project.config.Budget;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that choose the agent and its model, and limit what it may spend. */
final class AnswerModeFlags {
  static final String COMPACT =
      "Put prompts in files, print under 8 KB, and run long checks in the background.";

  /** The agents that Tenon can start, for help and completion. */
  static final class BuiltInAgentNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return BuiltInAgent.names().iterator();
    }
  }

  /** The agents whose files Tenon can write, for help and completion. */
  static final class FileLayoutNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return AgentFileLayout.names().iterator();
    }
  }

  @Option(
      names = "--agent",
      paramLabel = "NAME",
      order = 50,
      completionCandidates = BuiltInAgentNames.class,
      description =
          "The agent to use: ${COMPLETION-CANDIDATES}, or one under `agents:` in the config.")
  @Nullable String agent;

  @Option(
      names = "--agent-command",
      paramLabel = "COMMAND",
      order = 51,
      description = "Use a shell command as the agent. It gets its prompt on standard input.")
  @Nullable String agentCommand;

  @Option(
      names = "--host",
      order = 52,
      description = "Let the coding agent that called Tenon do the thinking and the work.")
  boolean host;

  @Option(names = "--compact", order = 52, description = COMPACT)
  boolean compact;

  @Option(
      names = "--model",
      paramLabel = "NAME",
      order = 53,
      description = "The model that the agent should use.")
  @Nullable String model;

  @Option(
      names = "--fallback",
      paramLabel = "NAME",
      order = 54,
      description = "The agent to use when the first agent's service fails.")
  @Nullable String fallback;

  @Option(
      names = "--budget",
      paramLabel = "AMOUNT",
      order = 55,
      description = "Start nothing new after spending this much, such as 5usd or 200k tokens.")
  @Nullable String budget;

  @Option(
      names = "--wait",
      paramLabel = "TIME",
      order = 56,
      description =
          "How long to wait for a usage limit or an outage to end. With 0, Tenon stops at once. Default: 6h.")
  @Nullable String wait;

  @Option(names = "--economy", order = 57, description = "Use no extra explorers or reviewers.")
  boolean economy;

  @Mixin SandboxFlag sandbox = new SandboxFlag();

  AnswerMode toAnswerMode(CommandContext context) {
    OptionValidator.requireAtMostOne(
        "--agent, --agent-command and --host cannot be combined",
        agent != null,
        agentCommand != null,
        host);
    if (agentCommand != null && agentCommand.isBlank()) {
      throw new InputException(
          ErrorCode.USAGE,
          "--agent-command is empty",
          "give the shell command that starts the agent");
    }
    if (budget != null && Budget.parse(budget).isEmpty()) {
      throw new InputException(
          ErrorCode.USAGE,
          "--budget `" + budget + "` is not an amount",
          "write " + Budget.FORMS + "; avoid $5, which a shell reads as a variable");
    }
    if (budget != null && host) {
      throw new InputException(
          ErrorCode.USAGE,
          "a host does not report what it spends, so --budget cannot be enforced",
          "leave out --budget, or name an agent in place of --host");
    }
    return new AnswerMode(
            context.yes(),
            host,
            new AgentFlags(
                agent,
                agentCommand,
                model,
                fallback,
                budget,
                OptionValidator.waitMillis(wait),
                economy))
        .withSandbox(sandbox.enabled)
        .withCompact(compact);
  }

  /** Throws if {@code --compact} is given to a command that serves until it is stopped. */
  void rejectCompact(String command) {
    if (compact) {
      throw new InputException(
          ErrorCode.USAGE,
          "`" + command + "` runs until it is stopped, so --compact does not apply to it",
          "leave out --compact");
    }
  }

  /**
   * Returns these flags as arguments for a command that is started later. They are validated now.
   */
  List<String> arguments(CommandContext context) {
    AnswerMode answerMode = toAnswerMode(context);
    for (String name :
        Stream.concat(Stream.ofNullable(agent), Stream.ofNullable(fallback)).toList()) {
      var unused = AgentFactory.definitionOf(context.project().config().agentSettings(), name);
    }
    return Stream.of(
            Stream.ofNullable(agent).map(name -> "--agent=" + name),
            Stream.ofNullable(agentCommand).map(command -> "--agent-command=" + command),
            Stream.ofNullable(model).map(name -> "--model=" + name),
            Stream.ofNullable(fallback).map(name -> "--fallback=" + name),
            Stream.ofNullable(budget).map(amount -> "--budget=" + amount),
            Stream.ofNullable(wait).map(time -> "--wait=" + time),
            Stream.of("--host").filter(flag -> host),
            Stream.of("--economy").filter(flag -> economy),
            Stream.of("--sandbox").filter(flag -> sandbox.enabled),
            Stream.of("--yes").filter(flag -> answerMode.yes()))
        .flatMap(flags -> flags)
        .toList();
  }
}
