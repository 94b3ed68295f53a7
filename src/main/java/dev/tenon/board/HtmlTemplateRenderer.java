package dev.tenon.board;

import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import java.util.Map;

/** Renders the templates in {@code src/main/jte}. They HTML-escape every value that they get. */
final class HtmlTemplateRenderer {
  private static final TemplateEngine ENGINE = TemplateEngine.createPrecompiled(ContentType.Html);

  private HtmlTemplateRenderer() {}

  static String render(String name, Map<String, Object> values) {
    var html = new StringOutput();
    ENGINE.render(name + ".jte", values, html);
    return html.toString();
  }
}
