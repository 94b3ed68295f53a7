package dev.tenon.workflow.trace;

import dev.tenon.os.Text;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.run.attempt.Attempts;
import dev.tenon.run.attempt.WeakChecks;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.Requirements.Stated;
import dev.tenon.workflow.scope.Scenario;
import dev.tenon.workflow.scope.Scenarios;
import dev.tenon.workflow.scope.Subject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The way from each requirement of a plan to what proves it.
 *
 * @param unlinked the tasks that cover no requirement
 */
record Trace(
    Links links,
    List<Strand> strands,
    List<Task> unlinked,
    List<WeakChecks.WeakCheck> weak,
    List<Hole> holes) {
  /** One requirement, with what carries it out and what tries it. */
  record Strand(Stated requirement, List<Task> tasks, List<Scenario> scenarios) {}

  static Trace of(Links links) {
    Plan plan = links.plan();
    links.landings().requireWhole(plan);
    List<Scenario> scenarios = Scenarios.of(links.subject()).all();
    boolean whole = links.isUnlinked();
    boolean entry = links.requirements().origin() == Requirements.Origin.BACKLOG;
    List<Strand> strands =
        links.requirements().all().stream()
            .map(
                stated ->
                    new Strand(
                        stated,
                        (whole ? plan.tasks() : links.citing(stated))
                            .stream().filter(Trace::isShown).toList(),
                        scenarios.stream()
                            .filter(scenario -> entry || Links.cites(scenario.covers(), stated))
                            .toList()))
            .toList();
    Set<Task> linked =
        strands.stream().flatMap(strand -> strand.tasks.stream()).collect(Collectors.toSet());
    var holes = new ArrayList<Hole>();
    List<WeakChecks.WeakCheck> weak =
        new WeakChecks(new Attempts(links.subject().file().records(plan))).of(plan);
    strands.forEach(strand -> hole(links, strand, weak).ifPresent(holes::add));
    plan.tasks().forEach(task -> hole(links, task).ifPresent(holes::add));
    holes.addAll(unknownIds(links, scenarios));
    String file = links.subject().file().name();
    if (strands.isEmpty() && links.demands().removed().isEmpty()) {
      holes.add(
          new Hole(
              Hole.Code.NO_REQUIREMENTS,
              "",
              "no spec, plan or backlog entry states a requirement",
              file,
              1));
    } else if (whole && !entry && !strands.isEmpty()) {
      holes.add(
          new Hole(
              Hole.Code.UNLINKED,
              "",
              "no task names a requirement, so all count for each",
              file,
              1));
    }
    holes.sort(Comparator.comparing(Hole::code));
    return new Trace(
        links,
        strands,
        plan.tasks().stream().filter(task -> !linked.contains(task) && isShown(task)).toList(),
        weak,
        holes);
  }

  /** Why a check of a task proves nothing, if that is so. */
  Optional<String> weakness(Task task, String check) {
    return weakness(weak, task, check);
  }

  private static Optional<String> weakness(
      List<WeakChecks.WeakCheck> weak, Task task, String check) {
    return weak.stream()
        .filter(each -> each.task().equals(task.id()) && each.check().equals(check))
        .map(WeakChecks.WeakCheck::reason)
        .findFirst();
  }

  /** A repair that was dropped has done nothing for any requirement. */
  private static boolean isShown(Task task) {
    return !task.isRepair() || Links.counts(task);
  }

  private static Optional<Hole> hole(Links links, Strand strand, List<WeakChecks.WeakCheck> weak) {
    Stated stated = strand.requirement;
    List<Task> tasks = strand.tasks.stream().filter(Links::counts).toList();
    BiFunction<Hole.Code, String, Optional<Hole>> hole =
        (code, message) ->
            Optional.of(
                new Hole(code, stated.id(), message, links.shown(stated.file()), stated.line()));
    if (tasks.isEmpty()) {
      return hole.apply(
          Hole.Code.UNCOVERED,
          strand.tasks.isEmpty()
              ? "no task covers " + stated.id()
              : "only skipped or cancelled tasks cover " + stated.id());
    }
    if (!strand.scenarios.isEmpty()
        || tasks.stream()
            .anyMatch(
                task ->
                    task.checks().stream()
                        .anyMatch(check -> weakness(weak, task, check).isEmpty()))) {
      return Optional.empty();
    }
    return tasks.stream().allMatch(task -> task.checks().isEmpty())
        ? hole.apply(Hole.Code.UNPROVED, "no check or scenario proves " + stated.id())
        : hole.apply(Hole.Code.WEAKLY_PROVED, "only weak checks speak for " + stated.id());
  }

  private static Optional<Hole> hole(Links links, Task task) {
    BiFunction<Hole.Code, String, Optional<Hole>> hole =
        (code, message) ->
            Optional.of(
                new Hole(
                    code,
                    task.id(),
                    task.id() + message,
                    links.subject().file().fileOf(task.file()),
                    task.line()));
    if (!task.status().isClosed()) {
      return hole.apply(
          Hole.Code.NOT_DONE, task.status() == Status.BLOCKED ? " is blocked" : " is not done");
    }
    if (!Landings.isExpected(task) || links.landings().standing(task).isPresent()) {
      return Optional.empty();
    }
    return links.landings().of(task).isEmpty()
        ? hole.apply(Hole.Code.NO_COMMIT, " is done, but no commit names it")
        : hole.apply(Hole.Code.REVERTED, " is done, but its commit was taken back");
  }

  private static List<Hole> unknownIds(Links links, List<Scenario> scenarios) {
    Subject subject = links.subject();
    var holes = new ArrayList<Hole>();
    // The ids may be those of a PDF, or of another tool's spec that Tenon does not find.
    if (links.requirements().origin() == Requirements.Origin.NONE
        && subject.hasPlan()
        && (!subject.file().isNative() || !links.plan().header().context().isEmpty())) {
      return holes;
    }
    for (Task task : links.plan().tasks()) {
      for (Task.Value value : task.values()) {
        if (value.field() == Field.COVERS
            && Links.counts(task)
            && !links.demands().knows(value.text())) {
          holes.add(
              unknown(
                  task.id(),
                  value.text(),
                  subject.file().fileOf(value.file().isEmpty() ? task.file() : value.file()),
                  value.line()));
        }
      }
    }
    Path file = subject.document(Scenarios.FILE);
    for (Scenario scenario : scenarios) {
      scenario.covers().stream()
          .filter(id -> !links.demands().knows(id))
          .forEach(
              id ->
                  holes.add(
                      unknown(
                          scenario.id(),
                          id,
                          subject.project().shown(file),
                          lineOf(scenario, file))));
    }
    return holes;
  }

  private static Hole unknown(String owner, String id, String file, int line) {
    return new Hole(
        Hole.Code.UNKNOWN_REQUIREMENT,
        id,
        owner + " covers " + id + ", which is no requirement",
        file,
        line);
  }

  private static int lineOf(Scenario scenario, Path file) {
    List<String> lines = Text.read(file, file.toString()).content().lines().toList();
    return 1
        + IntStream.range(0, lines.size())
            .filter(at -> lines.get(at).strip().startsWith(scenario.id() + ":"))
            .findFirst()
            .orElse(0);
  }
}
