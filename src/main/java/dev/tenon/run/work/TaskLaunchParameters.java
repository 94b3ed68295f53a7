package dev.tenon.run.work;

import dev.tenon.agent.Agent;
import dev.tenon.model.Task;
import dev.tenon.project.config.AgentRole;
import dev.tenon.system.process.Shell;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;

/** The inputs with which a task's command or agent is started, locally or on a worker. */
public record TaskLaunchParameters(
    Task task,
    int retries,
    String brief,
    Path directory,
    Map<String, String> variables,
    Path log,
    Shell shell) {
  /** Runs the task's command. The task must have a {@code run} field. */
  public Agent.Reply runCommand(Consumer<String> activity) {
    return Agent.Reply.of(
        shell.run(
            new ShellJob(task.runCommand().orElseThrow(), directory, variables, null, log),
            activity));
  }

  public Agent.Call toAgentCall(Consumer<String> activity) {
    return new Agent.Call(
        AgentRole.nameFor(task),
        Agent.Access.WORK,
        retries,
        brief,
        directory,
        variables,
        log,
        shell,
        activity);
  }
}
