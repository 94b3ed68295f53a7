package dev.tenon.discovery.design;

import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import java.util.List;

/** Supplies the content of a design. It is implemented by a model, or by interviewing the user. */
interface DesignAuthor {
  /**
   * Asks what the sources leave open. If they have {@code stated} no requirements, it finds those
   * too.
   */
  DesignRequirements clarify(
      List<DesignRequirementsAndQuestions.DesignRequirement> stated, DesignTopicsAndLength profile);

  DesignAlternatives alternatives(
      DesignRequirements designRequirements, DocumentApprovalPrompt.ChangeRequest wish);

  SystemArchitecture architecture(
      DesignRequirements designRequirements,
      DesignAlternatives.Choice choice,
      DocumentApprovalPrompt.ChangeRequest wish);

  /** Fills in the sections that follow the architecture. {@code design} is the document so far. */
  DesignDetails details(
      String design,
      SystemArchitecture architecture,
      DesignTopicsAndLength profile,
      DocumentApprovalPrompt.ChangeRequest wish);

  ComponentDesignSpecs componentSpecs(String design, SystemArchitecture architecture);
}
