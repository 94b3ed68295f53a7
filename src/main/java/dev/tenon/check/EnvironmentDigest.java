package dev.tenon.check;

import dev.tenon.system.EnvironmentVariables;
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
  private static final Pattern PER_INVOCATION_VARIABLES =
      Pattern.compile(
          "_|PWD|OLDPWD|SHLVL|COLUMNS|LINES|COLORTERM|LS_COLORS|TERM(?:_.*)?|PS[1-4]|PROMPT_COMMAND"
              + "|WINDOWID|STY|GPG_TTY|SECURITYSESSIONID|CLAUDECODE|TMUX.*|XDG_(?:SESSION|VTNR|SEAT).*"
              + "|SSH_(?:CLIENT|CONNECTION|TTY|AUTH_SOCK|AGENT_PID)|TENON_(?:JOB_.*|JAVA_OPTS)"
              + "|(?:ITERM|KITTY|VSCODE|WT|WEZTERM|ALACRITTY|GNOME_TERMINAL|KONSOLE|ZELLIJ|STARSHIP"
              + "|ATUIN|CLAUDE_CODE|CODEX|GEMINI_CLI|OPENCODE)(?:_.*)?");

  // A version manager's programs never change. These files in the home folder select the version.
  private static final List<String> VERSION_MANAGER_FILES =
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

  static String of(EnvironmentVariables environment) {
    Map<String, String> variables =
        new TreeMap<>(environment.processBuilder(List.of(), Path.of(""), Map.of()).environment());
    variables.keySet().removeIf(PER_INVOCATION_VARIABLES.asMatchPredicate());
    var parts = new ArrayList<>(List.of(variables.toString()));
    Stream.of(environment.get("PATH").orElse("").split(File.pathSeparator))
        .flatMap(folder -> FileOperations.tryResolve(Path.of(""), folder).stream())
        .filter(folder -> folder.isAbsolute() && Files.isReadable(folder))
        .map(FileOperations::realPath)
        .distinct()
        .flatMap(folder -> FileOperations.list(folder).stream())
        .filter(Files::isExecutable)
        .forEach(program -> parts.add(fingerprint(program)));
    VERSION_MANAGER_FILES.stream()
        .map(environment.home()::resolve)
        .flatMap(
            path -> Files.isDirectory(path) ? FileOperations.list(path).stream() : Stream.of(path))
        .forEach(choice -> parts.add(fingerprint(choice)));
    environment
        .get("JAVA_HOME")
        .flatMap(folder -> FileOperations.tryResolve(Path.of(""), folder + "/release"))
        .ifPresent(release -> parts.add(fingerprint(release)));
    return Hashes.of(parts.toArray(String[]::new));
  }

  /**
   * Returns a text that changes whenever the file changes, or "" if the path is not a regular file.
   * Symbolic links are followed.
   */
  static String fingerprint(Path file) {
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
