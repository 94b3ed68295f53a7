package dev.tenon.setup.doctor;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.Agent;
import dev.tenon.agent.AgentFactory;
import dev.tenon.agent.BuiltInAgent;
import dev.tenon.detect.MissingGateFinder;
import dev.tenon.git.Git;
import dev.tenon.git.GitVersionCheck;
import dev.tenon.git.Repository;
import dev.tenon.project.Project;
import dev.tenon.project.config.AgentDefinition;
import dev.tenon.project.config.AgentRole;
import dev.tenon.project.config.AgentSettings;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.ProposedGates;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.system.TenonException;
import dev.tenon.system.WindowsPrograms;
import dev.tenon.system.process.Shell;
import dev.tenon.system.process.ShellJob;
import dev.tenon.text.ShellCommandSplitter;
import dev.tenon.workflow.Report;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Checks git, the agents and the config for {@code tenon doctor}. It starts agents only to ask for
 * their versions.
 */
public record DoctorReport(List<Finding> findings, List<Json> agents) implements Report {
  /** The severity of a finding. */
  public enum Level {
    OK,
    ABSENT,
    WARNING,
    ERROR
  }

  public record Finding(String subject, Level level, String message, String remedy) {}

  public static DoctorReport examine(
      EnvironmentVariables environment, Path directory, InterruptFlag interruption) {
    var doctor = new DoctorReport(new ArrayList<>(), new ArrayList<>());

    try {
      doctor.add(
          "git", Level.OK, GitVersionCheck.requireSupported(Git.from(environment, directory)), "");
      doctor.runCheck(
          "shell",
          () ->
              "commands run in "
                  + (WindowsPrograms.IS_WINDOWS ? new WindowsPrograms(environment).shell() : "sh"));
      Project project = Project.find(environment, directory);
      doctor.runCheck(
          "repository",
          () -> {
            project.repository().requireIdentity();
            return project.repository().topFolder()
                + ", on "
                + Repository.shortName(project.repository().headRef());
          });
      Config config = project.config();
      doctor.add(
          "config",
          Level.OK,
          Stream.of(project.file("config.yaml"), project.userConfig())
              .filter(Files::exists)
              .map(project::displayPath)
              .reduce((upper, lower) -> upper + ", which overrides " + lower)
              .orElse("none, so the defaults apply"),
          "");
      doctor.examine(config, project);
    } catch (TenonException e) {
      doctor.add(
          doctor.findings.isEmpty() ? "git" : "config",
          Level.ERROR,
          String.valueOf(e.getMessage()),
          e.remedy());
    }

    doctor.examineBuiltInAgents(environment, interruption);
    return doctor;
  }

  private void examine(Config config, Project project) {
    config
        .unknownKeys()
        .forEach(unknown -> add("config", Level.WARNING, unknown.toString(), unknown.remedy()));
    examineGates(config, project);
    findings.add(SandboxDoctorCheck.of(config, project.environment()));
    AgentSettings agentSettings = config.agentSettings();
    var names = new LinkedHashSet<>(agentSettings.referencedAgents().keySet());
    names.addAll(agentSettings.agents().keySet());
    for (String name : names) {
      runCheck(
          "agent " + name,
          () -> checkAgent(AgentFactory.definitionOf(agentSettings, name), project));
    }
    if (agentSettings.agent() != null
        && agentSettings.agents().containsKey(agentSettings.agent())
        && AgentFactory.definitionOf(agentSettings, agentSettings.agent()).kind()
            == AgentDefinition.Kind.API) {
      add(
          "config",
          Level.WARNING,
          "`agent` is a model API, which can plan but not run a plan",
          "make it the `thinker`, and name a coding agent");
    }
    List<String> prompted =
        agentSettings.roles().values().stream()
            .filter(role -> !role.prompt().isEmpty())
            .map(AgentRole::name)
            .toList();
    agentSettings.roles().keySet().stream()
        .filter(role -> !prompted.contains(role))
        .forEach(
            role ->
                add(
                    "config",
                    Level.WARNING,
                    "the role " + role + " is new, and has no `prompt`",
                    Strings.closest(role, prompted, 2)
                        .map(meant -> "did you mean `" + meant + "`?")
                        .orElse("give the role a `prompt`")));
    if (names.isEmpty()) {
      add(
          "agent",
          Level.ABSENT,
          "no agent is named in the config",
          "pass --agent NAME, or write `agent: NAME` in .tenon/config.yaml");
    }
  }

  private void examineGates(Config config, Project project) {
    // Outside a repository, the search for commands could walk a whole home folder.
    ProposedGates missing =
        project.findRepository().isPresent() ? MissingGateFinder.find(project) : ProposedGates.NONE;
    if (!missing.isEmpty()) {
      add(
          "gates",
          Level.WARNING,
          "the config has no gate for " + missing.formatList(),
          missing.configHint(config));
    } else if (config.gates().isEmpty()) {
      add(
          "gates",
          Level.WARNING,
          "there is no gate, so a task's work is tested only by its own checks",
          "name your test command with `tenon config set gates COMMAND`");
    } else {
      add(
          "gates",
          Level.OK,
          Strings.list(config.gates().stream().map(Strings::oneLineCodeSpan).toList()),
          "");
    }
  }

  /**
   * Checks that an agent is available, and describes it. A command from the config is looked up but
   * never started, because the user may not have approved it.
   */
  private static String checkAgent(AgentDefinition spec, Project project) {
    EnvironmentVariables environment = project.environment();
    Agent agent = AgentFactory.create(spec);
    if (spec.kind() == AgentDefinition.Kind.API) {
      AgentFactory.keyVariable(agent)
          .filter(name -> environment.get(name).isEmpty())
          .ifPresent(
              name -> {
                throw new InputException(
                    ErrorCode.LOGIN, name + " is not set", agent.loginAdvice());
              });
      return "the " + spec.target() + " API, which was not contacted";
    }
    String program =
        spec.kind() == AgentDefinition.Kind.BUILT_IN
            ? requireNonNullElse(spec.program(), spec.target())
            : ShellCommandSplitter.program(spec.target());
    // A program name that only a shell could resolve is assumed to be valid.
    boolean plain =
        program.matches("[\\w./+-]+") && !program.matches("cd|exec|export|if|for|set|\\.");
    if (plain
        && (program.contains("/")
            ? !Files.isExecutable(project.root().resolve(program))
            : environment.findProgram(program).isEmpty())) {
      throw new InputException(
          ErrorCode.NOT_FOUND,
          program + " is not installed, or not on the PATH",
          BuiltInAgent.named(program)
              .map(BuiltInAgent::installCommand)
              .orElse("install it, or correct the config"));
    }
    return "runs " + program;
  }

  private void examineBuiltInAgents(EnvironmentVariables environment, InterruptFlag interruption) {
    // The programs run in an empty folder, so that they load no settings or
    // plug-ins of the project.
    Path scratch = FileOperations.unchecked(() -> Files.createTempDirectory("tenon-doctor-"));
    try {
      var shell =
          new Shell(environment, interruption, scratch.resolve("jobs"), Duration.ofSeconds(30), "");
      List<CompletableFuture<Optional<ShellJob.Result>>> asked =
          BuiltInAgent.ALL.stream()
              .map(
                  builtInAgent ->
                      BackgroundThreads.start(
                          () ->
                              environment
                                  .findProgram(builtInAgent.program())
                                  .map(
                                      path ->
                                          shell.run(
                                              new ShellJob(
                                                  shell.command(
                                                      path.toString(), List.of("--version")),
                                                  scratch,
                                                  Map.of(),
                                                  null,
                                                  null)))))
              .toList();
      for (int i = 0; i < asked.size(); i++) {
        reportVersion(BuiltInAgent.ALL.get(i), BackgroundThreads.join(asked.get(i)));
      }
    } finally {
      FileOperations.delete(scratch);
    }
    if (environment.findProgram("claude").isPresent()
        && environment.get("ANTHROPIC_API_KEY").isPresent()) {
      add(
          "claude",
          Level.WARNING,
          "ANTHROPIC_API_KEY is set, so a run is billed to that key, and not to a subscription",
          "unset it to use your login, or cap a run with --budget");
    }
  }

  private void reportVersion(BuiltInAgent builtInAgent, Optional<ShellJob.Result> result) {
    String install = builtInAgent.installCommand();
    Optional<String> version =
        result
            .filter(ShellJob.Result::ok)
            .flatMap(
                answer ->
                    Pattern.compile("\\d+\\.\\d+\\.\\d+\\S*")
                        .matcher(answer.output())
                        .results()
                        .reduce((a, b) -> b))
            .map(MatchResult::group);
    agents.add(
        new Json()
            .put("name", builtInAgent.program())
            .put("found", result.isPresent())
            .put("version", version.orElse(null))
            .put("tried", builtInAgent.testedVersion()));
    if (result.isEmpty()) {
      add(builtInAgent.program(), Level.ABSENT, "not installed", install);
    } else if (version.isEmpty()) {
      add(
          builtInAgent.program(),
          Level.WARNING,
          "found, but it reports no version (" + result.get().describeExit() + ")",
          install);
    } else {
      add(
          builtInAgent.program(),
          Level.OK,
          version.get()
              + (version.get().equals(builtInAgent.testedVersion())
                  ? ""
                  : " (Tenon was tested with " + builtInAgent.testedVersion() + ")"),
          "");
    }
  }

  private void runCheck(String subject, Supplier<String> look) {
    try {
      add(subject, Level.OK, look.get(), "");
    } catch (TenonException e) {
      add(
          subject,
          e.code() == ErrorCode.NO_REPOSITORY ? Level.WARNING : Level.ERROR,
          String.valueOf(e.getMessage()),
          e.remedy());
    }
  }

  private void add(String subject, Level level, String message, String remedy) {
    findings.add(new Finding(subject, level, message, remedy));
  }

  @Override
  public boolean ok() {
    return findings.stream().noneMatch(finding -> finding.level == Level.ERROR);
  }

  @Override
  public Json json() {
    return new Json()
        .put("ok", ok())
        .put("agents", agents)
        .put(
            "findings",
            findings.stream()
                .map(
                    finding ->
                        new Json()
                            .put("subject", finding.subject)
                            .put("level", finding.level.name().toLowerCase(Locale.ROOT))
                            .put("message", finding.message)
                            .put("remedy", finding.remedy.isEmpty() ? null : finding.remedy))
                .toList());
  }
}
