package dev.tenon.setup.skills;

import dev.tenon.flow.ApprovalPrompt;
import dev.tenon.flow.Question;
import dev.tenon.setup.skills.registry.RegistrySearch;
import dev.tenon.setup.skills.registry.SearchKeywords;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.system.TenonException;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;

/**
 * Offers skills from the registries during another command. A failure of a registry or a skill does
 * not stop that command.
 */
public final class SkillOffer {
  private static final List<String> HINT =
      List.of("`tenon skills find` looks for skills that fit this project.");

  private SkillOffer() {}

  /**
   * Like {@link #make}, but if {@code skills.offer} is not set, it asks nothing and only returns a
   * hint about {@code skills find}.
   */
  public static List<String> ifWanted(WorkflowContext context, String key, List<String> keywords) {
    boolean undecided =
        context.project().config().skills().offer() == null
            && !context.history().hasAsked(key + "-search");
    return undecided ? HINT : make(context, key, keywords);
  }

  /**
   * Searches for each keyword if the user agrees, and installs the skills that the user picks.
   *
   * @return the messages to show to the user afterwards
   */
  public static List<String> make(WorkflowContext context, String key, List<String> keywords) {
    Boolean offerSetting = context.project().config().skills().offer();
    List<String> queries =
        keywords.stream()
            .map(Strings::oneLine)
            .filter(word -> !word.isEmpty())
            .distinct()
            .limit(SearchKeywords.MOST)
            .toList();
    if (queries.isEmpty()
        || Boolean.FALSE.equals(offerSetting)
        || SkillSearchStep.of(context).addresses().isEmpty()) {
      return List.of();
    }
    if (offerSetting == null && !agreed(context, key, queries)) {
      return HINT;
    }
    Told messages =
        context
            .history()
            .recall(key + "-offered", Told.class)
            .orElseGet(() -> new Told(offer(context, key, queries, offerSetting == null)));
    return context.flow().once(key + "-offered", Told.class, () -> messages).all;
  }

  /**
   * Offers skills for a feature that is being planned, but only if {@code skills.offer} is true.
   */
  public static List<String> forFeature(WorkflowContext context, String request) {
    return Boolean.TRUE.equals(context.project().config().skills().offer())
        ? make(
            context,
            "skills",
            List.of(
                SearchKeywords.topic(
                    context
                        .project()
                        .environment()
                        .secrets()
                        .hide(SearchKeywords.headline(request)))))
        : List.of();
  }

  @StoredAs("Told")
  record Told(List<String> all) {}

  private static boolean agreed(WorkflowContext context, String key, List<String> queries) {
    return ApprovalPrompt.isYes(
        context
            .flow()
            .ask(
                key + "-search",
                Question.closed(
                    "Look for skills for "
                        + String.join(", ", queries)
                        + "? That sends these words to the skill registries.",
                    "no",
                    "yes")));
  }

  private static List<String> offer(
      WorkflowContext context, String key, List<String> queries, boolean requestedByUser) {
    RegistrySearch.Result result;
    try {
      result =
          SkillSearchStep.run(
              context,
              key,
              queries,
              SkillSearchStep.notInstalled(context.project()),
              requestedByUser);
    } catch (TenonException e) {
      if (e.code() == ErrorCode.INTERRUPTED) {
        throw e;
      }
      return List.of(
          "No skills were looked for: "
              + (e.code() == ErrorCode.NOT_APPROVED
                  ? "the search was not approved."
                  : e.getMessage()));
    }
    List<? extends Report> reports =
        result.suggestions().isEmpty() || context.responders().isUnattended()
            ? List.of(new SkillFindReport(queries, result, List.of()))
            : new SkillAdder(context, SkillInstallOptions.USUAL)
                .picked(key, result).stream().map(SkillOutcome::storable).toList();
    return reports.stream()
        .flatMap(report -> context.renderer().store(report).text().lines())
        .toList();
  }
}
