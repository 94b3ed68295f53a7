package dev.tenon.verification.findings;

import static java.util.stream.Collectors.joining;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.VerificationVerdictStore;
import dev.tenon.flow.FlowHistory;
import dev.tenon.system.EnumNames;
import dev.tenon.system.FileOperations;
import dev.tenon.system.StoredAs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Records which parts of a feature's verification a host did in its own context, and not in a fresh
 * one. The record outlasts the flow, because a later verdict may rest on an earlier review or on
 * stored scenarios.
 */
public record SelfReviewLog(TargetFeature scope) {
  /** A part of the verification that needs an independent reader. */
  @StoredAs("SelfReviewed")
  public enum Part {
    REVIEW("reviewed the code"),
    SCENARIOS("wrote the scenarios"),
    REQUIREMENTS("judged the requirements");

    private final String action;

    Part(String action) {
      this.action = action;
    }
  }

  /**
   * Records how the requests whose keys start with {@code keyPrefix} were answered. Answers from a
   * fresh context clear an earlier entry only if they redo the {@code whole} part.
   */
  public void record(Part part, FlowHistory history, String keyPrefix, boolean whole) {
    if (history.lackedFreshContext(keyPrefix)) {
      FileOperations.write(file(part), "");
    } else if (whole) {
      FileOperations.delete(file(part));
    }
  }

  /**
   * Returns the parts that the work's author did itself. A host is not the author if agents that
   * Tenon started did all the work.
   */
  public List<Part> parts() {
    List<Part> recorded =
        Stream.of(Part.values()).filter(part -> Files.exists(file(part))).toList();
    return recorded.isEmpty() || isAllByOtherAgents() ? List.of() : recorded;
  }

  /**
   * Returns what the verdict says about those parts. If no task has landed, the author is not
   * known.
   */
  public Optional<String> note() {
    return Optional.of(parts())
        .filter(parts -> !parts.isEmpty())
        .map(
            parts ->
                "The author "
                    + (landedAttempts().isEmpty() ? "may have reviewed" : "reviewed")
                    + " its own work. The calling agent "
                    + parts.stream().map(part -> part.action).collect(joining(" and "))
                    + " without reporting a fresh context. A subagent or another agent may find more.");
  }

  private boolean isAllByOtherAgents() {
    List<Attempt> landed = landedAttempts();
    // Only hosted attempts have their worktrees in .tenon/local.
    return !landed.isEmpty()
        && landed.stream()
            .noneMatch(
                attempt ->
                    FileOperations.parent(Path.of(attempt.start().worktree()))
                        .endsWith(".tenon/local"));
  }

  private List<Attempt> landedAttempts() {
    return new AttemptStore(scope.project().planRecordsFolder(scope.id()))
        .all().stream().filter(attempt -> attempt.state() == Attempt.State.LANDED).toList();
  }

  private Path file(Part part) {
    return new VerificationVerdictStore(scope)
        .folder()
        .resolve("self-reviewed-" + EnumNames.lowerCaseName(part));
  }
}
