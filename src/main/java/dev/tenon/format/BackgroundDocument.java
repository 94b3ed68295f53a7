package dev.tenon.format;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A document that gives background for a plan's tasks, such as its spec or design.
 *
 * @param text the document's text, without any tasks that it contains
 */
public record BackgroundDocument(Path file, String text) {
  private static final List<String> USUAL_NAMES =
      List.of(
          "spec.md",
          "requirements.md",
          "proposal.md",
          "contract.md",
          "design.md",
          "plan.md",
          "data-model.md",
          "research.md");

  /** Returns the specs, designs and similar documents in the plan's folder. */
  public static List<BackgroundDocument> inPlanFolder(PlanFileEditBuffer files) {
    return readExisting(
        files,
        USUAL_NAMES.stream()
            .map(files.entry()::resolveSibling)
            .filter(file -> !file.equals(files.entry()))
            .toList());
  }

  /** Reads these documents, skipping those that do not exist. */
  public static List<BackgroundDocument> readExisting(
      PlanFileEditBuffer files, List<Path> documents) {
    return documents.stream().distinct().flatMap(file -> read(files, file).stream()).toList();
  }

  /**
   * An unreadable document is returned with empty text, so that it is still mentioned but does not
   * keep a task from starting. A document outside the project is skipped.
   */
  private static Optional<BackgroundDocument> read(PlanFileEditBuffer files, Path file) {
    try {
      return files.peek(file).map(text -> new BackgroundDocument(file, text));
    } catch (InputException unreadable) {
      return unreadable.code() == ErrorCode.OUTSIDE_PROJECT
          ? Optional.empty()
          : Optional.of(new BackgroundDocument(file, ""));
    }
  }
}
