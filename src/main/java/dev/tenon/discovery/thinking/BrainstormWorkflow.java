package dev.tenon.discovery.thinking;

/** Widens a subject. */
public final class BrainstormWorkflow extends ThinkingWorkflow {
  public BrainstormWorkflow() {
    super(ThinkingMode.BRAINSTORM);
  }
}
