package dev.tenon.verification.verify;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.planning.drafting.PlanningPromptContext;
import dev.tenon.project.PromptRenderer;
import dev.tenon.verification.findings.ChunkedReviewDiff;
import dev.tenon.verification.findings.UserRequestPrepender;
import java.util.List;
import java.util.Map;

/** Builds the prompts that describe the feature under verification to a model. */
final class VerificationPromptBuilder {
  private static final int MOST_PARTS = 3;

  private VerificationPromptBuilder() {}

  /**
   * Returns the facts about the feature, followed by the question from the template {@code name}.
   */
  static String of(VerificationContext verification, String name, Map<String, ?> values) {
    return facts(verification, verification.diff(), verification.requirementsText())
        + "\n"
        + new PromptRenderer(verification.project()).render(name, values);
  }

  /** Returns only the facts. The given diff and requirements may be a subset of the feature's. */
  static String facts(
      VerificationContext verification, ChunkedReviewDiff diff, String requirements) {
    var prompts = new PromptRenderer(verification.project());
    List<String> parts = diff.parts();
    String facts =
        prompts.render(
            "verify",
            Map.of(
                "situation",
                PlanningPromptContext.forCopy(verification.context(), "verify"),
                "title",
                verification.scope().title(),
                "goal",
                PromptRenderer.wrapAsMaterial(verification.scope().plan().header().goal()),
                "requirements",
                PromptRenderer.wrapAsMaterial(requirements),
                "version",
                verification.verifiedTree().code(),
                "commits",
                verification.requirements().all().isEmpty()
                    ? PromptRenderer.wrapAsMaterial(commitSubjects(verification))
                    : "",
                "files",
                PromptRenderer.wrapAsMaterial(String.join("\n", diff.files())),
                "diff",
                parts.size() > MOST_PARTS
                    ? ""
                    : PromptRenderer.wrapAsMaterial(String.join("\n", parts))));
    return UserRequestPrepender.prependTo(
        facts + new HtmlBacklogStatusFiles(verification.scope()).forPrompt(),
        verification.scope().userRequest(),
        verification.scope());
  }

  private static String commitSubjects(VerificationContext verification) {
    return verification
        .project()
        .repository()
        .git()
        .run(
            "log",
            "-30",
            "--no-merges",
            "--no-show-signature",
            "--format=%s",
            "--invert-grep",
            CommitTrailer.NOTES.unindentedGrepOption(),
            verification.revisionRange(),
            "--")
        .text();
  }
}
