package dev.tenon.discovery.thinking;

/** The workflow of {@code tenon brainstorm}, which looks for new ideas about a subject. */
public final class BrainstormWorkflow extends BrainstormCritiqueWorkflow {
  public BrainstormWorkflow() {
    super(BrainstormCritiqueMode.BRAINSTORM);
  }
}
