package dev.tenon.cli;

import dev.tenon.workflow.Report;
import picocli.CommandLine.Command;

@Command(description = "Review.")
final class ReviewCommand extends Action {
  @Override
  Report run(Context context) {
    throw new UnsupportedOperationException();
  }
}
