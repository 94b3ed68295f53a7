package dev.tenon.cli;

import dev.tenon.workflow.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Print the script by which a shell completes Tenon's commands.")
final class CompletionCommand extends Action {
  enum Shell {
    BASH,
    ZSH,
    FISH
  }

  @Parameters(paramLabel = "SHELL", description = "bash, zsh or fish.")
  Shell shell;

  @Override
  Report run(Context context) {
    return new Help("script", Manual.completion(shell).stripTrailing());
  }
}
