package dev.tenon.project;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The exact commands that the user has allowed in this repository, kept as digests. */
public final class ApprovalStore {
  /** Something to be allowed: {@code purpose} says where it comes from. */
  public record Item(String purpose, String command) {}

  private final Path file;
  private final Path lock;

  public ApprovalStore(Project project) {
    this.file = project.privateFolder().resolve("approvals.json");
    this.lock = project.privateFolder().resolve("approvals.lock");
  }

  /** The items that have not been allowed yet, each command once. */
  public List<Item> missing(List<Item> items) {
    Set<String> known = load();
    return items.stream().filter(item -> known.add(Hashes.of(item.command()))).toList();
  }

  public void grant(List<Item> items) {
    ProcessLock.run(
        lock,
        () -> {
          Set<String> known = load();
          items.forEach(item -> known.add(Hashes.of(item.command())));
          FileOperations.write(file, Json.stored().put("approved", known).toString());
        });
  }

  private Set<String> load() {
    return new LinkedHashSet<>(
        Json.load(file).map(json -> json.strings("approved")).orElse(List.of()));
  }
}
