package dev.tenon.cli;

import dev.tenon.project.plans.PlanFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command whose argument is a task. */
abstract class OnTask extends Action {
  @Parameters(paramLabel = "ID", index = "0", description = "The task's id.")
  String id;

  @Option(
      names = "--plan",
      paramLabel = "PLAN",
      order = 80,
      description = "The plan, if it is not the obvious one.")
  @Nullable String plan;

  @Mixin FormatFlag format;

  PlanFile plan(Context context) {
    return format.plans(context).find(plan);
  }
}
