package dev.tenon.setup.skills;

import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.Question;
import dev.tenon.setup.skills.registry.SkillRegistrySearch;
import dev.tenon.setup.skills.registry.SkillSearchKeywords;
import dev.tenon.setup.skills.store.InstalledSkills;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.system.TenonException;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;
import java.util.stream.Stream;

/**
 * Offers skills from the registries during another command. A failure of a registry or a skill does
 * not stop that command.
 */
public final class RegistrySkillRecommender {
  private static final List<String> HINT =
      List.of("`tenon skills find` looks for skills that fit this project.");

  private RegistrySkillRecommender() {}

  /**
   * Like {@link #offerSkills}, but if {@code skills.offer} is not set, it asks nothing and only
   * returns a hint about {@code skills find}.
   */
  public static List<String> offerOrHint(
      WorkflowContext context, String key, List<String> keywords) {
    boolean undecided =
        context.project().config().skills().offer() == null
            && !context.history().hasAsked(key + "-search");
    return undecided ? HINT : offerSkills(context, key, keywords);
  }

  /**
   * Searches for each keyword if the user agrees, and installs the skills that the user picks.
   *
   * @return the messages to show to the user afterwards
   */
  public static List<String> offerSkills(
      WorkflowContext context, String key, List<String> keywords) {
    Boolean offerSetting = context.project().config().skills().offer();
    List<String> queries =
        keywords.stream()
            .map(Strings::oneLine)
            .filter(word -> !word.isEmpty())
            .distinct()
            .limit(SkillSearchKeywords.MAX_KEYWORDS)
            .toList();
    if (queries.isEmpty()
        || Boolean.FALSE.equals(offerSetting)
        || SkillSearchStep.createSearch(context).addresses().isEmpty()) {
      return List.of();
    }
    if (offerSetting == null && !askToSearch(context, key, queries)) {
      return HINT;
    }
    Messages messages =
        context
            .history()
            .findResult(key + "-offered", Messages.class)
            .orElseGet(
                () -> new Messages(searchAndInstall(context, key, queries, offerSetting == null)));
    return context.flow().once(key + "-offered", Messages.class, () -> messages).all;
  }

  /**
   * Returns the keywords that no installed skill is named after, and that no suggestion of the
   * search under this key is about. It returns none if {@code skills.offer} is false.
   */
  public static List<String> withoutSkill(
      WorkflowContext context, String key, List<String> keywords) {
    if (Boolean.FALSE.equals(context.project().config().skills().offer())) {
      return List.of();
    }
    List<String> known =
        Stream.concat(
                new InstalledSkills(context.project()).names().stream(),
                context
                    .history()
                    .findResult(key + "-found", SkillRegistrySearch.Result.class)
                    .stream()
                    .flatMap(result -> result.suggestions().stream())
                    .map(entry -> entry.name() + " " + entry.description()))
            .toList();
    return keywords.stream()
        .limit(SkillSearchKeywords.MAX_KEYWORDS)
        .filter(
            keyword ->
                known.stream().noneMatch(skill -> SkillSearchKeywords.matches(keyword, skill)))
        .toList();
  }

  /**
   * Offers skills for a feature that is being planned, but only if {@code skills.offer} is true.
   */
  public static List<String> offerForFeature(WorkflowContext context, String request) {
    return Boolean.TRUE.equals(context.project().config().skills().offer())
        ? offerSkills(
            context,
            "skills",
            List.of(
                SkillSearchKeywords.toQuery(
                    context
                        .project()
                        .environment()
                        .secrets()
                        .hide(SkillSearchKeywords.headline(request)))))
        : List.of();
  }

  @StoredAs("Told")
  record Messages(List<String> all) {}

  private static boolean askToSearch(WorkflowContext context, String key, List<String> queries) {
    return CommandApprovalPrompt.isYes(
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

  private static List<String> searchAndInstall(
      WorkflowContext context, String key, List<String> queries, boolean requestedByUser) {
    SkillRegistrySearch.Result result;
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
          "Tenon did not search for skills: "
              + (e.code() == ErrorCode.NOT_APPROVED
                  ? "the search was not approved."
                  : e.getMessage()));
    }
    List<? extends Report> reports =
        result.suggestions().isEmpty() || context.responders().isUnattended()
            ? List.of(new SkillFindReport(queries, result, List.of()))
            : new SkillAdder(context, SkillInstallOptions.USUAL)
                .installPicked(key, result).stream().map(SkillInstallOutcome::storable).toList();
    return reports.stream()
        .flatMap(report -> context.renderer().store(report).text().lines())
        .toList();
  }
}
