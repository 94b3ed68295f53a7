package dev.tenon.document.convert;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownTable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Writes headings, paragraphs, lists, tables and code as Markdown. All converters use it, so the
 * same structure is written in the same way for every format.
 */
public final class MarkdownWriter {
  private static final Pattern OPENS_BLOCK =
      Pattern.compile("(?m)^(?=```|~~~|<[a-zA-Z/?]|>|# \\p{Ll})");

  private record Item(int level, int indent) {}

  private final StringBuilder out = new StringBuilder();
  private final Deque<Item> openItems = new ArrayDeque<>();
  private final List<String> codeLines = new ArrayList<>();
  private final Map<Integer, String> lastLetterByLevel = new HashMap<>();
  private boolean afterItem;

  public void heading(int level, String text) {
    if (!text.isBlank()) {
      closeItems(Integer.MIN_VALUE);
      block("#".repeat(Math.min(level, 6)) + " " + Strings.oneLine(text));
    }
  }

  /**
   * Starts a list item.
   *
   * @param level any measure that grows with depth, such as an indentation
   */
  public void item(int level, String marker, String text) {
    if (text.isBlank()) {
      return;
    }
    endCode();
    boolean firstOfList = openItems.stream().noneMatch(item -> item.level == level);
    closeItems(level);
    // In Markdown, a list can start directly below other text only with a bullet or the number 1.
    boolean tight = afterItem && (!firstOfList || marker.matches("-|1\\."));
    int indent = indent();
    openItems.push(new Item(level, indent + marker.length() + 1));
    String boxed = escaped(text).replaceFirst("^☐ ?", "[ ] ").replaceFirst("^[☑☒] ?", "[x] ");
    out.append(tight || out.isEmpty() ? "" : "\n")
        .append(" ".repeat(indent))
        .append(marker)
        .append(' ')
        .append(boxed.indent(indent()).stripLeading());
    afterItem = true;
  }

  /**
   * Closes the open list items at this level or deeper. The text that follows belongs to the
   * enclosing item, if there is one.
   */
  public void closeItems(int level) {
    endCode();
    while (!openItems.isEmpty() && openItems.peek().level >= level) {
      openItems.pop();
    }
  }

  public void paragraph(String text) {
    block(escaped(text));
  }

  /**
   * Writes a list item if the text starts with a typed bullet or number. Otherwise it closes the
   * items at this level or deeper, and writes a paragraph.
   */
  public void paragraphOrItem(int level, StyledParagraphText text) {
    Optional<ListMarker> marker =
        ListMarker.of(text.plain(), lastLetterByLevel.getOrDefault(level, ""));
    if (marker.isPresent()) {
      lastLetterByLevel.put(level, marker.get().letter());
      text.dropFirst(marker.get().length());
      item(level, marker.get().markdown(), text.markdown());
    } else if (!text.isBlank()) {
      closeItems(level);
      paragraph(text.markdown());
    }
  }

  /** Adds lines of code. Consecutive calls add to the same code block. */
  public void code(String lines) {
    codeLines.add(lines);
  }

  public void quote(String text) {
    block(text.strip().lines().map(line -> ("> " + line).strip()).collect(joining("\n")));
  }

  /** Writes a table whose first row is the header. */
  public void table(List<List<String>> cells) {
    List<List<String>> rows =
        cells.stream().filter(row -> !String.join("", row).isBlank()).toList();
    int width = rows.stream().mapToInt(List::size).max().orElse(0);
    var table = new StringBuilder();
    for (List<String> row : rows) {
      var padded = new ArrayList<>(row.stream().map(Strings::oneLine).toList());
      padded.addAll(Collections.nCopies(width - row.size(), ""));
      table
          .append(
              table.isEmpty()
                  ? MarkdownTable.header(
                      padded.stream().map(cell -> cell.replace("**", "")).toList())
                  : MarkdownTable.row(padded))
          .append('\n');
    }
    block(table.toString());
  }

  public void endCode() {
    String code = String.join("\n", codeLines);
    codeLines.clear();
    if (!code.isBlank()) {
      block(Strings.codeBlock(code));
    }
  }

  public String text() {
    endCode();
    return out.toString();
  }

  private void block(String text) {
    if (!text.isBlank()) {
      endCode();
      out.append(out.isEmpty() ? "" : "\n").append(text.indent(indent()));
      afterItem = false;
    }
  }

  private int indent() {
    return openItems.isEmpty() ? 0 : openItems.peek().indent;
  }

  private static String escaped(String text) {
    return OPENS_BLOCK.matcher(text).replaceAll("\\\\");
  }
}
