package dev.tenon.setup.skills;

import dev.tenon.setup.skills.registry.RegistryEntry;
import dev.tenon.setup.skills.registry.RegistrySearch;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import java.util.List;

/** What a search found, and what became of those that the user picked. */
record SkillFindReport(
    List<String> queries, RegistrySearch.Result result, List<SkillOutcome> picked)
    implements Report {
  @Override
  public boolean ok() {
    return picked.stream().allMatch(SkillOutcome::ok);
  }

  @Override
  public Json json() {
    return new SkillAddReport(picked)
        .json()
        .put("queries", queries)
        .put("suggestions", result.suggestions().stream().map(RegistryEntry::json).toList())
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

  @Override
  public void describe(ReportPage page) {
    if (!picked.isEmpty()) {
      new SkillAddReport(picked).describe(page);
      return;
    }
    summarise(page);
    if (result.suggestions().isEmpty() && result.reachedAny()) {
      page.next("tenon skills new " + SafeNames.quoted(queries.get(0)));
    }
  }

  void summarise(ReportPage page) {
    List<RegistryEntry> found = result.suggestions();
    for (RegistryEntry registryEntry : found) {
      registryEntry.describe(page, found.indexOf(registryEntry) + 1);
      page.line(Tone.STRONG, "   " + registryEntry.command());
    }
    result.failures().forEach(failure -> page.line(Tone.WARNING, failure));
    if (!result.reachedAny()) {
      page.line(
          Tone.WARNING, "No registry could be searched. Try `tenon skills find` again later.");
      return;
    }
    int asked = result.registries().size();
    page.line(
        (found.isEmpty() ? "Nothing new" : Strings.count(found.size(), "suggestion"))
            + " for "
            + String.join(", ", queries)
            + "; "
            + (asked - result.failures().size())
            + " of "
            + asked
            + " registries answered."
            + (result.untrusted() == 0
                ? ""
                : " Left out " + result.untrusted() + " that nobody vouches for."));
  }
}
