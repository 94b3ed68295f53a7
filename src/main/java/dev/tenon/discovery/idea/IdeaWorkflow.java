package dev.tenon.discovery.idea;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.feature.documents.DocumentLinter;
import dev.tenon.feature.documents.IdeaState;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownBuilder;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The workflow of the {@code tenon idea} commands that change an idea. Each run of a command is
 * recorded in the idea's state as a "sitting".
 */
public final class IdeaWorkflow extends Workflow<IdeaWorkflow.Input> {
  @StoredAs("Step")
  public enum Step {
    NEW,
    EXPLORE,
    RESEARCH,
    VALIDATE,
    REFINE,
    PARK,
    GRADUATE;

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * The input of an idea command. For a new idea, {@code name} is exactly what the user typed, or
   * empty if the user gave only a description.
   */
  @StoredAs("Input")
  public record Input(
      Step step,
      String name,
      String text,
      boolean force,
      boolean concept,
      @Nullable String feature,
      boolean replace,
      boolean small) {
    private static final int MOST_WORDS_OF_A_NAME = 3;

    public static Input of(Step step, String name, String text, boolean force) {
      return new Input(step, name, text, force, false, null, false, false);
    }

    /**
     * Parses the arguments of {@code idea new}: a name, a description, or a name followed by a
     * quoted description.
     */
    public static Input forNewIdea(List<String> words) {
      String all = String.join(" ", words).strip();
      if (all.codePoints().noneMatch(Character::isLetterOrDigit)) {
        throw new InputException(
            ErrorCode.USAGE,
            "the idea has neither a name nor a text",
            "give one, as in `tenon idea new \"what you have in mind\"`");
      }
      if (words.size() == 2 && isWord(words.get(0)) && !isWord(words.get(1))) {
        return of(Step.NEW, words.get(0), words.get(1).strip(), false);
      }
      // Some writing systems have no spaces, so the length is checked as well as the word count.
      boolean isName =
          all.split("\\s+", -1).length <= MOST_WORDS_OF_A_NAME && all.getBytes(UTF_8).length <= 40;
      return isName ? of(Step.NEW, all, "", false) : of(Step.NEW, "", all, false);
    }

    /**
     * Parses arguments that are an idea's name followed by a text. The name may be left out if the
     * text is quoted.
     */
    public static Input forExistingIdea(Step step, IdeaFinder ideas, List<String> words) {
      boolean named = !words.isEmpty() && isWord(words.get(0));
      return of(
          step,
          ideas.resolveName(named ? words.get(0) : null),
          String.join(" ", words.subList(named ? 1 : 0, words.size())).strip(),
          false);
    }

    private static boolean isWord(String text) {
      return text.matches("\\S+");
    }
  }

  public IdeaWorkflow() {
    super("idea", Input.class);
  }

  @Override
  public String subject(Input input) {
    return input.step + " " + (input.name.isEmpty() ? input.text : SafeNames.slug(input.name, 60));
  }

  @Override
  public String subcommand(Input input) {
    return input.step().name().toLowerCase(Locale.ROOT);
  }

  @Override
  public String topic(Input input) {
    return Strings.firstNonBlank(input.name(), input.text());
  }

  @Override
  public Report run(Input input, WorkflowContext plain) {
    RecursionGuard.rejectPlanEdits(plain.project());
    WorkflowContext context =
        plain.withDecisions(
            "idea " + input.step.word(),
            input.step == Step.NEW
                ? DecisionScope.ofIdea("")
                : StoredIdea.read(
                        plain.project(), new IdeaFinder(plain.project()).resolveName(input.name))
                    .decisionScope());
    var ideaChanges = new IdeaChanges(input.step);
    if (input.step == Step.NEW) {
      String name = new IdeaStarter(context, input).start(ideaChanges);
      ideaChanges.state.put(
          StoredIdea.ASKED,
          ideaChanges.questionsAsked + (context.history().hasAsked("sharing") ? 1 : 0));
      return finish(context, name, ideaChanges);
    }
    StoredIdea idea =
        StoredIdea.read(
            context.project(), new IdeaFinder(context.project()).resolveName(input.name));
    if (input.step == Step.GRADUATE
        && !input.concept
        && input.feature == null
        && new IdeaDraftPromoter(context, idea, input).renewStaleCopy(ideaChanges)) {
      return finish(context, idea.name(), ideaChanges);
    }
    if (context.history().findResult("recap", IdeaSnapshot.class).isEmpty()
        && idea.state() == IdeaState.GRADUATED) {
      throw new InputException(
          ErrorCode.GRADUATED,
          idea.name()
              + " has graduated: "
              + IdeaDerivedDocumentFinder.find(idea).get(0).name()
              + " was made from it",
          "change that document, or start a variant with `tenon idea new "
              + SafeNames.shellQuote(idea.name() + "-2")
              + "`");
    }
    var readiness = new IdeaReadiness(idea);
    List<String> missing =
        input.step == Step.REFINE
            ? readiness.missingToRefine()
            : input.step == Step.GRADUATE && !input.small
                ? readiness.missingToGraduate()
                : List.of();
    if (!missing.isEmpty() && !input.force) {
      return new SingleIdeaStatusReport(
          idea,
          List.of(
              "The idea is not ready to "
                  + input.step.word()
                  + ". Pass --force to continue anyway. Tenon records that you did."),
          false,
          missing,
          context.steps());
    }
    if (!missing.isEmpty()) {
      ideaChanges.overriddenConditions.addAll(missing);
      ideaChanges.notes.add("Forced, without these:\n\n" + MarkdownBuilder.list(missing));
    }
    IdeaSnapshot ideaSnapshot = IdeaSnapshot.of(context, Optional.of(idea));
    if (context.responders().isAttended()
        && input.step != Step.PARK
        && input.step != Step.GRADUATE) {
      context
          .listener()
          .note(
              idea.name()
                  + " is "
                  + idea.state()
                  + ", after "
                  + Strings.count(idea.history().size(), "session")
                  + ". "
                  + Strings.oneLine(idea.draft().sectionText(IdeaSection.SUMMARY.heading)));
    }
    switch (input.step) {
      case RESEARCH -> MarketResearch.run(context, ideaSnapshot, ideaChanges);
      case VALIDATE -> validate(context, ideaSnapshot, ideaChanges);
      case GRADUATE -> new IdeaDraftPromoter(context, idea, input).run(ideaChanges);
      case PARK -> park(input.text, ideaChanges);
      default ->
          new IdeaConversation(context, ideaSnapshot, ideaChanges).run(idea.name(), input.text);
    }
    return finish(context, idea.name(), ideaChanges);
  }

  private static void validate(
      WorkflowContext context, IdeaSnapshot ideaSnapshot, IdeaChanges ideaChanges) {
    var interview = new IdeaEvidenceInterview(context, ideaSnapshot, ideaChanges);
    Map<IdeaValidationCriterion, String> answers =
        interview.run(IdeaValidationCriterion.VALIDATION, interview::openAsRatingRequest);
    Map.of(
            IdeaValidationCriterion.PROBLEM,
            IdeaSection.PROBLEM,
            IdeaValidationCriterion.IMPACT,
            IdeaSection.IMPACT,
            IdeaValidationCriterion.USERS,
            IdeaSection.USERS,
            IdeaValidationCriterion.SIMPLICITY,
            IdeaSection.SUMMARY)
        .forEach(
            (point, ideaSection) -> {
              if (answers.containsKey(point)
                  && !ideaChanges.evidenceIsInDraft
                  && new IdeaDraftEditor(ideaSnapshot.draft())
                      .sectionText(ideaSection.heading)
                      .isEmpty()) {
                ideaChanges.add(ideaSection, answers.get(point));
              }
            });
  }

  private static void park(String reason, IdeaChanges ideaChanges) {
    ideaChanges.summary = reason.isEmpty() ? "Set aside" : reason;
    ideaChanges.notes.add(reason.isEmpty() ? "Set aside." : "> " + MarkdownBuilder.line(reason));
  }

  private static Report finish(WorkflowContext context, String name, IdeaChanges ideaChanges) {
    StoredIdea idea = new IdeaWriter(context, name).write(ideaChanges);
    ideaChanges.openQuestions.stream()
        .filter(question -> !IdeaInterviewQuestion.standardQuestions().contains(question))
        .forEach(question -> context.decisions().recordAnswer(question, null, ""));
    ideaChanges.settledItems.forEach(
        question ->
            context.decisions().findOpenQuestion(question).ifPresent(context.decisions()::remove));
    context.decisions().save(idea.decisionScope(), idea.file(StoredIdea.DRAFT));
    var readiness = new IdeaReadiness(idea);
    var remarks = new ArrayList<>(ideaChanges.remarks);
    DocumentLinter.findProblems(idea.document(), List.of())
        .forEach(
            problem ->
                remarks.add(
                    idea.document().name() + ":" + problem.line() + ": " + problem.message()));
    return ideaChanges.step == Step.VALIDATE
        ? new SingleIdeaStatusReport(
            idea, remarks, readiness.isValidated(), readiness.missingToRefine(), context.steps())
        : new SingleIdeaStatusReport(idea, remarks, true, context.steps());
  }
}
