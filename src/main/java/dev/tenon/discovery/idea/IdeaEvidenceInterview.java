package dev.tenon.discovery.idea;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.discovery.interview.AdaptiveInterview;
import dev.tenon.discovery.interview.InterviewTranscript;
import dev.tenon.discovery.interview.InterviewTurn;
import dev.tenon.discovery.interview.QuestionBudget;
import dev.tenon.flow.NonAnswerDetector;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownBuilder;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.WorkflowContext;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Asks the user for evidence and has the answers rated. A model rates them if one is available, and
 * must quote the evidence. Otherwise the user rates them.
 */
final class IdeaEvidenceInterview {
  private final WorkflowContext context;
  private final IdeaSnapshot ideaSnapshot;
  private final IdeaChanges ideaChanges;
  private List<IdeaEvidenceRater.ModelRating> openingRatings = List.of();

  IdeaEvidenceInterview(
      WorkflowContext context, IdeaSnapshot ideaSnapshot, IdeaChanges ideaChanges) {
    this.context = context;
    this.ideaSnapshot = ideaSnapshot;
    this.ideaChanges = ideaChanges;
  }

  /** A model's reply to the request that opens the interview. */
  @StoredAs("EvidenceOpening")
  record Opening(
      @JsonPropertyDescription("Empty if you give `interview`")
          List<IdeaEvidenceRater.ModelRating> ratings,
      @JsonPropertyDescription(InterviewTurn.FIRST) @Nullable InterviewTurn interview) {}

  /** Sends the request that opens a model's interview. */
  interface Opener {
    /** Returns the first turn, or null if the reply has none. {@code task} must end the prompt. */
    @Nullable InterviewTurn open(
        String task, Function<@Nullable InterviewTurn, List<String>> validator);
  }

  /**
   * Opens the interview in a request of its own. It has the key and the field of the rating
   * request, so that a host of release 0.1 can answer it.
   */
  @Nullable InterviewTurn openAsRatingRequest(
      String task, Function<@Nullable InterviewTurn, List<String>> validator) {
    Opening opening =
        context
            .flow()
            .think(
                "rate",
                "planner",
                ideaSnapshot.renderPrompt(context.project(), "idea-evidence", Map.of("task", task)),
                Opening.class,
                reply -> validator.apply(reply.interview));
    openingRatings = opening.ratings;
    return opening.interview;
  }

  /**
   * Asks about each point that has no answer yet or only a weak one, and returns the answers that
   * were substantial enough to need rating. The built-in questions are asked only if no model leads
   * an interview. A point that the user then skips keeps its rating.
   */
  Map<IdeaValidationCriterion, String> run(List<IdeaValidationCriterion> all, Opener opener) {
    // If every point has enough evidence, the user has come back to revise it.
    boolean revising = all.stream().allMatch(point -> ideaSnapshot.rating(point).isSufficient());
    List<IdeaValidationCriterion> points =
        all.stream()
            .filter(point -> revising || !ideaSnapshot.rating(point).isSufficient())
            .toList();
    if (offersInterview()) {
      var interview = new AdaptiveInterview(context, "interview", QuestionBudget.of(points.size()));
      String task = task(points);
      InterviewTurn first =
          opener.open(task + "\n" + interview.instructions(), interview::problems);
      String background =
          ideaSnapshot.renderPrompt(context.project(), "idea-evidence", Map.of("task", task));
      if (first != null) {
        return rateInterview(points, interview.run(first, background));
      } else if (Boolean.TRUE.equals(ideaSnapshot.interviewed())) {
        // This model has led an interview before, so it has only left the field out.
        return rateInterview(points, interview.run(background));
      }
    }
    return askBuiltInQuestions(points);
  }

  // A flow that has begun with the built-in questions goes on with them.
  private boolean offersInterview() {
    return context.responders().canThink("planner")
        && !new IdeaQuestionPrompter(context.session()).startedUnattended()
        && context
            .flow()
            .once(
                "offers-interview",
                Boolean.class,
                () ->
                    Stream.of(IdeaValidationCriterion.values())
                        .noneMatch(point -> context.history().hasAsked(point.key())));
  }

  private String task(List<IdeaValidationCriterion> points) {
    String wanted =
        MarkdownSections.list(
            points.stream()
                .map(
                    point ->
                        point.question
                            + " Scale: "
                            + String.join("; ", point.ratingOptions())
                            + ". Rating so far: "
                            + ideaSnapshot.rating(point).level().word()
                            + "."));
    return new PromptRenderer(context.project())
        .render("idea-evidence-points", Map.of("points", wanted));
  }

  private Map<IdeaValidationCriterion, String> askBuiltInQuestions(
      List<IdeaValidationCriterion> points) {
    var reused = new EnumMap<IdeaValidationCriterion, String>(IdeaValidationCriterion.class);
    var prompts = new LinkedHashMap<String, String>();
    for (IdeaValidationCriterion point : points) {
      earlierAnswer(point)
          .ifPresentOrElse(
              answer -> reused.put(point, answer), () -> prompts.put(point.key(), prompt(point)));
    }
    Map<String, String> answers =
        new IdeaQuestionPrompter(context.session()).askOpenQuestions(prompts);
    var toRate = new EnumMap<IdeaValidationCriterion, String>(IdeaValidationCriterion.class);
    for (IdeaValidationCriterion point : points) {
      String answer = reused.getOrDefault(point, answers.getOrDefault(point.key(), ""));
      if (answer.matches("(?i)(?:same|skip)?\\.?")
          && ideaSnapshot.rating(point).level() != IdeaEvidenceRating.Level.OPEN) {
        continue;
      }
      if (reused.containsKey(point)) {
        ideaChanges.settledItems.add(point.question);
      } else {
        ideaChanges.recordAnswer(point.question, answer);
        context.decisions().recordAnswer(point.question, point.topic(), answer);
      }
      if (NonAnswerDetector.isUnknown(answer)) {
        ideaChanges.ratings.put(point, IdeaEvidenceRating.OPEN);
      } else if (point.isObviouslyWeak(answer)) {
        ideaChanges.ratings.put(
            point,
            new IdeaEvidenceRating(
                IdeaEvidenceRating.Level.WEAK, Strings.oneLine(answer), "tenon", ""));
      } else {
        toRate.put(point, answer);
      }
    }
    if (!toRate.isEmpty() && context.responders().canThink("planner")) {
      var evidence =
          new EnumMap<IdeaValidationCriterion, List<String>>(IdeaValidationCriterion.class);
      toRate.forEach((point, answer) -> evidence.put(point, List.of(answer)));
      new IdeaEvidenceRater(context, ideaSnapshot, ideaChanges, evidence, null)
          .rate(openingRatings);
    } else {
      rateByUser(toRate);
    }
    noteRatings(toRate.keySet());
    return toRate;
  }

  /**
   * Returns what the user has said on a point that has no rating yet. With {@code --yes} and no
   * model, nobody could rate it.
   */
  private Optional<String> earlierAnswer(IdeaValidationCriterion point) {
    boolean canRate =
        context.responders().canThink("planner")
            || !new IdeaQuestionPrompter(context.session()).startedUnattended();
    return canRate && ideaSnapshot.rating(point).level() == IdeaEvidenceRating.Level.OPEN
        ? context
            .decisions()
            .reuseAnswer(point.question, point.topic())
            .or(() -> ideaSnapshot.unratedAnswer(point))
        : Optional.empty();
  }

  private String prompt(IdeaValidationCriterion point) {
    IdeaEvidenceRating rating = ideaSnapshot.rating(point);
    return point.question
        + (rating.isSufficient() ? " Say \"same\" to keep: " + rating.basis() : " (or \"skip\")");
  }

  private IdeaEvidenceRating newRating(IdeaValidationCriterion point) {
    return ideaChanges.ratings.getOrDefault(point, IdeaEvidenceRating.OPEN);
  }

  private void rateByUser(Map<IdeaValidationCriterion, String> answers) {
    answers.forEach(
        (point, answer) -> {
          // The problem and the demand rest on the same evidence, which the user rates only once.
          Optional<IdeaEvidenceRating> earlier =
              Stream.of(IdeaValidationCriterion.values())
                  .filter(other -> other != point && other.topic() == point.topic())
                  .map(ideaSnapshot::rating)
                  .filter(rating -> rating.basis().equals(Strings.oneLine(answer)))
                  .findFirst();
          if (earlier.isPresent()) {
            ideaChanges.ratings.put(point, earlier.get());
            return;
          }
          int chosen =
              new IdeaQuestionPrompter(context.session())
                  .choose(
                      "rate-" + point.key(),
                      point.title
                          + ": \""
                          + Strings.head(Strings.oneLine(answer), 200)
                          + "\"\nHow strong is that evidence? If in doubt, choose the lower rating.",
                      point.ratingOptions());
          ideaChanges.ratings.put(
              point,
              new IdeaEvidenceRating(
                  List.of(
                          IdeaEvidenceRating.Level.WEAK,
                          IdeaEvidenceRating.Level.MODERATE,
                          IdeaEvidenceRating.Level.STRONG)
                      .get(chosen),
                  Strings.oneLine(answer),
                  "user",
                  ""));
        });
  }

  /** Has the model rate everything that the user has said, in the interview and before it. */
  private Map<IdeaValidationCriterion, String> rateInterview(
      List<IdeaValidationCriterion> points, InterviewTranscript transcript) {
    ideaChanges.recordInterview(transcript);
    List<String> said =
        Stream.of(
                transcript.userAnswers().stream(),
                context.decisions().known().entries().stream()
                    .map(entry -> Strings.firstNonBlank(entry.answer(), entry.source().words())),
                points.stream().map(point -> ideaSnapshot.rating(point).basis()))
            .flatMap(texts -> texts)
            .filter(text -> !text.isBlank())
            .distinct()
            .toList();
    var evidence =
        new EnumMap<IdeaValidationCriterion, List<String>>(IdeaValidationCriterion.class);
    String oneLiner =
        new IdeaDraftEditor(ideaSnapshot.draft()).sectionText(IdeaSection.SUMMARY.heading);
    points.forEach(
        point ->
            evidence.put(
                point,
                point == IdeaValidationCriterion.SIMPLICITY
                    ? Stream.concat(said.stream(), Stream.of(oneLiner)).toList()
                    : said));
    new IdeaEvidenceRater(context, ideaSnapshot, ideaChanges, evidence, transcript).rate(List.of());
    noteRatings(points);
    var used = new EnumMap<IdeaValidationCriterion, String>(IdeaValidationCriterion.class);
    points.stream()
        .filter(
            point -> said.stream().map(Strings::oneLine).anyMatch(newRating(point).basis()::equals))
        .forEach(point -> used.put(point, newRating(point).basis()));
    return used;
  }

  private void noteRatings(Collection<IdeaValidationCriterion> points) {
    if (!points.isEmpty()) {
      ideaChanges.notes.add(
          MarkdownBuilder.list(
              points.stream()
                  .map(
                      point ->
                          point.title
                              + ": "
                              + newRating(point).level().word()
                              + ", rated by the "
                              + newRating(point).by())
                  .toList()));
    }
  }
}
