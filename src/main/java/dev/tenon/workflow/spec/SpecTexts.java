package dev.tenon.workflow.spec;

import dev.tenon.os.Words;
import dev.tenon.workflow.document.Md;
import dev.tenon.workflow.document.Paper;
import dev.tenon.workflow.document.Templates;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Renders the documents that follow from a contract. */
record SpecTexts(Paper contract, Earlier earlier) {
  String spec(
      Breakdown breakdown,
      Map<Integer, List<String>> files,
      Map<String, String> more,
      Map<String, Object> values) {
    values.putAll(
        Map.of(
            "title",
            contract.title(),
            "requirements",
            Breakdown.markdown(breakdown.requirements()),
            "execution",
            new ExecutionPlan(breakdown, files).markdown()));
    int highest =
        Math.max(
            earlier.last(),
            breakdown.requirements().stream()
                .mapToInt(need -> Breakdown.number(need.id()))
                .max()
                .orElse(0));
    var front = new HashMap<>(more);
    front.putAll(Map.of("contract", contract.digest(), "last", "R" + highest));
    return new Templates(contract.project()).render("spec", front, values);
  }

  String variant(Breakdown breakdown, int number, Blueprint.Variant variant, String template) {
    Breakdown.Phase phase = breakdown.phase(number);
    return new Templates(contract.project())
        .render(
            "variant",
            Map.of(),
            Map.of(
                "title",
                Md.line("Phase " + number + ": " + phase.title()),
                "template",
                template,
                "covers",
                String.join(", ", phase.covers()),
                "inputs",
                Md.list(
                    variant.inputs().stream()
                        .map(input -> Words.code("{" + input.name() + "}") + ": " + input.value())
                        .toList()),
                "differences",
                Md.list(variant.differences())));
  }

  String prd(Breakdown breakdown, int number, Prd prd) {
    Breakdown.Phase phase = breakdown.phase(number);
    return new Templates(contract.project())
        .render(
            "prd",
            Map.of(),
            Map.of(
                "title",
                Md.line(phase.title()),
                "why",
                Md.block(prd.why()),
                "stories",
                Md.list(prd.stories()),
                "qualities",
                Md.list(prd.qualities()),
                "requirements",
                Breakdown.markdown(breakdown.covered(number)),
                "after",
                Md.list(
                    phase.needs().stream()
                        .map(need -> "Phase " + need + ": " + breakdown.phase(need).title())
                        .toList())));
  }
}
