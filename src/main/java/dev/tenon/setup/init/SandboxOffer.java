package dev.tenon.setup.init;

import dev.tenon.check.sandbox.ProjectSandbox;
import dev.tenon.flow.Question;
import dev.tenon.project.Project;
import dev.tenon.setup.config.ConfigEditor;
import java.util.List;

/** Recommends the sandbox to a new project whose gates have passed inside it. */
final class SandboxOffer {
  static final String KEY = "sandbox";

  private static final String PASSED =
      "The gates pass inside the sandbox, which keeps agents and checks away from your checkout and your credentials.";

  private SandboxOffer() {}

  /** Whether the gates are to be tried inside the sandbox first. */
  static boolean applies(Project project, InitChanges changes) {
    return changes.createsConfig()
        && !project.settings().has(KEY)
        && ProjectSandbox.findObstacle(project.environment()).isEmpty();
  }

  /** Makes the offer, and returns a note that says that the sandbox is on, or how to turn it on. */
  static List<String> offer(
      InitQuestionLimit limit, Project project, InitChanges changes, List<GateTrial.Result> tried) {
    if (tried.isEmpty()
        || !tried.stream().allMatch(GateTrial.Result::passed)
        || !applies(project, changes)) {
      return List.of();
    }
    if (!tried.stream().allMatch(GateTrial.Result::confined)) {
      return List.of(
          "The gates pass only outside the sandbox, so it stays off. To see why: tenon init --try --sandbox");
    }
    if (!limit.allows(KEY, 0)) {
      return List.of(
          PASSED + " The sandbox is recommended. To turn it on: tenon config set sandbox true");
    }
    if (!limit
        .session()
        .flow()
        .ask(KEY, Question.closed(PASSED + " Turn it on?", "yes", "no"))
        .equals("yes")) {
      return List.of();
    }
    var unused = new ConfigEditor(project, false).set(KEY, List.of("true"));
    return List.of("The sandbox is on. To turn it off: tenon config set sandbox false");
  }
}
