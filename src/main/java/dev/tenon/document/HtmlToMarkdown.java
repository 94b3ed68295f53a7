package dev.tenon.document;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.document.convert.ListMarker;
import dev.tenon.document.convert.MarkdownWriter;
import dev.tenon.document.convert.StyledParagraphText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jspecify.annotations.Nullable;

/** Writes HTML elements as Markdown. */
final class HtmlToMarkdown {
  // Word and Google Docs export nested lists as flat ones, with the depth in a style or class.
  private static final Pattern STATED_DEPTH =
      Pattern.compile("mso-list: ?l\\d+ level(\\d)|lst-kix_\\w+-(\\d)");
  private static final Pattern BOLD = Pattern.compile("font-weight: ?(bold|[6-9]00)");
  private static final Pattern NOT_BOLD = Pattern.compile("font-weight: ?(normal|400)");
  private static final int MAX_SPAN = 50;

  private final MarkdownWriter out;
  private StyledParagraphText text = new StyledParagraphText();
  private int level;

  /** The marker of the current list item, until the item's first text has been written. */
  private @Nullable String marker;

  private HtmlToMarkdown(MarkdownWriter out) {
    this.out = out;
  }

  static void write(Element root, MarkdownWriter out) {
    new HtmlToMarkdown(out).block(root, StyledParagraphText.Style.PLAIN);
  }

  private void children(Element parent, StyledParagraphText.Style style) {
    for (Node child : parent.childNodes()) {
      if (child instanceof TextNode words) {
        text.add(words.getWholeText().replaceAll("\\s+", " "), style);
      } else if (child instanceof Element element) {
        element(element, style);
      }
    }
  }

  private void element(Element element, StyledParagraphText.Style style) {
    String name = element.normalName();
    switch (name) {
      case "h1", "h2", "h3", "h4", "h5", "h6" -> heading(element, name.charAt(1) - '0');
      case "ul", "ol" -> list(element, style);
      case "table" -> table(element, style);
      case "br" -> text.add("\n");
      case "img", "button" -> {}
      case "input" -> {
        if (element.is("[type=checkbox]")) {
          text.add(element.hasAttr("checked") ? "☑ " : "☐ ");
        }
      }
      case "pre" -> {
        startBlock();
        out.code(element.wholeText());
        out.endCode();
      }
      case "hr" -> {
        startBlock();
        out.paragraph("---");
      }
      case "blockquote" -> {
        startBlock();
        out.quote(markdown(element));
      }
      case "dt", "summary" -> block(element, style.with(true, false, false));
      case "p" -> {
        if (element.is(".title, .MsoTitle") && level == 0) {
          heading(element, 1);
        } else {
          block(element, style);
        }
      }
      case "div",
          "li",
          "dd",
          "dl",
          "tr",
          "td",
          "th",
          "section",
          "article",
          "header",
          "footer",
          "aside",
          "main",
          "figure",
          "figcaption",
          "caption",
          "details",
          "form",
          "center",
          "address" ->
          block(element, style);
      default -> children(element, styled(element, style));
    }
  }

  private static StyledParagraphText.Style styled(
      Element element, StyledParagraphText.Style style) {
    String name = element.normalName();
    String css = element.attr("style");
    return style
        .with(
            (name.matches("b|strong") && !NOT_BOLD.matcher(css).find()) || BOLD.matcher(css).find(),
            name.matches("code|tt|kbd|samp"),
            name.matches("s|strike") || css.contains("line-through"))
        .linkedTo(element.attr("href"));
  }

  private void block(Element element, StyledParagraphText.Style style) {
    flush();
    children(element, style);
    flush(statedDepth(element));
  }

  private void heading(Element element, int rank) {
    // Unwrap buttons (as in an accordion) and links (which point at the heading itself).
    element.select("button, a").unwrap();
    if (marker != null) {
      block(element, StyledParagraphText.Style.PLAIN.with(true, false, false));
      return;
    }
    flush();
    children(element, StyledParagraphText.Style.PLAIN);
    out.heading(rank, text.markdownWithoutBold());
    text = new StyledParagraphText();
  }

  private void list(Element list, StyledParagraphText.Style style) {
    flush();
    int outer = level;
    int own = outer + 1 + statedDepth(list);
    int number = number(list, "start", 1);
    level = own;
    for (Element child : list.children()) {
      if (child.nameIs("li")) {
        number = number(child, "value", number);
        marker = list.nameIs("ol") ? number++ + "." : ListMarker.BULLET;
        children(child, style);
      } else {
        element(child, style);
      }
      flush();
      marker = null;
    }
    level = outer;
  }

  private void table(Element table, StyledParagraphText.Style style) {
    List<Element> rows = table.select("> tr, > * > tr");
    // A table that is only used for page layout is written as ordinary blocks.
    if (table.is("[role=presentation], :has(h1, h2, h3, table)")
        || rows.stream().allMatch(row -> row.childrenSize() < 2)) {
      block(table, style);
      return;
    }
    table.select("> caption").forEach(caption -> block(caption, style));
    startBlock();
    var cells = new ArrayList<List<String>>();
    var coveredUntil = new HashMap<Integer, Integer>();
    for (Element row : rows) {
      var line = new ArrayList<String>();
      for (Element cell : row.select("> td, > th")) {
        while (coveredUntil.getOrDefault(line.size(), 0) > cells.size()) {
          line.add("");
        }
        String words = markdown(cell);
        for (int span = 0;
            span < Math.max(1, Math.min(MAX_SPAN, number(cell, "colspan", 1)));
            span++) {
          coveredUntil.put(line.size(), cells.size() + number(cell, "rowspan", 1));
          line.add(span == 0 ? words : "");
        }
      }
      cells.add(line);
    }
    out.table(cells);
  }

  private void startBlock() {
    flush();
    out.closeItems(level + 1);
  }

  private void flush() {
    flush(0);
  }

  private void flush(int statedDepth) {
    if (marker != null && !text.isBlank()) {
      out.item(level, marker, text.markdown());
      marker = null;
    } else if (marker == null) {
      out.paragraphOrItem(level + 1 + statedDepth, text);
    }
    text = new StyledParagraphText();
  }

  private static String markdown(Element element) {
    var inner = new MarkdownWriter();
    write(element, inner);
    return inner.text();
  }

  private static int statedDepth(Element element) {
    Matcher stated = STATED_DEPTH.matcher(element.attr("style") + " " + element.className());
    return stated.find()
        ? Integer.parseInt(requireNonNullElse(stated.group(1), stated.group(2)))
        : 0;
  }

  private static int number(Element element, String attribute, int otherwise) {
    String value = element.attr(attribute).strip();
    return value.matches("\\d{1,6}") ? Integer.parseInt(value) : otherwise;
  }
}
