package dev.tenon.flow;

import dev.tenon.git.CheckoutFingerprint;
import dev.tenon.git.Repository;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Compares the checkout before and after a thinking step, because agents' read-only modes do not
 * reliably prevent changes.
 */
final class ReadOnlyGuard {
  private final Optional<Repository> repository;
  private final Optional<CheckoutFingerprint> files;
  private final Optional<String> head;

  ReadOnlyGuard(Project project) {
    this.repository = project.findRepository();
    this.files = repository.map(CheckoutFingerprint::of);
    this.head = head();
  }

  /**
   * Returns an error if the checkout has changed. It undoes nothing, because the user may have made
   * the change.
   */
  Optional<StopException> findViolation(String role) {
    var changes = new ArrayList<>(files.map(CheckoutFingerprint::changedPaths).orElse(List.of()));
    if (!head().equals(head)) {
      changes.add("the branch's last commit");
    }
    return Optional.of(changes)
        .filter(any -> !any.isEmpty())
        .map(
            any ->
                new StopException(
                    ErrorCode.TREE_CHANGED,
                    "Your checkout changed while the "
                        + role
                        + " was meant only to read it: "
                        + Strings.list(any)
                        + ".",
                    "look at `git status`, and undo the changes that you did not make, then run the same command again"));
  }

  private Optional<String> head() {
    return repository.flatMap(found -> found.resolveCommit("HEAD"));
  }
}
