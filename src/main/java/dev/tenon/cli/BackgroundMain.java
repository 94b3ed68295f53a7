package dev.tenon.cli;

import dev.tenon.cli.terminal.CommandConsole;
import dev.tenon.cli.terminal.CommandOutcomePrinter;
import dev.tenon.pipeline.BackgroundFlowProcess;
import dev.tenon.project.Project;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;

/**
 * The main class of the background process in which a flow with {@code --compact} does its long
 * work.
 */
public final class BackgroundMain {
  private BackgroundMain() {}

  /** The arguments are the project's root and the flow's id. */
  public static void main(String[] arguments) {
    Main.runAsProcess(
        process -> {
          Project project = Project.find(process.environment(), Path.of(arguments[0]));
          String flow = arguments[1];
          PrintStream progress =
              InProcessCommandRunner.lines(new BackgroundFlowProcess(project, flow)::addProgress);
          var console =
              new CommandConsole(
                  project.directory(),
                  process.environment(),
                  InputStream.nullInputStream(),
                  progress,
                  progress,
                  "",
                  process.interruption());
          new CommandContext(
                  new CommandOutcomePrinter(console, true, false), new CliCommand.CommonOptions())
              .launcher(project)
              .runInBackground(flow, CommandOutcomePrinter::explain);
          return 0;
        });
  }
}
