package dev.tenon.cli;

import dev.tenon.agent.AgentFlags;
import dev.tenon.cli.terminal.Console;
import dev.tenon.cli.terminal.Screen;
import dev.tenon.cli.terminal.TerminalPerson;
import dev.tenon.flow.Driver;
import dev.tenon.flow.Person;
import dev.tenon.project.Project;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.catalog.Launcher;
import dev.tenon.workflow.run.NewRepository;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What a command works with once its options are parsed. */
final class Context {
  private final Screen screen;
  private final Console console;
  private final Action.Common common;
  private @Nullable Project project;

  Context(Screen screen, Action.Common common) {
    this.screen = screen;
    this.console = screen.console();
    this.common = common;
    if (!common.directory.isEmpty()) {
      screen.actingIn(directory());
    }
  }

  Console console() {
    return console;
  }

  Path directory() {
    return console.directory().resolve(common.directory).normalize();
  }

  Project project() {
    if (project == null) {
      project = Project.find(console.environment(), directory());
    }
    return project;
  }

  /** Makes sure of a repository, offering to make one where someone can be asked. */
  void requireRepository() {
    project = NewRepository.offer(project(), person());
  }

  /** Shows a report now, for a command that goes on running. */
  void show(Report report) {
    var unused = screen.show(report);
    console.out().flush();
  }

  boolean yes() {
    return common.yes;
  }

  /** The driver of a flow that needs no model. */
  Driver driver() {
    return new Driver(common.yes, false, AgentFlags.NONE);
  }

  Launcher launcher() {
    return launcher(project());
  }

  Launcher launcher(Project in) {
    return new Launcher(in, person(), screen.progress(), console.interruption());
  }

  @Nullable Person person() {
    return console.canAsk() ? new TerminalPerson(console, screen.progress()) : null;
  }
}
