package dev.tenon.planning.plan;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanDraft;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.Requirement;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TestTimingPreference;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownSections;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A model's division of a large piece of work into workstreams, each of which is planned and built
 * separately.
 */
@StoredAs("Streams")
record WorkstreamBreakdown(
    @JsonPropertyDescription("The work's name, in a few words") String title,
    @JsonPropertyDescription("What will work at the end, and what all streams must agree on")
        String goal,
    PlanDraft.Reasoning reasoning,
    @JsonPropertyDescription("Requirements that no stream covers")
        @Nullable List<PlanDraft.UncoveredRequirement> uncovered,
    List<Workstream> streams) {
  private static final int MIN_STREAMS = 3;
  private static final int MAX_STREAMS = 7;

  @StoredAs("Priority")
  enum Priority {
    P1,
    P2,
    P3,
    P4
  }

  @StoredAs("Size")
  enum Size {
    S,
    M,
    L,
    XL
  }

  @StoredAs("Workstream")
  record Workstream(
      @JsonPropertyDescription("WS-1, WS-2 and so on") String id,
      String title,
      @JsonPropertyDescription("Markdown: what it delivers, and its main pieces of work")
          String description,
      Priority priority,
      Size complexity,
      @JsonPropertyDescription("Ids of the streams that it builds on") List<String> needs,
      @JsonPropertyDescription("Ids of the requirements that it meets") List<String> covers,
      @JsonPropertyDescription("Each can be seen to hold or fail") List<String> acceptance) {

    Task task() {
      return Task.of(
          id,
          Strings.oneLine(title),
          Map.of(
              TaskField.NEEDS,
              needs,
              TaskField.COVERS,
              covers,
              TaskField.PRIORITY,
              List.of(priority.name()),
              TaskField.COMPLEXITY,
              List.of(complexity.name())),
          description.strip()
              + "\n\nIt is accepted when:\n"
              + MarkdownSections.list(acceptance.stream()));
    }
  }

  Plan plan(Plan.Header header) {
    return new Plan(header, streams.stream().map(Workstream::task).toList(), List.of());
  }

  List<String> problems(
      PlanDraftValidator rules, List<Requirement> requirements, boolean userSpoke) {
    var problems = new ArrayList<String>();
    if (streams.size() < MIN_STREAMS || streams.size() > MAX_STREAMS) {
      problems.add(
          "give " + MIN_STREAMS + " to " + MAX_STREAMS + " streams, not " + streams.size());
    }
    Plan plan = plan(new Plan.Header(null, title, goal, TestTimingPreference.FIRST, null));
    for (Workstream stream : streams) {
      if (!stream.id.matches("WS-\\d")) {
        problems.add("\"" + stream.id + "\" cannot be an id: use WS-1, WS-2 and so on");
      }
      if (stream.acceptance.stream().allMatch(String::isBlank)) {
        problems.add(stream.id + " has no acceptance criteria");
      }
      stream.needs.stream()
          .flatMap(id -> plan.task(id).stream())
          .filter(need -> need.priority() > stream.task().priority())
          .forEach(
              need ->
                  problems.add(
                      stream.id
                          + " needs "
                          + need.id()
                          + ", which has a lower priority: raise that priority"));
    }
    PlanValidator.validate(plan).stream()
        .filter(problem -> problem.isError() || problem.code() == ErrorCode.PLACEHOLDER)
        .forEach(problem -> problems.add(problem.message() + ": " + problem.remedy()));
    problems.addAll(
        rules.coverageProblems(
            plan.tasks(), requirements, PlanDraftValidator.orEmpty(uncovered), userSpoke));
    return problems;
  }
}
