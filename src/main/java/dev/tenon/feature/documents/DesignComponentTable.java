package dev.tenon.feature.documents;

import static java.util.stream.Collectors.joining;

import dev.tenon.text.markdown.MarkdownBuilder;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.text.markdown.MarkdownTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads and writes the component table of an {@code overview.md}. That table is the only part of a
 * design that is needed to build a backlog.
 */
public final class DesignComponentTable {
  public static final String FILE = "overview.md";

  private static final Pattern LINK =
      Pattern.compile("\\[(.*)]\\(components/([\\p{L}\\p{N}_-]+)\\.md\\)");

  /** One component. */
  public record Entry(
      String id, String name, String purpose, List<String> needs, String priority) {}

  private DesignComponentTable() {}

  public static String table(List<Entry> components) {
    return MarkdownTable.header(List.of("Component", "Purpose", "Needs", "Priority"))
        + "\n"
        + components.stream().map(DesignComponentTable::row).collect(joining("\n"));
  }

  private static String row(Entry component) {
    String label = MarkdownBuilder.line(component.name()).replace("]", "&#93;");
    return MarkdownTable.row(
        List.of(
            "[" + label + "](components/" + component.id() + ".md)",
            MarkdownBuilder.line(component.purpose()),
            String.join(", ", component.needs()),
            component.priority()));
  }

  /** Reads the rows that link to a component. The user may have edited them. */
  public static List<Entry> read(String text) {
    var entries = new ArrayList<Entry>();
    for (String line :
        text.lines().map(String::strip).filter(line -> line.startsWith("|")).toList()) {
      // The user may have left out the last cells.
      List<String> cells =
          Stream.concat(MarkdownTable.cells(line).stream(), Stream.of("", "", ""))
              .map(MarkdownEscaper::unescape)
              .toList();
      Matcher link = LINK.matcher(cells.get(0));
      if (link.matches()) {
        entries.add(
            new Entry(
                link.group(2),
                link.group(1).replace("&#93;", "]"),
                cells.get(1),
                Stream.of(cells.get(2).split("[,\\s`]+"))
                    .filter(need -> need.matches("\\w.*") && !need.equals("none"))
                    .toList(),
                cells.get(3).toUpperCase(Locale.ROOT)));
      }
    }
    return entries;
  }
}
