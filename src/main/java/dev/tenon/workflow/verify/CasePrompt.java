package dev.tenon.workflow.verify;

import dev.tenon.project.Prompts;
import dev.tenon.run.landing.Trailer;
import dev.tenon.workflow.drafting.Situation;
import dev.tenon.workflow.findings.Diff;
import dev.tenon.workflow.findings.UserRequest;
import java.util.List;
import java.util.Map;

/** What a model is told of a case. */
final class CasePrompt {
  private static final int MOST_PARTS = 3;

  private CasePrompt() {}

  /** {@code name} is the template of the question, which follows the facts of the case. */
  static String of(Case work, String name, Map<String, ?> values) {
    return facts(work, work.diff(), work.asked())
        + "\n"
        + new Prompts(work.project()).render(name, values);
  }

  /**
   * The facts alone, with these changes and requirements, which may be only some of the feature's.
   */
  static String facts(Case work, Diff diff, String requirements) {
    var prompts = new Prompts(work.project());
    List<String> parts = diff.parts();
    String facts =
        prompts.render(
            "verify",
            Map.of(
                "situation",
                Situation.now(work.bench(), "verify", "", List.of()).first(),
                "title",
                work.subject().title(),
                "goal",
                Prompts.material(work.subject().plan().header().goal()),
                "requirements",
                Prompts.material(requirements),
                "version",
                work.present().code(),
                "commits",
                work.requirements().all().isEmpty() ? Prompts.material(subjects(work)) : "",
                "files",
                Prompts.material(String.join("\n", diff.files())),
                "diff",
                parts.size() > MOST_PARTS ? "" : Prompts.material(String.join("\n", parts))));
    return UserRequest.before(facts, work.subject().request(), work.project());
  }

  private static String subjects(Case work) {
    return work.project()
        .repository()
        .git()
        .run(
            "log",
            "-30",
            "--no-merges",
            "--no-show-signature",
            "--format=%s",
            "--invert-grep",
            Trailer.NOTES.grepUnindented(),
            work.range(),
            "--")
        .text();
  }
}
