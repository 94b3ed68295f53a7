package dev.tenon.check;

import dev.tenon.system.Environment;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Computes a digest of the environment variables and programs that a command finds on this machine.
 * A program is identified by the size and time of its file, because asking it for its version would
 * run a command that the user has not approved.
 */
final class EnvironmentDigest {
  // These variables describe the terminal or the calling agent, and differ between invocations.
  private static final Pattern OF_THE_CALL =
      Pattern.compile(
          "_|PWD|OLDPWD|SHLVL|COLUMNS|LINES|COLORTERM|LS_COLORS|TERM(?:_.*)?|PS[1-4]|PROMPT_COMMAND"
              + "|WINDOWID|STY|GPG_TTY|SECURITYSESSIONID|CLAUDECODE|TMUX.*|XDG_(?:SESSION|VTNR|SEAT).*"
              + "|SSH_(?:CLIENT|CONNECTION|TTY|AUTH_SOCK|AGENT_PID)|TENON_(?:JOB_.*|JAVA_OPTS)"
              + "|(?:ITERM|KITTY|VSCODE|WT|WEZTERM|ALACRITTY|GNOME_TERMINAL|KONSOLE|ZELLIJ|STARSHIP"
              + "|ATUIN|CLAUDE_CODE|CODEX|GEMINI_CLI|OPENCODE)(?:_.*)?");

  // A version manager's programs never change. These files in the home folder select the version.
  private static final List<String> VERSION_CHOICES =
      List.of(
          ".rustup/settings.toml",
          ".rustup/update-hashes",
          ".pyenv/version",
          ".rbenv/version",
          ".nodenv/version",
          ".tool-versions",
          ".config/mise/config.toml",
          ".volta/tools/user/platform.json");

  private EnvironmentDigest() {}

  static String of(Environment environment) {
    Map<String, String> variables =
        new TreeMap<>(environment.child(List.of(), Path.of(""), Map.of()).environment());
    variables.keySet().removeIf(OF_THE_CALL.asMatchPredicate());
    var parts = new ArrayList<>(List.of(variables.toString()));
    Stream.of(environment.get("PATH").orElse("").split(File.pathSeparator))
        .flatMap(folder -> FileOperations.named(Path.of(""), folder).stream())
        .filter(folder -> folder.isAbsolute() && Files.isReadable(folder))
        .map(FileOperations::real)
        .distinct()
        .flatMap(folder -> FileOperations.list(folder).stream())
        .filter(Files::isExecutable)
        .forEach(program -> parts.add(stamp(program)));
    VERSION_CHOICES.stream()
        .map(environment.home()::resolve)
        .flatMap(
            path -> Files.isDirectory(path) ? FileOperations.list(path).stream() : Stream.of(path))
        .forEach(choice -> parts.add(stamp(choice)));
    environment
        .get("JAVA_HOME")
        .flatMap(folder -> FileOperations.named(Path.of(""), folder + "/release"))
        .ifPresent(release -> parts.add(stamp(release)));
    return Hashes.of(parts.toArray(String[]::new));
  }

  /**
   * Returns a text that changes whenever the file changes, or "" if the path is not a regular file.
   * Symbolic links are followed.
   */
  static String stamp(Path file) {
    try {
      var attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return attributes.isRegularFile()
          ? file
              + " "
              + attributes.size()
              + " "
              + attributes.lastModifiedTime().toMillis()
              + attributes.fileKey()
          : "";
    } catch (IOException absent) {
      return "";
    }
  }
}
