package dev.tenon.attempt;

import dev.tenon.project.knowledge.ProjectRule;
import dev.tenon.system.Strings;

/** The wordings of failures that runs and {@code tenon task done} share. */
public final class FailureMessages {
  private FailureMessages() {}

  /** {@code kind} is check, gate, hook or the like. */
  public static String checkFailed(String kind, String command, String ending) {
    return kind + " " + Strings.code(Strings.oneLine(command)) + " failed (" + ending + ")";
  }

  public static String ruleCheckFailed(ProjectRule rule, String checkFailed) {
    return rule.label() + " is broken: its " + checkFailed;
  }
}
