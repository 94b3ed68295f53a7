package dev.tenon.workflow.review;

import dev.tenon.os.Disk;
import dev.tenon.os.Names;
import dev.tenon.plan.Plan;
import dev.tenon.run.site.RunOptions;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.findings.Briefing;
import dev.tenon.workflow.findings.Diff;
import dev.tenon.workflow.findings.Finding;
import dev.tenon.workflow.findings.Opinion;
import dev.tenon.workflow.findings.Panel;
import dev.tenon.workflow.findings.ReviewFile;
import dev.tenon.workflow.findings.Round;
import dev.tenon.workflow.findings.Severity;
import dev.tenon.workflow.lessons.Faults;
import dev.tenon.workflow.repair.Repairs;
import dev.tenon.workflow.scope.RepairSource;
import dev.tenon.workflow.scope.Span;
import dev.tenon.workflow.scope.Subject;
import dev.tenon.workflow.scope.Verdicts;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Has specialists review some changes, records what they find, and perhaps has it fixed. */
public final class ReviewWorkflow implements Workflow<ReviewWorkflow.Input> {
  /**
   * What to review, and what to do with the findings.
   *
   * @param words how the user named the target
   * @param sarif an absolute path
   * @param fix how to run the fixes; null if none are wanted
   * @param only the findings to fix, in place of a question
   */
  public record Input(
      String words,
      Target target,
      boolean quick,
      @Nullable String sarif,
      @Nullable RunOptions fix,
      @Nullable String only) {}

  @Override
  public String name() {
    return "review";
  }

  @Override
  public Class<Input> inputType() {
    return Input.class;
  }

  @Override
  public String subject(Input input) {
    return input.target.plan().path() + "\0" + input.words + (input.fix == null ? "" : "\0fix");
  }

  private record Choice(Review review, List<Finding> findings) {}

  @Override
  public ReviewReport run(Input input, Workbench bench) {
    var subject = new Subject(bench.plan(input.target.plan()));
    if (input.fix == null) {
      return new ReviewReport(subject, reviewed(input, subject, bench), input.sarif, null);
    }
    // Once findings are chosen their review stands, though the fixes move the branch.
    Choice choice =
        bench
            .flow()
            .once(
                "review-choice",
                Choice.class,
                () -> {
                  Fixes.requirePossible(input.target, bench);
                  Review review = reviewed(input, subject, bench);
                  return new Choice(
                      review,
                      Fixes.choose(bench.flow(), ReviewFile.of(subject).open(), input.only));
                });
    Repairs.Result fixes =
        choice.findings.isEmpty() ? null : Fixes.run(bench, subject, choice.findings, input.fix);
    Review review = choice.review;
    return new ReviewReport(
        subject,
        Review.of(review.target(), review.opinion(), ReviewFile.of(subject), review.cleared()),
        input.sarif,
        fixes);
  }

  private static Review reviewed(Input input, Subject subject, Workbench bench) {
    // The command may be given again after the code has changed, and then means the new code.
    Span span = input.target.span();
    Review review =
        bench
            .flow()
            .once(
                "review-" + span.base() + "-" + span.head(),
                Review.class,
                () -> review(input.target, input.quick, input.fix != null, bench));
    if (input.sarif != null) {
      Disk.write(Path.of(input.sarif), Sarif.of(review, subject.project()) + "\n");
    }
    return review;
  }

  /**
   * Reviews a feature as a step of another flow. A replay gives the same report, and writes
   * nothing.
   */
  public static ReviewReport ofFeature(Subject subject, boolean quick, Workbench bench) {
    return ofFeature("review-" + Names.key(subject.name()), subject, quick, bench);
  }

  /** A second review in the same flow, after fixes. */
  public static ReviewReport again(Subject subject, Workbench bench) {
    return ofFeature("review-again", subject, false, bench);
  }

  private static ReviewReport ofFeature(
      String key, Subject subject, boolean quick, Workbench bench) {
    Target target =
        bench
            .flow()
            .once(
                key + "-target",
                Target.class,
                () -> new Targets(subject.project(), null).feature(subject));
    return new ReviewReport(
        subject,
        bench.flow().once(key + "-result", Review.class, () -> review(target, quick, false, bench)),
        null,
        null);
  }

  /** With {@code reuse}, a recorded review of the same changes is not paid for again. */
  private static Review review(Target target, boolean quick, boolean reuse, Workbench bench) {
    var subject = new Subject(bench.plan(target.plan()));
    ReviewFile before = ReviewFile.of(subject);
    var diff = new Diff(subject, target.span());
    if (diff.files().isEmpty() || (reuse && before.isCurrent(diff))) {
      return Review.of(target, Opinion.none(diff), before, List.of());
    }
    Plan plan = subject.plan();
    Opinion opinion =
        new Panel(bench, subject.project(), quick)
            .review(
                "review",
                diff,
                () ->
                    Briefing.of(
                        subject,
                        diff,
                        plan.tasks(),
                        target.whole() && plan.isFinished(),
                        before.findings()));
    List<String> cleared =
        ReviewFile.record(
            subject, new Round(target.commit(), target.what(), target.whole(), diff, opinion));
    Review review = Review.of(target, opinion, ReviewFile.of(subject), cleared);
    withdrawVerdict(subject, review);
    var faults = new Faults(subject);
    faults.reviewed(review.findings());
    faults.gone(
        cleared.stream().map(id -> RepairSource.review(id).text()).toList(),
        before.commit(),
        target.commit());
    return review;
  }

  private static void withdrawVerdict(Subject subject, Review review) {
    List<String> reasons =
        review.open(Severity.CRITICAL).stream()
            .map(finding -> "review " + finding.label())
            .toList();
    var verdicts = new Verdicts(subject);
    // The findings of an earlier commit of the branch count against its present one too.
    Stream<String> commits =
        Stream.concat(
            Stream.of(review.target().span().head()),
            subject
                .project()
                .repository()
                .commit("HEAD")
                .filter(
                    head ->
                        review.target().isCommitted()
                            && subject
                                .project()
                                .repository()
                                .contains(head, review.target().commit()))
                .stream());
    commits
        .filter(commit -> !reasons.isEmpty())
        .forEach(
            commit ->
                verdicts
                    .of(commit)
                    .filter(Verdicts.Verdict::ready)
                    .ifPresent(
                        ready ->
                            verdicts.keep(
                                commit, new Verdicts.Verdict(ready.commit(), false, reasons))));
  }
}
