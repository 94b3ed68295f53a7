package dev.tenon.run.landing;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.AttemptFailureKind;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.ProjectRule;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.context.PlanPathMatcher;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Checks the lines that a change adds against the forbidden patterns of the project's rules. */
public final class ForbiddenPatternCheck {
  private static final int MOST_SHOWN = 20;

  private record Breach(ProjectRule rule, String pattern, String place, String line) {}

  private ForbiddenPatternCheck() {}

  /**
   * Matches the git paths to which no rule applies. These are the plan and everything in {@code
   * .tenon}, because those files quote the rules.
   */
  public static Predicate<String> exemptPaths(PlanFile plan) {
    return PlanPathMatcher.of(plan).or(path -> ("/" + path).contains("/.tenon/"));
  }

  /** Returns a failure if the change between two commits or trees adds a forbidden line. */
  public static Optional<AttemptFailure> findViolation(
      ProjectRules rules, PlanFile plan, String from, String to) {
    List<ProjectRule> forbidding =
        rules.all().stream().filter(rule -> !rule.patterns().isEmpty()).toList();
    if (forbidding.isEmpty()) {
      return Optional.empty();
    }
    Project project = plan.project();
    Predicate<String> exempt = exemptPaths(plan);
    var lines = new AddedLineFinder(project.repository());
    // All violations are counted, but only those that will be shown are kept.
    var breaches = new ArrayList<Breach>();
    var count = new AtomicInteger();
    for (AddedLineFinder.ChangedFile file : lines.files(from, to)) {
      String path = project.fromGit(file.path());
      List<ProjectRule> applicable =
          forbidding.stream().filter(rule -> rules.appliesTo(rule, path)).toList();
      if (applicable.isEmpty() || exempt.test(file.path())) {
        continue;
      }
      lines.read(
          file,
          batch -> {
            List<String> texts = batch.stream().map(AddedLineFinder.Line::text).toList();
            for (ProjectRule rule : applicable) {
              // If a file has moved into the paths that a rule covers, all
              // its lines count as added.
              boolean moved =
                  exempt.test(file.oldPath())
                      || !rules.appliesTo(rule, project.fromGit(file.oldPath()));
              for (String pattern : rule.patterns()) {
                List<Integer> found =
                    BoundedRegexSearch.findMatchingLines(
                            pattern, texts, at -> moved || batch.get(at - 1).added())
                        .orElseThrow(() -> tooSlow(rule, pattern, path));
                count.addAndGet(found.size());
                found.stream()
                    .limit(MOST_SHOWN - breaches.size())
                    .map(at -> batch.get(at - 1))
                    .forEach(
                        line ->
                            breaches.add(
                                new Breach(
                                    rule, pattern, path + ":" + line.number(), line.text())));
              }
            }
          });
    }
    return breaches.stream()
        .findFirst()
        .map(
            first ->
                AttemptFailure.brokenRule(
                    AttemptFailureKind.FORBIDDEN_PATTERN,
                    first.rule,
                    first.place
                        + " breaks "
                        + first.rule.label()
                        + (count.get() > 1 ? ", and " + (count.get() - 1) + " more" : ""),
                    project.environment().secrets().hide(details(breaches, count.get()))));
  }

  private static String details(List<Breach> breaches, int count) {
    var lines = new ArrayList<String>();
    breaches.stream()
        .collect(
            Collectors.groupingBy(
                breach ->
                    Strings.codeSpan(breach.pattern) + " is forbidden by " + breach.rule.label(),
                LinkedHashMap::new,
                Collectors.toList()))
        .forEach(
            (heading, found) -> {
              lines.add(heading + ":");
              found.forEach(
                  breach ->
                      lines.add(
                          "  "
                              + breach.place
                              + ": "
                              + Strings.head(Strings.oneLine(breach.line), 120)));
            });
    if (count > MOST_SHOWN) {
      lines.add("and " + (count - MOST_SHOWN) + " more");
    }
    return String.join("\n", lines);
  }

  private static StopException tooSlow(ProjectRule rule, String pattern, String path) {
    return new StopException(
        ErrorCode.SLOW_RULE,
        rule.location()
            + ": the pattern "
            + Strings.codeSpan(pattern)
            + " backtracks too much on "
            + path
            + ", so the work has not been checked yet.",
        "simplify the pattern by removing nested repetition and any `.*` at its start; then run the same command again");
  }
}
