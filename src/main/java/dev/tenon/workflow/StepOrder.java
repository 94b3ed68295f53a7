package dev.tenon.workflow;

/**
 * Tells a step which one follows it. The steps are declared in a higher layer, which supplies this.
 */
public interface StepOrder {
  /** The name of the step that a user takes after this one has succeeded. */
  String after(String step);

  /** That step's command, without its arguments. */
  default String commandAfter(String step) {
    return "tenon " + after(step);
  }
}
