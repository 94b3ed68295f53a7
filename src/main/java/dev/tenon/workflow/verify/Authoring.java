package dev.tenon.workflow.verify;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.os.Enums;
import dev.tenon.project.Prompts;
import dev.tenon.project.config.VerifySettings;
import dev.tenon.workflow.scenario.ScenarioFile;
import dev.tenon.workflow.scenario.Server;
import dev.tenon.workflow.scenario.Tried;
import dev.tenon.workflow.scope.Scenario;
import dev.tenon.workflow.scope.Scenarios;
import java.util.List;
import java.util.Map;

/** Has a model write a subject's scenarios, and later say what they leave untested. */
record Authoring(Case work) {
  private static final String FIRST = "verify-scenarios";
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
                    new Server(hasServer(stored) ? "" : proposal.serverCommand(), ""),
                    added);
              }
              return added.size();
            });
  }

  private Proposal propose(String key, String tried) {
    Scenarios stored = ScenarioFile.read(work.subject());
    Server server = Server.of(work.project(), stored);
    boolean settled = hasServer(stored);
    String prompt =
        CasePrompt.of(
            work,
            "verify-scenarios",
            Map.of(
                "tried",
                Prompts.material(tried),
                "most",
                Proposal.MOST_ADDED,
                "settled",
                settled,
                "guess",
                settled ? "" : server.command(),
                "setup",
                requireNonNullElse(work.project().config().worktree().setup(), "")));
    return work.flow()
        .think(
            key,
            "reviewer-tests",
            prompt,
            Proposal.class,
            reply -> reply.problems(work.requirements(), stored.all(), server.exists()));
  }

  // What package.json suggests is only a guess, which a model may better.
  private boolean hasServer(Scenarios stored) {
    VerifySettings settings = work.project().config().verify();
    return !settings.server().isEmpty() || !settings.url().isEmpty() || !stored.server().isEmpty();
  }
}
