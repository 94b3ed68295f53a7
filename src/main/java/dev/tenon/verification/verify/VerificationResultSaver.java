package dev.tenon.verification.verify;

import dev.tenon.feature.CommitPlanFileSource;
import dev.tenon.feature.StoredScenarios;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.VerificationVerdictStore;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.nativeplan.ParentBacklogEntryRef;
import dev.tenon.format.nativeplan.PlanSections;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.LessonStore;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.run.engine.RepairTaskPolicy;
import dev.tenon.run.landing.PlanCommitter;
import dev.tenon.system.EnvironmentSecrets;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import dev.tenon.verification.expectations.TestExpectationDecisionLog;
import dev.tenon.verification.findings.FaultLessonRecorder;
import dev.tenon.verification.scenario.ScenarioResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Saves a verification's results. It writes the feature's documents, updates the backlog and the
 * project's notes, and commits only those files.
 */
final class VerificationResultSaver {
  private static final String VERIFIED = "Verified features";

  private final VerificationContext verification;
  private final TargetFeature scope;
  private final Project project;
  private final VerificationResult verificationResult;
  private final List<Path> files = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  private VerificationResultSaver(
      VerificationContext verification, VerificationResult verificationResult) {
    this.verification = verification;
    this.scope = verification.scope();
    this.project = scope.project();
    this.verificationResult = verificationResult;
  }

  /**
   * Writes the results. With {@code planChanged}, the plan is committed too, because it may list
   * repairs that did not land.
   */
  static VerifyReport writeAll(
      VerificationContext verification,
      VerificationResult verificationResult,
      boolean feedback,
      boolean planChanged) {
    var saver = new VerificationResultSaver(verification, verificationResult);
    if (planChanged && RepairTaskPolicy.commitsEntryWithCode(verification.scope().file())) {
      saver.files.add(verification.scope().file().path());
    }
    return verification.withCommitter(committer -> saver.write(committer, feedback));
  }

  private VerifyReport write(PlanCommitter committer, boolean feedback) {
    VerificationEvidence evidence = verificationResult.evidence();
    List<ConstraintEvidence> constraints = ConstraintEvidence.of(scope, evidence.scenarios());
    constraints.forEach(constraint -> constraint.gap().ifPresent(notes::add));
    var pages =
        new VerificationMarkdownRenderer(
            verificationResult, constraints, RecordedVerdict.digestOf(verification.requirements()));
    EnvironmentSecrets secrets = project.environment().secrets();
    FileOperations.write(scope.document("verify.md"), secrets.replaceWithVariables(pages.report()));
    // Always rewrite an existing feedback file, which would otherwise be out of date.
    boolean withFeedback = feedback || Files.exists(scope.document("feedback.md"));
    if (withFeedback) {
      FileOperations.write(
          scope.document("feedback.md"), secrets.replaceWithVariables(pages.feedback()));
    }
    String junit = verification.options().junit();
    if (junit != null) {
      FileOperations.write(
          project.requireInsideCheckout(Path.of(junit)),
          secrets.replaceWithVariables(JUnitXmlExporter.of(scope.name(), evidence)));
    }
    evidence.save(scope);
    var verdicts = new VerificationVerdictStore(scope);
    var verdict =
        new VerificationVerdictStore.Verdict(
            evidence.commit(),
            evidence.ready(),
            evidence.reasons(),
            verification.requirements().digest(),
            evidence.scenariosWith(ScenarioResult.Outcome.PASSED).stream()
                .filter(result -> !result.byHand())
                .map(result -> result.scenario().id())
                .toList());
    verdicts.save(evidence.present().commit(), verdict);
    Optional<String> commit =
        verification.options().commit() && evidence.present().uncommitted().isEmpty()
            ? commit(committer)
            : Optional.empty();
    // The verdict applies to the new commit only if neither a hook nor the user changed the code.
    commit
        .filter(
            made ->
                SnapshotUnderVerification.of(scope, true).code().equals(evidence.present().code()))
        .ifPresent(made -> verdicts.save("HEAD", verdict));
    if (!evidence.present().leftOut().isEmpty()) {
      notes.add(
          "These files were left out, because they are not committed: "
              + Strings.list(evidence.present().leftOut())
              + ".");
    }
    notes.addAll(new ScenarioCorrector(scope, verification.session()).notes());
    if (!evidence.scenariosWith(ScenarioResult.Outcome.FAILED).isEmpty()) {
      notes.add(
          "If a scenario is wrong and the code is right, correct or delete it in "
              + project.displayPath(scope.document(StoredScenarios.FILE))
              + " and verify again.");
    }
    notes.addAll(new FaultLessonRecorder(scope).ruleSuggestions("verify"));
    return new VerifyReport(
        scope,
        verificationResult,
        withFeedback,
        junit,
        commit.orElse(null),
        notes,
        verification.context().steps());
  }

  private Optional<String> commit(PlanCommitter committer) {
    VerificationEvidence evidence = verificationResult.evidence();
    Stream.of(
            "verify.md",
            "feedback.md",
            "review.md",
            "known-issues.md",
            TestExpectationDecisionLog.FILE,
            StoredScenarios.FILE)
        .map(scope::document)
        .forEach(files::add);
    evidence.earlier(EarlierFeatureCheck.Result.RETIRED).stream()
        .filter(
            check ->
                verification.options().retire().stream().anyMatch(check.id()::equalsIgnoreCase))
        .map(
            check ->
                project.file("features").resolve(check.feature()).resolve(RetiredCheckLog.FILE))
        .distinct()
        .forEach(files::add);
    // Do not reopen the backlog entry merely because some scenarios have not been tried yet.
    if (evidence.ready()
        || !evidence.faults().isEmpty()
        || !evidence.scenariosWith(ScenarioResult.Outcome.FAILED).isEmpty()) {
      scope
          .parent()
          .filter(parent -> scope.backlogEntry().isPresent())
          .ifPresent(
              parent ->
                  edit(
                      project.root().resolve(parent.path()),
                      text -> withBacklogStatus(text, parent)));
      var companions = new HtmlBacklogStatusFiles(scope);
      edit(companions.featureFile(), text -> companions.featureWithVerdict(text, evidence));
      edit(companions.projectFile(), text -> companions.projectWithVerdict(text, evidence.ready()));
    }
    edit(project.file("project.md"), this::withVerdictLine);
    try {
      // Share lessons only now, when false findings have been dismissed and remedies are known.
      if (evidence.ready()) {
        files.addAll(new LessonStore(project).moveToProject(scope.name()));
      }
      return committer.commitNotes(
          "Verify " + scope.title() + ": " + (evidence.ready() ? "ready" : "not ready"), files);
    } catch (StopException | InputException refused) {
      verification.context().interruption().throwIfRequested();
      notes.add("The notes are written, but not committed. " + refused.getMessage());
      return Optional.empty();
    }
  }

  private String withBacklogStatus(String text, ParentBacklogEntryRef parent) {
    PlanFile list = new PlanResolver(project).at(project.root().resolve(parent.path()));
    PlanFileEditBuffer files = list.files();
    files.write(list.path(), text);
    TaskStatus status = verificationResult.evidence().ready() ? TaskStatus.DONE : TaskStatus.DOING;
    list.format()
        .read(files)
        .task(parent.id())
        .filter(
            entry ->
                entry.status() != status
                    && List.of(TaskStatus.TODO, TaskStatus.DOING, TaskStatus.DONE)
                        .contains(entry.status()))
        .ifPresent(entry -> list.format().setStatus(files, entry.id(), status));
    return files.text();
  }

  private String withVerdictLine(String text) {
    var sections = new PlanSections(text);
    String start = "- " + scope.name() + ": ";
    String line =
        start
            + (verificationResult.evidence().ready() ? "ready" : "not ready")
            + (verificationResult.known().isEmpty()
                ? ""
                : ", with " + Strings.count(verificationResult.known().size(), "known issue"))
            + ". See [verify.md](features/"
            + scope.name()
            + "/verify.md).";
    var lines =
        new ArrayList<>(
            sections.get(VERIFIED).lines().map(old -> old.startsWith(start) ? line : old).toList());
    if (!lines.contains(line)) {
      lines.add(line);
    }
    return sections.withSection(VERIFIED, String.join("\n", lines));
  }

  /**
   * Edits a file in the checkout. The file is committed only if this edit is its only difference
   * from HEAD.
   */
  private void edit(Path file, UnaryOperator<String> change) {
    if (!Files.isRegularFile(file)) {
      return;
    }
    String name = project.displayPath(file);
    String edited =
        ProcessLock.with(
            project.writeLock(),
            () -> {
              TextFile old = project.read(file);
              String content = change.apply(old.content());
              if (!content.equals(old.content())) {
                old.withContent(content).write(file, name);
              }
              return content;
            });
    Optional<String> committed =
        new CommitPlanFileSource(project, "HEAD")
            .bytes(file)
            .map(bytes -> change.apply(TextFile.decode(bytes, name).content()));
    if (committed
        .filter(text -> text.lines().toList().equals(edited.lines().toList()))
        .isPresent()) {
      files.add(file);
    } else if (project.gitPath(file).filter(project.repository()::ignores).isEmpty()) {
      notes.add(
          name
              + " is updated, but not committed: "
              + (committed.isEmpty()
                  ? "the branch does not have this file yet, so add it yourself."
                  : "it contains your uncommitted changes."));
    }
  }
}
