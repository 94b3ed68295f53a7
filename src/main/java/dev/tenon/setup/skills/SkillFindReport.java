package dev.tenon.setup.skills;

import dev.tenon.setup.skills.registry.SkillRegistryEntry;
import dev.tenon.setup.skills.registry.SkillRegistrySearch;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.workflow.Report;
import java.util.List;
import java.util.Optional;

/** The result of {@code skills find}: the suggestions, and the outcome for each picked skill. */
public record SkillFindReport(
    List<String> queries, SkillRegistrySearch.Result result, List<SkillInstallOutcome> picked)
    implements Report {
  @Override
  public boolean ok() {
    return picked.stream().allMatch(SkillInstallOutcome::ok);
  }

  @Override
  public Json json() {
    return new SkillAddReport(picked)
        .json()
        .put("queries", queries)
        .put("suggestions", result.suggestions().stream().map(SkillRegistryEntry::json).toList())
        .put("untrusted", result.untrusted())
        .put(
            "registries",
            result.registries().stream()
                .map(
                    asked ->
                        new Json()
                            .put("name", asked.registry())
                            .put("ok", asked.failure().isEmpty())
                            .put("failure", asked.failure()))
                .toList());
  }

  /** Suggests {@code skills new} if the registries answered but had nothing to suggest. */
  public Optional<String> next() {
    return result.suggestions().isEmpty() && result.reachedAny()
        ? Optional.of("tenon skills new " + SafeNames.shellQuote(queries.get(0)))
        : Optional.empty();
  }
}
