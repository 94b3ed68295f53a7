package dev.tenon.board;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.InputStream;
import java.util.Base64;
import java.util.stream.Stream;

/** The board's scripts and styles, from the jar. */
final class StaticAssets {
  private static final String MERMAID = "mermaid.tiny.js";

  private StaticAssets() {}

  /** It is missing from a build on a machine with no npm. */
  static boolean hasMermaid() {
    return StaticAssets.class.getResource("/board/" + MERMAID) != null;
  }

  static void serve(Context request) {
    String name = request.pathParam("name");
    InputStream content =
        name.matches("[a-z.-]+\\.(?:js|css)")
            ? StaticAssets.class.getResourceAsStream("/board/" + name)
            : null;
    if (content == null) {
      throw new NotFoundResponse();
    }
    // The token in its address is new at each start, and so never names an older build's file.
    request
        .header("Cache-Control", "private, max-age=86400")
        .contentType((name.endsWith(".js") ? "text/javascript" : "text/css") + "; charset=utf-8")
        .result(content);
  }

  /**
   * Mermaid writes inline styles and reads text from anywhere, so it runs in a sandbox that can
   * reach nothing, and the page shows what it draws as a picture.
   */
  static void diagramFrame(Context request) {
    String nonce = Hashes.secret();
    // In Chromium a sandbox does not get scripts from this server, so it brings them along.
    String scripts =
        Stream.of(MERMAID, "frame.js")
            .filter(name -> hasMermaid())
            .map(
                name ->
                    Base64.getEncoder()
                        .encodeToString(FileOperations.resource("board/" + name).getBytes(UTF_8)))
            .map(
                code ->
                    "<script nonce=\""
                        + nonce
                        + "\" src=\"data:text/javascript;base64,"
                        + code
                        + "\"></script>")
            .collect(joining());
    request
        .header(
            "Content-Security-Policy",
            "sandbox allow-scripts; default-src 'none'; script-src 'nonce-"
                + nonce
                + "'; style-src 'unsafe-inline'; form-action 'none'; base-uri 'none'; frame-ancestors 'self'")
        .html("<!doctype html><meta charset=\"utf-8\"><body>" + scripts);
  }
}
