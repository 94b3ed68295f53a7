package dev.tenon.workflow.review;

import dev.tenon.flow.Flow;
import dev.tenon.os.Disk;
import dev.tenon.os.Names;
import dev.tenon.os.StoredAs;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.run.site.RunOptions;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.expectations.ExpectationReview;
import dev.tenon.workflow.findings.Briefing;
import dev.tenon.workflow.findings.Diff;
import dev.tenon.workflow.findings.Finding;
import dev.tenon.workflow.findings.Lineup;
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
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Has specialists review some changes, records what they find, and perhaps has it fixed. */
public final class ReviewWorkflow implements Workflow<ReviewWorkflow.Input> {
  private static final String OF_REPAIRS = "review-again";

  /**
   * What to review, and what to do with the findings.
   *
   * @param words how the user named the target
   * @param sarif an absolute path
   * @param fix how to run the fixes; null if none are wanted
   * @param only the findings to fix, in place of a question
   */
  @StoredAs("Input")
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

  @StoredAs("Choice")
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
                () ->
                    review(input.target, Lineup.panel(input.quick), input.fix != null, "", bench));
    if (input.sarif != null) {
      Disk.write(Path.of(input.sarif), Sarif.of(review, subject.project()) + "\n");
    }
    return review;
  }

  /**
   * Reviews a feature as a step of another flow. A replay gives the same report, and writes
   * nothing.
   */
  public static ReviewReport ofFeature(Subject subject, Lineup lineup, Workbench bench) {
    String key = keyOf(subject);
    Target target =
        bench
            .flow()
            .once(
                key + "-target",
                Target.class,
                () -> new Targets(subject.project(), null).feature(subject));
    return new ReviewReport(
        subject,
        bench
            .flow()
            .once(key + "-result", Review.class, () -> review(target, lineup, true, "", bench)),
        null,
        null);
  }

  /**
   * Reviews only what has changed since the subject's last review, and adds the result to that
   * review.
   */
  public static void ofRepairs(Subject subject, Lineup lineup, Workbench bench) {
    Flow flow = bench.flow();
    Target target =
        flow.once(
            OF_REPAIRS + "-target",
            Target.class,
            () -> new Targets(subject.project(), null).repairs(subject));
    var unused =
        flow.once(
            OF_REPAIRS + "-result",
            Review.class,
            () ->
                review(
                    target,
                    lineup,
                    false,
                    target.whole() ? "" : new Diff(subject, Span.of(subject, null)).digest(),
                    bench));
  }

  /**
   * This flow's review of the feature as it stands now, with what repairs and their review have
   * changed.
   */
  public static Optional<ReviewReport> current(Subject subject, Flow flow) {
    Optional<Review> later = flow.recall(OF_REPAIRS + "-result", Review.class);
    return flow.recall(keyOf(subject) + "-result", Review.class)
        .map(
            first ->
                Review.of(
                    later
                        .map(review -> first.target().followedBy(review.target()))
                        .orElse(first.target()),
                    first.opinion(),
                    ReviewFile.of(subject),
                    Stream.concat(
                            first.cleared().stream(),
                            later.stream().flatMap(review -> review.cleared().stream()))
                        .toList()))
        .map(review -> new ReviewReport(subject, review, null, null));
  }

  private static String keyOf(Subject subject) {
    return "review-" + Names.key(subject.name());
  }

  /**
   * With {@code reuse}, a recorded review of the same changes is not paid for again. {@code
   * continues} is as in {@link Round}.
   */
  private static Review review(
      Target target, Lineup lineup, boolean reuse, String continues, Workbench bench) {
    var subject = new Subject(bench.plan(target.plan()));
    ReviewFile before = ReviewFile.of(subject);
    var diff = new Diff(subject, target.span());
    if (diff.files().isEmpty() || (reuse && before.isCurrent(diff))) {
      judgeExpectations(subject, target, continues, bench);
      return Review.of(target, Opinion.none(diff), before, List.of());
    }
    Plan plan = subject.plan();
    Opinion opinion =
        new Panel(bench, subject.project(), lineup)
            .review(
                "review",
                diff,
                () ->
                    Briefing.of(
                        subject,
                        diff,
                        plan.tasks().stream()
                            .filter(
                                task ->
                                    continues.isEmpty()
                                        || (task.isRepair() && task.status() == Status.DONE))
                            .toList(),
                        target.whole() && plan.isFinished(),
                        before.findings()));
    judgeExpectations(subject, target, continues, bench);
    List<String> cleared =
        ReviewFile.record(
            subject,
            new Round(target.commit(), target.what(), target.whole(), diff, opinion, continues));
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

  private static void judgeExpectations(
      Subject subject, Target target, String continues, Workbench bench) {
    if (target.whole() || !continues.isEmpty()) {
      new ExpectationReview(subject, target.span().head()).finish(bench);
    }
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
