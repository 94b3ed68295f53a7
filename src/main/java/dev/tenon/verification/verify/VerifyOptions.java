package dev.tenon.verification.verify;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.run.RunCommandArguments;
import dev.tenon.run.context.RunOptions;
import dev.tenon.system.StoredAs;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The options of a verification. Null means that the user did not give the option.
 *
 * @param results the results of manual scenarios, as in {@code 1:PASS 2:FAIL why}, or ""
 * @param accept the failures to record as known issues, with {@code reason}
 * @param retire the checks and scenarios of earlier features to retire, also with {@code reason}
 * @param committed whether to leave uncommitted changes out
 * @param junit the absolute path of the JUnit XML file to write
 * @param cluster the cluster whose workers make the repairs and run the checks that need a label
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
    RunOptions run,
    RunCommandArguments.@Nullable Cluster cluster) {
  public VerifyOptions {
    // Flows that an earlier version of Tenon stored lack this field.
    retire = requireNonNullElse(retire, List.of());
  }

  /** Which scenarios are run, and by whom. */
  @StoredAs("Mode")
  public enum Mode {
    ALL,
    AUTOMATIC,
    BY_HAND
  }

  /** Returns the options for verifying the commits that a run has just landed. */
  public static VerifyOptions afterRun(
      RunOptions run, RunCommandArguments.@Nullable Cluster cluster) {
    return new VerifyOptions(
        null, null, "", null, false, List.of(), List.of(), "", true, true, null, run, cluster);
  }
}
