package dev.tenon.workflow.plan.outline;

import dev.tenon.plan.Draft;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Drafts a plan from a document's own outline, with no model. */
public final class Outline {
  private Outline() {}

  /** The draft has at most 60 tasks, and none if the document holds no recognisable work. */
  public static Draft draft(String text, String fallbackTitle) {
    var source = OutlineText.of(text);
    var header = OutlineHeader.of(source.title(), OutlineTree.parse(source.lines()));
    var found = OutlineGroups.distinct(OutlineChoice.tasks(header.body()));
    var tasks = OutlineGroups.distinct(OutlineGroups.coarsen(found));
    var priority = new OutlinePriority(text);
    var needs = OutlineOrder.needs(tasks, header.body(), task -> "P4".equals(priority.of(task)));
    var items = new ArrayList<Draft.Item>();
    for (int i = 0; i < tasks.size(); i++) {
      var task = tasks.get(i);
      items.add(
          Draft.Item.sketch(
              id(i),
              task.title(),
              task.description(),
              orNull(needs.get(i).stream().mapToObj(Outline::id).toList()),
              orNull(task.covers()),
              priority.of(task)));
    }
    var title = header.title().isEmpty() ? fallbackTitle : header.title();
    return Draft.of(title, header.goal(), List.copyOf(items));
  }

  private static String id(int index) {
    return "T" + (index + 1);
  }

  private static @Nullable List<String> orNull(List<String> list) {
    return list.isEmpty() ? null : list;
  }
}
