package dev.tenon.workflow.plan.outline;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Works out which tasks need which, from the order that a document states. */
final class OutlineOrder {
  /** How many tasks of the phase before stand for all of it. */
  private static final int MAX_NEEDS = 5;

  private static final Pattern DEPENDS =
      Pattern.compile(
          "(?i)\\b(?:depends on|dependencies|blocked by|requires|needs|after)\\b((?:[^.\\n|]|\\.\\d){1,200})");

  private final List<OutlineTask> tasks;
  private final List<BitSet> needs;

  private OutlineOrder(List<OutlineTask> tasks) {
    this.tasks = tasks;
    this.needs = Stream.generate(BitSet::new).limit(tasks.size()).toList();
  }

  /** For each task, the indexes of those that it needs. There is never a cycle. */
  static List<BitSet> needs(List<OutlineTask> tasks, List<OutlineNode> document) {
    var order = new OutlineOrder(tasks);
    order.stated();
    order.steps();
    order.phases(document);
    return order.needs;
  }

  /** "Depends on: FR1", in a task's text or in a cell of its row. */
  private void stated() {
    for (int i = 0; i < tasks.size(); i++) {
      var text = new StringBuilder(tasks.get(i).node().source());
      tasks.get(i).node().children().forEach(child -> text.append('\n').append(child.text()));
      var cited =
          DEPENDS
              .matcher(text)
              .results()
              .flatMap(m -> OutlineIds.mentioned(m.group(1)).stream())
              .toList();
      for (int j = 0; j < tasks.size(); j++) {
        if (!Collections.disjoint(tasks.get(j).covers(), cited)) {
          link(i, j);
        }
      }
    }
  }

  /** Numbering states an order in a roadmap or a dependency chain, but not in a feature list. */
  private void steps() {
    for (int i = 1; i < tasks.size(); i++) {
      var task = tasks.get(i);
      var before = tasks.get(i - 1);
      if (task.node().kind() == OutlineNode.Kind.STEP
          && before.node().kind() == OutlineNode.Kind.STEP
          && task.above().equals(before.above())
          && task.above().stream().anyMatch(node -> OutlineTopic.loosely(node.text()).isPlan())) {
        link(i, i - 1);
      }
    }
  }

  /** The tasks that open a phase need those that close the one before. */
  private void phases(List<OutlineNode> document) {
    var stages = tasks.stream().map(OutlineTask::stage).toList();
    var nodes =
        document.stream().flatMap(node -> Stream.concat(Stream.of(node), node.descendants()));
    List<Integer> previous = List.of();
    for (var stage : nodes.filter(stages::contains).toList()) {
      var phase =
          IntStream.range(0, tasks.size())
              .filter(i -> stage.equals(stages.get(i)))
              .boxed()
              .toList();
      var closing = new ArrayList<Integer>();
      for (int task : phase) {
        if (phase.stream().noneMatch(other -> needs.get(task).get(other))) {
          previous.forEach(earlier -> link(task, earlier));
        }
        if (phase.stream().noneMatch(other -> needs.get(other).get(task))) {
          closing.add(task);
        }
      }
      previous = closing.subList(Math.max(0, closing.size() - MAX_NEEDS), closing.size());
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
