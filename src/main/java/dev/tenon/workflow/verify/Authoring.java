package dev.tenon.workflow.verify;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.flow.Flow;
import dev.tenon.os.Enums;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.project.config.VerifySettings;
import dev.tenon.workflow.scenario.ScenarioFile;
import dev.tenon.workflow.scenario.Server;
import dev.tenon.workflow.scenario.Tried;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.Scenario;
import dev.tenon.workflow.scope.Scenarios;
import dev.tenon.workflow.scope.Subject;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Has a model write a subject's scenarios, and later say what they leave untested. */
record Authoring(Case work) {
  static final String FIRST = "verify-scenarios";
  static final String ROLE = "reviewer-tests";
  private static final String GAPS = "verify-gaps";

  /** Whether this flow wrote the scenarios. */
  boolean isNew() {
    return work.flow().recall(FIRST + "-added", Integer.class).isPresent();
  }

  boolean hasLookedForGaps() {
    return work.flow().recall(GAPS + "-added", Integer.class).isPresent();
  }

  /**
   * Thinks of the first scenarios. They are saved later, since nothing may change while another
   * model reads.
   */
  void prepare() {
    var unused = propose(FIRST, "");
  }

  void write() {
    var unused = add(FIRST, "");
    new ScenarioDraft(work.subject()).discard();
  }

  /** Returns how many were added. */
  int fillGaps(List<Tried> tried) {
    return add(
        GAPS,
        tried.stream()
            .map(
                each ->
                    "- "
                        + each.scenario().label()
                        + " ["
                        + Enums.word(each.outcome())
                        + "]: "
                        + String.join("; ", each.scenario().steps()))
            .collect(joining("\n")));
  }

  private int add(String key, String tried) {
    return work.flow()
        .once(
            key + "-added",
            Integer.class,
            () -> {
              Proposal proposal = propose(key, tried);
              Scenarios stored = ScenarioFile.read(work.subject());
              List<Scenario> added = proposal.numbered(stored.all());
              if (!added.isEmpty()) {
                ScenarioFile.add(
                    work.subject(),
                    new Server(
                        hasServer(work.project(), stored) ? "" : proposal.serverCommand(), ""),
                    added);
              }
              return added.size();
            });
  }

  private Proposal propose(String key, String tried) {
    return Optional.of(new ScenarioDraft(work.subject()))
        .filter(draft -> key.equals(FIRST))
        .flatMap(ScenarioDraft::read)
        .orElseGet(
            () ->
                ask(
                    work.flow(),
                    work.subject(),
                    key,
                    CasePrompt.of(work, FIRST, values(work.subject(), tried))));
  }

  /** The values of the template that asks for scenarios. */
  static Map<String, Object> values(Subject subject, String tried) {
    Project project = subject.project();
    Scenarios stored = ScenarioFile.read(subject);
    boolean settled = hasServer(project, stored);
    return Map.of(
        "tried",
        Prompts.material(tried),
        "most",
        Proposal.MOST_ADDED,
        "settled",
        settled,
        "guess",
        settled ? "" : Server.of(project, stored).command(),
        "setup",
        requireNonNullElse(project.config().worktree().setup(), ""));
  }

  static Proposal ask(Flow flow, Subject subject, String key, String prompt) {
    Scenarios stored = ScenarioFile.read(subject);
    boolean served = Server.of(subject.project(), stored).exists();
    Requirements requirements = Requirements.of(subject);
    return flow.think(
        key,
        ROLE,
        prompt,
        Proposal.class,
        reply -> reply.problems(requirements, stored.all(), served));
  }

  // What package.json suggests is only a guess, which a model may better.
  private static boolean hasServer(Project project, Scenarios stored) {
    VerifySettings settings = project.config().verify();
    return !settings.server().isEmpty() || !settings.url().isEmpty() || !stored.server().isEmpty();
  }
}
