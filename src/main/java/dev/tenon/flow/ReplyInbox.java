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
 * Replies to work whose senders wait for a flow that another process holds. The holder takes them
 * up, so that the work is checked beside its own. If it then ends the flow, it leaves the result
 * here for those senders to print.
 */
public final class ReplyInbox {
  private static final String TAKEN = ".taken";
  private static final String RESULT = "result";

  private final Path folder;

  ReplyInbox(Path journal) {
    this.folder = journal.resolveSibling(journal.getFileName() + ".inbox");
  }

  /** A reply that has been left here. */
  public static final class Ticket {
    private final Path file;

    private Ticket(Path file) {
      this.file = file;
    }

    /** Whether the flow has this reply already. Only a process that holds the flow can be sure. */
    public boolean isTaken() {
      return Files.exists(taken(file));
    }

    /** The result of the flow, if it has ended with this reply in it. */
    public Optional<Json> result() {
      return Json.load(file.resolveSibling(RESULT))
          .filter(any -> isTaken())
          .map(stored -> stored.object(RESULT));
    }

    /** Takes back a reply that nobody has taken up, because its sender hands it in now. */
    public void withdraw() {
      FileOperations.delete(file);
    }
  }

  Ticket post(String key, String answer) {
    Path file = folder.resolve(prefix(key) + Hashes.random(12));
    FileOperations.write(file, answer);
    return new Ticket(file);
  }

  /** Hands a waiting reply to {@code journal}, and returns what that makes of it. */
  synchronized <T> Optional<T> take(String key, Function<String, T> journal) {
    for (Path file : FileOperations.list(folder)) {
      String name = file.getFileName().toString();
      Optional<String> answer =
          name.startsWith(prefix(key)) && !name.endsWith(TAKEN)
              ? FileOperations.read(file)
              : Optional.empty();
      if (answer.isPresent()) {
        T result = journal.apply(answer.get());
        FileOperations.jot(taken(file), "");
        FileOperations.delete(file);
        return Optional.of(result);
      }
    }
    return Optional.empty();
  }

  /** Keeps the flow's result if some sender may still be waiting for it. */
  void close(Supplier<Json> result) {
    if (FileOperations.list(folder).stream().anyMatch(file -> file.toString().endsWith(TAKEN))) {
      FileOperations.write(
          folder.resolve(RESULT), Json.stored().put(RESULT, result.get()).toString());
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
