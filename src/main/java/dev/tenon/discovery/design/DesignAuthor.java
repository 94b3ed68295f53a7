package dev.tenon.discovery.design;

import dev.tenon.planning.drafting.DocumentApproval;
import java.util.List;

/** Who fills a design in: a model, or the user. */
interface DesignAuthor {
  /** With none {@code stated} by the sources, it states the requirements too. */
  DesignQuestions opening(List<DesignQuestions.Demand> stated);

  DesignAlternatives alternatives(
      DesignRequirements designRequirements, DocumentApproval.Wish wish);

  SystemArchitecture architecture(
      DesignRequirements designRequirements,
      DesignAlternatives.Choice choice,
      DocumentApproval.Wish wish);

  /** {@code design} is the document so far. */
  DesignDetails details(String design, DocumentApproval.Wish wish);

  ComponentSpecs internals(String design, SystemArchitecture architecture);
}
