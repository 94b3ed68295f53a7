package dev.tenon.verification.review;

import static java.util.stream.Collectors.joining;

import dev.tenon.feature.TargetFeature;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.verification.findings.FaultLessonRecorder;
import dev.tenon.verification.findings.FindingSeverity;
import dev.tenon.verification.findings.ReviewFinding;
import dev.tenon.verification.findings.ReviewPanelResult;
import dev.tenon.verification.findings.SpecialistReviewer;
import dev.tenon.verification.repair.RepairTaskRunner;
import dev.tenon.workflow.PipelineStepOrder;
import dev.tenon.workflow.Report;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The findings of a review, and the result of the fixes if any were run. */
public record ReviewReport(
    TargetFeature scope,
    CompletedReview review,
    @Nullable String sarif,
    RepairTaskRunner.@Nullable Result fixes,
    PipelineStepOrder steps)
    implements Report {
  @Override
  public boolean ok() {
    return review.failed().isEmpty()
        && review.openFindings(FindingSeverity.CRITICAL).isEmpty()
        && (fixes == null || fixes.run().ok());
  }

  private String result() {
    if (!review.failed().isEmpty()) {
      return "incomplete";
    }
    if (!review.openFindings(FindingSeverity.CRITICAL).isEmpty()) {
      return "critical";
    }
    return review.opinion().files() == 0 ? "empty" : "passed";
  }

  /** Returns the outcome in one line. */
  public String headline() {
    String counts =
        Arrays.stream(FindingSeverity.values())
            .filter(severity -> !review.openFindings(severity).isEmpty())
            .map(
                severity ->
                    severity == FindingSeverity.SUGGESTION
                        ? Strings.count(review.openFindings(severity).size(), "suggestion")
                        : review.openFindings(severity).size() + " " + severity)
            .collect(joining(", "));
    String open = counts.isEmpty() ? "No open findings." : "Open findings: " + counts + ".";
    if (!review.failed().isEmpty()) {
      return "The review is incomplete: "
          + Strings.list(review.failed())
          + " failed. "
          + (counts.isEmpty() ? "The code may have faults that nobody has looked for." : open);
    }
    return review.opinion().files() > 0
        ? open
        : "Nothing to review in "
            + review.target().what()
            + "."
            + (counts.isEmpty() ? "" : " " + open);
  }

  @Override
  public Json json() {
    ReviewPanelResult panelResult = review.opinion();
    return new Json()
        .put("ok", ok())
        .put("result", result())
        .put("headline", headline())
        .put("feature", scope.name())
        .put("target", review.target().what())
        .put("commit", review.target().commit())
        .put("base", review.target().span().base())
        .put("partial", !review.target().whole())
        .put("review", document().orElse(null))
        .put("sarif", sarif == null ? null : scope.project().displayPath(Path.of(sarif)))
        .put("files", panelResult.files())
        .put("parts", panelResult.parts())
        .put("specialists", SpecialistReviewer.names(panelResult.specialists()))
        .put("failedSpecialists", review.failed())
        .put(
            "failures",
            Json.lazyList(
                panelResult.failures(),
                failure ->
                    new Json()
                        .put("specialist", failure.specialist())
                        .put("reason", failure.reason())))
        .put("findings", Json.lazyList(review.findings(), this::json))
        .put("cleared", review.cleared())
        .put(
            "dropped",
            Json.lazyList(
                panelResult.dropped(),
                dropped ->
                    new Json()
                        .put("specialist", dropped.specialist())
                        .put("severity", dropped.severity())
                        .put("place", dropped.place())
                        .put("title", dropped.title())
                        .put("reason", dropped.reason())))
        .put(
            "notSent",
            Json.lazyList(
                panelResult.unsent(),
                unsent ->
                    new Json()
                        .put("file", displayPath(unsent.file()))
                        .put("reason", unsent.reason())))
        .put("fixes", fixes == null ? null : fixes.run().json())
        .put("notes", notes())
        .put("next", next().orElse(null));
  }

  private Json json(ReviewFinding finding) {
    String task =
        fixes != null && fixes.tasks().containsKey(finding.source())
            ? fixes.tasks().get(finding.source())
            : finding.standing().task();
    return new Json()
        .put("id", finding.id())
        .put("severity", finding.severity())
        .put("status", finding.state())
        .put("file", displayPath(finding.file()))
        .put("line", finding.line())
        .put("kind", finding.place().kind().name().toLowerCase(Locale.ROOT))
        .put("title", finding.title())
        .put("detail", finding.detail())
        .put("specialists", SpecialistReviewer.names(finding.specialists()))
        .put("confidence", finding.confidence())
        .put("check", finding.check().isEmpty() ? null : finding.check())
        .put("task", task.isEmpty() ? null : task);
  }

  public List<String> notes() {
    return new FaultLessonRecorder(scope).ruleSuggestions("review");
  }

  public Optional<String> next() {
    ReviewTarget target = review.target();
    if (fixes != null && !fixes.run().ok()) {
      return Optional.of(fixes.run().json().string("next"));
    }
    if (review.opinion().files() == 0) {
      return Optional.of("tenon review HEAD").filter(last -> target.whole() && !scope.hasPlan());
    }
    if (!target.isCommitted()
        || !scope.project().repository().hasAncestor("HEAD", target.commit())) {
      return Optional.empty();
    }
    String again =
        "tenon review"
            + (target.whole()
                ? scope.commandArgument()
                : " "
                    + CommitIdAbbreviator.forDocument(target.span().base())
                    + ".."
                    + CommitIdAbbreviator.forDocument(target.commit()));
    if (!review.failed().isEmpty()) {
      return Optional.of(again);
    }
    if (review.openFindings().stream()
        .anyMatch(finding -> finding.severity() != FindingSeverity.SUGGESTION)) {
      return Optional.of(again + " --fix");
    }
    return Optional.of(steps.commandAfter("review") + scope.commandArgument())
        .filter(verify -> target.whole());
  }

  public Optional<String> document() {
    return Optional.of(scope.document("review.md"))
        .filter(Files::exists)
        .map(scope.project()::displayPath);
  }

  public String displayPath(String file) {
    return scope.project().displayPathFromRoot(file);
  }
}
