package dev.tenon.workflow.scenario;

import dev.tenon.check.environment.WorktreeEnvironment;
import dev.tenon.check.environment.WorktreeEnvironments;
import dev.tenon.os.Disk;
import dev.tenon.os.Interruption;
import dev.tenon.os.Names;
import dev.tenon.os.Words;
import dev.tenon.os.process.Job;
import dev.tenon.os.process.Shell;
import dev.tenon.plan.CheckCommand;
import dev.tenon.project.Approvals;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.VerifySettings;
import dev.tenon.run.schedule.Slots;
import dev.tenon.workflow.browser.Browser;
import dev.tenon.workflow.browser.DevServer;
import dev.tenon.workflow.browser.Step;
import dev.tenon.workflow.scope.Scenario;
import dev.tenon.workflow.scope.Subject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plays scenarios on one tree. Its server and browser start when the first one needs them, and end
 * with it.
 */
public final class Stage implements AutoCloseable {
  static final String URL = "TENON_URL";
  private static final int LONGEST_OUTPUT = 1500;

  private final Subject subject;
  private final Project project;
  private final VerifySettings settings;
  private final Server server;
  private final Supplier<Path> directory;
  private final Shell shell;
  private final WorktreeEnvironments environments;
  private final Interruption interruption;
  private @Nullable DevServer serving;
  private DevServer.@Nullable Failure notServing;
  private @Nullable Browser browser;

  /** {@code directory} gives the project's root in that tree. */
  public Stage(
      Subject subject,
      Server server,
      Supplier<Path> directory,
      Duration timeout,
      Interruption interruption) {
    this.subject = subject;
    this.project = subject.project();
    Config config = project.config();
    this.settings = config.verify();
    this.server = server;
    this.directory = directory;
    this.shell = project.shell(interruption, timeout, config.wrap());
    this.environments = new WorktreeEnvironments(project);
    this.interruption = interruption;
  }

  /** What playing these would run or contact. */
  public static List<Approvals.Item> commands(
      Project project, Server server, List<Scenario> scenarios) {
    var items = new ArrayList<Approvals.Item>();
    if (scenarios.stream().anyMatch(Server::isNeededBy)) {
      items.addAll(server.approvals());
    }
    if (scenarios.stream().anyMatch(scenario -> scenario.method() == Scenario.Method.BROWSER)) {
      VerifySettings settings = project.config().verify();
      Stream.of(settings.browser(), settings.driver())
          .filter(path -> !path.isEmpty())
          .forEach(path -> items.add(new Approvals.Item("browser", path)));
    }
    scenarios.stream()
        .filter(scenario -> scenario.method() == Scenario.Method.COMMAND)
        .forEach(
            scenario ->
                scenario
                    .steps()
                    .forEach(step -> items.add(new Approvals.Item(scenario.id(), step))));
    return items;
  }

  public Server server() {
    return server;
  }

  /** A scenario whose tool is broken is left open for a person. */
  public Tried play(Scenario scenario) {
    try {
      return switch (scenario.method()) {
        case COMMAND -> run(scenario);
        case BROWSER -> browse(scenario);
        case MANUAL -> Tried.open(scenario, "");
      };
    } catch (DevServer.Failure failure) {
      String why = String.valueOf(failure.getMessage());
      return failure.isOfTheApp()
          ? ended(scenario, Tried.Outcome.FAILED, why)
          : Tried.open(scenario, why);
    } catch (Browser.Unavailable missing) {
      return Tried.open(scenario, String.valueOf(missing.getMessage()));
    }
  }

  /** Serves the app for a person, and says where; through the tunnel too, if the config has one. */
  public String invite() {
    try {
      DevServer running = serve();
      return "The app is served at "
          + running.url()
          + (settings.tunnel().isEmpty()
              ? ""
              : running
                  .tunnel(settings.tunnel())
                  .map(address -> " and at " + address)
                  .orElse(" (the tunnel gave no address)"));
    } catch (DevServer.Failure failure) {
      return String.valueOf(failure.getMessage());
    }
  }

  private Tried run(Scenario scenario) {
    var variables = new HashMap<>(Slots.variables(0));
    if (Server.isNeededBy(scenario)) {
      variables.put(URL, serve().url());
    }
    for (String command : scenario.steps()) {
      Optional<String> idle = CheckCommand.whyItCannotFail(command);
      if (idle.isPresent()) {
        return Tried.open(scenario, "Its command proves nothing: " + idle.get() + ".");
      }
      Job.Result result =
          shellFor(command).run(new Job(command, directory.get(), variables, null, null));
      interruption.check();
      String output = Words.tail(result.output().strip(), LONGEST_OUTPUT);
      // A missing file of the project is the feature's fault, and a missing program the machine's.
      if (result.couldNotStart()
          && !CheckCommand.program(command).contains("/")
          && !output.matches("(?s).*\\S/\\S+: (?:not found|No such file.*)")) {
        return Tried.open(
            scenario, "Its command cannot start (" + result.ending() + "). " + output);
      }
      if (!result.ok()) {
        return ended(
            scenario,
            Tried.Outcome.FAILED,
            ("The command failed (" + result.ending() + ").\n" + output).strip());
      }
      if (CheckCommand.ranNoTests(result.output())) {
        return Tried.open(scenario, "Its command proves nothing: it ran no tests.");
      }
    }
    return ended(scenario, Tried.Outcome.PASSED, "");
  }

  private Shell shellFor(String command) {
    Optional<WorktreeEnvironment> environment = environments.at(directory.get());
    environment.ifPresent(found -> found.requireIsolated(command, project.config()));
    return shell.with(environment.map(WorktreeEnvironment::forChecks).orElse(Map.of()));
  }

  private Tried browse(Scenario scenario) {
    List<Step> steps = ScenarioFile.steps(subject, scenario);
    if (steps.stream().noneMatch(ScenarioFile::expects)) {
      return Tried.open(scenario, "Its steps prove nothing: none expects anything.");
    }
    if (browser == null) {
      browser = Browser.open(project, interruption);
    }
    Path picture =
        Disk.folder(project.writable(project.local().resolve("verify").resolve(subject.name())))
            .resolve(scenario.id() + ".png");
    Browser.Played played = browser.play(serve().url(), steps, picture);
    if (played.outcome() == Browser.Outcome.BROKEN) {
      return Tried.open(scenario, "The browser could not play it: " + played.detail());
    }
    return new Tried(
        scenario,
        played.outcome() == Browser.Outcome.PASSED ? Tried.Outcome.PASSED : Tried.Outcome.FAILED,
        false,
        portless(played.detail()),
        Files.exists(picture) ? Disk.relative(project.root(), picture) : "",
        played.consoleErrors().stream().map(this::portless).toList());
  }

  private Tried ended(Scenario scenario, Tried.Outcome outcome, String detail) {
    return new Tried(scenario, outcome, false, portless(detail), "", List.of());
  }

  // The port differs each time, and would make two reports of one fault differ.
  private String portless(String text) {
    return serving == null ? text : text.replace(serving.url(), "$" + URL);
  }

  private DevServer serve() {
    if (notServing != null) {
      throw notServing;
    }
    if (serving == null) {
      Path log =
          project.records().resolve("logs").resolve("server-" + Names.key(subject.name()) + ".log");
      Disk.delete(log);
      try {
        serving =
            DevServer.start(
                shellFor(server.command()),
                directory.get(),
                server.command(),
                server.url(),
                settings.startup(),
                log);
      } catch (DevServer.Failure failure) {
        notServing = failure;
        throw failure;
      }
    }
    return serving;
  }

  @Override
  public void close() {
    try {
      if (browser != null) {
        browser.close();
      }
    } finally {
      if (serving != null) {
        serving.close();
      }
    }
  }
}
