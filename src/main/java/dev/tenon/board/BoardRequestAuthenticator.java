package dev.tenon.board;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import java.security.MessageDigest;

/**
 * Rejects requests from other websites in the user's browser and from other users of the machine.
 * It checks the {@code Host} header, the {@code Origin} header and the secret token.
 */
record BoardRequestAuthenticator(String token) {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

  void check(Context request) {
    request
        .header("Content-Security-Policy", POLICY)
        .header("X-Content-Type-Options", "nosniff")
        .header("Referrer-Policy", "same-origin")
        .header("Cache-Control", "no-store");
    int port = request.req().getLocalPort();
    String host = requireNonNullElse(request.header("Host"), "");
    String origin = request.header("Origin");
    if (!host.equals(BoardServer.LOOPBACK + ":" + port) && !host.equals("localhost:" + port)) {
      throw new ForbiddenResponse(
          "The board answers only at the address that `tenon board` printed.");
    }
    if (origin != null && !origin.equals("http://" + host)) {
      throw new ForbiddenResponse("The board does not accept requests from other sites.");
    }
    if (!MessageDigest.isEqual(
        token.getBytes(UTF_8),
        requireNonNullElse(request.queryParam("token"), "").getBytes(UTF_8))) {
      throw new ForbiddenResponse(
          "The token is missing or out of date. Open the address that `tenon board` printed.");
    }
  }
}
