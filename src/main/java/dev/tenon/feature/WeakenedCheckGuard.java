package dev.tenon.feature;

import dev.tenon.feature.CheckAndGateBaseline.KnownGate;
import dev.tenon.feature.CheckAndGateBaseline.Source;
import dev.tenon.feature.CheckAndGateBaseline.TaskChecks;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.Gate;
import dev.tenon.project.config.ProposedGates;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredNames;
import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Keeps checks and gates in force if they were removed, changed or narrowed in the checkout during
 * a run, until a person approves the change. An agent is able to edit the checkout, and no program
 * can tell whether one command is as strict as another. An edit between runs is assumed to be the
 * user's, and needs no approval.
 */
public final class WeakenedCheckGuard {
  private static final String KEEP = "keep the old ones";
  private static final String ACCEPT = "accept the change";

  private final PlanFile file;
  private final Project project;

  public WeakenedCheckGuard(PlanFile file) {
    this.file = file;
    this.project = file.project();
  }

  /** Returns the checkout's config, plus the weakened gates that are still in force. */
  public static Config config(Project project) {
    Config config = project.config();
    return config.withGates(weakenedGates(project, config).stream().map(KnownGate::gate).toList());
  }

  /** Returns the plan, plus the weakened checks that are still in force. */
  public Plan applyTo(Plan plan) {
    Map<String, List<String>> held = weakenedChecks(plan);
    return held.isEmpty()
        ? plan
        : new Plan(
            plan.header(),
            plan.tasks().stream()
                .map(task -> withChecks(task, held.getOrDefault(task.id(), List.of())))
                .toList(),
            plan.parseProblems());
  }

  /**
   * Records the checks and gates that are in force now. Call it before any agent starts, and again
   * whenever the plan gains checks.
   */
  public void startWatching(Plan plan) {
    Config config = project.config();
    var gates = new ArrayList<>(weakenedGates(project, config));
    load(ownPath())
        .filter(CheckAndGateBaseline::isOpen)
        .filter(snapshot -> applies(snapshot, project, ""))
        .ifPresent(snapshot -> gates.addAll(snapshot.gates()));
    config.gateDefinitions().forEach(gate -> gates.add(new KnownGate(gate, Source.CONFIG)));
    ruleChecks(project).forEach(check -> gates.add(new KnownGate(Gate.of(check), Source.RULE)));
    if (config.checks().proposeGates()) {
      ProposedGates.load(file.recordsFolder(plan))
          .gates()
          .forEach(gate -> gates.add(new KnownGate(Gate.of(gate), Source.PROPOSAL)));
    }
    List<TaskChecks> tasks =
        applyTo(plan).tasks().stream()
            .map(task -> new TaskChecks(task.id(), task.title(), task.checks(), List.of()))
            .filter(task -> !task.checks().isEmpty())
            .toList();
    save(
        ownPath(),
        new CheckAndGateBaseline(
            true, project.repository().headRef(), gates.stream().distinct().toList(), "", tasks));
  }

  /**
   * Stops watching, and keeps a record of only the checks and gates that were weakened. If there
   * are any, returns a note about them for the user.
   */
  public Optional<String> stopWatching() {
    try {
      Plan plan = file.read();
      if (load(ownPath()).filter(CheckAndGateBaseline::isOpen).isEmpty()) {
        return Optional.empty();
      }
      Config config = project.config();
      Map<String, List<String>> held = weakenedChecks(plan);
      List<KnownGate> gates = weakenedGates(project, config);
      List<TaskChecks> tasks =
          plan.tasks().stream()
              .filter(task -> held.containsKey(task.id()))
              .map(
                  task ->
                      new TaskChecks(
                          task.id(),
                          task.title(),
                          held.getOrDefault(task.id(), List.of()),
                          task.checks()))
              .toList();
      save(
          ownPath(),
          new CheckAndGateBaseline(
              false, "", gates, gates.isEmpty() ? "" : settingsDigest(project, config), tasks));
      return Optional.of(describeWeakened(plan))
          .filter(names -> !names.isEmpty())
          .map(
              names ->
                  "These were removed, changed or narrowed in your checkout during a run, but they still apply: "
                      + String.join("; ", names)
                      + ". To approve the change, run `tenon run "
                      + file.argument()
                      + "` without --yes.");
    } catch (InputException unreadable) {
      // The plan or config cannot be read for comparison, so the snapshot stays open.
      return Optional.empty();
    }
  }

  /**
   * Asks the user whether the weakened checks and gates may be dropped. Only a person can approve
   * that, so with {@code --yes} nothing is asked and they all stay in force.
   */
  public void offerApproval(Plan plan, FlowSession session) {
    List<String> names = session.responders().isUnattended() ? List.of() : describeWeakened(plan);
    if (names.isEmpty()) {
      return;
    }
    String prompt =
        "These were removed, changed or narrowed in your checkout during a run, by you or by an agent:\n  "
            + String.join("\n  ", names)
            + session.responders().relayLine()
            + "\nMust the work still pass them?";
    if (session
        .flow()
        .ask("weakened-checks", Question.closed(prompt, KEEP, ACCEPT).asApproval())
        .equals(ACCEPT)) {
      // Forget the answer, so that the same edit in a later attempt needs approval again.
      session.history().forget("weakened-checks");
      List<KnownGate> accepted = weakenedGates(project, project.config());
      for (Path path : FileOperations.list(folder(project))) {
        load(path)
            .ifPresent(
                snapshot ->
                    save(
                        path,
                        snapshot.with(
                            snapshot.gates().stream()
                                .filter(gate -> !accepted.contains(gate))
                                .toList(),
                            path.equals(ownPath()) ? List.of() : snapshot.tasks())));
      }
    }
  }

  private List<String> describeWeakened(Plan plan) {
    var names = new ArrayList<String>();
    weakenedChecks(plan)
        .forEach(
            (id, checks) ->
                checks.forEach(
                    check -> names.add(id + "'s check " + Strings.oneLineCodeSpan(check))));
    weakenedGates(project, project.config())
        .forEach(
            known ->
                names.add(
                    (known.source() == Source.RULE ? "a rule's check " : "the gate ")
                        + Strings.oneLineCodeSpan(known.gate().command())));
    return names;
  }

  /** Returns the checks that were removed from the plan but are still in force, by task id. */
  private Map<String, List<String>> weakenedChecks(Plan plan) {
    var held = new LinkedHashMap<String, List<String>>();
    Optional<CheckAndGateBaseline> snapshot = load(ownPath());
    if (snapshot.isEmpty()) {
      return held;
    }
    var byTitle = new HashMap<String, Task>();
    plan.tasks().forEach(task -> byTitle.putIfAbsent(task.title(), task));
    for (TaskChecks known : snapshot.get().tasks()) {
      // Match by title first. An id that is only a position in the list moves to another task
      // when a line is added.
      Optional<Task> sameId = plan.task(known.id());
      sameId
          .filter(task -> task.title().equals(known.title()))
          .or(() -> Optional.ofNullable(byTitle.get(known.title())))
          .or(() -> sameId)
          .filter(task -> task.status() == TaskStatus.DONE || !task.status().isClosed())
          .filter(task -> snapshot.get().isOpen() || task.checks().equals(known.atEnd()))
          .ifPresent(
              task ->
                  known.checks().stream()
                      .filter(check -> !task.checks().contains(check))
                      .forEach(
                          check ->
                              held.computeIfAbsent(task.id(), id -> new ArrayList<>()).add(check)));
    }
    return held;
  }

  // Gates belong to the whole project. A gate that was weakened during the run of any plan
  // therefore stays in force for all plans.
  private static List<KnownGate> weakenedGates(Project project, Config config) {
    List<CheckAndGateBaseline> snapshots =
        FileOperations.list(folder(project)).stream()
            .flatMap(path -> load(path).stream())
            .filter(snapshot -> !snapshot.gates().isEmpty())
            .toList();
    if (snapshots.isEmpty()) {
      return List.of();
    }
    String settings = settingsDigest(project, config);
    List<String> ruleChecks = ruleChecks(project);
    return snapshots.stream()
        .filter(snapshot -> applies(snapshot, project, settings))
        .flatMap(snapshot -> snapshot.gates().stream())
        .filter(
            known ->
                config.gateDefinitions().stream().noneMatch(gate -> gate.includes(known.gate())))
        .filter(
            known ->
                switch (known.source()) {
                  case CONFIG -> true;
                  case RULE -> !ruleChecks.contains(known.gate().command());
                  case PROPOSAL -> !config.checks().proposeGates();
                })
        .distinct()
        .toList();
  }

  // An open snapshot applies only on its own branch, because other branches have their own config.
  // A closed one applies until the user edits the settings.
  private static boolean applies(CheckAndGateBaseline snapshot, Project project, String settings) {
    return snapshot.isOpen()
        ? snapshot.branch().equals(project.repository().headRef())
        : snapshot.settingsAtEnd().equals(settings);
  }

  private static String settingsDigest(Project project, Config config) {
    return Hashes.of(
        StoredNames.text(config.gateDefinitions()),
        ruleChecks(project).toString(),
        String.valueOf(config.checks().proposeGates()));
  }

  private static List<String> ruleChecks(Project project) {
    return ProjectRules.of(project).commands().stream()
        .map(ApprovedCommandStore.Item::command)
        .toList();
  }

  private static Task withChecks(Task task, List<String> checks) {
    return checks.isEmpty()
        ? task
        : task.with(
            TaskField.CHECK,
            Stream.concat(task.all(TaskField.CHECK).stream(), checks.stream()).toList());
  }

  private static Optional<CheckAndGateBaseline> load(Path path) {
    return path.toString().endsWith(".json")
        ? Json.load(path).map(CheckAndGateBaseline::read)
        : Optional.empty();
  }

  private static void save(Path path, CheckAndGateBaseline snapshot) {
    if (!snapshot.isOpen() && snapshot.gates().isEmpty() && snapshot.tasks().isEmpty()) {
      FileOperations.delete(path);
    } else {
      FileOperations.writeWithoutSync(path, snapshot.json().toString());
    }
  }

  // The file is named after the plan's path and not its id, because an agent could edit the id.
  private Path ownPath() {
    return folder(project)
        .resolve(Hashes.of(StoredNames.text(file.ref())).substring(0, 16) + ".json");
  }

  private static Path folder(Project project) {
    return project
        .privateFolder()
        .resolve("held-checks")
        .resolve(SafeNames.key(project.root().toString()));
  }
}
