package dev.tenon.workflow.verify;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.flow.Flow;
import dev.tenon.os.StoredAs;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.expectations.ExpectationReview;
import dev.tenon.workflow.findings.Claim;
import dev.tenon.workflow.findings.Lineup;
import dev.tenon.workflow.findings.ReviewFile;
import dev.tenon.workflow.findings.Specialist;
import dev.tenon.workflow.review.ReviewReport;
import dev.tenon.workflow.review.ReviewWorkflow;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.Scenario;
import dev.tenon.workflow.scope.Subject;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A build's review, in which one request also judges the requirements and checks the scenarios. A
 * reply may hold only findings, and the verification then asks about the requirements separately.
 */
public final class JointReview implements Lineup.CombinedRequest {
  @StoredAs("Reply")
  record Reply(
      List<Claim> findings,
      @JsonPropertyDescription("One for each requirement that you are asked to judge")
          @Nullable List<Audit.Claim> judgements,
      @JsonPropertyDescription("Only for scenarios that are wrong")
          @Nullable List<ScenarioCorrections.Correction> corrections,
      @Nullable List<Cause> causes,
      @JsonPropertyDescription("One for each changed expectation that you are asked to judge")
          @Nullable List<ExpectationReview.Judgement> expectations) {
    List<String> problems() {
      return Stream.concat(
              new Claim.Reply(findings).problems().stream(),
              orNone(corrections).stream().flatMap(correction -> correction.problems().stream()))
          .toList();
    }
  }

  @StoredAs("Cause")
  record Cause(
      @JsonPropertyDescription("The finding's position in `findings`, from 1") int finding,
      @JsonPropertyDescription("Ids of the scenarios and requirements that fail because of it")
          List<String> explains) {}

  /**
   * What is added to the review's prompt, and the ids of the scenarios in it. It is stored, since
   * corrections change them.
   */
  @StoredAs("Addition")
  record Addition(String text, List<String> scenarios) {}

  private final Case work;
  private final Flow flow;
  private final Judging judging;
  private final ScenarioCorrections corrections;
  private final @Nullable Mending mending;

  private JointReview(Case work, @Nullable Mending mending) {
    this.work = work;
    this.flow = work.flow();
    this.mending = mending;
    this.judging =
        new Judging(
            work,
            mending == null ? Evidence.last(work.subject()) : Optional.of(mending.before()),
            mending != null);
    this.corrections = new ScenarioCorrections(work.subject(), flow);
  }

  /**
   * Reviews a feature that was just built. Without {@code verifies}, only findings are asked for.
   */
  public static ReviewReport ofFeature(
      Subject subject, VerifyOptions options, boolean verifies, Workbench bench) {
    Case work = Case.of(bench, subject, options);
    work.changedExpectations();
    return ReviewWorkflow.ofFeature(
        subject,
        Lineup.forBuild(
            subject, work.diff().files(), verifies ? new JointReview(work, null) : null),
        bench);
  }

  /**
   * Reviews only what the repairs changed, and settles whether a scenario that no repair could
   * satisfy is wrong.
   */
  static void ofRepairs(Case work, Mending mending) {
    var review = new JointReview(work, mending);
    work.changedExpectations();
    if (!mending.before().isOf(work) || !ReviewFile.of(work.subject()).unconfirmed().isEmpty()) {
      ReviewWorkflow.ofRepairs(work.subject(), Lineup.single(review), work.bench());
    } else if (!review.addition().scenarios.isEmpty()) {
      String facts = CasePrompt.facts(work, work.diff(), work.asked());
      var unused =
          review.ask(
              "review-combined",
              Specialist.COMBINED.role(),
              facts + "\nThe code has been reviewed already, so leave `findings` empty.\n");
    }
  }

  @Override
  public Lineup.Answer ask(String key, String role, String prompt) {
    Addition addition = addition();
    Reply reply =
        flow.think(
            key, role, (prompt + "\n" + addition.text).strip(), Reply.class, Reply::problems);
    judging.accept(orNone(reply.judgements));
    expectations().record(orNone(reply.expectations));
    corrections.apply(orNone(reply.corrections), addition.scenarios, mending != null);
    var explains = new HashMap<Claim, List<String>>();
    orNone(reply.causes).stream()
        .filter(cause -> cause.finding >= 1 && cause.finding <= reply.findings.size())
        .forEach(
            cause ->
                explains.put(
                    reply.findings.get(cause.finding - 1),
                    cause.explains.stream().filter(id -> id.matches(KnownIssues.ID)).toList()));
    return new Lineup.Answer(reply.findings, explains);
  }

  private Addition addition() {
    return work.once(
        mending == null ? "addition" : "addition-2",
        work.demands(),
        Addition.class,
        () -> {
          Map<String, String> scenarios = scenarios();
          String open = judging.open().stream().map(Requirements.Stated::id).collect(joining(", "));
          return new Addition(
              new Prompts(work.project())
                      .render(
                          "review-judge",
                          Map.of(
                              "open",
                              open,
                              "instructions",
                              Audit.instructions(work).strip(),
                              "scenarios",
                              Prompts.material(String.join("\n\n", scenarios.values())),
                              "disputed",
                              mending != null,
                              "causes",
                              mending == null && !(open.isEmpty() && scenarios.isEmpty())))
                  + "\n"
                  + expectations().prompt(),
              List.copyOf(scenarios.keySet()));
        });
  }

  private ExpectationReview expectations() {
    return new ExpectationReview(work.subject(), work.present().head());
  }

  /** The scenarios to show, by their ids. After repairs, only those that are still in dispute. */
  private Map<String, String> scenarios() {
    var shown = new LinkedHashMap<String, String>();
    for (Scenario scenario : corrections.correctable()) {
      Optional<String> dispute =
          mending == null ? Optional.of("") : mending.dispute(scenario, work.subject().plan());
      dispute.ifPresent(
          text ->
              shown.put(
                  scenario.id(),
                  (scenario.label()
                          + "\n"
                          + String.join("\n", scenario.steps())
                          + "\nExpected: "
                          + scenario.expected()
                          + "\n"
                          + text)
                      .strip()));
    }
    return shown;
  }

  private static <T> List<T> orNone(@Nullable List<T> list) {
    return requireNonNullElse(list, List.of());
  }
}
