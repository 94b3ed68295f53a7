package dev.tenon.workflow.review;

import static java.util.stream.Collectors.joining;

import dev.tenon.agent.Agents;
import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.os.InputException;
import dev.tenon.os.Words;
import dev.tenon.project.config.Role;
import dev.tenon.run.site.RunOptions;
import dev.tenon.workflow.Selection;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.findings.Finding;
import dev.tenon.workflow.findings.ReviewFile;
import dev.tenon.workflow.findings.Severity;
import dev.tenon.workflow.repair.Repairs;
import dev.tenon.workflow.scope.Subject;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns the findings that the user chooses into tasks, and runs them. */
final class Fixes {
  private static final String KEY = "review-fix";
  private static final String NONE = "none";

  private Fixes() {}

  /** Refuses before a review is paid for. */
  static void requirePossible(Target target, Workbench bench) {
    if (!target.isCommitted()) {
      throw new InputException(
          "uncommitted",
          "fixes are commits, so they cannot be made to uncommitted changes",
          "commit the changes first, or name the feature or commits to review");
    }
    if (!bench.project().repository().contains("HEAD", target.commit())) {
      throw new InputException(
          "not-checked-out",
          "fixes land on the branch that you are on, which does not hold " + target.what(),
          "switch to the reviewed branch, then give the same command");
    }
    if (!bench.flow().canWork(Role.DEFAULT)) {
      throw Agents.missing("fixing needs an agent");
    }
  }

  static List<Finding> choose(Flow flow, List<Finding> open, @Nullable String only) {
    if (open.isEmpty()) {
      return List.of();
    }
    return only != null ? chosen(only, open) : ask(flow, open);
  }

  static Repairs.Result run(
      Workbench bench, Subject subject, List<Finding> chosen, RunOptions options) {
    try {
      Repairs.Result result =
          Repairs.run(bench, subject, KEY, chosen.stream().map(Repairs::of).toList(), options);
      Repairs.commitPlan(bench, subject, options);
      return result;
    } finally {
      ReviewFile.markFixed(subject);
    }
  }

  private static List<Finding> ask(Flow flow, List<Finding> open) {
    String grave = ids(open, finding -> finding.severity() != Severity.SUGGESTION);
    String question =
        open.stream().map(finding -> "  " + finding.label() + "\n").collect(joining())
            + "\nWhich findings should be fixed? Write ids or their numbers, as in `1, 3`, `1-4`, `all except 2`, `critical` or `none`.";
    String problem = "";
    for (int round = 1; ; round++) {
      String answer =
          flow.ask(
              KEY + (round == 1 ? "" : "-" + round),
              Question.verbatim(problem + question, grave.isEmpty() ? NONE : grave));
      try {
        return chosen(answer, open);
      } catch (InputException e) {
        problem = e.getMessage() + ".\n\n";
      }
    }
  }

  /** A number is that of an id, so 3 is F3 wherever it stands in the list. */
  private static List<Finding> chosen(String answer, List<Finding> open) {
    String words =
        Approval.isNo(answer.strip())
            ? NONE
            : answer.strip().toLowerCase(Locale.ROOT).replaceAll("\\bf(?=\\d)", "");
    for (Severity severity : Severity.values()) {
      String found = ids(open, finding -> finding.severity() == severity);
      // Left blank, it would stand for all before an "except".
      words = words.replaceAll("\\b" + severity + "s?\\b", found.isEmpty() ? NONE : found);
    }
    List<String> ids =
        IntStream.rangeClosed(1, open.stream().mapToInt(Finding::number).max().orElse(0))
            .mapToObj(number -> "F" + number)
            .toList();
    List<String> named = Selection.of(words, ids);
    List<Finding> chosen = open.stream().filter(finding -> named.contains(finding.id())).toList();
    if (chosen.isEmpty() && !named.isEmpty() && !words.startsWith("all")) {
      throw new InputException(
          "bad-selection",
          Words.list(named) + " is not open",
          "choose among " + ids(open, any -> true));
    }
    return chosen;
  }

  private static String ids(List<Finding> findings, Predicate<Finding> wanted) {
    return findings.stream().filter(wanted).map(Finding::id).collect(joining(", "));
  }
}
