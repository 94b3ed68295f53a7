package dev.tenon.planning.outline;

import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Works out which tasks need which, from the order that a document states. */
final class OutlineTaskOrderResolver {
  /** A task depends on at most this many tasks of the previous phase. */
  private static final int MAX_NEEDS = 5;

  private final List<OutlineTask> tasks;
  private final List<BitSet> needs;

  private OutlineTaskOrderResolver(List<OutlineTask> tasks) {
    this.tasks = tasks;
    this.needs = Stream.generate(BitSet::new).limit(tasks.size()).toList();
  }

  /**
   * Returns, for each task, the indexes of the tasks that it needs. The result has no cycles.
   *
   * @param future selects the tasks that must wait until the main work is done
   */
  static List<BitSet> needs(
      List<OutlineTask> tasks, List<OutlineNode> document, Predicate<OutlineTask> future) {
    var order = new OutlineTaskOrderResolver(tasks);
    var later = order.where(future);
    var main = order.where(future.negate());
    order.linkStatedDependencies();
    order.linkNumberedSteps();
    order.linkPhases(main, document);
    order.linkPhases(later, document);
    order.linkGroups(later, main);
    return order.needs;
  }

  private List<Integer> where(Predicate<OutlineTask> test) {
    return IntStream.range(0, tasks.size()).filter(i -> test.test(tasks.get(i))).boxed().toList();
  }

  private void linkStatedDependencies() {
    var dependencies = new OutlineDependencyParser(tasks);
    for (int i = 0; i < tasks.size(); i++) {
      for (int needed : dependencies.dependenciesOf(tasks.get(i)).stream().toArray()) {
        link(i, needed);
      }
    }
  }

  /** Chains numbered steps. Numbering implies an order only in a roadmap or a dependency chain. */
  private void linkNumberedSteps() {
    for (int i = 1; i < tasks.size(); i++) {
      var task = tasks.get(i);
      var before = tasks.get(i - 1);
      if (task.node().kind() == OutlineNode.Kind.STEP
          && before.node().kind() == OutlineNode.Kind.STEP
          && task.ancestors().equals(before.ancestors())
          && task.ancestors().stream()
              .anyMatch(node -> OutlineSectionKind.matchLoosely(node).isPlan())) {
        link(i, i - 1);
      }
    }
  }

  private void linkPhases(List<Integer> among, List<OutlineNode> document) {
    List<Integer> previous = List.of();
    for (var stage : OutlineNode.all(document).toList()) {
      var phase = among.stream().filter(i -> stage.equals(tasks.get(i).stage())).toList();
      if (!phase.isEmpty()) {
        linkGroups(phase, previous);
        previous = phase;
      }
    }
  }

  /** Makes the first tasks of {@code group} depend on the last tasks of {@code before}. */
  private void linkGroups(List<Integer> group, List<Integer> before) {
    var closing =
        before.stream()
            .filter(task -> before.stream().noneMatch(other -> needs.get(other).get(task)))
            .limit(MAX_NEEDS)
            .toList();
    for (int task : group) {
      if (group.stream().noneMatch(needs.get(task)::get)) {
        closing.forEach(earlier -> link(task, earlier));
      }
    }
  }

  private void link(int task, int needed) {
    if (!reaches(needed, task, new BitSet())) {
      needs.get(task).set(needed);
    }
  }

  private boolean reaches(int from, int to, BitSet seen) {
    seen.set(from);
    return from == to
        || needs.get(from).stream().anyMatch(n -> !seen.get(n) && reaches(n, to, seen));
  }
}
