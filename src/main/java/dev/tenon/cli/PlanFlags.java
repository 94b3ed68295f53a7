package dev.tenon.cli;

import dev.tenon.plan.Tests;
import dev.tenon.workflow.plan.PlanRequest;
import dev.tenon.workflow.source.Sources;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say what to plan. */
final class PlanFlags {
  @Parameters(
      paramLabel = "TEXT",
      arity = "0..*",
      description = "What to build. With --from, it narrows the document.")
  List<String> words = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "FILE",
      order = 1,
      description = "A Markdown or text document; - is standard input.")
  List<String> from = new ArrayList<>();

  @Option(
      names = "--name",
      paramLabel = "NAME",
      order = 2,
      description = "The feature's name. Default: from the plan's title.")
  @Nullable String name;

  @Option(
      names = "--tests",
      paramLabel = "WHEN",
      order = 3,
      description = "When agents write tests: first (default), after, none, or where planned.")
  Tests tests = Tests.FIRST;

  @Option(
      names = "--research",
      order = 4,
      description = "Have an explorer look up libraries and services first.")
  boolean research;

  @Option(names = "--dry-run", order = 4, description = "Print the plan, and save nothing.")
  boolean dryRun;

  PlanRequest request(Context context) {
    return new PlanRequest(
        String.join(" ", words),
        Sources.read(context.project(), from, context.console().in()),
        name,
        tests,
        research,
        dryRun);
  }
}
