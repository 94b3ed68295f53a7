package dev.tenon.verification.verify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.feature.CodeCitation;
import dev.tenon.feature.CodeLocation;
import dev.tenon.feature.CommitPlanFileSource;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.RequirementDocumentRecognizer;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.verification.findings.ChunkedReviewDiff;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A model's report on where each requirement is implemented. A claim counts only if Tenon finds the
 * code that it cites.
 */
@StoredAs("Audit")
record RequirementAudit(List<Claim> requirements) {
  @StoredAs("Extent")
  enum Extent {
    FOUND,
    PARTIAL,
    MISSING
  }

  @StoredAs("Claim")
  record Claim(
      String id,
      @JsonPropertyDescription("Only for one expectation of a backlog entry: its text")
          @Nullable String text,
      Extent status,
      @JsonPropertyDescription(
              "The code that meets it. Tests or docs count only if the requirement asks for them")
          @Nullable List<CodeCitation> evidence,
      @JsonPropertyDescription("What is missing, unless the status is FOUND")
          @Nullable String lacks) {}

  /** Wraps the list in a record, so that a flow can journal it. */
  @StoredAs("Result")
  record Result(List<ImplementationCompleteness.RequirementStatus> all) {}

  /** Whether the only requirement is a backlog entry, whose expectations are judged one by one. */
  static boolean isBacklogEntry(VerificationContext verification) {
    return verification.requirements().origin() == FeatureRequirements.Origin.BACKLOG;
  }

  /** Returns the part of a prompt that explains how to judge requirements. */
  static String instructions(VerificationContext verification) {
    return new PromptRenderer(verification.project())
        .render("verify-completeness", Map.of("divided", isBacklogEntry(verification)));
  }

  static List<ImplementationCompleteness.RequirementStatus> ask(
      VerificationContext verification,
      String key,
      List<FeatureRequirements.Stated> asked,
      ChunkedReviewDiff diff) {
    var replies = new AtomicInteger();
    return verification
        .judgingFlow()
        .think(
            key,
            "reviewer-plan",
            VerificationPromptBuilder.facts(
                    verification, diff, VerificationContext.formatRequirements(asked))
                + "\n"
                + instructions(verification),
            RequirementAudit.class,
            reply -> {
              var problems = new ArrayList<>(reply.problems(asked, isBacklogEntry(verification)));
              // Only the first reply is rejected for bad citations. After that, the requirement
              // counts as missing and the verification continues.
              if (replies.incrementAndGet() == 1) {
                reply
                    .claimsWithoutEvidence(verification)
                    .forEach(
                        claim ->
                            problems.add(
                                claim.id
                                    + " cites no line that is in the code, and a plan or a spec is not code. Quote a line exactly, or mark the requirement MISSING"));
              }
              return problems;
            })
        .toStatuses(verification, asked);
  }

  boolean isValid(VerificationContext verification, List<FeatureRequirements.Stated> asked) {
    return problems(asked, isBacklogEntry(verification)).isEmpty()
        && claimsWithoutEvidence(verification).isEmpty();
  }

  private List<Claim> claimsWithoutEvidence(VerificationContext verification) {
    var tree =
        new CommitPlanFileSource(verification.project(), verification.verifiedTree().commit());
    var documents = new RequirementDocumentRecognizer(verification.scope());
    return requirements.stream()
        .filter(
            claim ->
                claim.status != Extent.MISSING
                    && confirmedCitations(claim, verification.project(), tree, documents).isEmpty())
        .toList();
  }

  List<ImplementationCompleteness.RequirementStatus> toStatuses(
      VerificationContext verification, List<FeatureRequirements.Stated> asked) {
    var tree =
        new CommitPlanFileSource(verification.project(), verification.verifiedTree().commit());
    var documents = new RequirementDocumentRecognizer(verification.scope());
    var all = new ArrayList<ImplementationCompleteness.RequirementStatus>();
    for (FeatureRequirements.Stated stated : asked) {
      List<Claim> claims = claimsAbout(stated);
      for (Claim claim : claims) {
        List<String> places =
            claim.status == Extent.MISSING
                ? List.of()
                : confirmedCitations(claim, verification.project(), tree, documents);
        boolean unfounded = places.isEmpty() && claim.status != Extent.MISSING;
        all.add(
            new ImplementationCompleteness.RequirementStatus(
                claims.size() > 1 ? stated.id() + "." + (all.size() + 1) : stated.id(),
                Strings.oneLine(
                    claims.size() > 1 ? requireNonNullElse(claim.text, "") : stated.text()),
                unfounded
                    ? ImplementationCompleteness.State.MISSING
                    : ImplementationCompleteness.State.valueOf(claim.status.name()),
                places,
                unfounded
                    ? "The model cited no line of the code for it. A plan or a spec is not evidence."
                    : claim.status == Extent.FOUND
                        ? ""
                        : Strings.oneLine(requireNonNullElse(claim.lacks, ""))));
      }
    }
    return all;
  }

  private List<Claim> claimsAbout(FeatureRequirements.Stated stated) {
    return requirements.stream().filter(claim -> claim.id.equalsIgnoreCase(stated.id())).toList();
  }

  private List<String> problems(List<FeatureRequirements.Stated> asked, boolean divided) {
    var problems = new ArrayList<String>();
    for (FeatureRequirements.Stated stated : asked) {
      List<Claim> claims = claimsAbout(stated);
      if (claims.isEmpty() || (claims.size() > 1 && !divided)) {
        problems.add("judge " + stated.id() + (divided ? " under that id" : " once"));
      } else if (claims.size() > 1
          && claims.stream().anyMatch(claim -> requireNonNullElse(claim.text, "").isBlank())) {
        problems.add("give each expectation its `text`");
      }
    }
    requirements.stream()
        .filter(
            claim -> claim.status != Extent.FOUND && requireNonNullElse(claim.lacks, "").isBlank())
        .forEach(claim -> problems.add("say what " + claim.id + " `lacks`"));
    return problems;
  }

  private static List<String> confirmedCitations(
      Claim claim,
      Project project,
      CommitPlanFileSource tree,
      RequirementDocumentRecognizer documents) {
    return requireNonNullElse(claim.evidence, List.<CodeCitation>of()).stream()
        .flatMap(
            citation ->
                citation
                    .lookUp(
                        project,
                        path ->
                            tree.bytes(project.root().resolve(path).normalize())
                                .map(bytes -> new String(bytes, UTF_8))
                                .filter(text -> !documents.contains(path, text)))
                    .stream())
        .map(CodeLocation::toString)
        .distinct()
        .toList();
  }
}
