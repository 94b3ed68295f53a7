package dev.tenon.system;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Resolves the short forms in which Tenon lists the user's files. */
public record UserPathExpander(EnvironmentVariables environment) {
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "XDG_CACHE_HOME",
          ".cache",
          "XDG_CONFIG_HOME",
          ".config",
          "XDG_DATA_HOME",
          ".local/share",
          "XDG_STATE_HOME",
          ".local/state",
          "CARGO_HOME",
          ".cargo",
          "GRADLE_USER_HOME",
          ".gradle",
          "GOPATH",
          "go",
          "CLAUDE_CONFIG_DIR",
          ".claude",
          "CODEX_HOME",
          ".codex",
          "GEMINI_CLI_HOME",
          "");

  /** Resolves a list of paths that are separated by spaces. See {@link #resolve}. */
  public List<Path> all(String paths) {
    return Stream.of(paths.split("\\s+"))
        .filter(path -> !path.isEmpty())
        .flatMap(path -> resolve(path).stream())
        .toList();
  }

  /**
   * Resolves a path that starts with {@code /}, {@code ~} or {@code $VARIABLE}. The result is empty
   * if the variable names no absolute path and has no default.
   */
  public Optional<Path> resolve(String path) {
    String[] parts = path.split("/+", 2);
    Optional<Path> start =
        switch (parts[0]) {
          case "" -> Optional.of(Path.of("/"));
          case "~" -> Optional.of(environment.home());
          default -> variable(parts[0].substring(1));
        };
    return start.map(folder -> folder.resolve(parts.length > 1 ? parts[1] : "").normalize());
  }

  private Optional<Path> variable(String name) {
    return environment
        .get(name)
        .map(value -> Path.of(name.equals("GOPATH") ? value.split(":", 2)[0] : value))
        .filter(Path::isAbsolute)
        .or(() -> Optional.ofNullable(DEFAULTS.get(name)).map(environment.home()::resolve));
  }
}
