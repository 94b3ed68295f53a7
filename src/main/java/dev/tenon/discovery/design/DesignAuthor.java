package dev.tenon.discovery.design;

import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import java.util.List;

/** Supplies the content of a design. It is implemented by a model, or by interviewing the user. */
interface DesignAuthor {
  /**
   * Returns the title and the open questions. If the sources have {@code stated} no requirements,
   * the result contains the requirements too.
   */
  DesignRequirementsAndQuestions initialQuestions(
      List<DesignRequirementsAndQuestions.DesignRequirement> stated);

  DesignAlternatives alternatives(
      DesignRequirements designRequirements, DocumentApprovalPrompt.ChangeRequest wish);

  SystemArchitecture architecture(
      DesignRequirements designRequirements,
      DesignAlternatives.Choice choice,
      DocumentApprovalPrompt.ChangeRequest wish);

  /** Fills in the sections that follow the architecture. {@code design} is the document so far. */
  DesignDetails details(String design, DocumentApprovalPrompt.ChangeRequest wish);

  ComponentDesignSpecs componentSpecs(String design, SystemArchitecture architecture);
}
