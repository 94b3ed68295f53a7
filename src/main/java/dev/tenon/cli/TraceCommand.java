package dev.tenon.cli;

import dev.tenon.feature.TargetFeature;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.project.plans.WorktreePlanFinder;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.verification.trace.RequirementTracer;
import dev.tenon.workflow.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Trace requirements to commits and checks, or a file to tasks.",
      "The exit code is 1 if there is a hole or a stale requirement. No model is needed."
    })
final class TraceCommand extends CliCommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "PLAN|FILE[:LINE]",
      description =
          "A plan, a feature, a file, or lines such as app.js:10-20. Default: the branch's plan.")
  @Nullable String target;

  @Option(
      names = "--stale",
      order = 1,
      description = "List the requirements that changed after their tasks landed.")
  boolean stale;

  @Option(names = "--all", order = 2, description = "Trace every plan in the repository.")
  boolean all;

  @Option(names = "--strict", order = 3, description = "Exit with code 1 for warnings too.")
  boolean strict;

  @Mixin PlanFormatFlag format;

  @Override
  Report run(CommandContext context) {
    if (all && target != null) {
      throw new InputException(
          ErrorCode.USAGE,
          "--all traces every plan, so it cannot be combined with a name",
          "leave out --all or " + target);
    }
    new WorktreePlanFinder(context.project()).named(target).ifPresent(context::moveTo);
    PlanResolver plans = format.planResolver(context);
    var tracer = new RequirementTracer(context.project(), plans, stale, strict);
    return all
        ? tracer.all()
        : format.names.isEmpty()
            ? tracer.of(target)
            : tracer.of(TargetFeature.find(context.project(), plans, target));
  }
}
