package dev.tenon.workflow.task;

import dev.tenon.git.Repository;
import dev.tenon.plan.PathSet;
import dev.tenon.plan.Task;
import dev.tenon.project.Approvals;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.Rule;
import dev.tenon.project.knowledge.Rules;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.attempt.Reasons;
import dev.tenon.run.landing.Examiner;
import dev.tenon.run.landing.Forbidden;
import dev.tenon.workflow.scope.WorkingTree;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Holds work that was done in the user's checkout to the rules, as a landing would. */
final class RulesByHand {
  private final PlanFile file;
  private final Rules rules;
  private final List<String> changed;
  private final List<Rule> checking;

  RulesByHand(PlanFile file, Task task) {
    Project project = file.project();
    this.file = file;
    this.rules = Rules.of(project).requireSound();
    this.changed = rules.all().stream().anyMatch(Rule::isEnforced) ? changed(task) : List.of();
    // The work may be committed already, so the task's own word counts too.
    this.checking =
        rules.checking(
            Stream.concat(task.files().stream(), changed.stream().map(file.project()::fromGit))
                .toList());
  }

  List<Approvals.Item> commands() {
    return Rules.commands(checking);
  }

  /** The uncommitted lines that a rule forbids. */
  Optional<Examiner.Objection> forbidden() {
    if (changed.isEmpty()) {
      return Optional.empty();
    }
    Repository repository = file.project().repository();
    return Forbidden.between(
        rules,
        file,
        repository.commit("HEAD").orElseGet(repository.trees()::empty),
        WorkingTree.snapshot(file.project(), changed));
  }

  /** The first rule whose command fails. */
  Optional<Examiner.Objection> failing(CheckoutChecks checks, Task task) {
    for (Rule rule : checking) {
      Optional<CheckoutChecks.Failure> failed = checks.run(task, "check", rule.checks());
      if (failed.isPresent()) {
        return Optional.of(
            new Examiner.Objection(
                Reasons.broken(rule.label(), failed.get().reason()),
                failed.get().result().output()));
      }
    }
    return Optional.empty();
  }

  /** By git's paths. A stray file is no part of a task that names its files. */
  private List<String> changed(Task task) {
    if (file.project().findRepository().isEmpty()) {
      return List.of();
    }
    var declared = new PathSet(task.files());
    return WorkingTree.changes(file.project()).entrySet().stream()
        .filter(
            change ->
                !change.getValue().equals("??")
                    || declared.isEmpty()
                    || declared.contains(file.project().fromGit(change.getKey())))
        .map(Map.Entry::getKey)
        .filter(path -> path.startsWith(file.project().prefix()))
        .filter(Forbidden.exempt(file).negate())
        .toList();
  }
}
