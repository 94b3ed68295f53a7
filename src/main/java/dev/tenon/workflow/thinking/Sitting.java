package dev.tenon.workflow.thinking;

import dev.tenon.agent.Nesting;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.document.Paper;
import dev.tenon.workflow.drafting.Signoff;
import dev.tenon.workflow.drafting.Situation;
import dev.tenon.workflow.thinking.Replacement.Result;
import dev.tenon.workflow.thinking.Replacement.State;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** One sitting: techniques in turn, their record, the refined document, and its copies. */
final class Sitting {
  private static final String REFINE = "write the refined document";

  private final Mode mode;
  private final ThinkingRequest request;
  private final Workbench bench;
  private final Project project;
  private final Flow flow;
  private final List<Round> rounds = new ArrayList<>();

  Sitting(Mode mode, ThinkingRequest request, Workbench bench) {
    this.mode = mode;
    this.request = request;
    this.bench = bench;
    this.project = bench.project();
    this.flow = bench.flow();
  }

  Report hold() {
    Nesting.refuseEdits(project);
    var techniques = new Techniques(project, mode);
    List<Technique> named =
        request.techniques().stream().map(techniques::named).distinct().toList();
    if (Objects.equals(request.vault(), true)) {
      Vault.open(project, flow);
    }
    Subject subject = flow.once("found", Subject.class, new Subjects(project, flow, request)::find);
    var records = new Records(project, mode, subject);
    Records.Past past = flow.once("past", Records.Past.class, records::past);
    String situation =
        flow.once(
            "situation",
            String.class,
            () -> Situation.now(bench, mode.toString(), "", List.of()).first().strip());
    var prompts = new Prompts(project);
    String about =
        prompts
            .render(
                "subject",
                Map.of(
                    "situation",
                    situation,
                    "kind",
                    subject.kind().toString(),
                    "subject",
                    Prompts.material(subject.text()),
                    "context",
                    Prompts.material(subject.context()),
                    "past",
                    Prompts.material(past.reasoning())))
            .strip();
    while (true) {
      Optional<Technique> next =
          named.isEmpty()
              ? choose(techniques, subject, past)
              : named.stream().skip(rounds.size()).findFirst();
      if (next.isEmpty()) {
        break;
      }
      rounds.add(new Conversation(flow, prompts, about, next.get()).hold(List.copyOf(rounds)));
      if (rounds.get(rounds.size() - 1).isAnswered()) {
        var unused =
            flow.once(
                "recorded-" + next.get().id(),
                String.class,
                () -> records.write(past, rounds.stream().filter(Round::isAnswered).toList()));
      }
    }
    Result result = refine(subject, new Refinement(flow, project, situation, rounds));
    return new ThinkingReport(
        project,
        mode,
        request.words(),
        subject,
        rounds,
        past.file(),
        result,
        result.state() == State.SAVED
            ? copies(subject, new Paper(project, subject.path(), result.text()), past.date())
            : List.of());
  }

  /**
   * Any technique may be named, also one that was not offered. Empty when the user has had enough.
   */
  private Optional<Technique> choose(Techniques techniques, Subject subject, Records.Past past) {
    List<String> done = rounds.stream().map(round -> round.technique().id()).toList();
    List<String> applied =
        Stream.concat(past.applied().stream(), done.stream())
            .filter(id -> techniques.find(id).isPresent())
            .toList();
    List<String> offers =
        techniques.ranked(subject, applied).stream()
            .limit(rounds.isEmpty() ? 4 : 3)
            .map(technique -> technique.offer(subject))
            .toList();
    if (offers.isEmpty()) {
      return Optional.empty();
    }
    String prompt =
        (rounds.isEmpty()
                    ? "On \""
                        + subject.title(project)
                        + "\" ("
                        + project.shown(subject.path())
                        + ")."
                    : rounds.get(rounds.size() - 1).summary() + "\n")
                .stripLeading()
            + (applied.isEmpty() ? "" : "\nApplied already: " + String.join(", ", applied) + ".")
            + (rounds.isEmpty()
                ? "\nWhich technique? One or two are usually enough."
                : "\nWhat next?");
    String key = Signoff.key("technique", rounds.size() + 1);
    String complaint = "";
    for (int tries = 1; ; tries++) {
      String answer =
          flow.ask(
              tries == 1 ? key : key + "-again-" + tries,
              Question.of(
                  complaint + prompt,
                  Stream.concat(
                          rounds.isEmpty() ? Stream.empty() : Stream.of(REFINE), offers.stream())
                      .toArray(String[]::new)));
      Optional<Technique> chosen =
          techniques.find(answer).filter(technique -> !done.contains(technique.id()));
      if (chosen.isPresent() || answer.equals(REFINE)) {
        return chosen;
      }
      complaint =
          "\""
              + Words.head(Words.oneLine(answer), 40)
              + "\" names no technique that is still to be applied.\n";
    }
  }

  private Result refine(Subject subject, Refinement refinement) {
    if (rounds.stream().noneMatch(Round::isAnswered)) {
      return new Result(State.UNCHANGED, subject.text(), "");
    } else if (request.print()) {
      return new Result(
          State.PRINTED,
          refinement.of(1, new Paper(project, subject.path(), subject.text()), List.of(), ""),
          "");
    }
    return new Replacement(project, flow, "save", subject.path())
        .offer(
            subject.text(),
            flow.canThink(Conversation.ROLE),
            (turn, old, wishes, previous) -> {
              var refined =
                  new Paper(project, old.path(), refinement.of(turn, old, wishes, previous));
              return (subject.kind() == Subject.Kind.NOTE
                      ? refined.with("status", "developing")
                      : refined)
                  .text();
            });
  }

  private List<Path> copies(Subject subject, Paper document, String date) {
    var copies = new ArrayList<Path>();
    Path concept = project.file("concept.md");
    // The old concept's kind would require headings that this document need not have.
    if (request.asConcept()
        && subject.kind() != Subject.Kind.CONCEPT
        && new Replacement(project, flow, "save-concept", concept)
                .offer(
                    "",
                    false,
                    (turn, old, wishes, previous) ->
                        new Paper(project, concept, document.body())
                            .with("source", subject.id(project))
                            .text())
                .state()
            == State.SAVED) {
      copies.add(concept);
    }
    if (subject.kind() == Subject.Kind.NOTE) {
      Vault.open(project, flow).list(subject.path());
    } else if (Objects.requireNonNullElseGet(
        request.vault(),
        () ->
            project.config().vault().path() != null
                && flow.ask(
                        "vault",
                        Question.closed("Save it to your Obsidian vault too?", "no", "yes"))
                    .equals("yes"))) {
      Vault.open(project, flow).save(subject, document, date).ifPresent(copies::add);
    }
    return copies;
  }
}
