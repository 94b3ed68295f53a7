package dev.tenon.planning.plan;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.model.PlanDraft;
import dev.tenon.model.Requirement;
import dev.tenon.planning.drafting.CodebaseResearchFindings;
import dev.tenon.system.StoredAs;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The planner's reply when no depth was given. It has the fields of a {@link RequestAnalysis}, and
 * all its other fields are optional, so a program that can only produce an analysis can still
 * answer.
 */
@StoredAs("DirectReply")
record SingleModelCallPlanReply(
    RequestAnalysis.Complexity complexity,
    List<Requirement> requirements,
    @JsonPropertyDescription("Ids of the documents' requirements that lie outside this request")
        @Nullable List<String> leftOut,
    List<CodebaseResearchFindings.ResearchQuestion> explorers,
    @JsonPropertyDescription("True if the user should choose between approaches first")
        @Nullable Boolean alternatives,
    @JsonPropertyDescription("What only the user can answer")
        @Nullable List<ApproachCritique.OpenQuestion> questions,
    @JsonPropertyDescription(
            "True if a mistake could lose data, open a security hole or break other systems")
        @Nullable Boolean hard,
    @JsonPropertyDescription("The whole plan, unless you need explorers or alternatives first")
        @Nullable PlanDraft plan) {

  RequestAnalysis toAnalysis() {
    return new RequestAnalysis(complexity, requirements, leftOut, explorers);
  }

  boolean isOnlyAnalysis() {
    return alternatives == null && questions == null && hard == null && plan == null;
  }

  /**
   * Returns the plan, or null if the reply asks for research or alternatives, which could change
   * it.
   */
  @Nullable PlanDraft finishedPlan() {
    return explorers.isEmpty() && !Boolean.TRUE.equals(alternatives) ? plan : null;
  }
}
