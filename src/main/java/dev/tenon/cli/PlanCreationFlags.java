package dev.tenon.cli;

import dev.tenon.document.SourceDocument;
import dev.tenon.model.GeneratedCodeLoggingLevel;
import dev.tenon.model.PlanningDepth;
import dev.tenon.model.TestTimingPreference;
import dev.tenon.model.WorkPreferences;
import dev.tenon.pipeline.Pipeline;
import dev.tenon.pipeline.build.BuildRequestResolver;
import dev.tenon.planning.plan.PlanOptions;
import dev.tenon.planning.plan.PlanRequest;
import dev.tenon.project.plans.WorktreePlanFinder;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say what to plan. */
final class PlanCreationFlags {
  @Parameters(
      paramLabel = "TEXT",
      arity = "0..*",
      description =
          "What to build, or the id of a feature or workstream. With --from, it narrows the document.")
  List<String> words = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "SOURCE",
      order = 1,
      description =
          "A document, folder, URL or GitHub issue. Use - for standard input. May repeat.")
  List<String> from = new ArrayList<>();

  @Option(
      names = "--name",
      paramLabel = "NAME",
      order = 2,
      description = "The feature's name. Default: from the plan's title.")
  @Nullable String name;

  @Option(
      names = "--depth",
      paramLabel = "DEPTH",
      order = 2,
      description =
          "How thoroughly to plan: fast, normal or hard. Default: one request, and further steps if the planner asks for them.")
  @Nullable PlanningDepth depth;

  @Option(names = "--fast", hidden = true)
  boolean fast;

  @Option(names = "--hard", hidden = true)
  boolean hard;

  @Option(
      names = {"--bug", "--fix"},
      order = 2,
      description = "Plan a bug fix, with a check that reproduces the bug.")
  boolean fix;

  @Option(
      names = "--tests",
      paramLabel = "WHEN",
      order = 3,
      description = "When agents write tests: first, after, none, or where planned.")
  @Nullable TestTimingPreference tests;

  @Option(
      names = "--logging",
      paramLabel = "LEVEL",
      order = 3,
      description = "How much new code logs: standard, verbose or minimal.")
  @Nullable GeneratedCodeLoggingLevel logging;

  @Option(
      names = "--docs",
      negatable = true,
      order = 3,
      description = "Whether tasks update the documentation.")
  @Nullable Boolean docs;

  @Option(
      names = "--research",
      order = 4,
      description = "Have an explorer look up libraries and services, at any depth.")
  boolean research;

  @Option(names = "--dry-run", order = 4, description = "Print the plan, and save nothing.")
  boolean dryRun;

  String text() {
    return String.join(" ", words);
  }

  boolean hasNewPlanOptions() {
    return fast
        || hard
        || fix
        || research
        || Stream.of(name, depth, tests, logging, docs).anyMatch(Objects::nonNull);
  }

  List<SourceDocument> sources(CommandContext context) {
    return context.sources(from);
  }

  PlanOptions options(@Nullable Integer jobs) {
    List<PlanningDepth> depths =
        Stream.of(depth, fast ? PlanningDepth.FAST : null, hard ? PlanningDepth.HARD : null)
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    if (depths.size() > 1) {
      throw new InputException(
          ErrorCode.USAGE, "a plan can have only one depth", "choose fast, normal or hard");
    }
    return new PlanOptions(
        depths.isEmpty() ? null : depths.get(0),
        new WorkPreferences(tests, logging, docs),
        research,
        fix,
        OptionValidator.positiveIfGiven("--jobs", jobs));
  }

  PlanRequest request(CommandContext context, @Nullable Integer jobs, boolean building) {
    return followToWorktree(resolver(context, jobs).resolve(text(), building), context);
  }

  /**
   * If the request has its plan in a worktree, the command goes on there, and does not plan it
   * again.
   */
  static PlanRequest followToWorktree(PlanRequest request, CommandContext context) {

    new WorktreePlanFinder(context.project())
        .all().stream().filter(request::isSourceOf).findFirst().ifPresent(context::moveTo);
    return request;
  }

  BuildRequestResolver resolver(CommandContext context, @Nullable Integer jobs) {
    return new BuildRequestResolver(
        context.project(), Pipeline.ORDER, sources(context), name, options(jobs), dryRun);
  }
}
