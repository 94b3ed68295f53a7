package dev.tenon.document;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.document.convert.MarkdownWriter;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.select.Selector;

/**
 * Converts a web page to Markdown. It keeps the visible main content, and drops navigation and
 * hidden elements.
 */
final class WebPageToMarkdown {
  private static final Pattern HIDING =
      Pattern.compile(
          "(?i)(?<![\\w-])(display\\s*:\\s*none|visibility\\s*:\\s*hidden|(font-size|opacity)\\s*:\\s*0(\\.0+)?[a-z%]*\\s*(;|!|$)|(left|text-indent)\\s*:\\s*-\\d{4})");
  private static final String NOT_TEXT =
      "script, style, noscript, template, svg, canvas, iframe, object, select, textarea, dialog:not([open]), del,"
          + " [hidden]:not([hidden=until-found]), [aria-hidden=true], .sr-only, .visually-hidden, .headerlink";
  private static final String NAVIGATION =
      "nav, [role=navigation], [role=banner], [role=contentinfo], [role=search], [role=dialog],"
          + " .navbar, .nav, #nav, .breadcrumb, .breadcrumbs, .toc, #toc, .skip-link, .cookie-banner, #cookie-banner";
  private static final int LONGEST_NOTICE = 1000;
  private static final int HEAD_BYTES = 8192;

  private WebPageToMarkdown() {}

  static String toMarkdown(DocumentBytes documentBytes) throws IOException {
    Document page = Jsoup.parse(documentBytes.text(declaredCharset(documentBytes)));
    boolean scripted = page.selectFirst("script") != null;
    removeHiddenByStyle(page);
    page.body().select(NOT_TEXT).remove();
    page.select(NAVIGATION).stream()
        .filter(part -> part.selectFirst("main, article, h1") == null || part.is("nav"))
        .forEach(Element::remove);
    Element main = mainPart(page);
    if (main.selectFirst("input[type=password]") != null
        && main.text().length() < LONGEST_NOTICE
        && main.select("li, tr").size() < 6) {
      throw DocumentDownloader.loginRequired(documentBytes.name(), "it is a login page");
    }
    if (scripted && main.text().matches("(?i)(loading\\W*)?")) {
      throw new InputException(
          ErrorCode.EMPTY_SOURCE,
          documentBytes.name() + " has no text until a browser runs its scripts",
          "print the page to PDF from your browser, and pass that file");
    }
    var out = new MarkdownWriter();
    if (main.selectFirst("h1, .title") == null && main.hasText()) {
      out.heading(
          1,
          requireNonNullElse(page.selectFirst("h1"), new Element("h1").text(page.title())).text());
    }
    HtmlToMarkdown.write(main, out);
    return out.text();
  }

  /**
   * Returns the charset that the start of the page declares. The page is decoded separately,
   * because jsoup would read a page that declares none only as UTF-8.
   */
  private static Charset declaredCharset(DocumentBytes documentBytes) throws IOException {
    return Jsoup.parse(new ByteArrayInputStream(documentBytes.bytes(), 0, HEAD_BYTES), null, "")
        .charset();
  }

  private static Element mainPart(Document page) {
    List<Element> marked = page.select("main, [role=main]");
    if (marked.size() == 1 && marked.get(0).hasText()) {
      return marked.get(0);
    }
    for (Element part :
        page.select(
            "header, footer, aside, #footer, .footer, div[title=footer], #sidebar, .sidebar")) {
      if (part.closest("article, section, blockquote") == null && part.selectFirst("h1") == null) {
        part.remove();
      }
    }
    return page.body();
  }

  /**
   * Removes the elements that the page's own CSS hides. Rules inside {@code @media} are ignored,
   * because they apply only to some devices.
   */
  private static void removeHiddenByStyle(Document page) {
    for (Element sheet : page.select("style:not([media=print])")) {
      String css = sheet.data().replaceAll("(?s)/\\*.*?\\*/", "");
      int depth = 0;
      int start = 0;
      String selector = "";
      for (int at = 0; at < css.length(); at++) {
        if (css.charAt(at) == '{' && depth++ == 0) {
          selector = css.substring(start, at).strip();
          start = at + 1;
        } else if (css.charAt(at) == '}' && depth > 0 && --depth == 0) {
          if (selector.matches("[^@:]+")
              && HIDING.matcher(css.substring(start, at).strip()).find()) {
            remove(page, selector);
          }
          start = at + 1;
        }
      }
    }
    page.select("[style]").stream()
        .filter(part -> HIDING.matcher(part.attr("style")).find())
        .forEach(WebPageToMarkdown::remove);
  }

  private static void remove(Document page, String selector) {
    try {
      page.select(selector).forEach(WebPageToMarkdown::remove);
    } catch (Selector.SelectorParseException | IllegalArgumentException e) {
      // Skip a selector that cannot be parsed, as a browser would.
    }
  }

  /**
   * Removes a hidden element. The whole page and tab panels are kept, because some pages are hidden
   * until their scripts have run, and tabs show only one panel at a time.
   */
  private static void remove(Element part) {
    if (!part.is("html, body, [role=tabpanel]")) {
      part.remove();
    }
  }
}
