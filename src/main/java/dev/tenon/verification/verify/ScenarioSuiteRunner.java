package dev.tenon.verification.verify;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.feature.FollowUpFinder;
import dev.tenon.feature.Scenario;
import dev.tenon.feature.StoredScenarios;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.model.PlanningDepth;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.system.EnumNames;
import dev.tenon.system.Strings;
import dev.tenon.verification.scenario.AppServerConfig;
import dev.tenon.verification.scenario.ScenarioFile;
import dev.tenon.verification.scenario.ScenarioResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs a feature's automatic scenarios, and asks a person to try the remaining ones. */
final class ScenarioSuiteRunner {
  private static final String ALL = "try them all";
  private static final String AUTOMATIC = "only the automatic ones";
  private static final String BY_HAND = "all by hand";

  private final VerificationContext verification;
  private final FlowSession session;
  private final VerificationResources environment;
  private final Optional<VerificationEvidence> earlier;
  private final boolean afterFixes;
  private final List<String> notes = new ArrayList<>();

  ScenarioSuiteRunner(
      VerificationContext verification,
      VerificationResources environment,
      Optional<VerificationEvidence> earlier,
      boolean afterFixes) {
    this.verification = verification;
    this.session = verification.session();
    this.environment = environment;
    this.earlier = earlier;
    this.afterFixes = afterFixes;
  }

  List<String> notes() {
    return notes;
  }

  List<ScenarioResult> runAll(ScenarioAuthor scenarioAuthor, VerificationMode verificationMode) {
    StoredScenarios stored = readScenariosInForce();
    Map<String, ManualResultsParser.Answer> given =
        ManualResultsParser.parse(afterFixes ? "" : verification.options().results(), stored.all());
    if (stored.all().isEmpty()) {
      return List.of();
    }
    boolean inBuild = verificationMode == VerificationMode.BUILD;
    VerifyOptions.Mode mode = mode(stored, scenarioAuthor.wroteScenarios() && !inBuild);
    List<ScenarioResult> results = runAutomatic(stored, mode);
    boolean gapsWereChecked =
        afterFixes
            || (inBuild
                && verification.scope().plan().header().planning().depth() != PlanningDepth.HARD)
            || scenarioAuthor.hasLookedForGaps()
            || earlier
                .filter(
                    last ->
                        last.byModel()
                            && last.isOfSameCode(verification)
                            && !scenarioAuthor.wroteScenarios()
                            && last.asked().equals(verification.requirementsAndRequest()))
                .isPresent();
    if (verification.hasModel()
        && !gapsWereChecked
        && !session.agents().isEconomical()
        && scenarioAuthor.fillGaps(results) > 0) {
      stored = readScenariosInForce();
      results = runAutomatic(stored, mode);
    }
    results.stream()
        .filter(each -> !each.byHand() && given.containsKey(each.scenario().id()))
        .forEach(
            each ->
                notes.add(
                    "Tenon ran "
                        + each.scenario().id()
                        + " itself, so your result for it is not used."));
    results =
        results.stream()
            .map(
                each ->
                    !each.byHand()
                        ? each
                        : Optional.ofNullable(given.get(each.scenario().id()))
                            .map(answer -> each.withManualResult(answer.outcome(), answer.remark()))
                            .or(
                                () ->
                                    earlierManualResult(each, mode, ScenarioResult.Outcome.PASSED))
                            .orElse(each))
            .toList();
    var prompter = new ManualScenarioPrompter(verification);
    List<ScenarioResult> open =
        results.stream().filter(each -> each.outcome() == ScenarioResult.Outcome.OPEN).toList();
    if (mode != VerifyOptions.Mode.AUTOMATIC
        && !session.responders().isUnattended()
        && given.isEmpty()
        && open.stream().anyMatch(each -> prompter.findAnswer(each).isEmpty())) {
      prompter.ask(open, serveForPerson(stored));
    }
    return results.stream()
        .map(
            each ->
                each.outcome() != ScenarioResult.Outcome.OPEN
                    ? each
                    : prompter
                        .findAnswer(each)
                        .filter(
                            manualResult -> manualResult.outcome() != ScenarioResult.Outcome.OPEN)
                        .or(
                            () ->
                                earlierManualResult(each, mode, ScenarioResult.Outcome.FAILED)
                                    .filter(failed -> !afterFixes))
                        .orElse(each))
        .toList();
  }

  /** Leaves out the scenarios of requirements that a later feature has built anew. */
  private StoredScenarios readScenariosInForce() {
    StoredScenarios stored = ScenarioFile.read(verification.scope());
    var followUps = new FollowUpFinder(verification.scope());
    return new StoredScenarios(
        stored.server(),
        stored.url(),
        stored.all().stream()
            .filter(scenario -> !followUps.isTakenOver(scenario.covers()))
            .toList());
  }

  /**
   * Returns a result that a person gave earlier. A failure stays valid until the person reports
   * another result, and a pass stays valid until the code changes.
   */
  private Optional<ScenarioResult> earlierManualResult(
      ScenarioResult open, VerifyOptions.Mode mode, ScenarioResult.Outcome outcome) {
    return earlier
        .filter(
            last ->
                afterFixes
                    || outcome == ScenarioResult.Outcome.FAILED
                    || (last.isOfSameCode(verification) && mode != VerifyOptions.Mode.BY_HAND))
        .stream()
        .flatMap(last -> last.scenarios().stream())
        .filter(
            old ->
                old.byHand() && old.outcome() == outcome && old.scenario().equals(open.scenario()))
        .findFirst()
        .map(
            old ->
                afterFixes ? old.withManualResult(outcome, "It was tried before the fixes.") : old);
  }

  private VerifyOptions.Mode mode(StoredScenarios stored, boolean isNew) {
    VerifyOptions.Mode given = verification.options().mode();
    if (given != null || !isNew) {
      return requireNonNullElse(given, VerifyOptions.Mode.ALL);
    }
    String list =
        stored.all().stream()
            .map(
                scenario ->
                    "  "
                        + Strings.padded(scenario.id(), 4)
                        + Strings.padded(EnumNames.lowerCaseName(scenario.kind()), 12)
                        + Strings.padded(EnumNames.lowerCaseName(scenario.method()), 8)
                        + scenario.title())
            .collect(joining("\n"));
    Question question =
        Question.of(
            "The scenarios are in "
                + verification
                    .project()
                    .displayPath(verification.scope().document(StoredScenarios.FILE))
                + ":\n"
                + list
                + "\n\nHow should they be tried?",
            ALL,
            AUTOMATIC,
            BY_HAND);
    return session
        .flow()
        .once(
            "verify-mode-chosen",
            VerifyOptions.Mode.class,
            () ->
                session.askUntilUnderstood(
                    "verify-mode", question, ScenarioSuiteRunner::parseMode));
  }

  private static Optional<VerifyOptions.Mode> parseMode(String answer) {
    return switch (CommandApprovalPrompt.isYes(answer) ? ALL : answer) {
      case ALL -> Optional.of(VerifyOptions.Mode.ALL);
      case AUTOMATIC -> Optional.of(VerifyOptions.Mode.AUTOMATIC);
      case BY_HAND -> Optional.of(VerifyOptions.Mode.BY_HAND);
      default -> Optional.empty();
    };
  }

  private List<ScenarioResult> runAutomatic(StoredScenarios stored, VerifyOptions.Mode mode) {
    if (mode == VerifyOptions.Mode.BY_HAND) {
      return stored.all().stream().map(scenario -> ScenarioResult.open(scenario, "")).toList();
    }
    environment.approve(environment.commands(stored));
    AppServerConfig server = AppServerConfig.of(verification.scope(), stored);
    return stored.all().stream()
        .map(
            scenario ->
                scenario.method() == Scenario.Method.MANUAL
                    ? ScenarioResult.open(scenario, "")
                    : verification.once(
                        "played",
                        List.of(scenario, server),
                        ScenarioResult.class,
                        () -> runAutomatic(scenario, server)))
        .toList();
  }

  private ScenarioResult runAutomatic(Scenario scenario, AppServerConfig server) {
    // A failed scenario becomes the check of its repair task, so the landing of that task may
    // already have run it on this code.
    if (scenario.method() == Scenario.Method.COMMAND
        && !AppServerConfig.isNeededBy(scenario)
        && scenario.steps().stream()
            .map(String::strip)
            .allMatch(environment.checkWorktree()::isProven)) {
      verification
          .context()
          .listener()
          .note("Reusing the result of " + scenario.label() + ", which has passed on this code.");
      return new ScenarioResult(scenario, ScenarioResult.Outcome.PASSED, false, "", "", List.of());
    }
    verification.context().listener().note("Running the scenario " + scenario.label() + ".");
    return environment.scenarioRunner(server).runScenario(scenario);
  }

  /**
   * Starts the app for a person at a terminal. For any other caller, returns instructions for
   * starting it, because Tenon exits while it waits for the reply and the server would stop too.
   */
  private String serveForPerson(StoredScenarios stored) {
    AppServerConfig server = AppServerConfig.of(verification.scope(), stored);
    if (!session.responders().isAttended() || !server.exists()) {
      return server.command().isEmpty()
          ? ""
          : "The app starts with " + Strings.codeSpan(server.command()) + ".\n\n";
    }
    String tunnel = verification.project().config().verify().tunnel();
    environment.approve(
        Stream.concat(
                server.approvals().stream(),
                Stream.of(new ApprovedCommandStore.Item("tunnel", tunnel))
                    .filter(item -> !tunnel.isEmpty()))
            .toList());
    verification.context().listener().note(environment.scenarioRunner(server).serveForManualTest());
    return "";
  }
}
