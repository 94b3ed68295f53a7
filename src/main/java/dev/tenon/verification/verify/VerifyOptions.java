package dev.tenon.verification.verify;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.run.context.RunOptions;
import dev.tenon.system.StoredAs;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The flags of a verification. What is null is not said.
 *
 * @param results answers for manual scenarios, as in {@code 1:PASS 2:FAIL why}; or ""
 * @param accept the failures to record as known issues, for this {@code reason}
 * @param retire checks and scenarios of earlier features to retire, for the same reason
 * @param committed leave uncommitted changes out
 * @param junit an absolute path
 */
@StoredAs("VerifyOptions")
public record VerifyOptions(
    @Nullable String base,
    @Nullable Mode mode,
    String results,
    @Nullable Boolean fix,
    boolean feedback,
    List<String> accept,
    List<String> retire,
    String reason,
    boolean committed,
    boolean commit,
    @Nullable String junit,
    RunOptions run) {
  public VerifyOptions {
    // A flow that an earlier version stored has no such flag.
    retire = requireNonNullElse(retire, List.of());
  }

  /** Which scenarios are tried, and by whom. */
  @StoredAs("Mode")
  public enum Mode {
    ALL,
    AUTOMATIC,
    BY_HAND
  }

  /** For what a run has just landed. */
  public static VerifyOptions after(RunOptions run) {
    return new VerifyOptions(
        null, null, "", null, false, List.of(), List.of(), "", true, true, null, run);
  }
}
