package dev.tenon.run.landing;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.AttemptFailureKind;
import dev.tenon.attempt.CheckFailureMessages;
import dev.tenon.project.config.Gate;
import dev.tenon.project.knowledge.ProjectRule;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The command of a gate or of a rule. {@code rule} is null for a gate from the config. */
record GateOrRuleShellCommand(String command, @Nullable ProjectRule rule) {
  static List<GateOrRuleShellCommand> listOf(List<Gate> gates, List<ProjectRule> checking) {
    return Stream.concat(
            gates.stream().map(Gate::command).map(gate -> new GateOrRuleShellCommand(gate, null)),
            checking.stream()
                .flatMap(
                    rule ->
                        rule.checks().stream()
                            .map(check -> new GateOrRuleShellCommand(check, rule))))
        .toList();
  }

  String kind() {
    return rule == null ? "gate" : "check";
  }

  AttemptFailure named(AttemptFailure failed) {
    return rule == null
        ? failed
        : AttemptFailure.brokenRule(
            AttemptFailureKind.RULE_CHECK_FAILED,
            rule,
            CheckFailureMessages.ruleCheckFailed(rule, failed.reason()),
            failed.output());
  }
}
