package dev.tenon.discovery.thinking;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.discovery.thinking.ConfirmingFileReplacer.Result;
import dev.tenon.discovery.thinking.ConfirmingFileReplacer.State;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.flow.Flow;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.flow.ResponderAvailability;
import dev.tenon.planning.drafting.PlanningPromptContext;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Runs one brainstorm or critique session. It applies techniques one after another, records the
 * answers, refines the document, and offers to save copies of it.
 */
final class BrainstormCritiqueSession {
  private static final String REFINE = "write the refined document";
  private static final String RANK = "have the model rank the techniques for this subject";

  private final BrainstormCritiqueMode mode;
  private final BrainstormCritiqueArguments request;
  private final WorkflowContext context;
  private final Project project;
  private final Flow flow;
  private final List<TechniqueResult> rounds = new ArrayList<>();

  BrainstormCritiqueSession(
      BrainstormCritiqueMode mode, BrainstormCritiqueArguments request, WorkflowContext context) {
    this.mode = mode;
    this.request = request;
    this.context = context;
    this.project = context.project();
    this.flow = context.flow();
  }

  Report run() {
    RecursionGuard.rejectPlanEdits(project);
    var techniques = new TechniqueCatalog(project, mode);
    List<BrainstormCritiqueTechnique> named =
        request.techniques().stream().map(techniques::require).distinct().toList();
    if (Objects.equals(request.vault(), true)) {
      ObsidianVault.open(project, context.session());
    }
    BrainstormCritiqueSubject subject =
        flow.once(
            "found",
            BrainstormCritiqueSubject.class,
            new BrainstormCritiqueSubjectResolver(project, context.session(), request)::find);
    var records = new BrainstormCritiqueRecordStore(project, mode, subject);
    BrainstormCritiqueRecordStore.History past =
        flow.once("past", BrainstormCritiqueRecordStore.History.class, records::readHistory);
    String situation =
        flow.once(
            "situation",
            String.class,
            () ->
                PlanningPromptContext.capture(context, mode.toString(), "", List.of())
                    .first()
                    .strip());
    var prompts = new PromptRenderer(project);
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
                    PromptRenderer.wrapAsMaterial(subject.text()),
                    "context",
                    PromptRenderer.wrapAsMaterial(subject.context()),
                    "past",
                    PromptRenderer.wrapAsMaterial(past.reasoning())))
            .strip();
    Optional<DecisionScope> scope = subject.decisionScope(project);
    FlowSession session =
        context.session().withDecisions(mode.toString(), scope.orElse(DecisionScope.ofIdea("")));
    WorkflowContext recording = context.withSession(session);
    TechniqueRanking ranking =
        TechniqueRanking.unranked(
            named.isEmpty() ? techniques.ranked(subject, past.applied()) : named);
    Optional<BrainstormCritiqueTechnique> next = named.stream().findFirst();
    if (named.isEmpty()) {
      boolean offersRanking = offersRankingAsOption();
      if (offersRanking) {
        next = chooseTechnique("technique", List.of(RANK), techniques, ranking, subject, past);
      }
      if (next.isEmpty()) {
        ranking = TechniqueRanking.of(recording, techniques, subject, about, past.applied());
        // A reply without a ranking has the questions of the usual first technique.
        next =
            offersRanking && ranking.reasons().isEmpty()
                ? ranking.order().stream().findFirst()
                : chooseTechnique(
                    offersRanking ? "technique-ranked" : "technique",
                    List.of(),
                    techniques,
                    ranking,
                    subject,
                    past);
      }
    }
    while (next.isPresent()) {
      rounds.add(
          new TechniqueConversation(
                  recording, prompts, about, next.get(), past.applied().contains(next.get().id()))
              .run(List.copyOf(rounds), rounds.isEmpty() ? ranking.openingOf(next.get()) : null));
      scope.ifPresent(owner -> session.decisions().save(owner, subject.path()));
      if (rounds.get(rounds.size() - 1).isAnswered()) {
        var unused =
            flow.once(
                "recorded-" + next.get().id(),
                String.class,
                () ->
                    records.write(
                        past, rounds.stream().filter(TechniqueResult::isAnswered).toList()));
      }
      next =
          named.isEmpty()
              ? chooseTechnique(
                  "technique-" + (rounds.size() + 1),
                  List.of(REFINE),
                  techniques,
                  ranking,
                  subject,
                  past)
              : named.stream().skip(rounds.size()).findFirst();
    }
    Result result = refine(subject, new DocumentRefiner(session, project, situation, rounds));
    return new BrainstormCritiqueReport(
        project,
        mode,
        request.words(),
        subject,
        rounds,
        past.file(),
        result,
        result.state() == State.SAVED
            ? saveCopies(
                subject, new MarkdownDocument(project, subject.path(), result.text()), past.date())
            : List.of(),
        context.steps());
  }

  /**
   * Whether the user is asked for a technique before a model ranks them. A program that was written
   * for release 0.1 expects that question first, and may know only the requests of the technique
   * that it then names.
   */
  private boolean offersRankingAsOption() {
    ResponderAvailability responders = context.responders();
    return responders.canThink(TechniqueConversation.ROLE)
        && flow.once(
            "offers-ranking",
            Boolean.class,
            () -> !responders.isAttended() && !responders.isUnattended());
  }

  /**
   * Asks which technique to apply next. The user may also name one that was not offered. The result
   * is empty if the user picks one of the {@code otherOptions}, or if no technique is left to
   * offer.
   */
  private Optional<BrainstormCritiqueTechnique> chooseTechnique(
      String key,
      List<String> otherOptions,
      TechniqueCatalog techniques,
      TechniqueRanking ranking,
      BrainstormCritiqueSubject subject,
      BrainstormCritiqueRecordStore.History past) {
    List<String> done = rounds.stream().map(round -> round.technique().id()).toList();
    List<String> applied =
        Stream.concat(past.applied().stream(), done.stream())
            .filter(id -> techniques.find(id).isPresent())
            .toList();
    List<String> offers = ranking.offers(done, rounds.isEmpty() ? 4 : 3);
    if (offers.isEmpty()) {
      return Optional.empty();
    }
    String prompt =
        (rounds.isEmpty()
                    ? "On \""
                        + subject.title(project)
                        + "\" ("
                        + project.displayPath(subject.path())
                        + ")."
                    : rounds.get(rounds.size() - 1).summary() + "\n")
                .stripLeading()
            + (applied.isEmpty() ? "" : "\nApplied already: " + String.join(", ", applied) + ".")
            + (rounds.isEmpty()
                ? "\nWhich technique? One or two are usually enough."
                    + (ranking.reasons().isEmpty()
                        ? " No model has ranked these, so they are in the usual order for this kind of subject."
                        : "")
                : "\nWhat next?");

    String complaint = "";
    for (int tries = 1; ; tries++) {
      String answer =
          flow.ask(
              tries == 1 ? key : key + "-again-" + tries,
              Question.of(
                  complaint + prompt,
                  Stream.concat(otherOptions.stream(), offers.stream()).toArray(String[]::new)));
      Optional<BrainstormCritiqueTechnique> chosen =
          techniques.find(answer).filter(technique -> !done.contains(technique.id()));
      if (chosen.isPresent() || otherOptions.contains(answer)) {
        return chosen;
      }
      complaint =
          "\""
              + Strings.head(Strings.oneLine(answer), 40)
              + "\" is not one of the remaining techniques.\n";
    }
  }

  private Result refine(BrainstormCritiqueSubject subject, DocumentRefiner documentRefiner) {
    if (rounds.stream().noneMatch(TechniqueResult::isAnswered)) {
      return new Result(State.UNCHANGED, subject.text(), "");
    } else if (request.print()) {
      return new Result(
          State.PRINTED,
          documentRefiner.refine(
              1, new MarkdownDocument(project, subject.path(), subject.text()), List.of(), ""),
          "");
    }
    return new ConfirmingFileReplacer(project, context.session(), "save", subject.path())
        .offer(
            subject.text(),
            context.responders().canThink(TechniqueConversation.ROLE),
            (turn, old, wishes, previous) -> {
              var refined =
                  new MarkdownDocument(
                      project, old.path(), documentRefiner.refine(turn, old, wishes, previous));
              return (subject.kind() == BrainstormCritiqueSubject.Kind.NOTE
                      ? refined.with("status", "developing")
                      : refined)
                  .text();
            });
  }

  private List<Path> saveCopies(
      BrainstormCritiqueSubject subject, MarkdownDocument document, String date) {
    var copies = new ArrayList<Path>();
    Path concept = project.file("concept.md");
    // The old concept's front matter is dropped, because its `kind` would require headings that
    // this document may not have.
    if (request.asConcept()
        && subject.kind() != BrainstormCritiqueSubject.Kind.CONCEPT
        && new ConfirmingFileReplacer(project, context.session(), "save-concept", concept)
                .offer(
                    "",
                    false,
                    (turn, old, wishes, previous) ->
                        new MarkdownDocument(project, concept, document.body())
                            .with("source", subject.id(project))
                            .text())
                .state()
            == State.SAVED) {
      copies.add(concept);
    }
    if (subject.kind() == BrainstormCritiqueSubject.Kind.NOTE) {
      ObsidianVault.open(project, context.session()).addToRecentIdeas(subject.path());
    } else if (Objects.requireNonNullElseGet(
        request.vault(),
        () ->
            project.config().vault().path() != null
                && flow.ask(
                        "vault",
                        Question.closed("Save it to your Obsidian vault too?", "no", "yes"))
                    .equals("yes"))) {
      ObsidianVault.open(project, context.session())
          .save(subject, document, date)
          .ifPresent(copies::add);
    }
    return copies;
  }
}
