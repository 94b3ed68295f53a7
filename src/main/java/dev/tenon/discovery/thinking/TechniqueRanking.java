package dev.tenon.discovery.thinking;

import dev.tenon.discovery.thinking.TechniqueQuestions.RankedTechnique;
import dev.tenon.flow.WebResearchedAnswer;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.WorkflowContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The order in which techniques are offered for a subject. A model ranks them, and opens the best
 * one in the same reply, so the ranking costs no request of its own.
 *
 * @param reasons the model's reason for each technique that it ranked, by id
 * @param opening the model's first questions for the best technique
 */
record TechniqueRanking(
    List<BrainstormCritiqueTechnique> order,
    Map<String, String> reasons,
    @Nullable WebResearchedAnswer<TechniqueQuestions> opening) {
  static TechniqueRanking unranked(List<BrainstormCritiqueTechnique> order) {
    return new TechniqueRanking(order, Map.of(), null);
  }

  /**
   * Ranks the techniques that have not been applied to the subject. {@code about} describes the
   * subject to a model.
   */
  static TechniqueRanking of(
      WorkflowContext context,
      TechniqueCatalog catalog,
      BrainstormCritiqueSubject subject,
      String about,
      List<String> applied) {
    List<BrainstormCritiqueTechnique> usual = catalog.ranked(subject, applied);
    if (usual.isEmpty() || !context.responders().canThink(TechniqueConversation.ROLE)) {
      return unranked(usual);
    }
    List<BrainstormCritiqueTechnique> unused =
        catalog.all().stream().filter(technique -> !applied.contains(technique.id())).toList();
    var prompts = new PromptRenderer(context.project());
    String task =
        prompts.render(
            "technique-ranking",
            Map.of(
                "situation",
                about,
                "critique",
                catalog.mode() == BrainstormCritiqueMode.CRITIQUE,
                "techniques",
                PromptRenderer.wrapAsMaterial(
                    MarkdownSections.list(
                        unused.stream()
                            .map(technique -> technique.id() + ": " + technique.about())))));
    // The request has the key of the usual first technique. A host of release 0.1 knows that key,
    // and answers it with questions for that technique and no ranking.
    WebResearchedAnswer<TechniqueQuestions> opening =
        new TechniqueConversation(context, prompts, about, usual.get(0), false)
            .open(task, reply -> problems(reply, catalog, unused));
    var reasons = new LinkedHashMap<String, String>();
    for (RankedTechnique ranked : PlanDraftValidator.orEmpty(opening.value().ranking())) {
      reasons.putIfAbsent(catalog.require(ranked.id()).id(), Strings.oneLine(ranked.reason()));
    }
    return new TechniqueRanking(
        Stream.concat(reasons.keySet().stream().map(catalog::require), usual.stream())
            .distinct()
            .toList(),
        reasons,
        opening);
  }

  private static List<String> problems(
      TechniqueQuestions reply,
      TechniqueCatalog catalog,
      List<BrainstormCritiqueTechnique> unused) {
    List<RankedTechnique> ranking = PlanDraftValidator.orEmpty(reply.ranking());
    return ranking.isEmpty() && reply.interview() != null
        ? List.of("give the `ranking`")
        : ranking.stream()
            .filter(
                ranked ->
                    catalog.find(ranked.id()).filter(unused::contains).isEmpty()
                        || ranked.reason().isBlank())
            .map(
                ranked ->
                    Strings.codeSpan(ranked.id())
                        + " must be the id of a listed technique, and have a reason")
            .toList();
  }

  /**
   * Returns the options that offer the best techniques. If a model has ranked some, only those are
   * offered.
   */
  List<String> offers(List<String> done, int most) {
    return order.stream()
        .filter(
            technique ->
                !done.contains(technique.id())
                    && (reasons.isEmpty() || reasons.containsKey(technique.id())))
        .limit(most)
        .map(
            technique ->
                technique.id() + ": " + reasons.getOrDefault(technique.id(), technique.about()))
        .toList();
  }

  /** Returns the model's first questions, if they are for this technique. */
  @Nullable WebResearchedAnswer<TechniqueQuestions> openingOf(
      BrainstormCritiqueTechnique technique) {
    return order.indexOf(technique) == 0 ? opening : null;
  }
}
