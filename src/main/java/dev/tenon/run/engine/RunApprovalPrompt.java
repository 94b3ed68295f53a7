package dev.tenon.run.engine;

import static java.util.Objects.requireNonNull;

import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.git.Repository;
import dev.tenon.model.PathSet;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.config.Config;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.landing.PreLandingCheck;
import dev.tenon.run.schedule.TaskScheduler;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Shows the user the tasks and commands of a plan, and requires approval before they run. */
public final class RunApprovalPrompt {
  private static final int MOST_TASKS = 60;
  private static final int MOST_WITHOUT_ESTIMATE = 20;

  private final PlanBranch planBranch;
  private final Config config;
  private final TaskExecutor executor;
  private final FlowSession session;
  private final ProjectRules rules;
  private final List<PreLandingCheck> preLandingChecks;
  private final Predicate<Task> selected;
  // The commands that are known to be approved. Each landing changes the plan, but rarely these.
  private final Set<String> approved = new HashSet<>();

  public RunApprovalPrompt(
      PlanBranch planBranch,
      Config config,
      TaskExecutor executor,
      FlowSession session,
      ProjectRules rules,
      List<PreLandingCheck> examiners,
      Predicate<Task> selected) {
    this.planBranch = planBranch;
    this.config = config;
    this.executor = executor;
    this.session = session;
    this.rules = rules;
    this.preLandingChecks = examiners;
    this.selected = selected;
  }

  synchronized void require(Plan plan) {
    List<ApprovedCommandStore.Item> items = commands(plan);
    if (!items.stream().map(ApprovedCommandStore.Item::command).allMatch(approved::contains)) {
      CommandApprovalPrompt.require(session, planBranch.project(), summary(plan), items);
      items.forEach(item -> approved.add(item.command()));
    }
  }

  /**
   * Adds the proposed gates to the approval prompt. It does so only if a prompt is needed anyway,
   * or if {@code --yes} answers it.
   */
  synchronized void requireWithGateOffer(Plan plan, GateOffer offer) {
    List<ApprovedCommandStore.Item> items = commands(plan);
    if (session.responders().isUnattended()
        || !new ApprovedCommandStore(planBranch.project()).areApproved(items)) {
      CommandApprovalPrompt.require(
          session,
          planBranch.project(),
          (summary(plan) + "\n\n" + offer.describe()).strip(),
          Stream.concat(items.stream(), offer.commands().stream()).toList());
      offer.accept();
    }
  }

  /** Returns every command and agent that a run of this plan would start. */
  public List<ApprovedCommandStore.Item> commands(Plan plan) {
    return commands(plan, open -> executor.approvals(session, open));
  }

  /**
   * Like {@link #commands(Plan)}, but {@code forWork} says what the work on the open tasks needs,
   * in place of the executor.
   */
  public List<ApprovedCommandStore.Item> commands(
      Plan plan, Function<List<Task>, List<ApprovedCommandStore.Item>> forWork) {
    List<Task> open = plan.tasks().stream().filter(TaskScheduler::isOpen).toList();
    var items = new ArrayList<ApprovedCommandStore.Item>();
    // A direct change needs no such approval: the user typed its task, and no file supplied it.
    if (open.stream().anyMatch(Task::needsAgent) && !planBranch.file().isDirectChange()) {
      items.add(
          new ApprovedCommandStore.Item("agents", "one for each task of " + planBranch.planId()));
    }
    items.addAll(forWork.apply(open));
    items.addAll(CommandApprovalPrompt.setupAndGateItems(config, config.gates()));
    items.addAll(rules.commands());
    items.addAll(CommandApprovalPrompt.notifyItems(config.notifyCommand()));
    for (Task task : plan.tasks()) {
      if (TaskScheduler.isOpen(task)) {
        task.runCommand()
            .ifPresent(
                command -> items.add(new ApprovedCommandStore.Item(task.id() + " run", command)));
      }
      if (TaskScheduler.isOpen(task) || task.status() == TaskStatus.DONE) {
        items.addAll(ApprovedCommandStore.Item.checksOf(List.of(task)));
      }
    }
    preLandingChecks.forEach(preLandingCheck -> items.addAll(preLandingCheck.commands(plan)));
    return items;
  }

  private String summary(Plan plan) {
    if (planBranch.file().isDirectChange()) {
      return "";
    }
    List<Task> all = plan.tasks().stream().filter(TaskScheduler::isOpen).toList();
    List<Task> open = all.stream().filter(selected).toList();
    boolean partial = open.size() < all.size();
    var lines = new ArrayList<String>();
    lines.add(
        planBranch.file().name()
            + " has "
            + Strings.count(all.size(), "open task")
            + (partial ? ". This run does " + open.size() + " of them" : "")
            + ", to land on "
            + Repository.shortName(planBranch.ref())
            + ":");
    var claimed = new LinkedHashMap<String, PathSet>();
    for (Task task : open.subList(0, Math.min(open.size(), MOST_TASKS))) {
      var files = new PathSet(task.files());
      List<String> sharing =
          claimed.keySet().stream()
              .filter(
                  id ->
                      !task.needs().contains(id) && files.overlaps(requireNonNull(claimed.get(id))))
              .toList();
      claimed.put(task.id(), files);
      lines.add(
          "  "
              + Strings.head(Strings.oneLine(task.label()), 100)
              + (!task.hasCheckOrScenario() && !task.isManual() ? " (no check)" : "")
              + (sharing.isEmpty()
                  ? ""
                  : " (shares files with "
                      + Strings.list(sharing)
                      + ", so they do not run at the same time)"));
    }
    long requests = open.stream().filter(Task::needsAgent).count();
    if (requests > MOST_WITHOUT_ESTIMATE) {
      lines.add(
          1, "  (This needs about " + requests + " model requests, and one more for each retry.)");
    }
    if (open.size() > MOST_TASKS) {
      lines.add("  and " + (open.size() - MOST_TASKS) + " more");
    }
    if (open.stream().anyMatch(task -> !task.hasCheckOrScenario() && !task.isManual())) {
      lines.add(
          "To have checks proposed first: tenon plan --add-checks " + planBranch.file().argument());
    }
    if (partial) {
      lines.add(
          "You approve the whole plan at once, so the other tasks' commands are listed for later runs.");
    }
    return String.join("\n", lines);
  }
}
