package dev.tenon.workflow.findings;

import static java.util.stream.Collectors.joining;

import dev.tenon.flow.Flow;
import dev.tenon.git.Repository;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Task;
import dev.tenon.project.Approvals;
import dev.tenon.project.Project;
import dev.tenon.project.config.ReviewSettings;
import dev.tenon.run.landing.Examiner;
import dev.tenon.run.landing.History;
import dev.tenon.workflow.CostEstimate;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.scope.Span;
import dev.tenon.workflow.scope.Subject;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Reviews each task, or each phase, before it lands. */
public final class LandingReview implements Examiner {
  private final Subject subject;
  private final ReviewSettings settings;
  private final Workbench bench;
  private final Panel panel;

  public LandingReview(Subject subject, ReviewSettings settings, Workbench bench) {
    this.subject = subject;
    this.settings = settings;
    this.bench = bench;
    this.panel = new Panel(bench, subject.project(), Lineup.panel(settings.quick()));
  }

  /** Asks once before a run whose reviews add up to many requests. */
  public LandingReview confirmCost(Predicate<Task> selected) {
    Plan plan = subject.plan();
    int reviews =
        plan.tasks().stream()
            .filter(task -> !task.status().isClosed() && !task.isManual() && selected.test(task))
            .map(
                task ->
                    settings.each() == ReviewSettings.Each.TASK
                        ? task
                        : Phases.around(task, plan).get(0))
            .distinct()
            .toList()
            .size();
    var estimate =
        new CostEstimate(
            "Reviewing the work " + Words.count(reviews, "time") + " before it lands",
            reviews * panel.specialists(false).size(),
            0,
            "pass --economy, or change `review.each` in .tenon/config.yaml");
    var unused =
        bench
            .flow()
            .once(
                "review-each-confirmed",
                Boolean.class,
                () -> {
                  estimate.confirm(bench, "review-each-estimate");
                  return true;
                });
    return this;
  }

  @Override
  public List<Approvals.Item> commands(Plan plan) {
    return plan.isFinished() ? List.of() : panel.commands();
  }

  @Override
  public Optional<Objection> examine(Submission submission) {
    Task task = submission.task();
    if (settings.each() == ReviewSettings.Each.TASK) {
      return judge(
          submission,
          task.id(),
          List.of(task),
          () -> Span.between(subject.project(), submission.base(), submission.work()));
    }
    List<Task> phase = Phases.around(task, submission.plan());
    // The branch knows of a task that landed a moment ago, where the run's plan may not yet.
    var history = new History(subject.project().repository(), subject.file().id(submission.plan()));
    Function<Task, Optional<String>> landed =
        each -> history.of(each).filter(History.Mark::landed).map(History.Mark::commit);
    if (!phase.stream()
        .allMatch(
            each ->
                each.id().equals(task.id())
                    || each.status().isClosed()
                    || each.isManual()
                    || landed.apply(each).isPresent())) {
      return Optional.empty();
    }
    return judge(
        submission,
        "the phase that " + task.id() + " ends",
        phase,
        () ->
            span(submission, phase.stream().flatMap(each -> landed.apply(each).stream()).toList()));
  }

  /**
   * From before the phase's first commit to the merged tree, in the files that the phase changed.
   */
  private Span span(Submission submission, List<String> commits) {
    Project project = subject.project();
    Repository repository = project.repository();
    String merged =
        Repository.find(project.environment(), submission.directory())
            .flatMap(worktree -> worktree.commit("HEAD"))
            .orElseThrow();
    UnaryOperator<String> parent =
        commit -> repository.commit(commit + "^").orElseGet(repository.trees()::empty);
    String first =
        commits.stream()
            .reduce(merged, (one, other) -> repository.contains(one, other) ? other : one);
    List<String> paths =
        Stream.concat(commits.stream(), Stream.of(merged))
            .flatMap(commit -> Span.between(project, parent.apply(commit), commit).paths().stream())
            .distinct()
            .toList();
    return new Span(parent.apply(first), merged, paths);
  }

  private Optional<Objection> judge(
      Submission submission, String what, List<Task> tasks, Supplier<Span> changes) {
    Flow flow = bench.flow();
    String key = "review-" + submission.key();
    String own = key + "-" + submission.work();
    Span span = flow.once(own + "-span", Span.class, changes);
    Opinion opinion =
        flow.once(own, Opinion.class, () -> hear(key, what, new Diff(subject, span), tasks));
    List<Finding> blocking = blocking(opinion);
    if (blocking.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new Objection(
            "the review of "
                + what
                + " found: "
                + Words.head(blocking.get(0).title(), 200)
                + (blocking.size() > 1 ? ", and " + (blocking.size() - 1) + " more" : ""),
            blocking.stream()
                .map(finding -> label(finding) + "\n  " + finding.detail())
                .collect(joining("\n"))));
  }

  private Opinion hear(String key, String what, Diff diff, List<Task> tasks) {
    Opinion opinion =
        panel.review(key, diff, () -> Briefing.of(subject, diff, tasks, false, List.of()));
    if (!opinion.failures().isEmpty() && blocking(opinion).isEmpty()) {
      // The work is not at fault, so it keeps its attempt, and those who failed are asked again.
      opinion.failures().forEach(failure -> bench.flow().forget(failure.key()));
      throw new StopException(
          "review-incomplete",
          "The review of "
              + what
              + " is incomplete, so the work has not landed.\n"
              + opinion.failures().stream()
                  .map(failure -> failure.specialist() + ": " + failure.reason())
                  .collect(joining("\n")),
          "give the same command, which asks those specialists again");
    }
    Stream.of(
            opinion.findings().stream()
                .filter(finding -> !blocks(finding))
                .map(LandingReview::label),
            opinion.dropped().stream()
                .map(
                    dropped ->
                        "dropped: "
                            + dropped.place()
                            + ": "
                            + dropped.title()
                            + " ("
                            + dropped.reason()
                            + ")"),
            opinion.unsent().stream()
                .map(unsent -> "not sent: " + unsent.file() + " (" + unsent.reason() + ")"))
        .flatMap(notes -> notes)
        .forEach(note -> bench.listener().note("Review of " + what + ", " + note));
    return opinion;
  }

  /** These findings are not recorded, and so have no id. */
  private static String label(Finding finding) {
    return finding.recorded("", finding.standing()).label();
  }

  private List<Finding> blocking(Opinion opinion) {
    return opinion.findings().stream().filter(this::blocks).toList();
  }

  private boolean blocks(Finding finding) {
    return finding.severity() == Severity.CRITICAL
        || (finding.severity() == Severity.IMPORTANT && settings.blocksImportant());
  }
}
