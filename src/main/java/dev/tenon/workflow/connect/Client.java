package dev.tenon.workflow.connect;

import static java.util.stream.Collectors.joining;

import dev.tenon.os.InputException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A coding agent as a reader of the project's files. Two folders of skills reach all six. */
public enum Client {
  CLAUDE(".claude", "CLAUDE.md"),
  CODEX(".agents", null),
  COPILOT(".agents", null),
  CURSOR(".agents", null),
  GEMINI(".agents", "GEMINI.md"),
  OPENCODE(".agents", null);

  private final String folder;
  private final @Nullable String instructions;

  Client(String folder, @Nullable String instructions) {
    this.folder = folder;
    this.instructions = instructions;
  }

  public static Optional<Client> find(String name) {
    return Stream.of(values()).filter(client -> client.toString().equals(name)).findFirst();
  }

  public static Client named(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new InputException(
                    "unknown-agent",
                    "Tenon does not know where " + name + " looks for skills",
                    "use one of "
                        + Stream.of(values()).map(Client::toString).collect(joining(", "))));
  }

  /** The folder that has its {@code skills}. */
  public String folder() {
    return folder;
  }

  /** The file that it reads in place of AGENTS.md. */
  Optional<String> instructions() {
    return Optional.ofNullable(instructions);
  }

  List<ServerFile> serverFiles() {
    return switch (this) {
      case CLAUDE -> List.of(JsonServers.CLAUDE);
      case CODEX -> List.of(new TomlServers());
      case COPILOT -> List.of(JsonServers.COPILOT, JsonServers.VS_CODE);
      case CURSOR -> List.of(JsonServers.CURSOR);
      case GEMINI -> List.of(JsonServers.GEMINI);
      case OPENCODE -> List.of(JsonServers.OPENCODE);
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
