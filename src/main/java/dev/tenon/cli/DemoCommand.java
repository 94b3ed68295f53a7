package dev.tenon.cli;

import dev.tenon.pipeline.build.BuildWorkflow;
import dev.tenon.pipeline.demo.DemoProject;
import dev.tenon.workflow.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Watch a feature being built by a recorded agent.")
final class DemoCommand extends CliCommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "DIR",
      description = "A new or empty folder. Default: a temporary one.")
  @Nullable String folder;

  @Override
  Report run(CommandContext context) {
    DemoProject demo =
        DemoProject.create(
            context.console().environment(),
            folder == null ? null : context.directory().resolve(folder));
    (common.json ? context.console().errPage() : context.console().outPage())
        .line(demo.introduction());
    context.console().out().flush();
    return demo.report(
        context
            .launcher(demo.project())
            .start(new BuildWorkflow(), demo.input(), demo.answerMode()));
  }
}
