package dev.tenon.cli;

import dev.tenon.agent.AgentFlags;
import dev.tenon.cli.terminal.Console;
import dev.tenon.cli.terminal.Screen;
import dev.tenon.cli.terminal.TerminalPerson;
import dev.tenon.flow.Driver;
import dev.tenon.flow.Person;
import dev.tenon.os.InputException;
import dev.tenon.project.Project;
import dev.tenon.run.attempt.RunListener;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.catalog.Launcher;
import dev.tenon.workflow.run.NewRepository;
import dev.tenon.workflow.source.Source;
import dev.tenon.workflow.source.Sources;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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

  List<Source> sources(List<String> from) {
    RunListener listener = screen.progress();
    return Sources.read(project(), from, console.in(), console.interruption(), listener::note);
  }

  /** The whole path of the file that an option asks to have written; null if it is not given. */
  @Nullable String outputFile(String option, @Nullable String typed, String example) {
    if (typed == null) {
      return null;
    }
    Path file = project().writable(project().directory().resolve(typed).normalize());
    if (Files.isDirectory(file)) {
      throw new InputException(
          "usage", option + " " + typed + " is a folder", "name a file, such as " + example);
    }
    return file.toString();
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
