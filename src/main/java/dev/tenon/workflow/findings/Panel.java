package dev.tenon.workflow.findings;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.Agent;
import dev.tenon.agent.Agents;
import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.format.own.Sections;
import dev.tenon.os.TenonException;
import dev.tenon.os.Words;
import dev.tenon.project.Approvals;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.CostEstimate;
import dev.tenon.workflow.Workbench;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts a diff to the specialists: side by side, and one part after another. */
public final class Panel {
  private static final int MOST_FILES_NAMED = 200;

  private record Answer(
      Specialist specialist, Lineup.Answer said, Opinion.@Nullable Failure failure) {}

  private final Workbench bench;
  private final Project project;
  private final Flow flow;
  private final Lineup lineup;

  public Panel(Workbench bench, Project project, Lineup lineup) {
    this.bench = bench;
    this.project = project;
    this.flow = bench.flow();
    this.lineup = lineup;
  }

  /** What the reviewers' agents would run. It refuses if there is no model for one of them. */
  public List<Approvals.Item> commands() {
    List<String> roles =
        Stream.concat(specialists(false).stream(), Stream.of(Specialist.COMBINED))
            .map(Specialist::role)
            .toList();
    if (!roles.stream().allMatch(flow::canThink)) {
      throw Agents.missing("a review needs a model");
    }
    return flow.isHosted()
        ? List.of()
        : Stream.concat(
                Stream.concat(roles.stream(), Stream.of(Duplicates.REDUCER))
                    .flatMap(
                        role -> flow.crew().casting().commands(role, Agent.Access.READ).stream()),
                Approval.wrap(project.config()).stream())
            .distinct()
            .toList();
  }

  List<Specialist> specialists(boolean tiny) {
    return lineup.asked(tiny, flow.crew().isEconomical());
  }

  /** Every key that it uses starts with {@code key}. */
  public Opinion review(String key, Diff diff, Supplier<Briefing> context) {
    List<String> parts = lineup.parts(diff);
    if (parts.isEmpty()) {
      return Opinion.none(diff);
    }
    // Asked here, or else each specialist would ask at once.
    Approval.require(flow, project, commands());
    Briefing briefing = flow.once(key + "-briefing-" + diff.digest(), Briefing.class, context);
    List<Specialist> specialists = specialists(diff.isTiny());
    var rounds = new ArrayList<List<Supplier<Answer>>>();
    long characters = 0;
    for (int at = 0; at < parts.size(); at++) {
      var calls = new ArrayList<Supplier<Answer>>();
      boolean last = at == parts.size() - 1;
      for (Specialist specialist : specialists) {
        String prompt = prompt(specialist, briefing, diff, parts, at);
        String own = key + "-" + specialist + (parts.size() == 1 ? "" : "-" + (at + 1));
        calls.add(() -> ask(own, specialist, prompt, last));
        characters += prompt.length();
      }
      rounds.add(calls);
    }
    // A review that is already under way is not interrupted by this question.
    if (!flow.hasAsked(key + "-" + specialists.get(0) + "-1")) {
      new CostEstimate(
              "The review of " + Words.count(diff.files().size(), "file"),
              parts.size() * specialists.size(),
              characters,
              "pass --economy, or list generated files under `review.skip` in .tenon/config.yaml")
          .confirm(bench, key + "-estimate");
    }
    var answers = new ArrayList<Answer>();
    rounds.forEach(calls -> answers.addAll(flow.all(calls)));
    var locator = new Locator(project, diff);
    var findings = new ArrayList<Finding>();
    var dropped = new ArrayList<Opinion.Dropped>();
    for (Answer answer : answers) {
      for (Claim claim : answer.said.claims()) {
        locator
            .place(claim)
            .ifPresentOrElse(
                place ->
                    findings.add(
                        claim.at(
                            place,
                            answer.specialist,
                            answer.said.explains().getOrDefault(claim, List.of()))),
                () ->
                    dropped.add(
                        new Opinion.Dropped(
                            answer.specialist,
                            claim.gravity(),
                            Words.oneLine(locator.cited(claim).toString()),
                            Words.oneLine(claim.title()),
                            locator.whyNowhere(claim))));
      }
    }
    return new Opinion(
        specialists,
        diff.files().size(),
        parts.size(),
        Duplicates.merged(findings, bench, key + "-merge"),
        dropped,
        answers.stream().flatMap(answer -> Stream.ofNullable(answer.failure)).toList(),
        diff.unsent());
  }

  private Answer ask(String key, Specialist specialist, String prompt, boolean lastPart) {
    Lineup.CombinedRequest combined = lineup.combined();
    try {
      return new Answer(
          specialist,
          combined != null && specialist == Specialist.COMBINED && lastPart
              ? combined.ask(key, specialist.role(), prompt)
              : new Lineup.Answer(
                  flow.think(
                          key, specialist.role(), prompt, Claim.Reply.class, Claim.Reply::problems)
                      .findings(),
                  Map.of()),
          null);
    } catch (TenonException e) {
      rethrowUnlessReviewersFault(e);
      return new Answer(
          specialist,
          new Lineup.Answer(List.of(), Map.of()),
          new Opinion.Failure(
              specialist, key, Words.head(Words.oneLine(String.valueOf(e.getMessage())), 400)));
    }
  }

  /** A usage limit, a spent budget or Ctrl-C stays a stop. */
  static void rethrowUnlessReviewersFault(TenonException e) {
    if (!e.code().equals("invalid-reply") && !e.code().equals("agent-failed")) {
      throw e;
    }
  }

  private String prompt(
      Specialist specialist, Briefing briefing, Diff diff, List<String> parts, int at) {
    List<String> files = diff.files();
    var values = new HashMap<String, Object>();
    values.put(
        "aspects",
        specialist != Specialist.COMBINED
            ? ""
            : Sections.list(
                Specialist.ALL.stream()
                    .map(each -> flow.crew().casting().staffing().role(each.role()).prompt())));
    values.put(
        "intent",
        specialist.aspects().contains(Specialist.PLAN) || specialist == Specialist.TESTS
            ? Prompts.material(briefing.intent())
            : "");
    values.put("whole", briefing.whole());
    values.put("rules", briefing.rules());
    values.put(
        "conventions",
        specialist.aspects().contains(Specialist.RULES)
            ? Prompts.material(briefing.conventions())
            : "");
    values.put("guide", briefing.guide());
    values.put("earlier", Prompts.material(briefing.earlier()));
    values.put("version", diff.span().head().substring(0, 12));
    values.put("part", parts.size() == 1 ? "" : (at + 1) + " of " + parts.size());
    values.put(
        "files",
        Prompts.material(
            Sections.list(files.stream().limit(MOST_FILES_NAMED))
                + (files.size() > MOST_FILES_NAMED
                    ? "\nand " + (files.size() - MOST_FILES_NAMED) + " more"
                    : "")));
    values.put("diff", Prompts.material(parts.get(at)));
    return UserRequest.before(
        new Prompts(project).render("review", values),
        requireNonNullElse(briefing.request(), ""),
        project);
  }
}
