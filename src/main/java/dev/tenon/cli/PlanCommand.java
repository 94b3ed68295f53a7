package dev.tenon.cli;

import dev.tenon.os.InputException;
import dev.tenon.project.PlanFile;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.plan.PlanWorkflow;
import dev.tenon.workflow.plan.checks.AddChecksWorkflow;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Turn a request or a document into a plan.",
      "With no agent named, --from uses the document's own outline."
    })
final class PlanCommand extends Action {
  @Mixin PlanFlags plan;
  @Mixin DriverFlags driver;
  @Mixin FormatFlag format;

  @Option(
      names = "--add-checks",
      order = 5,
      description =
          "Propose checks, files and looser needs for a plan that exists. TEXT then names it.")
  boolean addChecks;

  @Option(
      names = "--plan",
      paramLabel = "PLAN",
      order = 80,
      description = "The plan for --add-checks, if it is not the obvious one.")
  @Nullable String existing;

  @Override
  Report run(Context context) {
    if (!addChecks && existing == null && format.names.isEmpty()) {
      return context
          .launcher()
          .start(new PlanWorkflow(), plan.request(context), driver.driver(context));
    }
    List<String> named =
        Stream.of(plan.words, plan.from, Stream.ofNullable(existing).toList())
            .flatMap(List::stream)
            .toList();
    if (!addChecks || named.size() > 1) {
      throw new InputException(
          "usage",
          addChecks
              ? "--add-checks takes one plan, and no request"
              : "--plan and --format go with --add-checks",
          "give `tenon plan --add-checks PLAN`");
    }
    PlanFile file = format.plans(context).find(named.isEmpty() ? null : named.get(0));
    return context
        .launcher()
        .start(
            new AddChecksWorkflow(),
            new AddChecksWorkflow.Input(file.ref(), plan.dryRun),
            driver.driver(context));
  }
}
