package dev.tenon.discovery.thinking;

/** The workflow of {@code tenon critique}, which looks for the weaknesses of a subject. */
public final class CritiqueWorkflow extends BrainstormCritiqueWorkflow {
  public CritiqueWorkflow() {
    super(BrainstormCritiqueMode.CRITIQUE);
  }
}
