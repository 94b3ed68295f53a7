package dev.tenon.cli;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.flow.AnswerMode;
import dev.tenon.run.RunCommandArguments;
import dev.tenon.run.cluster.TemporalConnectionSettings;
import dev.tenon.system.Durations;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that send a plan's tasks to workers. */
final class RemoteRunFlags {
  @Mixin TemporalConnectionFlags connection;

  @Option(
      names = "--worker-timeout",
      paramLabel = "TIME",
      order = 67,
      description =
          "Give a job to another worker if its worker is silent for this long. Default: 30s.")
  @Nullable String silence;

  /** Returns the validated cluster, or null if {@code --temporal} is not given. */
  RunCommandArguments.@Nullable Cluster cluster(CommandContext context, AnswerMode answerMode) {
    TemporalConnectionSettings address = connection.address(context);
    OptionValidator.requireAtMostOne(
        "--host and --temporal cannot be combined", answerMode.host(), address != null);
    if (address == null) {
      if (silence != null) {
        throw new InputException(
            ErrorCode.USAGE,
            "--worker-timeout needs a Temporal server, and none is named",
            "add --temporal HOST:PORT");
      }
      return null;
    }
    Duration limit =
        Durations.parse(requireNonNullElse(silence, "30s"))
            .filter(time -> time.toSeconds() >= 3)
            .orElseThrow(
                () ->
                    new InputException(
                        ErrorCode.USAGE,
                        "--worker-timeout " + silence + " is not a time of 3s or more",
                        "write it as 30s or 2m"));
    return new RunCommandArguments.Cluster(address, limit.toMillis());
  }
}
