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
 * Where an idea stands, and its {@code state.json} as the idea commands and {@code check} read it.
 */
public enum IdeaState {
  EXPLORING,
  RESEARCHING,
  REFINING,
  READY,
  PARKED,
  /** Never stored: it follows from what was made of the idea. */
  GRADUATED;

  public static final String FILE = "state.json";
  private static final List<String> STATES =
      Stream.of(values()).filter(state -> state != GRADUATED).map(IdeaState::toString).toList();

  /** The state in a file that {@link #read} has accepted. */
  public static IdeaState in(Json stored) {
    return valueOf(stored.string("state").toUpperCase(Locale.ROOT));
  }

  public boolean isInWork() {
    return this == EXPLORING || this == RESEARCHING || this == REFINING;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  public static boolean isAt(Project project, Path file) {
    return file.endsWith(FILE)
        && FileOperations.parent(FileOperations.parent(file)).equals(project.file("ideas"));
  }

  /** An idea that has no such file is being explored. */
  public static Json read(Project project, Path file) {
    damage(project, file)
        .ifPresent(
            problem -> {
              throw new InputException(
                  problem.code(),
                  project.shown(file),
                  problem.line(),
                  problem.message(),
                  problem.remedy());
            });
    return parsed(project, file).orElseThrow();
  }

  /** One of a newer format is no damage, and is refused. */
  public static Optional<PlanProblem> damage(Project project, Path file) {
    Optional<Json> stored = parsed(project, file);
    if (stored.isEmpty()) {
      return Optional.of(
          PlanProblem.error(
              1,
              ErrorCode.DAMAGED,
              List.of(),
              "this is not one JSON object",
              "correct it, or delete it and validate again; the draft and notes stay"));
    }
    FormatVersion.require(String.valueOf(stored.get().raw("tenon")), project.shown(file), 1);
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
    return Files.isRegularFile(project.writable(file))
        ? Json.parse(project.read(file).content())
        : Optional.of(Json.stored().put("state", EXPLORING));
  }
}
