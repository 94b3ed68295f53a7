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

/** Serves the board's scripts and style sheets from the jar. */
final class StaticAssets {
  private static final String MERMAID = "mermaid.tiny.js";

  private StaticAssets() {}

  /** Whether the jar contains Mermaid. A jar that was built on a machine without npm does not. */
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
    // Caching is safe: the URL contains the token, which is new at each start of the server, so
    // the browser never reuses a file from an older build.
    request
        .header("Cache-Control", "private, max-age=86400")
        .contentType((name.endsWith(".js") ? "text/javascript" : "text/css") + "; charset=utf-8")
        .result(content);
  }

  /**
   * Serves the frame in which diagrams are drawn. Mermaid writes inline styles and parses untrusted
   * text, so it runs in a sandbox without network access. The page shows the result as an image.
   */
  static void serveDiagramFrame(Context request) {
    String nonce = Hashes.secureRandom();
    // Chromium does not let a sandboxed frame load scripts from this server, so they are embedded.
    String scripts =
        Stream.of(MERMAID, "frame.js")
            .filter(name -> hasMermaid())
            .map(
                name ->
                    Base64.getEncoder()
                        .encodeToString(
                            FileOperations.readResource("board/" + name).getBytes(UTF_8)))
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
