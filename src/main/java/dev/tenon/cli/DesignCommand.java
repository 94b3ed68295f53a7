package dev.tenon.cli;

import dev.tenon.workflow.Report;
import picocli.CommandLine.Command;

@Command(description = "Design.")
final class DesignCommand extends Action {
  @Override
  Report run(Context context) {
    throw new UnsupportedOperationException();
  }
}
