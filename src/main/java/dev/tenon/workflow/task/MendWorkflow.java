package dev.tenon.workflow.task;

import dev.tenon.agent.Nesting;
import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.flow.Waiting;
import dev.tenon.git.CommitId;
import dev.tenon.os.InputException;
import dev.tenon.os.Json;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.plan.Validation;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.run.landing.History;
import dev.tenon.run.site.Publisher;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.team.MergeMending;
import dev.tenon.workflow.team.MergeMending.Fix;
import dev.tenon.workflow.team.MergeMending.Fixes;
import dev.tenon.workflow.team.Namesakes;
import dev.tenon.workflow.track.CheckReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Compares a plan's ticks with history and with the checks, and offers to mend what differs. */
public final class MendWorkflow implements Workflow<PlanRef> {
  private static final String LEAVE = "leave it";

  /** A tick that the evidence contradicts. It is {@code sure} if mending is the advice. */
  private record Difference(Task task, String code, String message, boolean sure) {
    Status mended() {
      return task.status() == Status.DONE ? Status.TODO : Status.DONE;
    }

    String action() {
      return task.status() == Status.DONE ? "untick" : "tick";
    }
  }

  private record Outcome(
      PlanFile file,
      List<Fix> merged,
      List<Difference> mended,
      List<Difference> left,
      CheckReport rest)
      implements Report {
    @Override
    public boolean ok() {
      return rest.ok() && left.stream().noneMatch(Difference::sure);
    }

    @Override
    public Json json() {
      Json json = rest.json();
      var problems = new ArrayList<>(json.objects("problems"));
      left.forEach(
          each -> problems.add(json(each).put("severity", each.sure ? "error" : "warning")));
      return json.put("ok", ok())
          .put("problems", problems)
          .put(
              "fixed",
              Stream.concat(
                      merged.stream().map(fix -> fix.json().put("file", file.name())),
                      mended.stream().map(each -> json(each).put("action", each.action())))
                  .toList());
    }

    private Json json(Difference difference) {
      return new Json()
          .put("file", file.fileOf(difference.task.file()))
          .put("line", difference.task.line())
          .put("code", difference.code)
          .put("message", difference.message)
          .put("ids", List.of(difference.task.id()));
    }

    @Override
    public void describe(Page page) {
      rest.describe(page);
      merged.forEach(fix -> page.add(Tone.GOOD, "mended: ").line(fix.message()));
      mended.forEach(each -> page.add(Tone.GOOD, each.action() + "ed: ").line(each.message));
      left.forEach(each -> page.add(Tone.WARNING, "left as it is: ").line(each.message));
      page.line(
          !mended.isEmpty() || !merged.isEmpty()
              ? "The plan is changed, and not committed."
              : left.isEmpty()
                  ? "The ticks agree with history and with the checks."
                  : "Nothing was changed.");
    }
  }

  @Override
  public String name() {
    return "mend";
  }

  @Override
  public Class<PlanRef> inputType() {
    return PlanRef.class;
  }

  @Override
  public String subject(PlanRef plan) {
    return plan.subject();
  }

  @Override
  public Report run(PlanRef ref, Workbench bench) {
    PlanFile file = bench.plan(ref);
    Nesting.refuseEdits(file.project());
    Publisher.recover(file.project());
    List<Fix> merged = mendMerge(file, bench.flow());
    try {
      return mendTicks(file, merged, bench);
    } catch (Waiting waiting) {
      merged.forEach(fix -> bench.listener().note("mended: " + fix.message()));
      throw waiting;
    }
  }

  private static Report mendTicks(PlanFile file, List<Fix> merged, Workbench bench) {
    Plan plan = read(file, merged);
    var mended = new ArrayList<Difference>();
    var left = new ArrayList<Difference>();
    if (Validation.errors(plan).isEmpty()) {
      List<Task> tasks =
          plan.tasks().stream()
              .filter(task -> task.status() == Status.DONE || !task.status().isClosed())
              .toList();
      var checks = new CheckoutChecks(file, tasks, null, bench);
      Optional<History> history =
          file.project().findRepository().map(repository -> new History(repository, file.id(plan)));
      List<Difference> differences =
          tasks.stream()
              .flatMap(
                  task ->
                      compare(
                          task,
                          history.flatMap(known -> Namesakes.markOf(file, plan, task, known)),
                          checks.run(task))
                          .stream())
              .toList();
      Supplier<List<String>> inTurn =
          () -> differences.stream().map(each -> ask(each, bench.flow())).toList();
      List<String> answers =
          bench.flow().isHosted()
              ? bench
                  .flow()
                  .all(
                      differences.stream()
                          .<Supplier<String>>map(each -> () -> ask(each, bench.flow()))
                          .toList())
              : inTurn.get();
      for (int i = 0; i < differences.size(); i++) {
        String answer = answers.get(i);
        (answer.matches("(?i)(un)?tick") || Approval.isYes(answer) ? mended : left)
            .add(differences.get(i));
      }
      mended.forEach(each -> new TaskEdits(file).set(each.task.id(), each.mended(), null));
    }
    return new Outcome(file, merged, mended, left, CheckReport.of(file.project(), List.of(file)));
  }

  /** Nothing is lost by this, so it is not asked. The journal keeps it for the closing report. */
  private static List<Fix> mendMerge(PlanFile file, Flow flow) {
    Fixes fixes = MergeMending.of(file);
    if (fixes.all().isEmpty()) {
      return flow.recall("merge", Fixes.class).map(Fixes::all).orElse(List.of());
    }
    flow.forget("merge");
    return flow.once("merge", Fixes.class, () -> fixes).all();
  }

  private static Plan read(PlanFile file, List<Fix> merged) {
    try {
      return file.read();
    } catch (InputException e) {
      throw merged.isEmpty()
          ? e
          : new InputException(
              e.code(),
              e.getMessage()
                  + merged.stream()
                      .map(fix -> "\nmended: " + fix.message())
                      .collect(Collectors.joining()),
              e.remedy());
    }
  }

  private static String ask(Difference difference, Flow flow) {
    String prompt = difference.message + ". Mend the plan?";
    return flow.ask(
        "mend-" + difference.task.id(),
        difference.sure
            ? Question.of(prompt, difference.action(), LEAVE)
            : Question.of(prompt, LEAVE, difference.action()));
  }

  private static Optional<Difference> compare(
      Task task, Optional<History.Mark> mark, Optional<CheckoutChecks.Failure> failure) {
    boolean landed = mark.filter(History.Mark::landed).isPresent();
    boolean proved = failure.isEmpty() && !task.checks().isEmpty();
    if (task.status() == Status.DONE) {
      if (failure.isPresent()) {
        return Optional.of(
            new Difference(
                task,
                "false-tick",
                task.id() + " is ticked, but its " + failure.get().reason(),
                true));
      }
      return landed || proved || task.isManual()
          ? Optional.empty()
          : Optional.of(
              new Difference(
                  task,
                  "unproved-tick",
                  task.id()
                      + " is ticked, but has no check, and "
                      + (mark.isPresent() ? "its commit was undone" : "no commit lands it"),
                  mark.isPresent()));
    }
    if (landed && failure.isEmpty()) {
      return Optional.of(
          new Difference(
              task,
              "missing-tick",
              task.id() + " is not ticked, but landed as " + CommitId.brief(mark.get().commit()),
              true));
    }
    return proved
        ? Optional.of(
            new Difference(
                task,
                "passing-check",
                task.id() + " is not ticked and no commit lands it, but its checks pass",
                false))
        : Optional.empty();
  }
}
