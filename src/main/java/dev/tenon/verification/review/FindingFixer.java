package dev.tenon.verification.review;

import static java.util.stream.Collectors.joining;

import dev.tenon.agent.AgentFactory;
import dev.tenon.feature.TargetFeature;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.project.config.AgentRole;
import dev.tenon.run.context.RunOptions;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.verification.findings.FindingSeverity;
import dev.tenon.verification.findings.ReviewFile;
import dev.tenon.verification.findings.ReviewFinding;
import dev.tenon.verification.repair.RepairTaskRunner;
import dev.tenon.workflow.ListSelectionParser;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns the findings that the user chooses into tasks, and runs them. */
final class FindingFixer {
  private static final String KEY = "review-fix";
  private static final String NONE = "none";

  private FindingFixer() {}

  /**
   * Throws if fixing would be impossible, so that the user learns this before paying for a review.
   */
  static void requirePossible(ReviewTarget target, WorkflowContext context) {
    if (!target.isCommitted()) {
      throw new InputException(
          ErrorCode.UNCOMMITTED,
          "fixes are commits, so they cannot be made to uncommitted changes",
          "commit the changes first, or name the feature or commits to review");
    }
    if (!context.project().repository().hasAncestor("HEAD", target.commit())) {
      throw new InputException(
          ErrorCode.NOT_CHECKED_OUT,
          "fixes land on the branch that you are on, which does not contain " + target.what(),
          "switch to the reviewed branch, then run the same command again");
    }
    if (!context.responders().canWork(AgentRole.DEFAULT)) {
      throw AgentFactory.noAgentError("fixing needs an agent");
    }
  }

  static List<ReviewFinding> choose(Flow flow, List<ReviewFinding> open, @Nullable String only) {
    if (open.isEmpty()) {
      return List.of();
    }
    return only != null ? parseSelection(only, open) : ask(flow, open);
  }

  static RepairTaskRunner.Result run(
      WorkflowContext context,
      TargetFeature scope,
      List<ReviewFinding> chosen,
      RunOptions options) {
    try {
      RepairTaskRunner.Result result =
          RepairTaskRunner.run(
              context,
              scope,
              KEY,
              chosen.stream().map(RepairTaskRunner::repairFor).toList(),
              options,
              /* cluster= */ null);
      RepairTaskRunner.commitPlan(context, scope, options);
      return result;
    } finally {
      ReviewFile.markFixed(scope);
    }
  }

  private static List<ReviewFinding> ask(Flow flow, List<ReviewFinding> open) {
    String seriousIds = ids(open, finding -> finding.severity() != FindingSeverity.SUGGESTION);
    String question =
        open.stream().map(finding -> "  " + finding.label() + "\n").collect(joining())
            + "\nWhich findings should be fixed? Write ids or their numbers, as in `1, 3`, `1-4`, `all except 2`, `critical` or `none`.";
    String problem = "";
    for (int round = 1; ; round++) {
      String answer =
          flow.ask(
              KEY + (round == 1 ? "" : "-" + round),
              Question.verbatim(problem + question, seriousIds.isEmpty() ? NONE : seriousIds));
      try {
        return parseSelection(answer, open);
      } catch (InputException e) {
        problem = e.getMessage() + ".\n\n";
      }
    }
  }

  /** Parses the user's choice. A number refers to an id and not to a position, so 3 means F3. */
  private static List<ReviewFinding> parseSelection(String answer, List<ReviewFinding> open) {
    String words =
        CommandApprovalPrompt.isNo(answer.strip())
            ? NONE
            : answer.strip().toLowerCase(Locale.ROOT).replaceAll("\\bf(?=\\d)", "");
    for (FindingSeverity severity : FindingSeverity.values()) {
      String found = ids(open, finding -> finding.severity() == severity);
      // Use "none" when no finding matches, because an empty text before "except" means "all".
      words = words.replaceAll("\\b" + severity + "s?\\b", found.isEmpty() ? NONE : found);
    }
    List<String> ids =
        IntStream.rangeClosed(1, open.stream().mapToInt(ReviewFinding::number).max().orElse(0))
            .mapToObj(number -> "F" + number)
            .toList();
    List<String> named = ListSelectionParser.parse(words, ids);
    List<ReviewFinding> chosen =
        open.stream().filter(finding -> named.contains(finding.id())).toList();
    if (chosen.isEmpty() && !named.isEmpty() && !words.startsWith("all")) {
      throw new InputException(
          ErrorCode.BAD_SELECTION,
          Strings.list(named) + " is not open",
          "choose from " + ids(open, any -> true));
    }
    return chosen;
  }

  private static String ids(List<ReviewFinding> findings, Predicate<ReviewFinding> wanted) {
    return findings.stream().filter(wanted).map(ReviewFinding::id).collect(joining(", "));
  }
}
