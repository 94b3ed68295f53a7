package dev.tenon.verification.hook;

import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the stop hook remembers about one conversation with an agent. The hook counts for itself,
 * because the agents only tell it whether they have been sent back, and not how often.
 */
final class StopHookSessionState {
  private static final Duration KEPT = Duration.ofDays(7);

  private final Path folder;
  private final Json stored;

  StopHookSessionState(Project project, String sessionId) {
    this.folder =
        project
            .recordsFolder()
            .resolve("hook")
            .resolve(Hashes.of(project.root().toString(), sessionId).substring(0, 16));
    this.stored = FileOperations.read(file()).flatMap(Json::parse).orElseGet(Json::new);
  }

  /** The folder for the log of the commands. */
  Path folder() {
    return folder;
  }

  /** Whether the last call checked the work with this digest. */
  boolean hasChecked(String digest) {
    return stored.string("checked").equals(digest);
  }

  /** How many calls in a row have sent the agent back. */
  int timesSentBack() {
    return (int) stored.number("sentBack");
  }

  /** What the user must be told if the agent stops without changing anything more. */
  List<String> openMessages() {
    return stored.strings("open");
  }

  boolean hasToldAgent(StopHookFinding finding) {
    return stored.strings("told").contains(finding.summary());
  }

  void recordSentBack(String digest, List<StopHookFinding> findings, List<String> messages) {
    save(
        digest,
        timesSentBack() + 1,
        Stream.concat(
                stored.strings("told").stream(), findings.stream().map(StopHookFinding::summary))
            .distinct()
            .toList(),
        messages);
  }

  void recordStop(String digest) {
    save(digest, 0, stored.strings("told"), List.of());
  }

  private void save(String digest, int sentBack, List<String> told, List<String> open) {
    FileOperations.write(
        file(),
        Json.withFormatVersion()
            .put("checked", digest)
            .put("sentBack", sentBack)
            .put("told", told)
            .put("open", open)
            .toString());
    long oldest = System.currentTimeMillis() - KEPT.toMillis();
    FileOperations.list(FileOperations.parent(folder)).stream()
        .filter(other -> other.toFile().lastModified() < oldest)
        .forEach(FileOperations::delete);
  }

  private Path file() {
    return folder.resolve("session.json");
  }
}
