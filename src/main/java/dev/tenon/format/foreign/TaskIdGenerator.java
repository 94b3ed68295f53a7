package dev.tenon.format.foreign;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.foreign.reading.LenientMarkdownOutline;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.TaskTitleSpan;
import dev.tenon.format.nativeplan.TaskLine;
import dev.tenon.system.SafeNames;
import dev.tenon.text.TextSplice;
import dev.tenon.text.markdown.LenientMarkdownScanner;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Generates ids for tasks that have none in their plan. */
final class TaskIdGenerator {
  private static final Pattern PINNED = Pattern.compile("<!-- id: (\\S+) -->");

  private TaskIdGenerator() {}

  /**
   * Returns the id pinned in the item's comment, or else one made from the title. Unlike a
   * position, such an id stays the same when lines move.
   */
  static String of(
      LenientMarkdownScanner.Item item, TaskTitleSpan title, Map<String, Integer> uses) {
    Matcher pinned = PINNED.matcher(item.text());
    if (pinned.find()) {
      uses.putIfAbsent(pinned.group(1), 1);
      return pinned.group(1);
    }
    String base = SafeNames.slug(title.text(), 32);
    String id = base;
    while (uses.putIfAbsent(id, 1) != null) {
      id = base + "-" + uses.merge(base, 1, Integer::sum);
    }
    return id;
  }

  /** Writes the task's id into a comment on its line, so that the id survives a change of title. */
  static void pin(PlanFileEditBuffer files, ParsedTask task) {
    LenientMarkdownOutline foreignMarkdown = LenientMarkdownOutline.of(files, files.entry());
    int end = foreignMarkdown.lines.end(task.line - 1);
    foreignMarkdown.edit(List.of(new TextSplice(end, end, TaskLine.idComment(task.id))));
  }
}
