package dev.tenon.cli;

import dev.tenon.workflow.Report;
import picocli.CommandLine.Command;

@Command(description = "Brainstorm.")
final class BrainstormCommand extends Action {
  @Override
  Report run(Context context) {
    throw new UnsupportedOperationException();
  }
}
