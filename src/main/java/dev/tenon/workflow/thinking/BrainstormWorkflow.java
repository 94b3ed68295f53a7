package dev.tenon.workflow.thinking;

/** Widens a subject. */
public final class BrainstormWorkflow extends ThinkingWorkflow {
  public BrainstormWorkflow() {
    super(Mode.BRAINSTORM);
  }
}
