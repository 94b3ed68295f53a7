package dev.tenon.verification.verify;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.Scenario;
import dev.tenon.feature.StoredScenarios;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.documents.ConstraintCoverage;
import dev.tenon.feature.documents.ConstraintCoverageValidator;
import dev.tenon.flow.FlowSession;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.config.VerifySettings;
import dev.tenon.project.decisions.DecisionEntry;
import dev.tenon.project.decisions.DecisionRecord;
import dev.tenon.system.EnumNames;
import dev.tenon.verification.findings.SelfReviewLog;
import dev.tenon.verification.scenario.AppServerConfig;
import dev.tenon.verification.scenario.ProvenServerCommandFinder;
import dev.tenon.verification.scenario.ScenarioFile;
import dev.tenon.verification.scenario.ScenarioResult;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Has a model write a feature's scenarios, and later add scenarios for whatever they leave
 * untested.
 */
record ScenarioAuthor(VerificationContext verification) {
  static final String FIRST_PROPOSAL_KEY = "verify-scenarios";
  static final String ROLE = "reviewer-tests";
  private static final String GAPS = "verify-gaps";

  /** Whether this flow wrote the scenarios. */
  boolean wroteScenarios() {
    return verification
        .session()
        .history()
        .findResult(FIRST_PROPOSAL_KEY + "-added", Integer.class)
        .isPresent();
  }

  boolean hasLookedForGaps() {
    return verification.session().history().findResult(GAPS + "-added", Integer.class).isPresent();
  }

  /**
   * Asks the model for the first scenarios. {@link #write} saves them later, because no file may
   * change while another model is reading the checkout.
   */
  void prepare() {
    var unused = propose(FIRST_PROPOSAL_KEY, "");
  }

  void write() {
    var unused = add(FIRST_PROPOSAL_KEY, "");
    new DraftScenarioStore(verification.scope()).discard();
  }

  /**
   * Asks the model for scenarios that fill gaps in those that were run, and returns how many were
   * added.
   */
  int fillGaps(List<ScenarioResult> tried) {
    return add(
        GAPS,
        tried.stream()
            .map(
                each ->
                    "- "
                        + each.scenario().label()
                        + " ["
                        + EnumNames.lowerCaseName(each.outcome())
                        + "]: "
                        + String.join("; ", each.scenario().steps()))
            .collect(joining("\n")));
  }

  private int add(String key, String tried) {
    return verification
        .flow()
        .once(
            key + "-added",
            Integer.class,
            () -> {
              ScenarioProposal proposal = propose(key, tried);
              StoredScenarios stored = ScenarioFile.read(verification.scope());
              List<Scenario> added = proposal.numbered(stored.all());
              if (!added.isEmpty()) {
                ScenarioFile.add(
                    verification.scope(), serverToSave(proposal, stored, added), added);
              }
              return added.size();
            });
  }

  private AppServerConfig serverToSave(
      ScenarioProposal proposal, StoredScenarios stored, List<Scenario> added) {
    var none = new AppServerConfig("", "");
    return ProvenServerCommandFinder.find(verification.scope(), stored)
        .map(working -> added.stream().anyMatch(AppServerConfig::isNeededBy) ? working : none)
        .orElseGet(
            () ->
                hasServer(verification.project(), stored)
                    ? none
                    : new AppServerConfig(proposal.serverCommand(), ""));
  }

  private ScenarioProposal propose(String key, String tried) {
    return Optional.of(new DraftScenarioStore(verification.scope()))
        .filter(draft -> key.equals(FIRST_PROPOSAL_KEY))
        .flatMap(DraftScenarioStore::read)
        .orElseGet(
            () ->
                ask(
                    verification.judgingSession(),
                    verification.scope(),
                    key,
                    VerificationPromptBuilder.of(
                        verification, FIRST_PROPOSAL_KEY, values(verification.scope(), tried))));
  }

  /** Returns the values for the prompt template that asks for scenarios. */
  static Map<String, Object> values(TargetFeature scope, String tried) {
    Project project = scope.project();
    StoredScenarios stored = ScenarioFile.read(scope);
    Optional<AppServerConfig> working = ProvenServerCommandFinder.find(scope, stored);
    boolean serverIsKnown = hasServer(project, stored) || working.isPresent();
    return Map.of(
        "tried",
        PromptRenderer.wrapAsMaterial(tried),
        "most",
        ScenarioProposal.MOST_ADDED,
        "constraints",
        scope.decisions().constraints().stream().map(DecisionEntry::id).collect(joining(", ")),
        "settled",
        serverIsKnown,
        "working",
        working.map(AppServerConfig::command).orElse(""),
        "guess",
        serverIsKnown ? "" : AppServerConfig.of(project, stored).command(),
        "setup",
        requireNonNullElse(project.config().worktree().setup(), ""));
  }

  static ScenarioProposal ask(FlowSession session, TargetFeature scope, String key, String prompt) {
    StoredScenarios stored = ScenarioFile.read(scope);
    boolean served = AppServerConfig.of(scope, stored).exists();
    FeatureRequirements requirements = FeatureRequirements.of(scope);
    DecisionRecord decisions = scope.decisions();
    ConstraintCoverage coverage = ConstraintCoverage.of(scope.file());
    var reminder =
        new ConstraintCoverageValidator(
            decisions,
            "test each in a scenario that has its id in `covers`, or name it in `untestedConstraints`");
    ScenarioProposal proposal =
        session
            .flow()
            .think(
                key,
                ROLE,
                prompt,
                ScenarioProposal.class,
                reply ->
                    Stream.concat(
                            reply
                                .problems(
                                    requirements,
                                    decisions,
                                    stored.all(),
                                    served,
                                    scope.project().root())
                                .stream(),
                            reminder
                                .problems(
                                    reply.constraintsAccountedFor(
                                        decisions, coverage, stored.all()))
                                .stream())
                        .toList());
    new SelfReviewLog(scope)
        .record(
            SelfReviewLog.Part.SCENARIOS, session.history(), key, key.equals(FIRST_PROPOSAL_KEY));
    return proposal;
  }

  // A command from package.json does not count. It is only a guess, which a model may improve.
  private static boolean hasServer(Project project, StoredScenarios stored) {
    VerifySettings settings = project.config().verify();
    return !settings.server().isEmpty() || !settings.url().isEmpty() || !stored.server().isEmpty();
  }
}
