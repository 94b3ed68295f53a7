package dev.tenon.workflow.spec;

import dev.tenon.workflow.drafting.Signoff;
import dev.tenon.workflow.scope.Requirements;
import java.util.List;
import java.util.function.Function;

/** Supplies the judgement in a spec: a model, or the user by answering questions. */
interface Author {
  Breakdown breakdown(List<Requirements.Stated> earlier, int last, Signoff.Wish wish);

  Prd prd(Breakdown breakdown, int number, Signoff.Wish wish);

  /** For one phase, or for three or more that are alike. */
  Blueprint blueprint(
      Breakdown breakdown,
      List<Integer> group,
      Signoff.Wish wish,
      Function<Blueprint, List<String>> lint);

  /** One phase of a template, changed as the user wishes. */
  Blueprint.Variant variant(Breakdown breakdown, Blueprint template, int number, Signoff.Wish wish);
}
