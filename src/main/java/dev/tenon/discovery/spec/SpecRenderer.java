package dev.tenon.discovery.spec;

import dev.tenon.feature.documents.DocumentTemplates;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.feature.documents.ModelDocumentEditApplier;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownBuilder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Renders a spec, a phase's variant and a product requirements document (PRD) as Markdown. */
record SpecRenderer(MarkdownDocument contract, ExistingSpec earlier) {
  String renderSpec(
      PhaseBreakdown breakdown,
      Map<Integer, List<String>> files,
      Map<String, String> more,
      Map<String, Object> values) {
    values.putAll(
        Map.of(
            "title",
            contract.title(),
            "phased",
            breakdown.phases().size() > 1 && !breakdown.leavesApproachOpen(),
            "open",
            breakdown.leavesApproachOpen(),
            "requirements",
            PhaseBreakdown.markdown(breakdown.requirements()),
            "execution",
            new PhaseOrderRenderer(breakdown, files).markdown()));
    int highest =
        Math.max(
            earlier.highestRequirementNumber(),
            breakdown.requirements().stream()
                .mapToInt(need -> ModelDocumentEditApplier.number(need.id()))
                .max()
                .orElse(0));
    var front = new HashMap<>(more);
    front.put("last", "R" + highest);
    if (breakdown.needsDesign() != null) {
      front.put("approach", breakdown.leavesApproachOpen() ? "open" : "settled");
    }
    return new DocumentTemplates(contract.project()).render("spec", front, values);
  }

  String renderVariant(
      PhaseBreakdown breakdown, int number, PhaseDesign.Variant variant, String template) {
    PhaseBreakdown.Phase phase = breakdown.phase(number);
    return new DocumentTemplates(contract.project())
        .render(
            "variant",
            Map.of(),
            Map.of(
                "title",
                MarkdownBuilder.line("Phase " + number + ": " + phase.title()),
                "template",
                template,
                "covers",
                String.join(", ", phase.covers()),
                "inputs",
                MarkdownBuilder.list(
                    variant.inputs().stream()
                        .map(
                            input ->
                                Strings.codeSpan("{" + input.name() + "}") + ": " + input.value())
                        .toList()),
                "differences",
                MarkdownBuilder.list(variant.differences())));
  }

  String renderPrd(PhaseBreakdown breakdown, int number, PhasePrd prd) {
    PhaseBreakdown.Phase phase = breakdown.phase(number);
    return new DocumentTemplates(contract.project())
        .render(
            "prd",
            Map.of(),
            Map.of(
                "title",
                MarkdownBuilder.line(phase.title()),
                "why",
                MarkdownBuilder.block(prd.why()),
                "stories",
                MarkdownBuilder.list(prd.stories()),
                "qualities",
                MarkdownBuilder.list(prd.qualities()),
                "requirements",
                PhaseBreakdown.markdown(breakdown.requirementsOf(number)),
                "after",
                MarkdownBuilder.list(
                    phase.needs().stream()
                        .map(need -> "Phase " + need + ": " + breakdown.phase(need).title())
                        .toList())));
  }
}
