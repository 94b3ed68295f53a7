package dev.tenon.cli;

import dev.tenon.cli.report.HelpReport;
import dev.tenon.workflow.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Print a shell completion script for Tenon's commands.")
final class CompletionCommand extends CliCommand {
  enum Shell {
    BASH,
    ZSH,
    FISH
  }

  @Parameters(paramLabel = "SHELL", description = "bash, zsh or fish.")
  Shell shell;

  @Override
  Report run(CommandContext context) {
    return new HelpReport("script", ManPageAndCompletionRenderer.completion(shell).stripTrailing());
  }
}
