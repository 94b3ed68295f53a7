package dev.tenon.cli;

import dev.tenon.project.plans.PlanFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command whose argument is a plan. */
abstract class PlanArgumentCommand extends CliCommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "PLAN",
      description =
          "A path, a feature's name or a prefix of the name. Default: the branch's plan, or else the only unfinished plan, or else the plan that was finished last.")
  @Nullable String plan;

  @Mixin PlanFormatFlag format = new PlanFormatFlag();

  PlanFile plan(CommandContext context) {
    return format.find(context, plan);
  }
}
