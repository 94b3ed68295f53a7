package dev.tenon.board.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import org.jspecify.annotations.Nullable;

/**
 * Builds the board's URLs. Each URL contains the token, because a cookie would also be sent to
 * every other server on this machine.
 */
public record BoardUrls(String token, String plan) {
  /** The instance for the offline report, which has no server to link to. */
  public static final BoardUrls NONE = new BoardUrls("", "");

  public boolean isLive() {
    return !token.isEmpty();
  }

  /**
   * Builds a URL. {@code query} holds alternating parameter names and values. For the offline
   * report this returns null, and the link is then rendered as plain text.
   */
  public @Nullable String to(String path, String... query) {
    var url = new StringBuilder(path + "?token=" + token);
    if (!plan.isEmpty()) {
      url.append("&plan=").append(URLEncoder.encode(plan, UTF_8));
    }
    for (int at = 0; at < query.length; at += 2) {
      if (!query[at + 1].isEmpty()) {
        url.append('&')
            .append(query[at])
            .append('=')
            .append(URLEncoder.encode(query[at + 1], UTF_8));
      }
    }
    return isLive() ? url.toString() : null;
  }

  public BoardUrls of(String otherPlan) {
    return new BoardUrls(token, otherPlan);
  }

  public String asset(String name) {
    return "/assets/" + name + "?token=" + token;
  }
}
