package dev.tenon.workflow.catalog;

import dev.tenon.os.InputException;
import dev.tenon.os.Json;
import dev.tenon.os.Names;
import dev.tenon.os.Words;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.plan.Validation;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.attempt.Standing;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.document.Trail;
import dev.tenon.workflow.findings.Finding;
import dev.tenon.workflow.findings.ReviewFile;
import dev.tenon.workflow.findings.Severity;
import dev.tenon.workflow.finish.FinishWorkflow;
import dev.tenon.workflow.scope.Subject;
import dev.tenon.workflow.scope.Verdicts;
import dev.tenon.workflow.track.StatusReport;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** How far one feature or plan has come in the pipeline, and the command that takes it further. */
public record Milestone(String name, Stage stage, String account, Optional<String> next) {
  /** The most pressing first. */
  public enum Stage {
    RUNNING(Tone.STRONG),
    FAILED(Tone.BAD),
    READY(Tone.GOOD),
    UNVERIFIED(Tone.PLAIN),
    PLANNED(Tone.PLAIN),
    UNPLANNED(Tone.PLAIN),
    LISTED(Tone.PLAIN),
    BROKEN(Tone.BAD),
    DONE(Tone.FAINT);

    final Tone tone;

    Stage(Tone tone) {
      this.tone = tone;
    }
  }

  private Milestone(String name, Stage stage, String account, String next) {
    this(name, stage, account, Optional.of("tenon " + next));
  }

  static Optional<Milestone> beforeThePlan(Trail trail, String feature) {
    List<String> documents =
        trail.documents(feature).stream()
            .filter(path -> !path.contains("/components/"))
            .map(path -> path.substring(path.lastIndexOf('/') + 1))
            .toList();
    boolean specified =
        !documents.equals(List.of("idea.md"))
            && trail.paper(feature, "contract.md").map(Trail::isApproved).orElse(true);
    return Optional.of(
            new Milestone(
                feature,
                Stage.UNPLANNED,
                "has " + Words.list(documents) + ", and no plan",
                (specified ? "plan " : "spec ") + Names.quoted(feature)))
        .filter(unused -> !documents.isEmpty());
  }

  /** {@code atHand} is the plan that `verify` would take. Older finished plans are history. */
  static Milestone of(PlanFile file, Optional<Path> atHand) {
    try {
      Standing standing = Standing.of(file);
      return Validation.errors(standing.plan()).isEmpty()
          ? of(file, standing, atHand.equals(Optional.of(file.path())))
          : broken(file);
    } catch (InputException unreadable) {
      return broken(file);
    }
  }

  private static Milestone broken(PlanFile file) {
    return new Milestone(
        file.name(), Stage.BROKEN, "has errors", "check " + Names.quoted(file.name()));
  }

  private static Milestone of(PlanFile file, Standing standing, boolean atHand) {
    Plan plan = standing.plan();
    String name = file.argument();
    String count = plan.having(Status.DONE).size() + " of " + plan.tasks().size() + " done";
    List<String> doing = plan.having(Status.DOING).stream().map(Task::id).toList();
    List<String> failed = plan.having(Status.FAILED).stream().map(Task::id).toList();
    if (file.isList() && !plan.isFinished()) {
      return new Milestone(name, Stage.LISTED, count, "build --next");
    }
    if (!doing.isEmpty()) {
      return new Milestone(
          name, Stage.RUNNING, count + "; under way: " + Words.list(doing), "status " + name);
    }
    if (!failed.isEmpty()) {
      return new Milestone(
          name,
          Stage.FAILED,
          count + "; failed: " + Words.list(failed),
          "log " + Names.quoted(failed.get(0)) + " --plan " + name);
    }
    if (!plan.isFinished()) {
      return new Milestone(
          name,
          Stage.PLANNED,
          count,
          StatusReport.hasReadyTask(plan) ? "run " + name + standing.runFlags() : "status " + name);
    }
    var subject = new Subject(file);
    if (file.isList() || !atHand || FinishWorkflow.hasFinished(subject)) {
      return new Milestone(name, Stage.DONE, count, Optional.empty());
    }
    List<String> open = openFindings(subject);
    String findings = open.isEmpty() ? "" : "; open in the review: " + Words.list(open);
    if (new Verdicts(subject).of("HEAD").filter(Verdicts.Verdict::ready).isPresent()) {
      return new Milestone(
          name, Stage.READY, count + ", and verified" + findings, "finish " + name);
    }
    return new Milestone(
        name,
        Stage.UNVERIFIED,
        count + "; no ready verdict" + findings,
        open.isEmpty() ? "verify " + name : "review " + name + " --fix");
  }

  private static List<String> openFindings(Subject subject) {
    try {
      return ReviewFile.of(subject).open().stream()
          .filter(finding -> finding.severity() != Severity.SUGGESTION)
          .map(Finding::id)
          .toList();
    } catch (InputException damaged) {
      // The plan is sound, and `verify` names this fault.
      return List.of();
    }
  }

  Json json() {
    return new Json()
        .put("name", name)
        .put("stage", stage.name().toLowerCase(Locale.ROOT))
        .put("account", account)
        .put("next", next.orElse(null));
  }
}
