package dev.tenon.cli.terminal;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import dev.tenon.system.TenonException;
import java.util.regex.Pattern;

/**
 * Tells a host what to do when its sandbox keeps Tenon from writing. Codex, for one, makes {@code
 * .git} read-only.
 */
final class HostSandboxErrorAdvice {
  // Linux sandboxes report the first or the last of these, and that of macOS the second.
  private static final Pattern DENIED =
      Pattern.compile(
          "(?i)read-only file system|operation not permitted|permission denied(?! \\()");

  private HostSandboxErrorAdvice() {}

  /**
   * Returns a stop with the advice if the error is a denied write, and otherwise the error itself.
   */
  static TenonException apply(TenonException error) {
    String message = String.valueOf(error.getMessage());
    if ((error.code() != ErrorCode.IO && error.code() != ErrorCode.GIT)
        || !DENIED.matcher(message).find()) {
      return error;
    }
    return new StopException(
        ErrorCode.READ_ONLY,
        "Tenon was denied access to a file: "
            + message
            + "\nIt must write to git's folder, where it commits and keeps its records, and to the user's state folder.",
        "if you are in a sandbox, ask your user to let you run this same command outside it, and every later `tenon` command too."
            + " In Codex, set `sandbox_permissions` to \"require_escalated\". If you cannot ask, use Tenon's MCP tools, or tell your user."
            + " Without a sandbox, correct the file's permissions");
  }
}
