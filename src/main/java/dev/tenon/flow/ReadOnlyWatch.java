package dev.tenon.flow;

import dev.tenon.git.Fingerprint;
import dev.tenon.git.Repository;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Agents' read-only modes leak, so the checkout is compared before and after a thinking step. */
final class ReadOnlyWatch {
  private final Optional<Repository> repository;
  private final Optional<Fingerprint> files;
  private final Optional<String> head;

  ReadOnlyWatch(Project project) {
    this.repository = project.findRepository();
    this.files = repository.map(Fingerprint::of);
    this.head = head();
  }

  /** Nothing is undone: the user may have made the change. */
  Optional<StopException> breach(String role) {
    var changes = new ArrayList<>(files.map(Fingerprint::changes).orElse(List.of()));
    if (!head().equals(head)) {
      changes.add("the branch's last commit");
    }
    return Optional.of(changes)
        .filter(any -> !any.isEmpty())
        .map(
            any ->
                new StopException(
                    "tree-changed",
                    "Your checkout changed while the "
                        + role
                        + " was meant only to read it: "
                        + Words.list(any)
                        + ".",
                    "look at `git status`, and undo what was not yours; then give the same command"));
  }

  private Optional<String> head() {
    return repository.flatMap(found -> found.commit("HEAD"));
  }
}
