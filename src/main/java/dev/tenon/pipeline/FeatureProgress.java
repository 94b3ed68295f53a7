package dev.tenon.pipeline;

import dev.tenon.attempt.PlanWithRunStatus;
import dev.tenon.delivery.finish.FinishWorkflow;
import dev.tenon.feature.FollowUpFinder;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.VerificationVerdictStore;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.feature.specs.ImplementingFeatureFinder;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.planning.status.StatusReport;
import dev.tenon.project.PipelineDocumentKind;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.verification.findings.FindingSeverity;
import dev.tenon.verification.findings.ReviewFile;
import dev.tenon.verification.findings.ReviewFinding;
import dev.tenon.verification.verify.DoneFeatureFinder;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** How far one feature or plan has come in the pipeline, and the command that takes it further. */
public record FeatureProgress(String name, Stage stage, String summary, Optional<String> next) {
  /** The stages, ordered by how urgently they need the user's attention. */
  public enum Stage {
    RUNNING,
    FAILED,
    READY,
    UNVERIFIED,
    PLANNED,
    UNPLANNED,
    LISTED,
    BROKEN,
    DONE
  }

  private FeatureProgress(String name, Stage stage, String summary, String next) {
    this(name, stage, summary, Optional.of("tenon " + next));
  }

  static Optional<FeatureProgress> ofUnplannedFeature(
      FeatureDocumentFinder featureDocuments, String feature) {
    List<Path> documents =
        featureDocuments.documentPaths(feature).stream()
            .filter(path -> !path.contains("/components/"))
            .map(Path::of)
            .toList();
    if (documents.isEmpty()) {
      return Optional.empty();
    }
    Optional<FeatureProgress> builtElsewhere =
        ofFeatureBuiltElsewhere(
            new TargetFeature(new PlanResolver(featureDocuments.project()).of(feature)));
    if (builtElsewhere.isPresent()) {
      return builtElsewhere;
    }
    PipelineDocumentKind latest =
        PipelineDocumentKind.of(documents.get(documents.size() - 1)).orElseThrow();
    boolean approved =
        featureDocuments
            .document(feature, "contract.md")
            .map(FeatureDocumentFinder::isApproved)
            .orElse(true);
    PipelineStep next =
        approved
            ? Pipeline.requiredReaderOf(latest)
            : Pipeline.writerOf(PipelineDocumentKind.CONTRACT);
    String command = next.name() + " " + SafeNames.shellQuote(feature);
    if (approved
        && featureDocuments
            .document(feature, "spec.md")
            .filter(spec -> spec.text().contains(FollowUpFinder.NOTICE))
            .isPresent()) {
      command = Pipeline.nextStepName("change") + " " + SafeNames.shellQuote(feature);
    } else if (approved
        && latest == PipelineDocumentKind.SPEC
        && featureDocuments.leavesApproachOpen(feature)) {
      command = Pipeline.nextStepName("spec") + " " + SafeNames.shellQuote(feature);
    } else if (approved && featureDocuments.hasDesignOfConcept(feature)) {
      command = Pipeline.writerOf(PipelineDocumentKind.BACKLOG).name();
    }
    List<String> names =
        documents.stream().map(path -> String.valueOf(path.getFileName())).toList();
    return Optional.of(
        new FeatureProgress(
            feature, Stage.UNPLANNED, "has " + Strings.list(names) + ", and no plan", command));
  }

  /** A feature needs no plan if it is divided into a list of features, or its entry is closed. */
  private static Optional<FeatureProgress> ofFeatureBuiltElsewhere(TargetFeature scope) {
    try {
      return ImplementingFeatureFinder.listMadeFrom(scope)
          .map(
              list ->
                  new FeatureProgress(
                      scope.name(),
                      list.read().isFinished() ? Stage.DONE : Stage.LISTED,
                      "is divided into the entries of " + list.name(),
                      Optional.empty()))
          .or(
              () ->
                  scope
                      .backlogEntry()
                      .filter(entry -> entry.status().isClosed())
                      .map(
                          entry ->
                              new FeatureProgress(
                                  scope.name(),
                                  Stage.DONE,
                                  "its backlog entry is " + entry.status(),
                                  Optional.empty())));
    } catch (InputException unreadable) {
      // The list has a line of its own, which says that it has errors.
      return Optional.empty();
    }
  }

  /**
   * Determines the progress of a plan. {@code currentPlan} is the plan that `verify` would choose
   * by default. Any other plan whose tasks are all closed counts as done, unless it is a feature
   * that was never verified.
   */
  public static FeatureProgress of(PlanFile file, Optional<Path> currentPlan) {
    try {
      PlanWithRunStatus progress = PlanWithRunStatus.of(file);
      return PlanValidator.errors(progress.plan()).isEmpty()
          ? of(file, progress, currentPlan.equals(Optional.of(file.path())))
          : broken(file);
    } catch (InputException unreadable) {
      return broken(file);
    }
  }

  private static FeatureProgress broken(PlanFile file) {
    return new FeatureProgress(
        file.name(), Stage.BROKEN, "has errors", "check " + SafeNames.shellQuote(file.name()));
  }

  private static FeatureProgress of(
      PlanFile file, PlanWithRunStatus progress, boolean isCurrentPlan) {
    Plan plan = progress.plan();
    String name = file.argument();
    String count =
        plan.tasksWithStatus(TaskStatus.DONE).size() + " of " + plan.tasks().size() + " done";
    List<String> doing = plan.tasksWithStatus(TaskStatus.DOING).stream().map(Task::id).toList();
    List<String> failed = plan.tasksWithStatus(TaskStatus.FAILED).stream().map(Task::id).toList();
    if (file.isList() && !plan.isFinished()) {
      return new FeatureProgress(
          name, Stage.LISTED, count, Pipeline.nextStepName("backlog") + " --next");
    }
    if (!doing.isEmpty()) {
      return new FeatureProgress(
          name, Stage.RUNNING, count + "; under way: " + Strings.list(doing), "status " + name);
    }
    if (!failed.isEmpty()) {
      return new FeatureProgress(
          name,
          Stage.FAILED,
          count + "; failed: " + Strings.list(failed),
          "log " + SafeNames.shellQuote(failed.get(0)) + " --plan " + name);
    }
    if (!plan.isFinished()) {
      return new FeatureProgress(
          name,
          Stage.PLANNED,
          count,
          StatusReport.hasReadyTask(plan)
              ? Pipeline.nextStepName("plan") + " " + name + progress.runFlags()
              : "status " + name);
    }
    var scope = new TargetFeature(file);
    if (file.isList()
        || FinishWorkflow.hasFinished(scope)
        || (!isCurrentPlan && !lacksVerification(scope, plan))) {
      return new FeatureProgress(name, Stage.DONE, count, Optional.empty());
    }
    Optional<String> followUp = new FollowUpFinder(scope).findUnbuilt();
    if (followUp.isPresent()) {
      return new FeatureProgress(
          name,
          Stage.PLANNED,
          count + "; its change " + followUp.get() + " is not built",
          "build " + followUp.get());
    }
    List<String> open = openFindings(scope);
    String findings = open.isEmpty() ? "" : "; open review findings: " + Strings.list(open);
    if (new VerificationVerdictStore(scope)
        .find("HEAD")
        .filter(VerificationVerdictStore.Verdict::ready)
        .isPresent()) {
      return new FeatureProgress(
          name,
          Stage.READY,
          count + ", and verified" + findings,
          Pipeline.nextStepName("verify") + " " + name);
    }
    return new FeatureProgress(
        name,
        Stage.UNVERIFIED,
        count + "; no ready verdict" + findings,
        open.isEmpty() ? Pipeline.nextStepName("run") + " " + name : "review " + name + " --fix");
  }

  private static boolean lacksVerification(TargetFeature scope, Plan plan) {
    return scope.project().findRepository().flatMap(git -> git.resolveCommit("HEAD")).isPresent()
        && scope.file().path().equals(scope.document("plan.md"))
        && !plan.tasksWithStatus(TaskStatus.DONE).isEmpty()
        && DoneFeatureFinder.readyReport(scope).isEmpty();
  }

  private static List<String> openFindings(TargetFeature scope) {
    try {
      return ReviewFile.of(scope).openFindings().stream()
          .filter(finding -> finding.severity() != FindingSeverity.SUGGESTION)
          .map(ReviewFinding::id)
          .toList();
    } catch (InputException damaged) {
      // The plan itself is valid, and `verify` reports the damaged review file.
      return List.of();
    }
  }

  Json json() {
    return new Json()
        .put("name", name)
        .put("stage", stage.name().toLowerCase(Locale.ROOT))
        .put("account", summary)
        .put("next", next.orElse(null));
  }
}
