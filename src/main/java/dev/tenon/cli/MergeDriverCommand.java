package dev.tenon.cli;

import dev.tenon.format.merge.GitConflictMarkers;
import dev.tenon.format.merge.MergeVersions;
import dev.tenon.planning.merge.PlanMergeDriver;
import dev.tenon.workflow.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command that git calls as a merge driver for plan files. */
@Command(
    description = {
      "Merge two versions of a plan by task. Git calls this.",
      "`tenon init --merge-driver` sets it up."
    })
final class MergeDriverCommand extends CliCommand {
  @Parameters(
      index = "0",
      paramLabel = "BASE",
      description = "The common ancestor of both versions.")
  String base;

  @Parameters(
      index = "1",
      paramLabel = "OURS",
      description = "Our version. The result is written to this file.")
  String ours;

  @Parameters(index = "2", paramLabel = "THEIRS", description = "Their version.")
  String theirs;

  @Parameters(index = "3", paramLabel = "PATH", description = "The plan's path in the repository.")
  String path;

  @Option(
      names = "--marker-size",
      paramLabel = "N",
      order = 1,
      description = "The length of conflict markers. Default: 7.")
  int markerSize = GitConflictMarkers.DEFAULT_SIZE;

  @Override
  Report run(CommandContext context) {
    return PlanMergeDriver.merge(
        context.project(),
        new MergeVersions<>(base, ours, theirs).map(context.directory()::resolve),
        path,
        OptionValidator.requirePositive("--marker-size", markerSize));
  }
}
