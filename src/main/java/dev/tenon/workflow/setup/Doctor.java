package dev.tenon.workflow.setup;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.Agent;
import dev.tenon.agent.Agents;
import dev.tenon.agent.Product;
import dev.tenon.git.Git;
import dev.tenon.git.Repository;
import dev.tenon.os.Disk;
import dev.tenon.os.Environment;
import dev.tenon.os.InputException;
import dev.tenon.os.Interruption;
import dev.tenon.os.Json;
import dev.tenon.os.TenonException;
import dev.tenon.os.Threads;
import dev.tenon.os.Windows;
import dev.tenon.os.Words;
import dev.tenon.os.process.Job;
import dev.tenon.os.process.Shell;
import dev.tenon.plan.CheckCommand;
import dev.tenon.project.Project;
import dev.tenon.project.config.AgentSpec;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.ProposedGates;
import dev.tenon.project.config.Role;
import dev.tenon.project.config.Staffing;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.detect.MissingGates;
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

/** Looks over git, the agents and the config. It asks programs for their versions, and no more. */
public record Doctor(List<Finding> findings, List<Json> agents) implements Report {
  /** How a finding stands. */
  enum Level {
    OK,
    ABSENT,
    WARNING,
    ERROR
  }

  record Finding(String subject, Level level, String message, String remedy) {}

  public static Doctor examine(Environment environment, Path directory, Interruption interruption) {
    var doctor = new Doctor(new ArrayList<>(), new ArrayList<>());

    try {
      doctor.add("git", Level.OK, Git.from(environment, directory).run("--version").text(), "");
      doctor.attempt(
          "shell",
          () -> "commands run in " + (Windows.HERE ? new Windows(environment).shell() : "sh"));
      Project project = Project.find(environment, directory);
      doctor.attempt(
          "repository",
          () -> {
            project.repository().requireIdentity();
            return project.repository().top()
                + ", on "
                + Repository.shortName(project.repository().headRef());
          });
      Config config = project.config();
      doctor.add(
          "config",
          Level.OK,
          Stream.of(project.file("config.yaml"), project.userConfig())
              .filter(Files::exists)
              .map(project::shown)
              .reduce((upper, lower) -> upper + ", over " + lower)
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

    doctor.findProducts(environment, interruption);
    return doctor;
  }

  private void examine(Config config, Project project) {
    config
        .unknownKeys()
        .forEach(unknown -> add("config", Level.WARNING, unknown.toString(), unknown.remedy()));
    examineGates(config, project);
    Staffing staffing = config.staffing();
    var names = new LinkedHashSet<>(staffing.named().keySet());
    names.addAll(staffing.agents().keySet());
    for (String name : names) {
      attempt("agent " + name, () -> describe(Agents.spec(staffing, name), project));
    }
    if (staffing.agent() != null
        && staffing.agents().containsKey(staffing.agent())
        && Agents.spec(staffing, staffing.agent()).kind() == AgentSpec.Kind.API) {
      add(
          "config",
          Level.WARNING,
          "`agent` is a model API, which can plan but not run a plan",
          "make it the `thinker`, and name a coding agent");
    }
    List<String> prompted =
        staffing.roles().values().stream()
            .filter(role -> !role.prompt().isEmpty())
            .map(Role::name)
            .toList();
    staffing.roles().keySet().stream()
        .filter(role -> !prompted.contains(role))
        .forEach(
            role ->
                add(
                    "config",
                    Level.WARNING,
                    "the role " + role + " is new, and has no `prompt`",
                    Words.closest(role, prompted, 2)
                        .map(meant -> "did you mean `" + meant + "`?")
                        .orElse("give it one")));
    if (names.isEmpty()) {
      add(
          "agent",
          Level.ABSENT,
          "none is named in the config",
          "pass --agent NAME, or write `agent: NAME` in .tenon/config.yaml");
    }
  }

  private void examineGates(Config config, Project project) {
    // Outside a repository, the search for commands could walk a whole home folder.
    ProposedGates missing =
        project.findRepository().isPresent() ? MissingGates.of(project) : ProposedGates.NONE;
    if (!missing.isEmpty()) {
      add(
          "gates",
          Level.WARNING,
          "the config has no gate for " + missing.listed(),
          missing.remedy(config));
    } else if (config.gates().isEmpty()) {
      add(
          "gates",
          Level.WARNING,
          "there is no gate, so only a task's own checks judge its work",
          "name your test command with `tenon config set gates COMMAND`");
    } else {
      add(
          "gates",
          Level.OK,
          Words.list(config.gates().stream().map(Words::oneLine).map(Words::code).toList()),
          "");
    }
  }

  /** Commands from the config may not be approved, so they are looked for but not started. */
  private static String describe(AgentSpec spec, Project project) {
    Environment environment = project.environment();
    Agent agent = Agents.create(spec);
    if (spec.kind() == AgentSpec.Kind.API) {
      Agents.keyVariable(agent)
          .filter(name -> environment.get(name).isEmpty())
          .ifPresent(
              name -> {
                throw new InputException("login", name + " is not set", agent.loginAdvice());
              });
      return "the " + spec.target() + " API, which was not contacted";
    }
    String program =
        spec.kind() == AgentSpec.Kind.BUILT_IN
            ? requireNonNullElse(spec.program(), spec.target())
            : CheckCommand.program(spec.target());
    // What only a shell could resolve is given the benefit of the doubt.
    boolean plain =
        program.matches("[\\w./+-]+") && !program.matches("cd|exec|export|if|for|set|\\.");
    if (plain
        && (program.contains("/")
            ? !Files.isExecutable(project.root().resolve(program))
            : environment.program(program).isEmpty())) {
      throw new InputException(
          "not-found",
          program + " is not installed, or not on the PATH",
          Product.named(program)
              .map(Product::installCommand)
              .orElse("install it, or correct the config"));
    }
    return "runs " + program;
  }

  private void findProducts(Environment environment, Interruption interruption) {
    // In a folder of its own, a program loads none of the project's settings or plug-ins.
    Path scratch = Disk.unchecked(() -> Files.createTempDirectory("tenon-doctor-"));
    try {
      var shell =
          new Shell(environment, interruption, scratch.resolve("jobs"), Duration.ofSeconds(30), "");
      List<CompletableFuture<Optional<Job.Result>>> asked =
          Product.ALL.stream()
              .map(
                  product ->
                      Threads.start(
                          () ->
                              environment
                                  .program(product.program())
                                  .map(
                                      path ->
                                          shell.run(
                                              new Job(
                                                  shell.command(
                                                      path.toString(), List.of("--version")),
                                                  scratch,
                                                  Map.of(),
                                                  null,
                                                  null)))))
              .toList();
      for (int i = 0; i < asked.size(); i++) {
        report(Product.ALL.get(i), Threads.join(asked.get(i)));
      }
    } finally {
      Disk.delete(scratch);
    }
    if (environment.program("claude").isPresent()
        && environment.get("ANTHROPIC_API_KEY").isPresent()) {
      add(
          "claude",
          Level.WARNING,
          "ANTHROPIC_API_KEY is set, so a run is billed to that key, and not to a subscription",
          "unset it to use your login, or cap a run with --budget");
    }
  }

  private void report(Product product, Optional<Job.Result> result) {
    String install = product.installCommand();
    Optional<String> version =
        result
            .filter(Job.Result::ok)
            .flatMap(
                answer ->
                    Pattern.compile("\\d+\\.\\d+\\.\\d+\\S*")
                        .matcher(answer.output())
                        .results()
                        .reduce((a, b) -> b))
            .map(MatchResult::group);
    agents.add(
        new Json()
            .put("name", product.program())
            .put("found", result.isPresent())
            .put("version", version.orElse(null))
            .put("tried", product.triedVersion()));
    if (result.isEmpty()) {
      add(product.program(), Level.ABSENT, "not installed", install);
    } else if (version.isEmpty()) {
      add(
          product.program(),
          Level.WARNING,
          "found, but it tells no version (" + result.get().ending() + ")",
          install);
    } else {
      add(
          product.program(),
          Level.OK,
          version.get()
              + (version.get().equals(product.triedVersion())
                  ? ""
                  : " (Tenon was tried with " + product.triedVersion() + ")"),
          "");
    }
  }

  private void attempt(String subject, Supplier<String> look) {
    try {
      add(subject, Level.OK, look.get(), "");
    } catch (TenonException e) {
      add(
          subject,
          e.code().equals("no-repository") ? Level.WARNING : Level.ERROR,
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

  @Override
  public void describe(Page page) {
    for (Finding finding : findings) {
      Tone tone =
          switch (finding.level) {
            case OK -> Tone.GOOD;
            case ABSENT -> Tone.FAINT;
            case WARNING -> Tone.WARNING;
            case ERROR -> Tone.BAD;
          };
      page.add(tone, Page.padded(finding.level.name().toLowerCase(Locale.ROOT), 9))
          .line(finding.subject + ": " + finding.message);
      if (!finding.remedy.isEmpty()) {
        page.line(Tone.FAINT, "         hint: " + finding.remedy);
      }
    }
    page.line(Tone.FAINT, "No model was called, so logins were not tried.");
  }
}
