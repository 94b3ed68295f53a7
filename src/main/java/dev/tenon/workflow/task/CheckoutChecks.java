package dev.tenon.workflow.task;

import dev.tenon.flow.Approval;
import dev.tenon.os.Words;
import dev.tenon.os.process.Job;
import dev.tenon.os.process.Shell;
import dev.tenon.plan.Task;
import dev.tenon.project.Approvals;
import dev.tenon.project.Project;
import dev.tenon.project.config.BuildGates;
import dev.tenon.project.config.Config;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.attempt.Reasons;
import dev.tenon.run.attempt.RunListener;
import dev.tenon.run.schedule.Slots;
import dev.tenon.run.site.BuildRunner;
import dev.tenon.run.site.Checks;
import dev.tenon.workflow.Workbench;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs tasks' checks in the user's own checkout, where work done by hand lies. */
public final class CheckoutChecks {
  /** A check that failed. */
  public record Failure(String kind, String command, Job.Result result) {
    public String reason() {
      return Reasons.checkFailed(kind, command, result.ending());
    }
  }

  private final Project project;
  private final Config config;
  private final Shell shell;
  private final BuildRunner builds;
  private final RunListener listener;
  private final @Nullable CheckoutResults kept;
  private final Map<String, Job.Result> results = new HashMap<>();

  /** Asks for approval of the tasks' checks, if they do not have it. */
  public CheckoutChecks(
      PlanFile file, List<Task> tasks, @Nullable Long timeoutMillis, Workbench bench) {
    this(file, tasks, List.of(), timeoutMillis, null, bench);
  }

  CheckoutChecks(
      PlanFile file,
      List<Task> tasks,
      List<Approvals.Item> others,
      @Nullable Long timeoutMillis,
      @Nullable CheckoutResults kept,
      Workbench bench) {
    this.kept = kept;
    this.project = file.project();
    this.listener = bench.listener();
    this.config = project.config();
    var items = new ArrayList<Approvals.Item>();
    tasks.forEach(
        task ->
            task.checks()
                .forEach(check -> items.add(new Approvals.Item(task.id() + " check", check))));
    items.addAll(others);
    if (!items.isEmpty()) {
      new BuildGates(config)
          .commands()
          .forEach(build -> items.add(new Approvals.Item("gate", build)));
      items.addAll(Approval.wrap(config));
    }
    this.builds = new BuildRunner(project, config);
    Approval.require(bench.flow(), project, items);
    this.shell =
        project.shell(
            bench.interruption(),
            timeoutMillis == null ? config.timeout() : Duration.ofMillis(timeoutMillis),
            config.wrap());
  }

  /** The first of the task's checks that fails. */
  public Optional<Failure> run(Task task) {
    return run(task, "check", task.checks());
  }

  Optional<Failure> run(Task task, String kind, List<String> checks) {

    for (String check : checks) {
      Job.Result result =
          results.computeIfAbsent(
              check,
              command ->
                  execute(
                      task,
                      kind,
                      command,
                      checks.subList(checks.indexOf(check) + 1, checks.size())));
      if (!result.ok() && !(kind.equals("gate") && kept != null && kept.isWaived(check))) {
        return Optional.of(new Failure(kind, check, result));
      }
    }
    return Optional.empty();
  }

  private Job.Result execute(Task task, String kind, String command, List<String> later) {
    Optional<Job.Result> earlier =
        kept == null ? Optional.empty() : kept.find(kind, command, later);
    if (earlier.isPresent()) {
      listener.note(
          "Reusing the result of "
              + Words.code(Words.oneLine(command))
              + ", which has passed on this code.");
      return earlier.get();
    }
    return builds.run(kind, command, (what, line) -> start(task, line));
  }

  private Job.Result start(Task task, String command) {
    listener.note("Checking " + task.id() + ": " + Words.oneLine(command));
    var variables = new HashMap<>(Slots.variables(0));
    variables.put("TENON_TASK", task.id());
    var job = new Job(command, project.root(), variables, null, null);
    Function<Job, Job.Result> runner = given -> Checks.inTurn(project, config, shell, given);
    return kept == null ? runner.apply(job) : kept.run(job, runner);
  }
}
