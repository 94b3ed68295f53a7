package dev.tenon.workflow.guide;

import dev.tenon.agent.Agent;
import dev.tenon.check.sandbox.ProjectSandbox;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.config.AgentRole;
import dev.tenon.project.config.Config;
import dev.tenon.project.knowledge.CommandGuide;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.system.WorkFailedException;
import dev.tenon.system.process.Shell;
import dev.tenon.system.process.ShellJob;
import dev.tenon.workflow.WorkflowContext;
import dev.tenon.workflow.guide.CommandGuideStepResult.State;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Runs one guide's steps. Each result is journalled, so no step is repeated when the flow resumes.
 */
final class CommandGuideStepRunner {
  /** The environment variable that tells a Tenon process that a guide step has started it. */
  static final String GUIDE_VARIABLE = "TENON_GUIDE";

  private static final int LONGEST_OUTPUT = 1500;
  private static final int LONGEST_REPORT = 4000;
  private static final Pattern GAVE_UP =
      Pattern.compile("(?im)^\\W*STATUS:\\W*(?:failed|blocked|partial)\\b.*\\s*\\z");

  private final CommandGuide guide;
  private final WorkflowContext context;
  private final FlowSession session;
  private final String file;
  private final Config config;
  private final Map<String, String> variables = new HashMap<>();
  private final List<String> keys = new ArrayList<>();
  private Path directory;

  CommandGuideStepRunner(CommandGuide guide, String file, WorkflowContext context) {
    this.guide = guide;
    this.file = file;
    this.context = context;
    this.session = context.session().withGuide(guide.rulesOnly());
    this.config = context.project().config();
    this.directory = context.project().root();
    variables.put(GUIDE_VARIABLE, guide.command());
  }

  /**
   * Asks for approval of the before and after steps together, so that the user is not asked again
   * when the work is over.
   */
  void approve(List<CommandGuide.Step> before) {
    var items = new ArrayList<ApprovedCommandStore.Item>();
    before.stream()
        .filter(CommandGuide.Step::isCommand)
        .forEach(
            step ->
                items.add(
                    new ApprovedCommandStore.Item("before " + guide.command(), script(step))));
    guide.after().stream()
        .filter(CommandGuide.Step::isCommand)
        .forEach(
            step ->
                items.add(new ApprovedCommandStore.Item("after " + guide.command(), script(step))));
    String prose = CommandGuide.joinProseSteps(guide.after());
    if (!prose.isEmpty() && !session.responders().isHosted() && hasAgent()) {
      session.agents().requireMeasurable(AgentRole.DEFAULT, Agent.Access.WORK);
      items.add(
          new ApprovedCommandStore.Item(
              "after " + guide.command(), "an agent, in your checkout:\n" + prose));
      items.addAll(session.agents().selector().approvalItems(AgentRole.DEFAULT, Agent.Access.WORK));
    }
    if (!items.isEmpty()) {
      config.rejectMisspeltSafeguards();
      items.addAll(CommandApprovalPrompt.wrapperItems(config));
      CommandApprovalPrompt.require(
          session, context.project(), file + " adds steps to this command.", items);
    }
  }

  /**
   * Runs the before steps. If {@code prompted}, prose steps are skipped here, because the command's
   * prompts will include them.
   */
  List<CommandGuideStepResult> runBeforeSteps(boolean prompted) {
    var results = new ArrayList<CommandGuideStepResult>();
    for (CommandGuide.Step step : guide.before()) {
      if (step.isCommand()) {
        CommandGuideStepResult result = once("before", step, key -> run("before", step));
        if (result.failed()) {
          throw new WorkFailedException(
              ErrorCode.GUIDE_FAILED,
              result.place()
                  + ": "
                  + Strings.oneLineCodeSpan(step.text())
                  + " failed, so "
                  + guide.command()
                  + " was not started: "
                  + result.detail(),
              "fix that, or change the guide, then run the same command again");
        }
        results.add(result);
      } else if (!prompted) {
        results.add(once("before", step, key -> ask(key, "before", step)));
      }
    }
    return results;
  }

  /**
   * Runs the after steps. A step may depend on earlier ones, so a failure skips all that follow.
   */
  List<CommandGuideStepResult> runAfterSteps(boolean succeeded, Json outcome, String report) {
    Path folder = directory.resolve(outcome.string("worktree"));
    Path plan = context.project().directory().resolve(outcome.string("plan"));
    directory = Files.isDirectory(folder) ? folder : directory;
    if (Files.isRegularFile(plan)) {
      variables.put("TENON_PLAN", plan.normalize().toString());
    }
    String obstacle =
        !succeeded
            ? guide.command() + " did not succeed"
            : Files.isDirectory(directory) ? "" : "the folder is gone";
    var results = new ArrayList<CommandGuideStepResult>();
    for (CommandGuide.Step step : joinProseSteps(guide.after())) {
      CommandGuideStepResult result =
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

  /** Drops the steps' results from the journal, so that the next call runs them again. */
  void forget() {
    keys.forEach(session.history()::forget);
  }

  private CommandGuideStepResult once(
      String when, CommandGuide.Step step, Function<String, CommandGuideStepResult> action) {
    String stem =
        "guide-" + guide.command() + "-" + when + "-" + Hashes.of(step.text()).substring(0, 6);
    String key = keys.contains(stem) ? stem + "-" + keys.size() : stem;
    keys.add(key);
    return session.flow().once(key, CommandGuideStepResult.class, () -> action.apply(key));
  }

  private CommandGuideStepResult run(String when, CommandGuide.Step step) {
    context
        .listener()
        .note("Running, " + when + " " + guide.command() + ": " + Strings.oneLine(step.text()));
    ShellJob.Result result =
        shell().run(new ShellJob(script(step), directory, variables, null, null));
    String output = Strings.tail(result.output(), LONGEST_OUTPUT).strip();
    return result.ok()
        ? result(when, step, State.DONE, output)
        : result(when, step, State.FAILED, (result.describeExit() + "\n" + output).strip());
  }

  private CommandGuideStepResult work(String key, CommandGuide.Step step, String report) {
    session
        .agents()
        .overBudget()
        .ifPresent(
            stop -> {
              throw stop;
            });
    String prompt =
        new PromptRenderer(context.project())
            .render(
                "guide-after",
                Map.of(
                    "command",
                    guide.command().replace('-', ' '),
                    "steps",
                    step.text(),
                    "outcome",
                    PromptRenderer.wrapAsMaterial(Strings.head(report, LONGEST_REPORT))));
    var own = new HashMap<>(variables);
    own.putAll(Map.of("TENON_TASK", key, "TENON_ATTEMPT", "1"));
    Agent.Reply reply =
        session
            .flow()
            .work(
                key,
                new Agent.Call(
                    AgentRole.DEFAULT,
                    Agent.Access.WORK,
                    0,
                    prompt,
                    directory,
                    own,
                    null,
                    shell(),
                    activity -> {}));
    boolean failed = !reply.failure().isEmpty() || GAVE_UP.matcher(reply.text()).find();
    String output =
        reply.failure().isEmpty() ? reply.text() : reply.failure() + "\n" + reply.output();
    return result(
        "after",
        step,
        failed ? State.FAILED : State.DONE,
        Strings.tail(output, LONGEST_OUTPUT).strip());
  }

  private CommandGuideStepResult ask(String key, String when, CommandGuide.Step step) {
    if (!session.responders().isAttended()) {
      return result(when, step, State.LEFT, "no agent was available to do it");
    }
    String answer =
        session
            .flow()
            .ask(
                key,
                Question.of(
                        file
                            + " asks you for this "
                            + when
                            + " "
                            + guide.command()
                            + ":\n"
                            + step.text(),
                        "done",
                        "skip")
                    .asApproval());
    boolean done = answer.equals("done") || CommandApprovalPrompt.isYes(answer);
    return result(when, step, done ? State.DONE : State.LEFT, done ? "" : "you skipped it");
  }

  private boolean hasAgent() {
    return session.responders().isHosted()
        || session.agents().selector().canEdit(AgentRole.DEFAULT);
  }

  private Shell shell() {
    Shell shell =
        ProjectSandbox.shell(context.project(), config, context.interruption(), config.timeout());
    shell.endOrphans();
    return shell;
  }

  private CommandGuideStepResult result(
      String when, CommandGuide.Step step, State state, String detail) {
    return new CommandGuideStepResult(
        guide.command(), when, file + ":" + step.line(), step.text(), state, detail);
  }

  private static String script(CommandGuide.Step step) {
    return step.text().contains("\n") ? "set -e\n" + step.text() : step.text();
  }

  /** Joins consecutive prose steps into one step. */
  private static List<CommandGuide.Step> joinProseSteps(List<CommandGuide.Step> steps) {
    var joined = new ArrayList<CommandGuide.Step>();
    for (CommandGuide.Step step : steps) {
      int last = joined.size() - 1;
      if (last >= 0 && !step.isCommand() && !joined.get(last).isCommand()) {
        joined.set(
            last,
            new CommandGuide.Step(
                joined.get(last).text() + "\n" + step.text(), false, joined.get(last).line()));
      } else {
        joined.add(step);
      }
    }
    return joined;
  }
}
