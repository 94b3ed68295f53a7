package dev.tenon.workflow.guide;

import dev.tenon.agent.Agent;
import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.os.Hash;
import dev.tenon.os.Json;
import dev.tenon.os.ShortfallException;
import dev.tenon.os.Words;
import dev.tenon.os.process.Job;
import dev.tenon.os.process.Shell;
import dev.tenon.project.Approvals;
import dev.tenon.project.Prompts;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.Role;
import dev.tenon.project.knowledge.Guide;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.guide.StepResult.State;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Carries out one guide's steps. The journal has each result, so none is done twice. */
final class Steps {
  /** Set for whatever a step starts, and so for any Tenon that it calls. */
  static final String INSIDE = "TENON_GUIDE";

  private static final int LONGEST_OUTPUT = 1500;
  private static final int LONGEST_REPORT = 4000;
  private static final Pattern GAVE_UP =
      Pattern.compile("(?im)^\\W*STATUS:\\W*(?:failed|blocked|partial)\\b.*\\s*\\z");

  private final Guide guide;
  private final Workbench bench;
  private final Flow flow;
  private final String file;
  private final Config config;
  private final Map<String, String> variables = new HashMap<>();
  private final List<String> keys = new ArrayList<>();
  private Path directory;

  Steps(Guide guide, String file, Workbench bench) {
    this.guide = guide;
    this.file = file;
    this.bench = bench;
    this.flow = bench.flow().following(guide.rulesOnly());
    this.config = bench.project().config();
    this.directory = bench.project().root();
    variables.put(INSIDE, guide.command());
  }

  /** Asks for both halves at once, so that no question comes when the work is over. */
  void approve(List<Guide.Step> before) {
    var items = new ArrayList<Approvals.Item>();
    before.stream()
        .filter(Guide.Step::isCommand)
        .forEach(step -> items.add(new Approvals.Item("before " + guide.command(), script(step))));
    guide.after().stream()
        .filter(Guide.Step::isCommand)
        .forEach(step -> items.add(new Approvals.Item("after " + guide.command(), script(step))));
    String prose = Guide.prose(guide.after());
    if (!prose.isEmpty() && !flow.isHosted() && hasAgent()) {
      flow.crew().requireMeasurable(Role.DEFAULT, Agent.Access.WORK);
      items.add(
          new Approvals.Item("after " + guide.command(), "an agent, in your checkout:\n" + prose));
      items.addAll(flow.crew().casting().commands(Role.DEFAULT, Agent.Access.WORK));
    }
    if (!items.isEmpty()) {
      config.requireSafeguardsSpelt();
      items.addAll(Approval.wrap(config));
      Approval.require(flow, bench.project(), file + " adds steps to this command.", items);
    }
  }

  /** With {@code prompted}, the prose is left to the prompts that follow. */
  List<StepResult> before(boolean prompted) {
    var results = new ArrayList<StepResult>();
    for (Guide.Step step : guide.before()) {
      if (step.isCommand()) {
        StepResult result = once("before", step, key -> run("before", step));
        if (result.failed()) {
          throw new ShortfallException(
              "guide-failed",
              result.place()
                  + ": "
                  + Words.code(Words.oneLine(step.text()))
                  + " failed, so "
                  + guide.command()
                  + " was not begun: "
                  + result.detail(),
              "put that right, or change the guide; then give the same command");
        }
        results.add(result);
      } else if (!prompted) {
        results.add(once("before", step, key -> ask(key, "before", step)));
      }
    }
    return results;
  }

  /** A step may rest on those above it, so none is tried after one that failed. */
  List<StepResult> after(boolean succeeded, Json outcome, String report) {
    Path folder = directory.resolve(outcome.string("worktree"));
    Path plan = bench.project().directory().resolve(outcome.string("plan"));
    directory = Files.isDirectory(folder) ? folder : directory;
    if (Files.isRegularFile(plan)) {
      variables.put("TENON_PLAN", plan.normalize().toString());
    }
    String obstacle =
        !succeeded
            ? guide.command() + " fell short"
            : Files.isDirectory(directory) ? "" : "the folder is gone";
    var results = new ArrayList<StepResult>();
    for (Guide.Step step : joined(guide.after())) {
      StepResult result =
          !obstacle.isEmpty()
              ? result("after", step, State.LEFT, obstacle)
              : once(
                  "after",
                  step,
                  key ->
                      step.isCommand()
                          ? run("after", step)
                          : hasAgent() ? work(key, step, report) : ask(key, "after", step));
      obstacle = result.failed() ? "a step above it failed" : obstacle;
      results.add(result);
    }
    return results;
  }

  /** Has the steps done again by the next call. */
  void forget() {
    keys.forEach(flow::forget);
  }

  private StepResult once(String when, Guide.Step step, Function<String, StepResult> action) {
    String stem =
        "guide-" + guide.command() + "-" + when + "-" + Hash.of(step.text()).substring(0, 6);
    String key = keys.contains(stem) ? stem + "-" + keys.size() : stem;
    keys.add(key);
    return flow.once(key, StepResult.class, () -> action.apply(key));
  }

  private StepResult run(String when, Guide.Step step) {
    bench
        .listener()
        .note("Running, " + when + " " + guide.command() + ": " + Words.oneLine(step.text()));
    Job.Result result = shell().run(new Job(script(step), directory, variables, null, null));
    String output = Words.tail(result.output(), LONGEST_OUTPUT).strip();
    return result.ok()
        ? result(when, step, State.DONE, output)
        : result(when, step, State.FAILED, (result.ending() + "\n" + output).strip());
  }

  private StepResult work(String key, Guide.Step step, String report) {
    flow.crew()
        .overBudget()
        .ifPresent(
            stop -> {
              throw stop;
            });
    String prompt =
        new Prompts(bench.project())
            .render(
                "guide-after",
                Map.of(
                    "command",
                    guide.command().replace('-', ' '),
                    "steps",
                    step.text(),
                    "outcome",
                    Prompts.material(Words.head(report, LONGEST_REPORT))));
    var own = new HashMap<>(variables);
    own.putAll(Map.of("TENON_TASK", key, "TENON_ATTEMPT", "1"));
    Agent.Reply reply =
        flow.work(
            key,
            new Agent.Call(
                Role.DEFAULT,
                Agent.Access.WORK,
                0,
                prompt,
                directory,
                own,
                null,
                shell(),
                activity -> {}));
    boolean failed = !reply.failure().isEmpty() || GAVE_UP.matcher(reply.text()).find();
    String said =
        reply.failure().isEmpty() ? reply.text() : reply.failure() + "\n" + reply.output();
    return result(
        "after",
        step,
        failed ? State.FAILED : State.DONE,
        Words.tail(said, LONGEST_OUTPUT).strip());
  }

  private StepResult ask(String key, String when, Guide.Step step) {
    if (!flow.isAttended()) {
      return result(when, step, State.LEFT, "no agent was there to do it");
    }
    String answer =
        flow.ask(
            key,
            Question.of(
                file + " asks you for this " + when + " " + guide.command() + ":\n" + step.text(),
                "done",
                "skip"));
    boolean done = answer.equals("done") || Approval.isYes(answer);
    return result(when, step, done ? State.DONE : State.LEFT, done ? "" : "you skipped it");
  }

  private boolean hasAgent() {
    return flow.isHosted() || flow.crew().casting().edits(Role.DEFAULT);
  }

  private Shell shell() {
    Shell shell = bench.project().shell(bench.interruption(), config.timeout(), config.wrap());
    shell.endOrphans();
    return shell;
  }

  private StepResult result(String when, Guide.Step step, State state, String detail) {
    return new StepResult(
        guide.command(), when, file + ":" + step.line(), step.text(), state, detail);
  }

  private static String script(Guide.Step step) {
    return step.text().contains("\n") ? "set -e\n" + step.text() : step.text();
  }

  /** Prose steps that follow each other are one piece of work. */
  private static List<Guide.Step> joined(List<Guide.Step> steps) {
    var joined = new ArrayList<Guide.Step>();
    for (Guide.Step step : steps) {
      int last = joined.size() - 1;
      if (last >= 0 && !step.isCommand() && !joined.get(last).isCommand()) {
        joined.set(
            last,
            new Guide.Step(
                joined.get(last).text() + "\n" + step.text(), false, joined.get(last).line()));
      } else {
        joined.add(step);
      }
    }
    return joined;
  }
}
