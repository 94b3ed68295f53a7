package dev.tenon.agent;

import dev.tenon.project.config.AgentDefinition;
import dev.tenon.system.Json;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The tokens and money that calls have used. A figure that an agent does not report stays unknown,
 * and is never treated as zero.
 *
 * @param input all input tokens, including the {@code cached} ones
 * @param callsWithoutTokens how many calls reported no tokens
 * @param callsWithoutCost how many calls reported no cost
 */
public record TokenUsage(
    long input,
    long output,
    long cached,
    double cost,
    int calls,
    int callsWithoutTokens,
    int callsWithoutCost) {
  public static final TokenUsage NONE = new TokenUsage(0, 0, 0, 0, 0, 0, 0);
  public static final TokenUsage UNKNOWN = new TokenUsage(0, 0, 0, 0, 1, 1, 1);

  static TokenUsage of(long input, long output, long cached) {
    return new TokenUsage(input, output, cached, 0, 1, 0, 1);
  }

  TokenUsage withCost(double dollars) {
    return new TokenUsage(input, output, cached, dollars, calls, callsWithoutTokens, 0);
  }

  TokenUsage pricedAt(AgentDefinition.@Nullable Price price) {
    return price == null || callsWithoutTokens > 0 || (callsWithoutCost == 0 && cost > 0)
        ? this
        : withCost((input * price.input() + output * price.output()) / 1e6);
  }

  public TokenUsage plus(TokenUsage other) {
    return new TokenUsage(
        input + other.input,
        output + other.output,
        cached + other.cached,
        cost + other.cost,
        calls + other.calls,
        callsWithoutTokens + other.callsWithoutTokens,
        callsWithoutCost + other.callsWithoutCost);
  }

  private boolean isPriced() {
    return callsWithoutCost == 0 || cost > 0;
  }

  /** Whether agents were called, and none of them reported any tokens or cost. */
  public boolean isUnknown() {
    return calls > 0 && callsWithoutTokens == calls && !isPriced();
  }

  public long tokens() {
    return input + output;
  }

  /**
   * Returns the JSON that commands print. A figure that no call reported is null, and {@code
   * complete} is false if any call left a figure out.
   */
  public Json json() {
    boolean anyReported = callsWithoutTokens < calls || calls == 0;
    return new Json()
        .put("tokens", anyReported ? tokens() : Json.NULL)
        .put("inputTokens", anyReported ? input : Json.NULL)
        .put("outputTokens", anyReported ? output : Json.NULL)
        .put("cachedTokens", anyReported ? cached : Json.NULL)
        .put("cost", isPriced() ? (Object) (Math.round(cost * 1e6) / 1e6) : Json.NULL)
        .put("complete", callsWithoutTokens == 0 && callsWithoutCost == 0);
  }

  @Override
  public String toString() {
    if (calls == 0) {
      return "no agent";
    }
    String tokens =
        callsWithoutTokens == calls
            ? "tokens unknown"
            : String.format(
                Locale.ROOT, "%s%,d tokens", callsWithoutTokens > 0 ? "at least " : "", tokens());
    return tokens
        + ", "
        + (!isPriced()
            ? "cost unknown"
            : String.format(
                Locale.ROOT,
                cost > 0 && cost < 0.01 ? "%s$%.4f" : "%s$%.2f",
                callsWithoutCost > 0 ? "at least " : "",
                cost));
  }
}
