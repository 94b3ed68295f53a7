package dev.tenon.plan;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A plan before it is written: the reply of a model, or the outline of a document. */
public record Draft(
    @JsonPropertyDescription("The feature's name, in a few words") String title,
    @JsonPropertyDescription(
            "What will work at the end, and what all tasks must agree on. Every task's agent reads it.")
        @Nullable String goal,
    List<Item> tasks) {

  /** One task of a draft. */
  public record Item(
      @JsonPropertyDescription("T1, T2 and so on") String id,
      @JsonPropertyDescription("One imperative line, fit for a commit subject") String title,
      @JsonPropertyDescription("Markdown: behaviour, names, signatures and edge cases")
          @Nullable String description,
      @JsonPropertyDescription("Ids of the tasks whose code this one uses")
          @Nullable List<String> needs,
      @JsonPropertyDescription("Paths that it creates or changes, tests included")
          @Nullable List<String> files,
      @JsonPropertyDescription("Ids of the requirements that it meets, where the source has ids")
          @Nullable List<String> covers,
      @JsonPropertyDescription("Shell commands that fail before the task and pass after it")
          @Nullable List<String> checks,
      @JsonPropertyDescription(
              "A shell command that does the whole task, so that no agent is needed")
          @Nullable String run,
      @JsonPropertyDescription(
              "feat, fix, refactor, test, docs or chore; manual if only a person can do it")
          @Nullable String type,
      @JsonPropertyDescription("P1 (first) to P4") @Nullable String priority,
      @JsonPropertyDescription("An agent's time, such as 90s, 20m or 2h")
          @Nullable String estimate) {}
}
