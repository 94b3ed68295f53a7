package dev.tenon.planning.outline;

import java.util.ArrayList;
import java.util.List;

/**
 * Builds one task list from the several lists in which a document describes its work, such as
 * features, user stories and a roadmap. The best list supplies the tasks, and the other lists add
 * only what is missing from it.
 */
final class OutlineTaskListMerger {
  private static final int FEW = 3;

  /** A roadmap with this many entries counts as a breakdown of the work, not just a schedule. */
  private static final int BREAKDOWN = 8;

  private OutlineTaskListMerger() {}

  static List<OutlineTask> selectTasks(List<OutlineNode> document) {
    var tasks = tasksFromOutline(document);
    if (tasks.size() > 1) {
      return tasks;
    }
    var noted = tasksFromOutline(UnbulletedListFinder.convertToLists(document));
    return noted.size() > tasks.size() ? noted : tasks;
  }

  private static List<OutlineTask> tasksFromOutline(List<OutlineNode> document) {
    var tasks = choose(new OutlineTaskCollector(document, false));
    if (tasks.size() >= FEW && !hasNoKnownHeading(document)) {
      return tasks;
    }
    var finer = new OutlineTaskCollector(document, true);
    var entries = choose(finer);
    if (hasNoKnownHeading(document)) {
      // No heading is recognised, so treat list entries as tasks and the prose as background.
      var listed =
          entries.stream()
              .filter(task -> task.node().isEntry() || !task.covers().isEmpty())
              .toList();
      if (listed.size() >= FEW && listed.size() > 2 * (entries.size() - listed.size())) {
        return listed;
      }
      return tasks.size() >= FEW ? tasks : entries;
    }
    if (entries.isEmpty()) {
      return finer.tasksUnder(OutlineSectionKind.USES);
    }
    return entries.size() > tasks.size() ? entries : tasks;
  }

  private static boolean hasNoKnownHeading(List<OutlineNode> document) {
    return OutlineNode.all(document)
        .noneMatch(
            node ->
                node.isHeading()
                    && OutlineSectionKind.matchLoosely(node) != OutlineSectionKind.OTHER);
  }

  private static List<OutlineTask> choose(OutlineTaskCollector work) {
    var features = work.tasksUnder(OutlineSectionKind.FEATURES);
    var stories = work.tasksUnder(OutlineSectionKind.STORIES);
    if (features.size() < FEW || (hasIds(stories) && !hasIds(features))) {
      features = OutlineTaskMatcher.merge(stories, features);
    }
    var design = work.tasksUnder(OutlineSectionKind.OTHER);
    boolean guessed = features.size() < FEW;
    if (guessed || (!hasIds(features) && design.size() >= 2 * features.size())) {
      features = features.isEmpty() ? design : OutlineTaskMatcher.merge(design, features);
    }
    var plan = work.tasksUnder(OutlineSectionKind.ROADMAP);
    if (plan.size() < FEW && work.tasksUnder(OutlineSectionKind.CHAIN).size() > plan.size()) {
      plan = work.tasksUnder(OutlineSectionKind.CHAIN);
    }
    var tasks = new ArrayList<OutlineTask>();
    if (features.isEmpty() || (!hasIds(features) && isBreakdown(plan, features))) {
      tasks.addAll(
          guessed && plan.size() >= FEW
              ? OutlineTaskMatcher.enrich(plan, features)
              : OutlineTaskMatcher.merge(plan, features));
    } else {
      tasks.addAll(OutlineTaskMatcher.assignPhases(features, plan));
    }
    tasks.addAll(work.tasksUnder(OutlineSectionKind.QUALITIES));
    return OutlineTaskMatcher.extend(tasks, work.tasksUnder(OutlineSectionKind.FUTURE));
  }

  private static boolean isBreakdown(List<OutlineTask> plan, List<OutlineTask> features) {
    long steps = plan.stream().filter(task -> !OutlineTaskMatcher.isMilestone(task)).count();
    return steps >= FEW && steps >= Math.min(features.size(), BREAKDOWN);
  }

  private static boolean hasIds(List<OutlineTask> tasks) {
    return tasks.stream().filter(task -> !task.covers().isEmpty()).count() * 2 > tasks.size();
  }
}
