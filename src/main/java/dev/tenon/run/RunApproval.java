package dev.tenon.run;

import static java.util.Objects.requireNonNull;

import dev.tenon.agent.Agent;
import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.git.Repository;
import dev.tenon.os.Words;
import dev.tenon.plan.PathSet;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.Approvals;
import dev.tenon.project.config.Role;
import dev.tenon.project.knowledge.Rules;
import dev.tenon.run.landing.Examiner;
import dev.tenon.run.schedule.Scheduler;
import dev.tenon.run.site.Site;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What the user is shown, and must approve, before a plan is run. */
public final class RunApproval {
  private static final int MOST_TASKS = 60;
  private static final int MOST_WITHOUT_ESTIMATE = 20;

  private final Site site;
  private final Flow flow;
  private final Rules rules;
  private final List<Examiner> examiners;
  // Each landing changes the plan, and hardly any its commands.
  private final Set<String> approved = new HashSet<>();

  public RunApproval(Site site, Flow flow, Rules rules, List<Examiner> examiners) {
    this.site = site;
    this.flow = flow;
    this.rules = rules;
    this.examiners = examiners;
  }

  synchronized void require(Plan plan) {
    List<Approvals.Item> items = commands(plan);
    if (!items.stream().map(Approvals.Item::command).allMatch(approved::contains)) {
      List<Task> open = plan.tasks().stream().filter(Scheduler::isOpen).toList();
      Approval.require(flow, site.project, site.file.isDirectChange() ? "" : summary(open), items);
      items.forEach(item -> approved.add(item.command()));
    }
  }

  /** Adds proposed gates to the question, if there is one to ask or {@code --yes} answers it. */
  synchronized void requireWith(Plan plan, GateOffer offer) {
    List<Approvals.Item> items = commands(plan);
    if (flow.isUnattended() || !new Approvals(site.project).missing(items).isEmpty()) {
      String summary =
          site.file.isDirectChange()
              ? ""
              : summary(plan.tasks().stream().filter(Scheduler::isOpen).toList());
      Approval.require(
          flow,
          site.project,
          (summary + "\n\n" + offer.describe()).strip(),
          Stream.concat(items.stream(), offer.commands().stream()).toList());
      offer.accept();
    }
  }

  /** Everything that a run of this plan would start. */
  public List<Approvals.Item> commands(Plan plan) {
    List<Task> open = plan.tasks().stream().filter(Scheduler::isOpen).toList();
    var items = new ArrayList<Approvals.Item>();
    if (open.stream().anyMatch(Task::needsAgent)) {
      // The task of a direct change is the user's own command, and comes from no file.
      if (!site.file.isDirectChange()) {
        items.add(new Approvals.Item("agents", "one for each task of " + site.planId));
      }
      if (!flow.isHosted() && site.workers == null) {
        open.stream()
            .filter(Task::needsAgent)
            .map(Role::nameFor)
            .distinct()
            .forEach(
                role -> {
                  flow.crew().requireMeasurable(role, Agent.Access.WORK);
                  items.addAll(flow.crew().casting().commands(role, Agent.Access.WORK));
                });
      }
    }
    if (site.workers != null) {
      items.add(site.workers.approval());
    }
    items.addAll(site.setupCommands());
    site.config.gates().forEach(gate -> items.add(new Approvals.Item("gate", gate)));
    items.addAll(rules.commands());
    for (Task task : plan.tasks()) {
      if (Scheduler.isOpen(task)) {
        task.run().ifPresent(command -> items.add(new Approvals.Item(task.id() + " run", command)));
      }
      if (Scheduler.isOpen(task) || task.status() == Status.DONE) {
        task.checks().forEach(check -> items.add(new Approvals.Item(task.id() + " check", check)));
      }
    }
    examiners.forEach(examiner -> items.addAll(examiner.commands(plan)));
    return items;
  }

  private String summary(List<Task> open) {
    var lines = new ArrayList<String>();
    lines.add(
        site.file.name()
            + " has "
            + Words.count(open.size(), "open task")
            + ", to land on "
            + Repository.shortName(site.branch)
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
              + Words.head(Words.oneLine(task.label()), 100)
              + (!task.isChecked() && !task.isManual() ? " (no check)" : "")
              + (sharing.isEmpty()
                  ? ""
                  : " (shares files with " + Words.list(sharing) + ": never at the same time)"));
    }
    long requests = open.stream().filter(Task::needsAgent).count();
    if (requests > MOST_WITHOUT_ESTIMATE) {
      lines.add(
          1, "  (This needs about " + requests + " model requests, and one more for each retry.)");
    }
    if (open.size() > MOST_TASKS) {
      lines.add("  and " + (open.size() - MOST_TASKS) + " more");
    }
    if (open.stream().anyMatch(task -> !task.isChecked() && !task.isManual())) {
      lines.add("To have checks proposed first: tenon plan --add-checks " + site.file.argument());
    }
    return String.join("\n", lines);
  }
}
