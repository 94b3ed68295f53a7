package dev.tenon.workflow.design;

import dev.tenon.workflow.drafting.Signoff;
import java.util.List;

/** Who fills a design in: a model, or the user. */
interface Designer {
  /** With none {@code stated} by the sources, it states the requirements too. */
  Opening opening(List<Opening.Demand> stated);

  Alternatives alternatives(Basis basis, Signoff.Wish wish);

  Architecture architecture(Basis basis, Alternatives.Choice choice, Signoff.Wish wish);

  /** {@code design} is the document so far. */
  Details details(String design, Signoff.Wish wish);

  Internals internals(String design, Architecture architecture);
}
