package dev.tenon.workflow.skills;

import dev.tenon.os.Json;
import dev.tenon.os.Names;
import dev.tenon.os.Words;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.skills.registry.Listing;
import dev.tenon.workflow.skills.registry.Search;
import java.util.List;

/** What a search found, and what became of those that the user picked. */
record FindReport(List<String> queries, Search.Result result, List<Outcome> picked)
    implements Report {
  @Override
  public boolean ok() {
    return picked.stream().allMatch(Outcome::ok);
  }

  @Override
  public Json json() {
    return new AddReport(picked)
        .json()
        .put("queries", queries)
        .put("suggestions", result.suggestions().stream().map(Listing::json).toList())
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
  public void describe(Page page) {
    if (!picked.isEmpty()) {
      new AddReport(picked).describe(page);
      return;
    }
    summarise(page);
    if (result.suggestions().isEmpty() && result.reachedAny()) {
      page.next("tenon skills new " + Names.quoted(queries.get(0)));
    }
  }

  void summarise(Page page) {
    List<Listing> found = result.suggestions();
    for (Listing listing : found) {
      listing.describe(page, found.indexOf(listing) + 1);
      page.line(Tone.STRONG, "   " + listing.command());
    }
    result.failures().forEach(failure -> page.line(Tone.WARNING, failure));
    if (!result.reachedAny()) {
      page.line(
          Tone.WARNING, "No registry could be searched. Try `tenon skills find` again later.");
      return;
    }
    int asked = result.registries().size();
    page.line(
        (found.isEmpty() ? "Nothing new" : Words.count(found.size(), "suggestion"))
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
