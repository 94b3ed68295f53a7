package dev.tenon.planning.drafting;

import static java.util.stream.Collectors.joining;

import dev.tenon.project.config.Config;
import dev.tenon.project.config.Gate;
import dev.tenon.system.Strings;

/** Describes the project's commands for the prompts that ask a model to write checks. */
public record ProjectCommandsPromptValues(String gates, String setup) {
  public static ProjectCommandsPromptValues of(Config config) {
    return new ProjectCommandsPromptValues(
        config.gateDefinitions().stream()
            .filter(Gate::runsOnEveryTask)
            .map(Gate::command)
            .map(Strings::codeSpan)
            .collect(joining(", ")),
        config.worktree().setup() == null ? "" : Strings.codeSpan(config.worktree().setup()));
  }
}
