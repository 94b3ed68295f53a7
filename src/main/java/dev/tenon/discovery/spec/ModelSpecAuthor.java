package dev.tenon.discovery.spec;

import static java.util.stream.Collectors.joining;

import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.documents.ConstraintCoverageValidator;
import dev.tenon.feature.documents.VagueCriterionDetector;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.decisions.DecisionRecord;
import dev.tenon.workflow.WorkflowContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Has a model write the spec. {@code background} starts every prompt, and {@code mayLeaveOpen} says
 * whether the approach may be left to the design.
 */
record ModelSpecAuthor(WorkflowContext context, String background, boolean mayLeaveOpen)
    implements SpecAuthor {
  @Override
  public PhaseBreakdown breakdown(
      List<FeatureRequirements.Stated> earlier,
      int last,
      DocumentApprovalPrompt.ChangeRequest wish,
      Function<PhaseBreakdown, List<String>> lint) {
    String old =
        earlier.stream()
            .map(
                stated ->
                    "- " + stated.id() + " " + stated.text() + "\n" + stated.detail().indent(2))
            .collect(joining());
    DecisionRecord decisions = context.decisions().known();
    var reminder =
        new ConstraintCoverageValidator(
            decisions,
            "name each in the `constraints` of a requirement that ensures it, or in `unrelatedConstraints`");
    PhaseBreakdown breakdown =
        think(
            "breakdown",
            "breakdown",
            Map.of(
                "mayLeaveOpen",
                mayLeaveOpen,
                "earlier",
                PromptRenderer.wrapAsMaterial(old),
                "next",
                "R" + (last + 1)),
            wish,
            PhaseBreakdown.class,
            reply ->
                Stream.of(
                        reply.problems(earlier, last),
                        reply.constraintProblems(decisions, reminder),
                        reply
                            .singlePhaseDesign()
                            .map(design -> design.problems(context.project(), reply, List.of(1)))
                            .orElse(List.of()),
                        lint.apply(reply))
                    .flatMap(List::stream)
                    .toList());
    return mayLeaveOpen ? breakdown : breakdown.settlingApproach();
  }

  @Override
  public PhasePrd prd(
      PhaseBreakdown breakdown, int number, DocumentApprovalPrompt.ChangeRequest wish) {
    return think(
        "write-prd-" + number,
        "prd",
        Map.of("phases", breakdown.describe(), "number", number),
        wish,
        PhasePrd.class,
        reply ->
            Stream.concat(
                    Stream.of("give `why` and some `stories`")
                        .filter(any -> reply.why().isBlank() || reply.stories().isEmpty()),
                    reply.qualities().stream()
                        .flatMap(quality -> VagueCriterionDetector.vagueWord(quality).stream())
                        .map(word -> "\"" + word + "\" cannot be tested: give a number"))
                .toList());
  }

  @Override
  public PhaseDesign designPhases(
      PhaseBreakdown breakdown,
      List<Integer> group,
      DocumentApprovalPrompt.ChangeRequest wish,
      Function<PhaseDesign, List<String>> lint) {
    return think(
        "write-spec-" + group.get(0),
        "blueprint",
        Map.of(
            "phases",
            breakdown.describe(),
            "single",
            breakdown.phases().size() == 1,
            "template",
            group.size() > 1,
            "numbers",
            group.stream().map(String::valueOf).collect(joining(", "))),
        wish,
        PhaseDesign.class,
        reply ->
            Stream.concat(
                    reply.problems(context.project(), breakdown, group).stream(),
                    lint.apply(reply).stream())
                .toList());
  }

  @Override
  public PhaseDesign.Variant reviseVariant(
      PhaseBreakdown breakdown,
      PhaseDesign template,
      int number,
      DocumentApprovalPrompt.ChangeRequest wish) {
    return think(
        "write-variant-" + number,
        "variant",
        Map.of(
            "template",
            PromptRenderer.wrapAsMaterial(
                template.templateValues().get("approach")
                    + "\n\n"
                    + template.templateValues().get("components")),
            "number",
            number),
        wish,
        PhaseDesign.Variant.class,
        reply ->
            reply.phase() != number
                ? List.of("this is phase " + number)
                : template
                    .withVariant(reply)
                    .problems(context.project(), breakdown, breakdown.templateGroup(number)));
  }

  private <T> T think(
      String key,
      String template,
      Map<String, Object> more,
      DocumentApprovalPrompt.ChangeRequest wish,
      Class<T> type,
      Function<T, List<String>> validator) {
    var values = new HashMap<>(wish.promptValues());
    values.putAll(more);
    values.put("known", background);
    return context
        .flow()
        .think(
            wish.round() == 1 ? key : key + "-again-" + wish.round(),
            "planner",
            new PromptRenderer(context.project()).render(template, values),
            type,
            validator);
  }
}
