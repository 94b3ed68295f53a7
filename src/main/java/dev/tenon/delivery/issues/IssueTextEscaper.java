package dev.tenon.delivery.issues;

import dev.tenon.text.markdown.MarkdownBlockWalker;
import dev.tenon.text.markdown.MarkdownParser;
import dev.tenon.text.markdown.MarkdownParser.Option;
import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.node.Node;

/**
 * Escapes a plan's text for GitHub, so that it notifies nobody and is not read as HTML or as one of
 * Tenon's markers.
 */
public final class IssueTextEscaper {
  private static final String INVISIBLE_SPACE = "\u200B";
  // The first group is a web address, which would break if it were changed.
  private static final Pattern ACTIVE =
      Pattern.compile(
          "(?i)(<https?://[^\\s<>]*>|\\bhttps?://[\\w./%~+=?#:-]+(?:(?<=/)@[\\w./%~+=?#:-]+)*)"
              + "|(?<![a-z0-9])(?:@|&#0*64;|&#x0*40;|&commat;)(?=\\S)"
              + "|<(?=[a-z/!?])");

  private IssueTextEscaper() {}

  public static String title(String text) {
    return text.replaceAll("(?<![A-Za-z0-9])@(?=\\w)", "@" + INVISIBLE_SPACE);
  }

  /**
   * Escapes Markdown. Code is left unchanged so that it can be copied, unless it looks like a
   * marker.
   */
  public static String markdown(String text) {
    // Parse without HTML blocks, because the escaped text will have none.
    Node document = MarkdownParser.parse(text, Option.INLINES, Option.NO_HTML_BLOCKS);
    BitSet code = code(document);
    String escaped =
        ACTIVE
            .matcher(text)
            .replaceAll(
                found ->
                    Matcher.quoteReplacement(found.group())
                        + (found.group(1) != null || code.get(found.start())
                            ? ""
                            : INVISIBLE_SPACE))
            .replaceAll("<(?=!-- /?tenon)", "<" + INVISIBLE_SPACE);
    return escaped + MarkdownBlockWalker.missingFence(document);
  }

  private static BitSet code(Node document) {
    var code = new BitSet();
    document.accept(
        new AbstractVisitor() {
          @Override
          protected void visitChildren(Node node) {
            if (node instanceof Code
                || node instanceof FencedCodeBlock
                || node instanceof IndentedCodeBlock) {
              node.getSourceSpans()
                  .forEach(
                      span ->
                          code.set(span.getInputIndex(), span.getInputIndex() + span.getLength()));
            }
            super.visitChildren(node);
          }
        });
    return code;
  }
}
