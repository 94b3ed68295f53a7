package dev.tenon.workflow.verify;

import dev.tenon.project.Prompts;
import dev.tenon.run.landing.Trailer;
import dev.tenon.workflow.drafting.Situation;
import dev.tenon.workflow.findings.Diff;
import java.util.List;
import java.util.Map;

/** What a model is told of a case. */
final class CasePrompt {
  private static final int MOST_PARTS = 3;

  private CasePrompt() {}

  /** {@code name} is the template of the question, which follows the facts of the case. */
  static String of(Case work, String name, Map<String, ?> values) {
    var prompts = new Prompts(work.project());
    Diff diff = work.diff();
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
                Prompts.material(work.asked()),
                "version",
                work.present().code(),
                "commits",
                work.requirements().all().isEmpty() ? Prompts.material(subjects(work)) : "",
                "files",
                Prompts.material(String.join("\n", diff.files())),
                "diff",
                parts.size() > MOST_PARTS ? "" : Prompts.material(String.join("\n", parts))));
    return facts + "\n" + prompts.render(name, values);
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
