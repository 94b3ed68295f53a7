package dev.tenon.discovery.thinking;

/** Finds a subject's faults. */
public final class CritiqueWorkflow extends ThinkingWorkflow {
  public CritiqueWorkflow() {
    super(ThinkingMode.CRITIQUE);
  }
}
