package dev.tenon.verification.scenario;

import dev.tenon.browser.BrowserScenarioRunner;
import dev.tenon.browser.BrowserStep;
import dev.tenon.browser.DevServer;
import dev.tenon.check.environment.WorktreeEnvVariables;
import dev.tenon.check.environment.WorktreeEnvVariablesFactory;
import dev.tenon.check.sandbox.ProjectSandbox;
import dev.tenon.feature.Scenario;
import dev.tenon.feature.TargetFeature;
import dev.tenon.model.CheckCommandAnalyzer;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.VerifySettings;
import dev.tenon.run.schedule.PortSlotAllocator;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.system.process.Shell;
import dev.tenon.system.process.ShellJob;
import dev.tenon.text.ShellCommandSplitter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs scenarios on one version of the code. The server and the browser start when a scenario first
 * needs them, and stop when this runner is closed.
 */
public final class ScenarioRunner implements AutoCloseable {
  static final String URL = "TENON_URL";
  private static final int LONGEST_OUTPUT = 1500;

  private final TargetFeature scope;
  private final Project project;
  private final VerifySettings settings;
  private final AppServerConfig server;
  private final Supplier<Path> directory;
  private final Shell shell;
  private final WorktreeEnvVariablesFactory environments;
  private final InterruptFlag interruption;
  private final Set<String> passedBuilds = new HashSet<>();
  private @Nullable DevServer runningServer;
  private DevServer.@Nullable Failure startFailure;
  private @Nullable BrowserScenarioRunner browser;

  /** {@code directory} supplies the project's root in the worktree that is being tested. */
  public ScenarioRunner(
      TargetFeature scope,
      AppServerConfig server,
      Supplier<Path> directory,
      Duration timeout,
      InterruptFlag interruption) {
    this.scope = scope;
    this.project = scope.project();
    Config config = project.config();
    this.settings = config.verify();
    this.server = server;
    this.directory = directory;
    this.shell = ProjectSandbox.shell(project, config, interruption, timeout);
    this.environments = new WorktreeEnvVariablesFactory(project);
    this.interruption = interruption;
  }

  /** Returns the commands and addresses that these scenarios would use, for approval. */
  public static List<ApprovedCommandStore.Item> commands(
      Project project, AppServerConfig server, List<Scenario> scenarios) {
    var items = new ArrayList<ApprovedCommandStore.Item>();
    if (scenarios.stream().anyMatch(AppServerConfig::isNeededBy)) {
      items.addAll(server.approvals());
    }
    if (scenarios.stream().anyMatch(scenario -> scenario.method() == Scenario.Method.BROWSER)) {
      VerifySettings settings = project.config().verify();
      Stream.of(settings.browser(), settings.driver())
          .filter(path -> !path.isEmpty())
          .forEach(path -> items.add(new ApprovedCommandStore.Item("browser", path)));
    }
    scenarios.stream()
        .filter(scenario -> scenario.method() == Scenario.Method.COMMAND)
        .forEach(
            scenario ->
                scenario
                    .steps()
                    .forEach(
                        step -> items.add(new ApprovedCommandStore.Item(scenario.id(), step))));
    return items;
  }

  public AppServerConfig server() {
    return server;
  }

  /** Runs a scenario. If a tool that it needs does not work, it is left open for a person. */
  public ScenarioResult runScenario(Scenario scenario) {
    try {
      return switch (scenario.method()) {
        case COMMAND -> runCommands(scenario);
        case BROWSER -> runInBrowser(scenario);
        case MANUAL -> ScenarioResult.open(scenario, "");
      };
    } catch (DevServer.Failure failure) {
      String why = String.valueOf(failure.getMessage());
      return failure.isCausedByApp()
          ? ended(scenario, ScenarioResult.Outcome.FAILED, why)
          : ScenarioResult.open(scenario, why);
    } catch (BrowserScenarioRunner.Unavailable missing) {
      return ScenarioResult.open(scenario, String.valueOf(missing.getMessage()));
    }
  }

  /**
   * Starts the app for a person to try, and returns a message with its address. If the config names
   * a tunnel, that is started too.
   */
  public String serveForManualTest() {
    try {
      DevServer running = serve();
      return "The app is served at "
          + running.url()
          + (settings.tunnel().isEmpty()
              ? ""
              : running
                  .startTunnel(settings.tunnel())
                  .map(address -> " and at " + address)
                  .orElse(" (the tunnel gave no address)"));
    } catch (DevServer.Failure failure) {
      return String.valueOf(failure.getMessage());
    }
  }

  private ScenarioResult runCommands(Scenario scenario) {
    var variables = new HashMap<>(PortSlotAllocator.variables(0));
    if (AppServerConfig.isNeededBy(scenario)) {
      variables.put(URL, serve().url());
    }
    for (String command : scenario.steps()) {
      Optional<String> whyItCannotFail = CheckCommandAnalyzer.whyItCannotFail(command);
      if (whyItCannotFail.isPresent()) {
        return ScenarioResult.open(
            scenario, "Its command proves nothing: " + whyItCannotFail.get() + ".");
      }
      ShellJob.Result result = runWithoutRebuilding(command, variables);
      interruption.throwIfRequested();
      String output = Strings.tail(result.output().strip(), LONGEST_OUTPUT);
      // A missing project file fails the scenario. A missing program is a problem of this machine,
      // so the scenario stays open.
      if (result.couldNotStart()
          && !ShellCommandSplitter.program(command).contains("/")
          && !output.matches("(?s).*\\S/\\S+: (?:not found|No such file.*)")) {
        return ScenarioResult.open(
            scenario, "Its command cannot start (" + result.describeExit() + "). " + output);
      }
      if (!result.ok()) {
        return ended(
            scenario,
            ScenarioResult.Outcome.FAILED,
            ("The command failed (" + result.describeExit() + ").\n" + output).strip());
      }
      if (CheckCommandAnalyzer.ranNoTests(result.output())) {
        return ScenarioResult.open(
            scenario, "Its command proves nothing, because it ran no tests.");
      }
    }
    return ended(scenario, ScenarioResult.Outcome.PASSED, "");
  }

  private ShellJob.Result runWithoutRebuilding(String command, Map<String, String> variables) {
    Optional<LeadingBuildCommand> leading = LeadingBuildCommand.of(command);
    if (leading.isPresent()) {
      String build = leading.get().build();
      boolean reused = passedBuilds.contains(build);
      if (reused || run(build, variables).ok()) {
        passedBuilds.add(build);
        ShellJob.Result result = run(leading.get().rest(), variables);
        // An earlier scenario may have removed the build's output, so a failure is not final yet.
        if (result.ok() || !reused) {
          return result;
        }
      }
    }
    return run(command, variables);
  }

  private ShellJob.Result run(String command, Map<String, String> variables) {
    return shellFor(command).run(new ShellJob(command, directory.get(), variables, null, null));
  }

  private Shell shellFor(String command) {
    Optional<WorktreeEnvVariables> environment = environments.forDirectory(directory.get());
    environment.ifPresent(found -> found.requireIsolated(command, project.config()));
    return shell.with(environment.map(WorktreeEnvVariables::checkVariables).orElse(Map.of()));
  }

  private ScenarioResult runInBrowser(Scenario scenario) {
    List<BrowserStep> steps = ScenarioFile.steps(scope, scenario);
    if (steps.stream().noneMatch(ScenarioFile::isAssertion)) {
      return ScenarioResult.open(
          scenario, "Its steps prove nothing, because none of them expects anything.");
    }
    if (browser == null) {
      browser = BrowserScenarioRunner.open(project, interruption);
    }
    Path picture =
        FileOperations.createFolder(
                project.requireInsideCheckout(
                    project.localFolder().resolve("verify").resolve(scope.name())))
            .resolve(scenario.id() + ".png");
    BrowserScenarioRunner.BrowserResult browserResult =
        browser.runScenario(serve().url(), steps, directory.get(), picture);
    if (browserResult.outcome() == BrowserScenarioRunner.Outcome.BROKEN) {
      return ScenarioResult.open(
          scenario, "The browser could not run it: " + browserResult.detail());
    }
    return new ScenarioResult(
        scenario,
        browserResult.outcome() == BrowserScenarioRunner.Outcome.PASSED
            ? ScenarioResult.Outcome.PASSED
            : ScenarioResult.Outcome.FAILED,
        false,
        hideServerUrl(browserResult.detail()),
        Files.exists(picture) ? FileOperations.relative(project.root(), picture) : "",
        browserResult.consoleErrors().stream().map(this::hideServerUrl).toList());
  }

  private ScenarioResult ended(Scenario scenario, ScenarioResult.Outcome outcome, String detail) {
    return new ScenarioResult(scenario, outcome, false, hideServerUrl(detail), "", List.of());
  }

  // Hide the port, which changes with each run and would make reports of the same fault differ.
  private String hideServerUrl(String text) {
    return runningServer == null ? text : text.replace(runningServer.url(), "$" + URL);
  }

  private DevServer serve() {
    if (startFailure != null) {
      throw startFailure;
    }
    if (runningServer == null) {
      Path log =
          project
              .recordsFolder()
              .resolve("logs")
              .resolve("server-" + SafeNames.key(scope.name()) + ".log");
      FileOperations.delete(log);
      try {
        runningServer =
            DevServer.start(
                shellFor(server.command()),
                directory.get(),
                server.command(),
                server.url(),
                settings.startup(),
                log);
      } catch (DevServer.Failure failure) {
        startFailure = failure;
        throw failure;
      }
    }
    return runningServer;
  }

  @Override
  public void close() {
    try {
      if (browser != null) {
        browser.close();
      }
    } finally {
      if (runningServer != null) {
        runningServer.close();
      }
    }
  }
}
