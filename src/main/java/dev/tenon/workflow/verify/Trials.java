package dev.tenon.workflow.verify;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.os.Enums;
import dev.tenon.os.Words;
import dev.tenon.plan.Depth;
import dev.tenon.project.Approvals;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.scenario.ScenarioFile;
import dev.tenon.workflow.scenario.Server;
import dev.tenon.workflow.scenario.Tried;
import dev.tenon.workflow.scope.Scenario;
import dev.tenon.workflow.scope.Scenarios;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Has the scenarios tried, by Tenon and by a person. */
final class Trials {
  private static final String ALL = "try them all";
  private static final String AUTOMATIC = "only the automatic ones";
  private static final String BY_HAND = "all by hand";

  private final Case work;
  private final Flow flow;
  private final Grounds grounds;
  private final Optional<Evidence> earlier;
  private final boolean afterFixes;
  private final List<String> notes = new ArrayList<>();

  Trials(Case work, Grounds grounds, Optional<Evidence> earlier, boolean afterFixes) {
    this.work = work;
    this.flow = work.flow();
    this.grounds = grounds;
    this.earlier = earlier;
    this.afterFixes = afterFixes;
  }

  List<String> notes() {
    return notes;
  }

  List<Tried> tryAll(Authoring authoring, Procedure procedure) {
    Scenarios stored = ScenarioFile.read(work.subject());
    Map<String, Results.Answer> given =
        Results.of(afterFixes ? "" : work.options().results(), stored.all());
    if (stored.all().isEmpty()) {
      return List.of();
    }
    boolean inBuild = procedure == Procedure.BUILD;
    VerifyOptions.Mode mode = mode(stored, authoring.isNew() && !inBuild);
    List<Tried> tried = play(stored, mode);
    boolean looked =
        afterFixes
            || (inBuild && work.subject().plan().header().planning().depth() != Depth.HARD)
            || authoring.hasLookedForGaps()
            || earlier
                .filter(
                    last ->
                        last.byModel()
                            && last.isOf(work)
                            && !authoring.isNew()
                            && last.asked().equals(work.demands()))
                .isPresent();
    if (work.hasModel()
        && !looked
        && !flow.crew().isEconomical()
        && authoring.fillGaps(tried) > 0) {
      stored = ScenarioFile.read(work.subject());
      tried = play(stored, mode);
    }
    tried.stream()
        .filter(each -> !each.byHand() && given.containsKey(each.scenario().id()))
        .forEach(
            each ->
                notes.add(
                    "Tenon played "
                        + each.scenario().id()
                        + " itself, so your result for it is not used."));
    tried =
        tried.stream()
            .map(
                each ->
                    !each.byHand()
                        ? each
                        : Optional.ofNullable(given.get(each.scenario().id()))
                            .map(answer -> each.answered(answer.outcome(), answer.remark()))
                            .or(() -> remembered(each, mode, Tried.Outcome.PASSED))
                            .orElse(each))
            .toList();
    var hand = new ByHand(work);
    List<Tried> open = tried.stream().filter(each -> each.outcome() == Tried.Outcome.OPEN).toList();
    if (mode != VerifyOptions.Mode.AUTOMATIC
        && !flow.isUnattended()
        && given.isEmpty()
        && open.stream().anyMatch(each -> hand.answered(each).isEmpty())) {
      hand.ask(open, serveForPerson(stored));
    }
    return tried.stream()
        .map(
            each ->
                each.outcome() != Tried.Outcome.OPEN
                    ? each
                    : hand.answered(each)
                        .filter(said -> said.outcome() != Tried.Outcome.OPEN)
                        .or(
                            () ->
                                remembered(each, mode, Tried.Outcome.FAILED)
                                    .filter(failed -> !afterFixes))
                        .orElse(each))
        .toList();
  }

  /**
   * What a person saw fail stands until they say otherwise, and what they saw pass until the code
   * changes.
   */
  private Optional<Tried> remembered(Tried open, VerifyOptions.Mode mode, Tried.Outcome outcome) {
    return earlier
        .filter(
            last ->
                afterFixes
                    || outcome == Tried.Outcome.FAILED
                    || (last.isOf(work) && mode != VerifyOptions.Mode.BY_HAND))
        .stream()
        .flatMap(last -> last.scenarios().stream())
        .filter(
            old ->
                old.byHand() && old.outcome() == outcome && old.scenario().equals(open.scenario()))
        .findFirst()
        .map(old -> afterFixes ? old.answered(outcome, "Tried before the fixes.") : old);
  }

  private VerifyOptions.Mode mode(Scenarios stored, boolean isNew) {
    VerifyOptions.Mode given = work.options().mode();
    if (given != null || !isNew) {
      return requireNonNullElse(given, VerifyOptions.Mode.ALL);
    }
    String list =
        stored.all().stream()
            .map(
                scenario ->
                    "  "
                        + Page.padded(scenario.id(), 4)
                        + Page.padded(Enums.word(scenario.kind()), 12)
                        + Page.padded(Enums.word(scenario.method()), 8)
                        + scenario.title())
            .collect(joining("\n"));
    return flow.once(
        "verify-mode-chosen",
        VerifyOptions.Mode.class,
        () -> {
          while (true) {
            String answer =
                flow.ask(
                    "verify-mode",
                    Question.of(
                        "The scenarios are in "
                            + work.project().shown(work.subject().document(Scenarios.FILE))
                            + ":\n"
                            + list
                            + "\n\nHow should they be tried?",
                        ALL,
                        AUTOMATIC,
                        BY_HAND));
            if (List.of(ALL, AUTOMATIC, BY_HAND).contains(answer) || Approval.isYes(answer)) {
              return answer.equals(AUTOMATIC)
                  ? VerifyOptions.Mode.AUTOMATIC
                  : answer.equals(BY_HAND) ? VerifyOptions.Mode.BY_HAND : VerifyOptions.Mode.ALL;
            }
            flow.forget("verify-mode");
          }
        });
  }

  private List<Tried> play(Scenarios stored, VerifyOptions.Mode mode) {
    if (mode == VerifyOptions.Mode.BY_HAND) {
      return stored.all().stream().map(scenario -> Tried.open(scenario, "")).toList();
    }
    grounds.approve(grounds.commands(stored));
    Server server = Server.of(work.project(), stored);
    return stored.all().stream()
        .map(
            scenario ->
                scenario.method() == Scenario.Method.MANUAL
                    ? Tried.open(scenario, "")
                    : work.once(
                        "played",
                        List.of(scenario, server),
                        Tried.class,
                        () -> play(scenario, server)))
        .toList();
  }

  private Tried play(Scenario scenario, Server server) {
    // A scenario that failed becomes the check of its repair, so that landing has played it.
    if (scenario.method() == Scenario.Method.COMMAND
        && !Server.isNeededBy(scenario)
        && scenario.steps().stream().map(String::strip).allMatch(grounds.trial()::isProven)) {
      work.bench()
          .listener()
          .note("Reusing the result of " + scenario.label() + ", which has passed on this code.");
      return new Tried(scenario, Tried.Outcome.PASSED, false, "", "", List.of());
    }
    work.bench().listener().note("Playing " + scenario.label() + ".");
    return grounds.stage(server).play(scenario);
  }

  /** Tenon's process ends while a caller answers, and a server would end with it. */
  private String serveForPerson(Scenarios stored) {
    Server server = Server.of(work.project(), stored);
    if (!flow.isAttended() || !server.exists()) {
      return server.command().isEmpty()
          ? ""
          : "The app starts with " + Words.code(server.command()) + ".\n\n";
    }
    String tunnel = work.project().config().verify().tunnel();
    grounds.approve(
        Stream.concat(
                server.approvals().stream(),
                Stream.of(new Approvals.Item("tunnel", tunnel)).filter(item -> !tunnel.isEmpty()))
            .toList());
    work.bench().listener().note(grounds.stage(server).invite());
    return "";
  }
}
