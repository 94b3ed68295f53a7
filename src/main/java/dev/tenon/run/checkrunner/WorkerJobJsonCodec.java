package dev.tenon.run.checkrunner;

import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.Gate;
import dev.tenon.run.context.PlanPathMatcher;
import dev.tenon.run.schedule.PortSlotAllocator;
import dev.tenon.system.EnumNames;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FormatVersion;
import dev.tenon.system.Json;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import dev.tenon.system.TenonException;
import dev.tenon.system.process.ShellJob;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Encodes and decodes the JSON that a run and a worker exchange. A request has everything that the
 * worker needs, because a worker reads neither the plan nor the run's config.
 */
public record WorkerJobJsonCodec(
    Project project, Config config, Supplier<PlanPathMatcher> planPaths, Duration timeout) {
  // A request that needs the sandbox has this format, so that an older worker refuses it
  // instead of running it unconfined.
  private static final int SANDBOX_FORMAT = 2;

  /** Throws if the request comes from a newer Tenon. */
  public static void requireKnownFormat(Json order) {
    if (order.number("tenon") != SANDBOX_FORMAT || !order.object("settings").has("sandbox")) {
      FormatVersion.require(String.valueOf(order.number("tenon")), "the run's job request", 1);
    }
  }

  public Json attemptRequest(Task task, String brief, int retries, Map<String, String> variables) {
    return of(variables)
        .put("brief", brief)
        .put("retries", retries)
        .put(
            "task",
            new Json()
                .put("id", task.id())
                .put("title", task.title())
                .put(
                    "values",
                    Json.lazyList(
                        task.values(),
                        value ->
                            new Json()
                                .put("field", value.field().name())
                                .put("text", value.text())
                                .put("basis", value.basis().name()))));
  }

  public static Task readTask(Json order) {
    Json task = order.object("task");
    var values = new ArrayList<Task.Value>();
    for (Json value : task.objects("values")) {
      TaskField.named(value.string("field"))
          .ifPresent(
              field ->
                  values.add(
                      new Task.Value(
                          field,
                          value.string("text"),
                          Task.Basis.valueOf(value.string("basis")),
                          "",
                          0)));
    }
    return new Task(task.string("id"), task.string("title"), TaskStatus.TODO, values, "", 0);
  }

  Json checksRequest(
      List<CommitCheckRunner.Step> steps, Map<String, String> variables, boolean fresh) {
    return of(variables)
        .put("fresh", fresh)
        .put(
            "steps",
            Json.lazyList(
                steps,
                step ->
                    new Json()
                        .put("kind", step.kind())
                        .put("command", step.command())
                        .put("decisive", step.decisive())));
  }

  private Json of(Map<String, String> variables) {

    Json settings =
        new Json()
            .put("root", project.prefix())
            .put("plan", planPaths.get().files().stream().sorted().toList())
            .put("timeout", timeout.toMillis())
            .put("setup", config.worktree().setup())
            .put("locks", config.worktree().locks())
            .put("copy", config.worktree().copy())
            .put("protect", config.protect())
            .put("gates", config.gates())
            .put(
                "gateDefinitions",
                Json.lazyList(
                    config.gateDefinitions(),
                    gate ->
                        new Json()
                            .put("run", gate.command())
                            .put("paths", gate.paths())
                            .put("atEnd", gate.atEnd())
                            .put("first", gate.first())))
            .put("weak", config.checks().weak().name())
            .put("serial", config.checks().serial())
            .put("wrap", config.wrapFromUserConfig() ? "" : config.wrap())
            .put("sandbox", config.sandbox().enabled() ? config.sandbox().limits() : null);
    return new Json()
        .put("tenon", config.sandbox().enabled() ? SANDBOX_FORMAT : FormatVersion.CURRENT)
        .put("settings", settings)
        .put("TENON_TASK", variables.get("TENON_TASK"))
        .put("TENON_ATTEMPT", variables.get("TENON_ATTEMPT"));
  }

  /**
   * Returns the worker's config with the run's settings for worktrees and checks. If the worker has
   * its own {@code wrap} command, that command takes precedence.
   */
  public static Config readConfig(Config own, Json settings) {
    return own.with(
            new Config.Worktrees(
                settings.optional("setup"),
                settings.has("locks") ? settings.strings("locks") : null,
                settings.strings("copy"),
                own.worktree().dir(),
                own.worktree().keepBytes()),
            new Config.Checks(
                Config.WeakCheckPolicy.valueOf(settings.string("weak")),
                settings.flag("serial"),
                false,
                1,
                false),
            gates(settings),
            settings.strings("protect"),
            own.wrapFromUserConfig() ? own.wrap() : settings.string("wrap"))
        .with(
            settings.has("sandbox")
                ? own.sandbox().narrowedBy(settings.object("sandbox"))
                : own.sandbox());
  }

  // A request from release 0.1 has only the gates' commands.
  private static List<Gate> gates(Json settings) {
    return settings.has("gateDefinitions")
        ? settings.objects("gateDefinitions").stream()
            .map(
                gate ->
                    new Gate(
                        gate.string("run"),
                        gate.strings("paths"),
                        gate.flag("atEnd"),
                        gate.flag("first")))
            .toList()
        : settings.strings("gates").stream().map(Gate::of).toList();
  }

  public static Map<String, String> readVariables(Json order, int slot) {
    var variables = new HashMap<>(PortSlotAllocator.variables(slot));
    Stream.of("TENON_TASK", "TENON_ATTEMPT")
        .filter(order::has)
        .forEach(name -> variables.put(name, order.string(name)));
    return variables;
  }

  public static Json json(ShellJob.Result result, boolean withOutput) {
    return new Json()
        .put("exit", result.exit())
        .put("cutShort", result.cutShort())
        .put("output", withOutput ? Strings.tail(result.output(), 8000) : "");
  }

  static ShellJob.Result readResult(Json json) {
    return new ShellJob.Result(
        (int) json.number("exit"), json.string("cutShort"), json.string("output"), "");
  }

  public static Json json(TenonException stop) {
    return new Json()
        .put("code", stop.code())
        .put("message", stop.getMessage())
        .put("remedy", stop.remedy());
  }

  /**
   * Throws if the worker's answer reports an error that any worker would have had. Such an error
   * stops the run, as it would in a local run.
   */
  public static void throwIfStopped(Json answer) {
    Json stop = answer.object("stop");
    if (answer.has("stop")) {
      throw new StopException(
          // A worker with a newer Tenon may send a code that this version does not know.
          EnumNames.parse(ErrorCode.class, stop.string("code").replace('-', '_'))
              .orElse(ErrorCode.WORKER_FAILED),
          "On the worker " + answer.string("worker") + ": " + stop.string("message"),
          stop.string("remedy"));
    }
  }
}
