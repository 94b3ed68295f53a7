package dev.tenon.verification.verify;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.planning.drafting.PlanningPromptContext;
import dev.tenon.project.PromptRenderer;
import dev.tenon.verification.findings.ReviewDiff;
import dev.tenon.verification.findings.UserRequestPrompt;
import java.util.List;
import java.util.Map;

/** Builds the prompts that describe the feature under verification to a model. */
final class VerificationPrompt {
  private static final int MOST_PARTS = 3;

  private VerificationPrompt() {}

  /**
   * Returns the facts about the feature, followed by the question from the template {@code name}.
   */
  static String of(VerificationContext verification, String name, Map<String, ?> values) {
    return facts(verification, verification.diff(), verification.asked())
        + "\n"
        + new PromptRenderer(verification.project()).render(name, values);
  }

  /** Returns only the facts. The given diff and requirements may be a subset of the feature's. */
  static String facts(VerificationContext verification, ReviewDiff diff, String requirements) {
    var prompts = new PromptRenderer(verification.project());
    List<String> parts = diff.parts();
    String facts =
        prompts.render(
            "verify",
            Map.of(
                "situation",
                PlanningPromptContext.now(verification.context(), "verify", "", List.of()).first(),
                "title",
                verification.scope().title(),
                "goal",
                PromptRenderer.material(verification.scope().plan().header().goal()),
                "requirements",
                PromptRenderer.material(requirements),
                "version",
                verification.verifiedTree().code(),
                "commits",
                verification.requirements().all().isEmpty()
                    ? PromptRenderer.material(subjects(verification))
                    : "",
                "files",
                PromptRenderer.material(String.join("\n", diff.files())),
                "diff",
                parts.size() > MOST_PARTS
                    ? ""
                    : PromptRenderer.material(String.join("\n", parts))));
    return UserRequestPrompt.before(facts, verification.scope().request(), verification.project());
  }

  private static String subjects(VerificationContext verification) {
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
            CommitTrailer.NOTES.grepUnindented(),
            verification.range(),
            "--")
        .text();
  }
}
