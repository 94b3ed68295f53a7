package dev.tenon.workflow.plan.revise;

import static java.util.stream.Collectors.joining;

import dev.tenon.agent.Agents;
import dev.tenon.agent.Nesting;
import dev.tenon.agent.Spending;
import dev.tenon.flow.Flow;
import dev.tenon.format.Background;
import dev.tenon.format.own.Sections;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Task;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Standing;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.TextPage;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.drafting.Signoff;
import dev.tenon.workflow.drafting.Situation;
import dev.tenon.workflow.plan.RequestFile;
import dev.tenon.workflow.source.Documents;
import dev.tenon.workflow.source.Source;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Plans the open part of a plan again, after its documents have changed or a task has failed. */
public final class UpdateWorkflow implements Workflow<UpdateWorkflow.Input> {
  private static final int LONGEST_OUTPUT = 2000;

  /** {@code text} and {@code sources} say what is new, beyond the plan's own documents. */
  @StoredAs("Input")
  public record Input(PlanRef plan, String text, List<Source> sources, boolean dryRun) {}

  @Override
  public String name() {
    return "update";
  }

  @Override
  public Class<Input> inputType() {
    return Input.class;
  }

  @Override
  public String subject(Input input) {
    return input.plan.subject();
  }

  @Override
  public Report run(Input input, Workbench bench) {
    PlanFile file = bench.plan(input.plan);
    Nesting.refuseEdits(file.project());
    if (file.isList()) {
      throw new InputException(
          "usage",
          file.name() + " lists features, not tasks",
          "name one feature's plan; `tenon backlog` brings a backlog up to date");
    }
    Flow flow = bench.flow();
    if (!flow.canThink("planner")) {
      throw Agents.missing("planning again needs a model");
    }
    Standing standing = Standing.of(file);
    Predicate<Task> fixed =
        task ->
            task.status().isClosed()
                || Optional.ofNullable(standing.attempts().get(task.id()))
                    .filter(attempt -> attempt.state().isOpen())
                    .isPresent();
    var values = new HashMap<>(known(input, file, standing, fixed, bench));
    var wishes = new ArrayList<String>();
    for (int round = 1; ; round++) {
      var revision = new Revision(file);
      values.put("wish", Sections.list(wishes.stream()));
      Replan replan =
          flow.think(
              Signoff.key("replan", round),
              "planner",
              new Prompts(file.project()).render("update", values),
              Replan.class,
              reply -> reply.problems(revision, fixed));
      replan.applyTo(revision);
      RevisionReport proposed = RevisionReport.of(revision, replan.summary(), false);
      if (input.dryRun || proposed.diff().isEmpty()) {
        return proposed;
      }
      var page = new TextPage();
      proposed.describeChange(page);
      String answer = Signoff.ask(flow, round, page.toString(), "change", false);
      if (answer.isEmpty()) {
        revision.save();
        new RequestFile(file.project(), input.text, input.sources)
            .saveAsChange(file, Sections.list(wishes.stream()));
        Spending.assign(flow.id(), file.records(revision.before()));
        return RevisionReport.of(revision, replan.summary(), true);
      }
      wishes.add(answer);
      values.put("previous", Prompts.material(proposed.diff()));
    }
  }

  private static Map<String, Object> known(
      Input input, PlanFile file, Standing standing, Predicate<Task> fixed, Workbench bench) {
    var revision = new Revision(file);
    Plan plan = standing.plan();
    Project project = file.project();
    Function<Task, List<Background>> background = file.format().background(file.files());
    List<String> documents =
        plan.tasks().stream()
            .limit(200)
            .flatMap(task -> background.apply(task).stream())
            .map(Background::file)
            .filter(path -> !path.equals(file.path()) && path.startsWith(project.root()))
            .map(path -> Disk.relative(project.root(), path))
            .toList();
    return Map.of(
        "situation",
            Situation.now(
                    bench, "plan", input.text, Documents.with(input.sources, project, documents))
                .first(),
        "goal",
            Prompts.material(
                plan.header().title()
                    + "\n\n"
                    + plan.header().goal()
                    + Stream.of(
                            Sections.APPROACH,
                            Sections.NOT_BUILDING,
                            Sections.DECISIONS,
                            Sections.REQUIREMENTS)
                        .filter(name -> !revision.section(name).isEmpty())
                        .map(name -> "\n\n## " + name + "\n" + revision.section(name))
                        .collect(joining())),
        "fixed",
            Prompts.material(
                plan.tasks().stream()
                    .filter(fixed)
                    .map(task -> Revision.describe(task, false))
                    .collect(joining("\n"))),
        "open",
            Prompts.material(
                plan.tasks().stream()
                    .filter(fixed.negate())
                    .map(task -> Revision.describe(task, true))
                    .collect(joining("\n\n"))),
        "failures",
            Prompts.material(
                standing.attempts().values().stream()
                    .filter(
                        attempt ->
                            (attempt.state() == Attempt.State.FAILED
                                    || attempt.state() == Attempt.State.BLOCKED)
                                && plan.task(attempt.task()).filter(fixed.negate()).isPresent())
                    .map(
                        attempt ->
                            attempt.task()
                                + ": "
                                + attempt.ending().reason()
                                + "\n"
                                + Words.tail(attempt.ending().output(), LONGEST_OUTPUT))
                    .collect(joining("\n\n"))),
        "next", revision.freeId(),
        "rules", revision.rules().prompt(),
        "previous", "");
  }
}
