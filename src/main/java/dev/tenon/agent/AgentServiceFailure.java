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
public record AgentServiceFailure(Kind kind, String message, @Nullable Instant reset) {
  /** What is wrong. */
  public enum Kind {
    CANNOT_START,
    /** The program of a built-in agent is missing. */
    NOT_INSTALLED,
    LOGIN,
    LIMIT,
    OUTAGE,
    /** The account has no credit left, or has reached a spending cap. Waiting does not help. */
    NO_CREDIT,
    /** The service rejects the request, for example for an unknown model or a missing right. */
    REFUSED,
    /** The service works, but this model will not answer this request. */
    DECLINED,
    /** The request, or the conversation so far, is larger than the model's context window. */
    CONTEXT_FULL,
    /** The agent stopped by itself at the cost limit that Tenon gave it. */
    OVER_BUDGET
  }

  private static final Pattern STATUS =
      Pattern.compile(
          "(?i)(?:status|http|api error|\"code\"|error code)\\W{0,4}(?:code\\W{0,3})?([45]\\d\\d)\\b");
  private static final Pattern LOGIN =
      Pattern.compile(
          "(?i)not logged in|(?:log|sign) ?in again|please (?:run /login|log ?in|sign in)|invalid (?:x-)?api[ -]key|api key (?:is )?(?:not valid|missing|expired)|authentication(?:_error| required| failed)|401 unauthorized|(?:oauth|access|refresh) token.{0,30}(?:expired|revoked)|missing environment variable|error authenticating|no longer supported for gemini code assist");
  private static final Pattern LIMIT =
      Pattern.compile(
          "(?i)usage[ _]limit|hit your .{0,20}limit|limit (?:reached|will reset)|rate[ _-]?limit(?:ed|_error|[ _]exceeded|[ _]reached)|too many requests|quota exceeded|exhausted your|resource_exhausted");
  private static final Pattern OUTAGE =
      Pattern.compile(
          "(?i)overloaded|high demand|at capacity|capacity is unavailable|request timed out|connection (?:failed|lost)|internal server error|service unavailable|bad gateway|unable to connect|cannot connect to api|connection (?:error|refused)|econnrefused|fetch failed|stream disconnected|error sending request");
  // Gemini's ordinary rate limit also mentions the plan and billing, so Codex's sentence is exact.
  private static final Pattern NO_CREDIT =
      Pattern.compile(
          "(?i)credit balance is too low|insufficient[_ ](?:quota|balance|credits)|out of credits|spend(?:ing)? cap|quota exceeded\\. check your plan|to use codex with your chatgpt plan");
  // OpenAI sends the second phrase with status 429, and Gemini the third, although no wait helps.
  private static final Pattern REFUSED =
      Pattern.compile("(?i)model not found|request too large for|, limit: 0(?![\\d.])");
  private static final Pattern CONTEXT_FULL =
      Pattern.compile(
          "(?i)context[ _](?:length|window|size)|prompt is too long|exceeds the maximum number of tokens");

  /** Whether the same request can succeed later, after a wait, a login or a payment. */
  boolean isTemporary() {
    return switch (kind) {
      case LOGIN, LIMIT, OUTAGE, NO_CREDIT, OVER_BUDGET -> true;
      case CANNOT_START, NOT_INSTALLED, REFUSED, DECLINED, CONTEXT_FULL -> false;
    };
  }

  /**
   * Classifies an error that an agent reports. The result is empty if it is not a failure of the
   * service. {@code status} is the HTTP status, or 0 if there is none.
   */
  static Optional<AgentServiceFailure> of(int status, String message) {
    Matcher stated = STATUS.matcher(message);
    int code = status >= 400 ? status : stated.find() ? Integer.parseInt(stated.group(1)) : 0;
    return kindOf(code, message).map(kind -> of(kind, message));
  }

  /** Creates a failure of a known kind, with the reset time that the message states, if any. */
  static AgentServiceFailure of(Kind kind, String message) {
    return new AgentServiceFailure(
        kind,
        Strings.head(Strings.oneLine(message), 400),
        RateLimitResetTimeParser.parse(message, ZonedDateTime.now(ZoneId.systemDefault()))
            .orElse(null));
  }

  static boolean isAboutFullContext(String message) {
    return CONTEXT_FULL.matcher(message).find();
  }

  AgentServiceFailure withReset(Instant time) {
    return new AgentServiceFailure(kind, message, time);
  }

  private static Optional<Kind> kindOf(int status, String message) {
    if (status == 402 || NO_CREDIT.matcher(message).find()) {
      return Optional.of(Kind.NO_CREDIT);
    }
    if (status == 404 || REFUSED.matcher(message).find()) {
      return Optional.of(Kind.REFUSED);
    }
    if (status == 429) {
      return Optional.of(Kind.LIMIT);
    }
    if (status == 401 || LOGIN.matcher(message).find()) {
      return Optional.of(Kind.LOGIN);
    }
    if (status == 403) {
      return Optional.of(Kind.REFUSED);
    }
    if (status >= 500 || status == 408) {
      return Optional.of(Kind.OUTAGE);
    }
    if (isAboutFullContext(message)) {
      return Optional.of(Kind.CONTEXT_FULL);
    }
    if (LIMIT.matcher(message).find()) {
      return Optional.of(Kind.LIMIT);
    }
    return OUTAGE.matcher(message).find() ? Optional.of(Kind.OUTAGE) : Optional.empty();
  }

  /**
   * Looks for a service failure in the last two lines of a failed command. Those lines may be about
   * the task, such as a test's "connection refused", so only phrases that are specific to model
   * services count.
   */
  static Optional<AgentServiceFailure> fromOutputTail(String output) {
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
