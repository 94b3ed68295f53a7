package dev.tenon.check.sandbox;

import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Turns a policy into a profile for {@code sandbox-exec}, the command of macOS's Seatbelt sandbox.
 */
record MacOsSandbox(Path program) implements SandboxProgram {
  private static final Pattern DENIED = Pattern.compile("(?i)operation not permitted|\\bEPERM\\b");

  // macOS cannot give a job its own /tmp, so this script makes a folder and names it to the job.
  // Java and Claude Code do not read TMPDIR.
  private static final String START =
      """
      t=$(/usr/bin/mktemp -d /private/tmp/tenon.XXXXXXXX) || exit
      trap '/bin/rm -rf "$t"' EXIT
      trap 'exit 143' TERM
      program=$1; shift
      TMPDIR=$t CLAUDE_CODE_TMPDIR=$t JAVA_TOOL_OPTIONS="${JAVA_TOOL_OPTIONS:-} -Djava.io.tmpdir=$t" \\
        "$program" -D "TEMPORARY=$t" "$@"
      """;

  @Override
  public String name() {
    return "sandbox-exec";
  }

  @Override
  public List<String> prefix(SandboxPolicy policy) {
    return List.of("/bin/sh", "-c", START, "sh", program.toString(), "-p", profile(policy));
  }

  /** Returns the profile's text. Where several of its rules match, the last one decides. */
  static String profile(SandboxPolicy policy) {
    var text = new StringBuilder(FileOperations.readResource("sandbox/base.sb"));
    if (policy.network()) {
      text.append(FileOperations.readResource("sandbox/network.sb"));
    }
    var fixed = new TreeSet<>(policy.fixedFolders());
    policy
        .rules()
        .forEach(
            (path, access) -> {
              String rule =
                  switch (access) {
                    case WRITABLE ->
                        "(allow file-read* file-write* network-bind network-inbound network-outbound %1$s)\n";
                    case READ_ONLY -> "(allow file-read* %1$s)\n(deny file-write* %1$s)\n";
                    case HIDDEN ->
                        "(deny file-read* file-write* network-outbound %1$s)\n(allow file-read-metadata %1$s)\n";
                  };
              text.append(rule.formatted("(subpath " + quoted(path) + ")"));
              if (access == SandboxPolicy.Access.WRITABLE && Files.isDirectory(path)) {
                // Otherwise a job could replace the folder by a link, which the next job's rule
                // would follow.
                fixed.add(path);
              }
            });
    fixed.forEach(
        folder -> text.append("(deny file-write-unlink (literal " + quoted(folder) + "))\n"));
    return text.toString();
  }

  private static String quoted(Path path) {
    return '"' + path.toString().replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  @Override
  public Pattern deniedWrite() {
    return DENIED;
  }

  @Override
  public String remedy() {
    return "start Tenon outside any other sandbox, because macOS cannot nest them";
  }
}
