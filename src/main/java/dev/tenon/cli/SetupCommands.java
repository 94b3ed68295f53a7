package dev.tenon.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.mcp.CommandRunner;
import dev.tenon.mcp.ToolServer;
import dev.tenon.os.Json;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.setup.Doctor;
import dev.tenon.workflow.setup.Skills;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The commands that connect Tenon and coding agents. */
final class SetupCommands {
  private SetupCommands() {}

  @Command(description = {"Look over git, the agents and the config.", "It calls no model."})
  static final class Examine extends Action {
    @Override
    Report run(Context context) {
      return Doctor.examine(
          context.console().environment(), context.directory(), context.console().interruption());
    }
  }

  @Command(description = "Write the skills by which an agent calls Tenon.")
  static final class InstallSkills extends Action {
    @Option(
        names = "--agent",
        paramLabel = "NAME",
        split = ",",
        order = 1,
        description = "Only for claude, codex, gemini, opencode, cursor or copilot.")
    List<String> agents = new ArrayList<>();

    @Option(names = "--user", order = 2, description = "In your home folder, for all projects.")
    boolean forUser;

    @Option(names = "--force", order = 3, description = "Also replace skills that you have edited.")
    boolean force;

    @Override
    Report run(Context context) {
      return Skills.install(context.project(), agents, forUser, force);
    }
  }

  @Command(description = "Serve Tenon over MCP, on standard input and output.")
  static final class Serve extends Action {
    @Override
    Report run(Context context) {
      Console console = context.console();
      new ToolServer(
              (arguments, input, progress, interruption) -> {
                var out = new ByteArrayOutputStream();
                var inner =
                    new Console(
                        context.directory(),
                        console.environment(),
                        new ByteArrayInputStream(input.getBytes(UTF_8)),
                        new PrintStream(out, true, UTF_8),
                        lines(progress),
                        "",
                        interruption);
                int exit = Main.run(inner, arguments.toArray(String[]::new));
                return new CommandRunner.Result(exit, out.toString(UTF_8));
              },
              console.out())
          .serve(console.in(), Help.version().text(), console.interruption());
      return new Report() {
        @Override
        public Json json() {
          return new Json();
        }

        @Override
        public void describe(Page page) {}
      };
    }

    private static PrintStream lines(Consumer<String> listener) {
      return new PrintStream(
          new ByteArrayOutputStream() {
            @Override
            public synchronized void flush() {
              toString(UTF_8).lines().filter(line -> !line.isBlank()).forEach(listener);
              reset();
            }
          },
          true,
          UTF_8);
    }
  }
}
