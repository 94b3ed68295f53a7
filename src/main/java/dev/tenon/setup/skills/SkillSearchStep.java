package dev.tenon.setup.skills;

import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.setup.skills.registry.SkillRegistryEntry;
import dev.tenon.setup.skills.registry.SkillRegistrySearch;
import dev.tenon.setup.skills.store.InstalledSkillRecord;
import dev.tenon.setup.skills.store.InstalledSkills;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;
import java.util.function.Predicate;

/**
 * Searches the registries as a step of a flow. The search is approved first, and its result is
 * journalled so that it runs only once.
 */
final class SkillSearchStep {
  private SkillSearchStep() {}

  static SkillRegistrySearch createSearch(WorkflowContext context) {
    return new SkillRegistrySearch(
        context.project().environment(),
        context.project().config().skills(),
        SkillRegistrySearch.LIMIT);
  }

  /** Returns a filter that accepts only the entries which are not installed yet. */
  static Predicate<SkillRegistryEntry> notInstalled(Project project) {
    var installedSkills = new InstalledSkills(project);
    Predicate<String> taken = installedSkills.nameIsTaken();
    List<InstalledSkillRecord> records = installedSkills.records();
    return registryEntry ->
        !taken.test(registryEntry.name())
            && records.stream()
                .noneMatch(
                    installed ->
                        installed.source().equalsIgnoreCase(registryEntry.origin().repository())
                            && registryEntry.skill().isEmpty()
                            && (registryEntry.origin().path().isEmpty()
                                || (installed.path() + "/")
                                    .startsWith(registryEntry.origin().path() + "/")));
  }

  /**
   * Runs the search. Addresses from the config always need approval. If {@code requestedByUser} is
   * false, the config triggered the search, and the default addresses need approval too.
   */
  static SkillRegistrySearch.Result run(
      WorkflowContext context,
      String key,
      List<String> queries,
      Predicate<SkillRegistryEntry> wanted,
      boolean requestedByUser) {
    SkillRegistrySearch search = createSearch(context);
    if (search.addresses().isEmpty()) {
      throw new InputException(
          ErrorCode.NO_REGISTRY,
          "every registry is off",
          "turn one on under `skills.registries` in .tenon/config.yaml");
    }
    return context
        .flow()
        .once(
            key + "-found",
            SkillRegistrySearch.Result.class,
            () -> {
              CommandApprovalPrompt.require(
                  context.session(),
                  context.project(),
                  search.addresses().entrySet().stream()
                      .filter(
                          registry ->
                              !requestedByUser
                                  || search.settings().registries().containsKey(registry.getKey()))
                      .map(
                          registry ->
                              new ApprovedCommandStore.Item(
                                  "search the skill registry " + registry.getKey(),
                                  registry.getValue()))
                      .toList());
              return search.run(
                  queries.stream().map(context.project().environment().secrets()::hide).toList(),
                  wanted);
            });
  }
}
