package dev.tenon.board.view;

import dev.tenon.system.Hashes;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownParser;
import dev.tenon.text.markdown.MarkdownParser.Option;
import java.util.List;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.BlockQuote;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.renderer.html.HtmlRenderer;
import org.jspecify.annotations.Nullable;

/**
 * Renders Markdown as HTML that cannot run scripts or load anything. HTML tags are escaped, and an
 * image becomes a link.
 */
final class SafeMarkdownToHtmlRenderer {
  private static final HtmlRenderer RENDERER =
      HtmlRenderer.builder()
          .extensions(List.of(TablesExtension.create()))
          .escapeHtml(true)
          .sanitizeUrls(true)
          .attributeProviderFactory(
              context ->
                  (node, tag, attributes) -> {
                    if (node instanceof BlockQuote
                        && node.getFirstChild() instanceof FencedCodeBlock code
                        && "mermaid".equals(code.getInfo())) {
                      attributes.put("class", "mermaid");
                      attributes.put(
                          "id", "diagram-" + Hashes.of(code.getLiteral()).substring(0, 12));
                    }
                    // These elements scroll sideways, so they must be
                    // focusable for keyboard users.
                    if (tag.equals("pre") || tag.equals("table")) {
                      attributes.put("tabindex", "0");
                    }
                  })
          .build();

  /** Maps a relative link to a URL of the board, or to null if the board cannot show its target. */
  interface Resolver {
    @Nullable String resolve(String link);
  }

  private SafeMarkdownToHtmlRenderer() {}

  /** Renders the Markdown, with every heading lowered by {@code headingShift} levels. */
  static String of(String markdown, int headingShift, Resolver resolver) {
    Node document =
        MarkdownParser.parse(Strings.printable(markdown), Option.INLINES, Option.TABLES);
    document.accept(
        new AbstractVisitor() {
          // The page draws each diagram into a shadow root. A `blockquote` can have a shadow root,
          // but a `pre` cannot, so the code block is wrapped.
          @Override
          public void visit(FencedCodeBlock code) {
            if ("mermaid".equals(code.getInfo())) {
              var wrapper = new BlockQuote();
              code.insertBefore(wrapper);
              wrapper.appendChild(code);
            }
          }

          @Override
          public void visit(org.commonmark.node.Heading heading) {
            heading.setLevel(Math.min(6, heading.getLevel() + headingShift));
            visitChildren(heading);
          }

          @Override
          public void visit(Image image) {
            relink(image, image.getDestination());
          }

          @Override
          public void visit(Link link) {
            relink(link, link.getDestination());
          }

          private void relink(Node node, String target) {
            visitChildren(node);
            String address = target.matches("(?i)https?://.*") ? target : resolver.resolve(target);
            Link link =
                address == null || node.getFirstChild() == null ? null : new Link(address, null);
            if (link != null) {
              node.insertBefore(link);
            }
            while (node.getFirstChild() != null) {
              if (link != null) {
                link.appendChild(node.getFirstChild());
              } else {
                node.insertBefore(node.getFirstChild());
              }
            }
            node.unlink();
          }
        });
    return RENDERER.render(document);
  }
}
