package dev.tenon.feature.documents;

import dev.tenon.project.decisions.DecisionEntry;
import dev.tenon.project.decisions.DecisionRecord;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Validates that a model's reply accounts for each constraint. The model is reminded only once. A
 * reply that still leaves one out is accepted, and {@code check} and {@code verify} report the gap.
 */
public final class ConstraintCoverageValidator {
  private final List<DecisionEntry> constraints;
  private final String remedy;
  private boolean reminded;

  /** {@code remedy} tells the model in which fields it can name a constraint. */
  public ConstraintCoverageValidator(DecisionRecord decisions, String remedy) {
    // An answer that was recorded word for word may be no rule at all, so it is not worth a
    // request.
    this.constraints =
        decisions.constraints().stream().filter(entry -> entry.answer().isEmpty()).toList();
    this.remedy = remedy;
  }

  /** Returns the reminder, if {@code texts} do not mention the id of every constraint. */
  public List<String> problems(Stream<String> texts) {
    String all = texts.collect(Collectors.joining("\n"));
    List<String> missing =
        constraints.stream().filter(entry -> !entry.isCitedIn(all)).map(DecisionEntry::id).toList();
    boolean reminds = !reminded && !missing.isEmpty();
    reminded |= reminds;
    return reminds
        ? List.of(
            "the reply leaves out the constraints " + String.join(", ", missing) + ": " + remedy)
        : List.of();
  }
}
