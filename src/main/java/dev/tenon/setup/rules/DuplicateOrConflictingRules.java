package dev.tenon.setup.rules;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.knowledge.ProjectPromptContextReader;
import dev.tenon.project.knowledge.ProjectRule;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.system.TenonException;
import dev.tenon.workflow.WorkflowContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model's comparison of new rules with existing ones: which new rules repeat a rule in other
 * words, and which contradict one.
 *
 * @param repeats maps a new rule's text to the text of the rule that it repeats
 * @param contradicts maps a new rule's text to the text of the rule that it contradicts
 * @param failureNotes a note for the user if the model failed
 */
record DuplicateOrConflictingRules(
    Map<String, String> repeats, Map<String, String> contradicts, List<String> failureNotes) {
  static final DuplicateOrConflictingRules NONE =
      new DuplicateOrConflictingRules(Map.of(), Map.of(), List.of());

  private static final String ROLE = "writer";

  @StoredAs("Relation")
  enum Relation {
    SAME,
    CONTRARY
  }

  @StoredAs("Pair")
  record Pair(
      @JsonPropertyDescription("The number of a new rule") int rule,
      @JsonPropertyDescription("The lower number of the rule that it repeats or contradicts")
          int other,
      Relation relation) {}

  @StoredAs("Reply")
  record Reply(List<Pair> pairs) {}

  static DuplicateOrConflictingRules ask(
      WorkflowContext context, List<String> newRules, List<ProjectRule> existing) {
    List<String> all =
        Stream.concat(existing.stream().map(ProjectRule::text), newRules.stream()).toList();
    if (newRules.isEmpty() || all.size() < 2 || !context.responders().canThink(ROLE)) {
      return NONE;
    }
    String prompt =
        new PromptRenderer(context.project())
            .render(
                "rules-compare",
                Map.of(
                    "standing",
                    numbered(all, 0, existing.size()),
                    "fresh",
                    numbered(all, existing.size(), all.size()),
                    "guide",
                    new ProjectPromptContextReader(context.project()).guide("rules")));
    Reply reply;
    try {
      reply =
          context
              .flow()
              .think(
                  "compare",
                  ROLE,
                  prompt,
                  Reply.class,
                  answer -> problems(answer, existing.size(), all.size()));
    } catch (TenonException e) {
      context.interruption().throwIfRequested();
      if (e.code() == ErrorCode.TREE_CHANGED) {
        throw e;
      }
      // The rule is added even if the model fails, because the comparison is optional.
      return new DuplicateOrConflictingRules(
          Map.of(),
          Map.of(),
          List.of(
              "Only the wording was compared with the other rules. "
                  + Strings.head(Strings.oneLine(e.explanation()), 200)));
    }
    var ruleComparison =
        new DuplicateOrConflictingRules(new HashMap<>(), new HashMap<>(), List.of());
    reply.pairs.forEach(
        pair ->
            (pair.relation == Relation.SAME ? ruleComparison.repeats : ruleComparison.contradicts)
                .putIfAbsent(all.get(pair.rule - 1), all.get(pair.other - 1)));
    return ruleComparison;
  }

  private static List<String> problems(Reply reply, int existing, int all) {
    return reply.pairs.stream()
        .filter(
            pair ->
                pair.rule <= existing
                    || pair.rule > all
                    || pair.other < 1
                    || pair.other >= pair.rule)
        .map(
            pair ->
                "the pair "
                    + pair.rule
                    + ", "
                    + pair.other
                    + ": `rule` is from "
                    + (existing + 1)
                    + " to "
                    + all
                    + ", and `other` is a lower number")
        .toList();
  }

  private static String numbered(List<String> texts, int from, int to) {
    return PromptRenderer.wrapAsMaterial(
        IntStream.range(from, to)
            .mapToObj(at -> (at + 1) + ". " + texts.get(at))
            .collect(joining("\n")));
  }
}
