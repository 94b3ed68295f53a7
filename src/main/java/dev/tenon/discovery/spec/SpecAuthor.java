package dev.tenon.discovery.spec;

import dev.tenon.feature.FeatureRequirements;
import dev.tenon.planning.drafting.DocumentApproval;
import java.util.List;
import java.util.function.Function;

/** Supplies the judgement in a spec: a model, or the user by answering questions. */
interface SpecAuthor {
  PhaseBreakdown breakdown(
      List<FeatureRequirements.Stated> earlier, int last, DocumentApproval.Wish wish);

  PhasePrd prd(PhaseBreakdown breakdown, int number, DocumentApproval.Wish wish);

  /** For one phase, or for three or more that are alike. */
  PhaseDesign blueprint(
      PhaseBreakdown breakdown,
      List<Integer> group,
      DocumentApproval.Wish wish,
      Function<PhaseDesign, List<String>> lint);

  /** One phase of a template, changed as the user wishes. */
  PhaseDesign.Variant variant(
      PhaseBreakdown breakdown, PhaseDesign template, int number, DocumentApproval.Wish wish);
}
