package dev.tenon.cli;

import dev.tenon.workflow.Report;
import picocli.CommandLine.Command;

@Command(description = "Critique.")
final class CritiqueCommand extends Action {
  @Override
  Report run(Context context) {
    throw new UnsupportedOperationException();
  }
}
