package dev.tenon.agent;

import dev.tenon.system.Strings;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A failure of the agent's service rather than of the work. It does not use up an attempt.
 *
 * @param reset when the service says that it will accept requests again
 */
public record ServiceFailure(Kind kind, String message, @Nullable Instant reset) {
  /** What is wrong. */
  public enum Kind {
    CANNOT_START,
    LOGIN,
    LIMIT,
    OUTAGE,
    /** The service rejects the request, for example for an unknown model or a lack of credit. */
    REFUSED
  }

  private static final Pattern STATUS =
      Pattern.compile(
          "(?i)(?:status|http|api error|\"code\"|error code)\\W{0,4}(?:code\\W{0,3})?([45]\\d\\d)\\b");
  private static final Pattern LOGIN =
      Pattern.compile(
          "(?i)not logged in|(?:log|sign) ?in again|please (?:run /login|log ?in|sign in)|invalid (?:x-)?api[ -]key|api key (?:is )?(?:not valid|missing)|authentication(?:_error| required| failed)|401 unauthorized|(?:oauth|access|refresh) token.{0,30}(?:expired|revoked)|missing environment variable");
  private static final Pattern LIMIT =
      Pattern.compile(
          "(?i)usage[ _]limit|hit your .{0,20}limit|limit (?:reached|will reset)|rate[ _-]?limit(?:ed|_error|[ _]exceeded|[ _]reached)|too many requests|quota exceeded|exhausted your|resource_exhausted");
  private static final Pattern OUTAGE =
      Pattern.compile(
          "(?i)overloaded|high demand|internal server error|service unavailable|bad gateway|unable to connect|cannot connect to api|connection (?:error|refused)|econnrefused|fetch failed|stream disconnected|error sending request");
  private static final Pattern REFUSED =
      Pattern.compile("(?i)credit balance is too low|insufficient_quota|model not found");

  /** Whether the same request can succeed later, after a wait or a login. */
  boolean isTemporary() {
    return kind == Kind.LOGIN || kind == Kind.LIMIT || kind == Kind.OUTAGE;
  }

  /**
   * Classifies an error that an agent reports. The result is empty if it is not a failure of the
   * service. {@code status} is the HTTP status, or 0 if there is none.
   */
  static Optional<ServiceFailure> of(int status, String message) {
    Matcher stated = STATUS.matcher(message);
    int code = status >= 400 ? status : stated.find() ? Integer.parseInt(stated.group(1)) : 0;
    Kind kind =
        REFUSED.matcher(message).find() || code == 402 || code == 404
            ? Kind.REFUSED
            : code == 429
                ? Kind.LIMIT
                : code == 401 || code == 403 || LOGIN.matcher(message).find()
                    ? Kind.LOGIN
                    : code >= 500 || code == 408
                        ? Kind.OUTAGE
                        : LIMIT.matcher(message).find()
                            ? Kind.LIMIT
                            : OUTAGE.matcher(message).find() ? Kind.OUTAGE : null;
    return Optional.ofNullable(kind)
        .map(
            found ->
                new ServiceFailure(
                    found,
                    Strings.head(Strings.oneLine(message), 400),
                    LimitResetParser.parse(message, ZonedDateTime.now(ZoneId.systemDefault()))
                        .orElse(null)));
  }

  /**
   * Looks for a service failure in the last two lines of a failed command. Those lines may be about
   * the task, such as a test's "connection refused", so only phrases that are specific to model
   * services count.
   */
  static Optional<ServiceFailure> fromOutputTail(String output) {
    List<String> lines =
        Strings.tail(output, 2000).lines().filter(line -> !line.isBlank()).toList();
    String last = String.join("\n", lines.subList(Math.max(0, lines.size() - 2), lines.size()));
    boolean ofService =
        last.matches(
                "(?is).*(usage limit|hit your .{0,20}limit|rate_limit_error|overloaded_error|api error\\W+[45]\\d\\d|run /login|invalid api key|credit balance).*")
            || last.matches(
                "(?ism).*^\\W*(error\\W+)?(not logged in|rate limit (exceeded|reached)|429 too many requests).*");
    return ofService ? of(0, last) : Optional.empty();
  }
}
