package dev.tenon.workflow.verify;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.os.Job;
import dev.tenon.os.Lock;
import dev.tenon.os.Words;
import dev.tenon.plan.CheckCommand;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Task;
import dev.tenon.project.Approvals;
import dev.tenon.project.Config;
import dev.tenon.run.Site;
import dev.tenon.run.Trial;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.findings.ReviewFile;
import dev.tenon.workflow.scenario.ScenarioFile;
import dev.tenon.workflow.scenario.Server;
import dev.tenon.workflow.scenario.Stage;
import dev.tenon.workflow.scenario.Tried;
import dev.tenon.workflow.scope.Scenario;
import dev.tenon.workflow.scope.Scenarios;
import dev.tenon.workflow.scope.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the evidence on one tree. Each result is journalled by itself, so nothing is run or asked
 * twice.
 */
final class Inquiry implements AutoCloseable {
  private static final String ALL = "try them all";
  private static final String AUTOMATIC = "only the automatic ones";
  private static final String BY_HAND = "all by hand";

  private final Case work;
  private final Flow flow;
  private final Site site;
  private final Lock hold;
  private final Optional<Evidence> earlier;
  private final boolean afterFixes;
  private final List<String> notes = new ArrayList<>();
  private @Nullable Trial trial;
  private @Nullable Stage stage;

  /** {@code earlier} is of the same code, or with {@code afterFixes} of the code before those. */
  Inquiry(Case work, Optional<Evidence> earlier, boolean afterFixes) {
    this.work = work;
    this.flow = work.flow();
    this.earlier = earlier;
    this.afterFixes = afterFixes;
    this.site =
        new Site(
            work.subject().file(),
            work.subject().plan(),
            work.options().run(),
            work.bench().interruption());
    this.hold = site.hold();
  }

  /** With {@code light}, no scenarios are written for a change of a few lines. */
  Evidence gather(boolean light) {
    Subject subject = work.subject();
    Plan plan = subject.plan();
    Config config = work.project().config();
    config.requireSafeguardsSpelt();
    Scenarios stored = ScenarioFile.read(subject);
    ReviewFile review = ReviewFile.of(subject);
    var authoring = new Authoring(work);
    List<Proof> due = Proof.due(plan, config);
    // One approval serves for all that is known by now.
    approve(
        Stream.concat(
                due.stream()
                    .map(
                        proof ->
                            new Approvals.Item(proof.id() + " " + proof.kind(), proof.command())),
                work.options().mode() == VerifyOptions.Mode.BY_HAND || authoring.isNew()
                    ? Stream.empty()
                    : commands(stored).stream())
            .toList());
    List<Proof> proofs = due.stream().map(this::prove).toList();

    boolean small = light && work.diff().isTiny();
    boolean writes =
        work.hasModel()
            && stored.all().isEmpty()
            && !small
            && !(work.requirements().all().isEmpty() && work.diff().files().isEmpty());
    List<Completeness.Standing> standings =
        flow.<List<Completeness.Standing>>all(
                List.of(
                    this::standings,
                    () -> {
                      if (writes) {
                        authoring.prepare();
                      }
                      return List.of();
                    }))
            .get(0);
    if (writes) {
      authoring.write();
    }
    if (small && stored.all().isEmpty()) {
      notes.add(
          "No scenarios were written for so small a change. `tenon verify` would write them.");
    }
    List<Tried> tried = scenarios(authoring);
    return new Evidence(
        work.present(),
        work.present().lastWork(work.project()),
        work.requirements().origin(),
        work.requirements().source(),
        work.asked(),
        work.hasModel(),
        proofs,
        plan.tasks().stream()
            .filter(task -> Proof.isOwed(task) && task.checks().isEmpty())
            .map(Task::id)
            .toList(),
        Completeness.of(standings, subject, work.span()),
        tried,
        review.open(),
        review.failedSpecialists(),
        notes);
  }

  private Proof prove(Proof due) {
    Job.Result result =
        work.once(
            "ran",
            due.command() + work.project().config().worktree(),
            Job.Result.class,
            () -> {
              work.bench().listener().note("Running the " + due.label() + ".");
              Job.Result ran =
                  due.kind() == Proof.Kind.SET_UP
                      ? trial().setUp().orElseThrow()
                      : trial().run(due.kind().toString(), due.command());
              work.bench().interruption().check();
              return new Job.Result(ran.exit(), ran.cutShort(), Words.tail(ran.output(), 4000), "");
            });
    CheckCommand.whyItCannotFail(due.command())
        .or(
            () ->
                Optional.of("it ran no tests")
                    .filter(why -> CheckCommand.ranNoTests(result.output())))
        .filter(why -> result.ok() && due.kind() != Proof.Kind.SET_UP)
        .ifPresent(why -> notes.add("The " + due.label() + " proves nothing: " + why + "."));
    return due.ended(result);
  }

  private List<Completeness.Standing> standings() {
    if (work.hasModel() && !work.requirements().all().isEmpty()) {
      return work.once(
              "audit",
              work.asked(),
              Audit.Result.class,
              () -> Audit.of(work, afterFixes ? "verify-completeness-2" : "verify-completeness"))
          .all();
    }
    // Leaving the model out must not make a missing requirement go away.
    return earlier
        .filter(last -> !afterFixes && last.asked().equals(work.asked()))
        .map(last -> last.completeness().requirements())
        .orElseGet(
            () ->
                work.requirements().all().stream()
                    .map(
                        stated ->
                            new Completeness.Standing(
                                stated.id(),
                                Words.oneLine(stated.text()),
                                Completeness.State.UNJUDGED,
                                List.of(),
                                ""))
                    .toList());
  }

  private List<Tried> scenarios(Authoring authoring) {
    Scenarios stored = ScenarioFile.read(work.subject());
    Map<String, Results.Answer> given =
        Results.of(afterFixes ? "" : work.options().results(), stored.all());
    if (stored.all().isEmpty()) {
      return List.of();
    }
    VerifyOptions.Mode mode = mode(stored, authoring.isNew());
    List<Tried> tried = play(stored, mode);
    boolean looked =
        afterFixes
            || authoring.hasLookedForGaps()
            || earlier
                .filter(
                    last ->
                        last.byModel() && !authoring.isNew() && last.asked().equals(work.asked()))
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
                                remembered(each, VerifyOptions.Mode.ALL, Tried.Outcome.FAILED)
                                    .filter(failed -> !afterFixes))
                        .orElse(each))
        .toList();
  }

  /** What a person found before stands until they say otherwise. */
  private Optional<Tried> remembered(Tried open, VerifyOptions.Mode mode, Tried.Outcome outcome) {
    return earlier.filter(last -> afterFixes || mode != VerifyOptions.Mode.BY_HAND).stream()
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
                        + Page.padded(Scenarios.key(scenario.kind()), 12)
                        + Page.padded(Scenarios.key(scenario.method()), 8)
                        + scenario.title())
            .collect(joining("\n"));
    return flow.once(
        "verify-mode-chosen",
        VerifyOptions.Mode.class,
        Optional::empty,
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
    approve(commands(stored));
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
                        () -> {
                          work.bench().listener().note("Playing " + scenario.label() + ".");
                          return stage(server).play(scenario);
                        }))
        .toList();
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
    approve(
        Stream.concat(
                server.approvals().stream(),
                Stream.of(new Approvals.Item("tunnel", tunnel)).filter(item -> !tunnel.isEmpty()))
            .toList());
    work.bench().listener().note(stage(server).invite());
    return "";
  }

  private List<Approvals.Item> commands(Scenarios stored) {
    return Stage.commands(work.project(), Server.of(work.project(), stored), stored.all());
  }

  private void approve(List<Approvals.Item> items) {
    if (!items.isEmpty()) {
      Approval.require(
          flow,
          work.project(),
          Stream.concat(site.setupCommands().stream(), items.stream()).toList());
    }
  }

  private Trial trial() {
    if (trial == null) {
      trial = new Trial(site, work.present().commit());
    }
    return trial;
  }

  private Stage stage(Server server) {
    // The round that looks for gaps may have brought the first server.
    if (stage != null && !stage.server().equals(server)) {
      stage.close();
      stage = null;
    }
    if (stage == null) {
      stage =
          new Stage(
              work.subject(),
              server,
              () -> trial().directory(),
              work.options().run().timeout(work.project().config()),
              work.bench().interruption());
    }
    return stage;
  }

  @Override
  public void close() {
    try (hold;
        Trial tree = trial;
        Stage playing = stage) {
      stage = null;
    }
  }
}
