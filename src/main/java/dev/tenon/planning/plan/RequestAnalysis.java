package dev.tenon.planning.plan;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.model.Requirement;
import dev.tenon.planning.drafting.CodebaseResearchFindings;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model's first analysis of a request: its requirements, its size, and what must be researched.
 */
@StoredAs("Survey")
record RequestAnalysis(
    Complexity complexity,
    List<Requirement> requirements,
    @JsonPropertyDescription("Ids of the documents' requirements that lie outside this request")
        @Nullable List<String> leftOut,
    List<CodebaseResearchFindings.ResearchQuestion> explorers) {

  @StoredAs("Complexity")
  enum Complexity {
    TRIVIAL(0),
    SIMPLE(2),
    MEDIUM(4),
    COMPLEX(7),
    MAJOR(CodebaseResearchFindings.MAX_QUESTIONS);

    private final int explorers;

    Complexity(int explorers) {
      this.explorers = explorers;
    }
  }

  /** Validates the analysis. {@code stated} are the requirements that have ids in the documents. */
  List<String> problems(List<Requirement> stated, boolean narrowed) {
    var problems = new ArrayList<>(PlanDraftValidator.requirementProblems(requirements));
    Set<String> known =
        Stream.concat(
                requirements.stream().map(Requirement::id),
                requireNonNullElse(leftOut, List.<String>of()).stream())
            .collect(Collectors.toSet());
    List<String> missing =
        stated.stream().map(Requirement::id).filter(id -> !known.contains(id)).toList();
    // If the request covers only part of a document, the other requirements need not be listed.
    if (!missing.isEmpty() && !narrowed) {
      problems.add(
          "the documents' " + Strings.list(missing) + " must be among `requirements` or `leftOut`");
    }
    if (explorers.size() > complexity.explorers) {
      problems.add(complexity + " work gets " + complexity.explorers + " explorers at most");
    }
    return problems;
  }
}
