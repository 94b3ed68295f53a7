package dev.tenon.flow;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Holds replies while another process holds the flow. That process picks the replies up, and checks
 * their work in parallel with its own. If it then ends the flow, it leaves the result here, so that
 * the waiting senders can print it.
 */
public final class ReplyInbox {
  private static final String TAKEN = ".taken";
  private static final String QUEUED = "queued";
  private static final String RESULT = "result";

  private final Path folder;

  ReplyInbox(Path journal) {
    this.folder = journal.resolveSibling(journal.getFileName() + ".inbox");
  }

  /** The sender's handle on a reply that it has posted. */
  public static final class Ticket {
    private final Path file;

    private Ticket(Path file) {
      this.file = file;
    }

    /**
     * Whether the flow has picked this reply up. The answer is certain only while holding the flow.
     */
    public boolean isTaken() {
      return Files.exists(taken(file));
    }

    /** Returns the flow's result, if the flow picked this reply up and has ended. */
    public Optional<Json> result() {
      return Json.load(file.resolveSibling(RESULT))
          .filter(any -> isTaken())
          .map(stored -> stored.object(RESULT));
    }

    /** Removes a reply that was not picked up, because its sender now records it directly. */
    public void withdraw() {
      FileOperations.delete(file);
    }
  }

  Ticket post(String key, String answer) {
    Path file = folder.resolve(prefix(key) + Hashes.random(12));
    FileOperations.write(file, answer);
    return new Ticket(file);
  }

  /**
   * Leaves a reply whose sender needs no ticket. It replaces an earlier reply with the same key.
   */
  void queue(String key, String answer) {
    FileOperations.write(folder.resolve(prefix(key) + QUEUED), answer);
  }

  /** Passes a waiting reply for this key to {@code journal}, and returns that function's result. */
  synchronized <T> Optional<T> take(String key, Function<String, T> journal) {
    for (Path file : FileOperations.list(folder)) {
      String name = file.getFileName().toString();
      Optional<String> answer =
          name.startsWith(prefix(key)) && !name.endsWith(TAKEN)
              ? FileOperations.read(file)
              : Optional.empty();
      if (answer.isPresent()) {
        T result = journal.apply(answer.get());
        if (!name.endsWith(QUEUED)) {
          FileOperations.writeWithoutSync(taken(file), "");
        }
        FileOperations.delete(file);
        return Optional.of(result);
      }
    }
    return Optional.empty();
  }

  /**
   * Stores the flow's result if a sender may still be waiting for it. Otherwise deletes the inbox.
   */
  void close(Supplier<Json> result) {
    if (FileOperations.list(folder).stream().anyMatch(file -> file.toString().endsWith(TAKEN))) {
      FileOperations.write(
          folder.resolve(RESULT), Json.withFormatVersion().put(RESULT, result.get()).toString());
    } else {
      FileOperations.delete(folder);
    }
  }

  private static Path taken(Path file) {
    return file.resolveSibling(file.getFileName() + TAKEN);
  }

  private static String prefix(String key) {
    return Hashes.of(key).substring(0, 16) + "-";
  }
}
