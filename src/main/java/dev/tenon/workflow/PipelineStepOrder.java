package dev.tenon.workflow;

/** Tells a step which step comes next. A higher layer declares the steps and implements this. */
public interface PipelineStepOrder {
  /** The name of the step that a user takes after this one has succeeded. */
  String after(String step);

  /** Returns the command for the step after this one, without arguments. */
  default String commandAfter(String step) {
    return "tenon " + after(step);
  }
}
