package dev.tenon.planning.outline;

import dev.tenon.planning.outline.OutlineNode.Kind;
import dev.tenon.text.markdown.MarkdownParser;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.commonmark.ext.gfm.tables.TableBlock;
import org.commonmark.node.Node;

/** Reads each row of a table as if it were the list item "id: name: description". */
final class OutlineTableRowReader {
  private static final String NAME =
      "(feature|requirement|task|tool|command|endpoint|screen|capability|deliverable|(user )?story)";
  private static final String DETAIL =
      "description|details?|summary|purpose|behaviou?r|scope|features|deliverables";
  private static final String CLOSED =
      "(?i)(status|priority|moscow): (✅.*|done|shipped|completed?|won.?t.*|out of scope)";

  private OutlineTableRowReader() {}

  static List<OutlineNode> rows(TableBlock table, List<String> lines) {
    var parts = MarkdownParser.children(table);
    var rows = new ArrayList<OutlineNode>();
    if (parts.size() < 2) {
      return rows;
    }
    var header = cells(parts.get(0).getFirstChild());
    int top = OutlineParser.firstLine(table);
    for (var row : MarkdownParser.children(parts.get(1))) {
      var source =
          List.of(lines.get(top), lines.get(top + 1), lines.get(OutlineParser.firstLine(row)));
      rows.add(
          row(header, cells(row), String.join("\n", source.stream().map(String::strip).toList())));
    }
    return rows;
  }

  /** Whether a row's table lists things to build, as opposed to settings or comparisons. */
  static boolean listsWork(OutlineNode row) {
    return row.kind() == Kind.ROW
        && row.source()
            .matches(
                "(?is)([^\\n]*\\|)?[ *]*"
                    + NAME
                    + "[ *]*\\|[^\\n]*\\b("
                    + DETAIL
                    + "|priority)\\b.*");
  }

  /**
   * Converts a row to a node. Each cell also becomes a "header: cell" child, like a field under a
   * list item.
   */
  private static OutlineNode row(List<String> header, List<String> cells, String source) {
    var id =
        cells.get(0).equals(OutlineRequirementIdParser.leadingId(cells.get(0) + ":"))
            ? cells.get(0)
            : "";
    int named = column(header, NAME + "( name)?|name|title");
    int detail = column(header, DETAIL);
    if (named < 0 || (named == 0 && !id.isEmpty())) {
      named = cells.size() > 1 && (!id.isEmpty() || cells.get(0).matches("[\\d.]*")) ? 1 : 0;
      named = named == 1 && detail > 0 && cells.get(1).length() < 3 ? detail : named;
    }
    var name = (id.isEmpty() ? "" : id + ": ") + cells.get(named);
    var text = detail < 0 || detail == named ? name : name + ": " + cells.get(detail);
    var fields = new ArrayList<OutlineNode>();
    for (int i = 0; i < cells.size(); i++) {
      var field = header.get(i) + ": " + cells.get(i);
      fields.add(new OutlineNode(Kind.PARAGRAPH, field, "", field, List.of()));
    }
    boolean done = fields.stream().anyMatch(field -> field.text().matches(CLOSED));
    return new OutlineNode(
        done ? Kind.DONE : Kind.ROW, text, text.equals(name) ? "" : name, source, fields);
  }

  private static int column(List<String> header, String names) {
    return IntStream.range(0, header.size())
        .filter(i -> header.get(i).matches("(?i)" + names))
        .findFirst()
        .orElse(-1);
  }

  private static List<String> cells(Node row) {
    return MarkdownParser.children(row).stream().map(OutlineParser::text).toList();
  }
}
