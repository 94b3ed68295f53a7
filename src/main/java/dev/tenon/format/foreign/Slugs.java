package dev.tenon.format.foreign;

import dev.tenon.format.PlanFiles;
import dev.tenon.format.Splice;
import dev.tenon.format.foreign.reading.Document;
import dev.tenon.format.foreign.reading.Found;
import dev.tenon.format.foreign.reading.Title;
import dev.tenon.os.Names;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The ids of tasks that have none in their plan. */
final class Slugs {
  private static final Pattern PINNED = Pattern.compile("<!-- id: (\\S+) -->");

  private Slugs() {}

  /** An id from the title, which unlike a position stays with its task when lines move. */
  static String of(Document.Item item, Title title, Map<String, Integer> uses) {
    Matcher pinned = PINNED.matcher(item.text());
    if (pinned.find()) {
      uses.putIfAbsent(pinned.group(1), 1);
      return pinned.group(1);
    }
    String base = Names.slug(title.text(), 32);
    String id = base;
    while (uses.putIfAbsent(id, 1) != null) {
      id = base + "-" + uses.merge(base, 1, Integer::sum);
    }
    return id;
  }

  /** Writes out the id that a line would lose with its title. */
  static void pin(PlanFiles files, Found task) {
    Document document = Document.of(files, files.entry());
    int end = document.lines.end(task.line - 1);
    document.edit(List.of(new Splice(end, end, comment(task.id))));
  }

  static String comment(String id) {
    return " <!-- id: " + id + " -->";
  }
}
