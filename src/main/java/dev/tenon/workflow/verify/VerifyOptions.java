package dev.tenon.workflow.verify;

import dev.tenon.run.site.RunOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The flags of a verification. What is null is not said.
 *
 * @param results answers for manual scenarios, as in {@code 1:PASS 2:FAIL why}; or ""
 * @param accept the failures to record as known issues, for this {@code reason}
 * @param committed leave uncommitted changes out
 * @param junit an absolute path
 */
public record VerifyOptions(
    @Nullable String base,
    @Nullable Mode mode,
    String results,
    @Nullable Boolean fix,
    boolean feedback,
    List<String> accept,
    String reason,
    boolean committed,
    boolean commit,
    @Nullable String junit,
    RunOptions run) {
  /** Which scenarios are tried, and by whom. */
  public enum Mode {
    ALL,
    AUTOMATIC,
    BY_HAND
  }

  /** For what a run has just landed. */
  public static VerifyOptions after(RunOptions run) {
    return new VerifyOptions(null, null, "", null, false, List.of(), "", true, true, null, run);
  }
}
