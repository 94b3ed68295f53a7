package dev.tenon.check.sandbox;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells the user which setting allows what the sandbox has refused. */
public final class DeniedAccessHints {
  private static final String WRITE =
      "Tenon's sandbox seems to have refused a write. To allow it, add the file or folder to `sandboxOptions.write` in the config. The path must exist, or end with / so that Tenon creates it as a folder. The checkout, git's data and Tenon's own files can never be allowed.";
  private static final String NETWORK =
      "Checks have no network in Tenon's sandbox, because `sandboxOptions.network` is false in the config.";
  private static final Pattern NO_NETWORK =
      Pattern.compile(
          "(?i)network is unreachable|ENETUNREACH|EAI_AGAIN|ENOTFOUND|could not resolve|failure in name resolution|UnknownHost");

  private DeniedAccessHints() {}

  static Optional<String> forOutput(String output, Pattern deniedWrite, boolean offline) {
    if (deniedWrite.matcher(output).find()) {
      return Optional.of(WRITE);
    }
    return offline && NO_NETWORK.matcher(output).find() ? Optional.of(NETWORK) : Optional.empty();
  }

  /** Returns the hints that were added to this output. */
  public static List<String> findIn(String output) {
    return Stream.of(WRITE, NETWORK).filter(output::contains).toList();
  }
}
