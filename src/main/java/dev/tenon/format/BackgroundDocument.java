package dev.tenon.format;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A document that stands behind a plan, such as its spec.
 *
 * @param text the part of it that is not a task
 */
public record BackgroundDocument(Path file, String text) {
  private static final List<String> USUAL =
      List.of(
          "spec.md",
          "requirements.md",
          "proposal.md",
          "contract.md",
          "design.md",
          "plan.md",
          "data-model.md",
          "research.md");

  /** The specs and designs in the plan's folder. */
  public static List<BackgroundDocument> beside(PlanFiles files) {
    return of(
        files,
        USUAL.stream()
            .map(files.entry()::resolveSibling)
            .filter(file -> !file.equals(files.entry()))
            .toList());
  }

  /** Those of the documents that exist. */
  public static List<BackgroundDocument> of(PlanFiles files, List<Path> documents) {
    return documents.stream().distinct().flatMap(file -> read(files, file).stream()).toList();
  }

  /** One that cannot be read is still named, and keeps no task from starting. */
  private static Optional<BackgroundDocument> read(PlanFiles files, Path file) {
    try {
      return files.peek(file).map(text -> new BackgroundDocument(file, text));
    } catch (InputException unreadable) {
      return unreadable.code() == ErrorCode.OUTSIDE_PROJECT
          ? Optional.empty()
          : Optional.of(new BackgroundDocument(file, ""));
    }
  }
}
