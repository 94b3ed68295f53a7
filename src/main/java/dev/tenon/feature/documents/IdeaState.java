package dev.tenon.feature.documents;

import dev.tenon.model.PlanProblem;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.FormatVersion;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The state of an idea. This type also reads and validates the idea's {@code state.json}, for the
 * idea commands and for {@code tenon check}.
 */
public enum IdeaState {
  EXPLORING,
  RESEARCHING,
  REFINING,
  READY,
  PARKED,
  /** This state is never stored. It is derived from the documents that were made from the idea. */
  GRADUATED;

  public static final String FILE = "state.json";
  private static final List<String> STATES =
      Stream.of(values()).filter(state -> state != GRADUATED).map(IdeaState::toString).toList();

  /** Returns the state from a file that {@link #read} has validated. */
  public static IdeaState fromJson(Json stored) {
    return valueOf(stored.string("state").toUpperCase(Locale.ROOT));
  }

  public boolean isInProgress() {
    return this == EXPLORING || this == RESEARCHING || this == REFINING;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  public static boolean isStateFile(Project project, Path file) {
    return file.endsWith(FILE)
        && FileOperations.parent(FileOperations.parent(file)).equals(project.file("ideas"));
  }

  /** Reads and validates the state file. An idea without this file is in the exploring state. */
  public static Json read(Project project, Path file) {
    findProblem(project, file)
        .ifPresent(
            problem -> {
              throw new InputException(
                  problem.code(),
                  project.displayPath(file),
                  problem.line(),
                  problem.message(),
                  problem.remedy());
            });
    return parsed(project, file).orElseThrow();
  }

  /**
   * Returns the problem with the state file, if it has one. A file with a newer format version is
   * not damaged, so it causes an exception instead.
   */
  public static Optional<PlanProblem> findProblem(Project project, Path file) {
    Optional<Json> stored = parsed(project, file);
    if (stored.isEmpty()) {
      return Optional.of(
          PlanProblem.error(
              1,
              ErrorCode.DAMAGED,
              List.of(),
              "this file is not a single JSON object",
              "correct it, or delete it and validate the idea again. The draft and notes are kept"));
    }
    FormatVersion.require(String.valueOf(stored.get().raw("tenon")), project.displayPath(file), 1);
    return Optional.of(stored.get().string("state"))
        .filter(state -> !STATES.contains(state))
        .map(
            state ->
                PlanProblem.error(
                    1,
                    ErrorCode.BAD_VALUE,
                    List.of(),
                    "`" + state + "` is not a state that can be set",
                    "write one of " + Strings.list(STATES)));
  }

  private static Optional<Json> parsed(Project project, Path file) {
    return Files.isRegularFile(project.requireInsideCheckout(file))
        ? Json.parse(project.read(file).content())
        : Optional.of(Json.withFormatVersion().put("state", EXPLORING));
  }
}
