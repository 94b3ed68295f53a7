package dev.tenon.workflow.skills;

import dev.tenon.os.Disk;
import dev.tenon.os.Interruption;
import dev.tenon.os.StoredAs;
import dev.tenon.os.TenonException;
import dev.tenon.os.Words;
import dev.tenon.workflow.TextPage;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.skills.content.Candidate;
import dev.tenon.workflow.skills.content.Origin;
import dev.tenon.workflow.skills.registry.Listing;
import dev.tenon.workflow.skills.registry.Search;
import dev.tenon.workflow.skills.scan.Scan;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Installs from an origin, or from what the user picks among a search's suggestions. */
record Adding(Workbench bench, Choices choices) {
  /** A list, as the journal can hold it. */
  @StoredAs("Outcomes")
  record Outcomes(List<Outcome> all) {}

  List<Outcome> from(String key, Origin origin, List<String> names, String registry) {
    return Fetching.with(
        bench,
        key,
        origin,
        names,
        found -> {
          boolean settled = found.size() == 1 || found.size() == names.size();
          var outcomes = new ArrayList<Outcome>();
          List<Candidate> chosen = settled ? found : pick(key, origin, found);
          Scan.confirmCost(
              chosen.stream().map(Candidate::read).toList(), bench, key, choices.rulesOnly());
          for (Candidate each : chosen) {
            outcomes.add(
                new Admission(bench, choices)
                    .of(
                        each.read(),
                        provenance(origin, each, registry),
                        key + "-" + (found.indexOf(each) + 1)));
          }
          return outcomes;
        });
  }

  private List<Candidate> pick(String key, Origin origin, List<Candidate> found) {
    var page = new TextPage();
    page.line(origin.shown() + " holds several:");
    for (int at = 0; at < found.size(); at++) {
      Candidate each = found.get(at);
      page.line(
          (at + 1)
              + ". "
              + each.label()
              + "  "
              + each.kind()
              + (each.path().isEmpty() ? "" : " at " + Words.oneLine(each.path())));
    }
    return Picking.from(bench.flow(), key + "-which", page.toString(), found, Candidate::label);
  }

  private Admission.Provenance provenance(Origin origin, Candidate candidate, String registry) {
    if (!origin.local()) {
      return new Admission.Provenance(
          origin.repository(), candidate.path(), candidate.tree().commit(), registry);
    }
    Path place =
        Path.of(origin.path() + candidate.path().substring(candidate.tree().top().length()));
    Path root = bench.project().root();
    return new Admission.Provenance(
        place.startsWith(root) ? "./" + Disk.relative(root, place) : place.toString(), "", "", "");
  }

  List<Outcome> picked(String key, Search.Result result) {
    List<Listing> listings = result.suggestions();
    var page = new TextPage();
    result.failures().forEach(page::line);
    page.line("The registries suggest these, in their authors' words:");
    listings.forEach(listing -> listing.describe(page, listings.indexOf(listing) + 1));
    var outcomes = new ArrayList<Outcome>();
    for (Listing listing :
        Picking.from(bench.flow(), key + "-pick", page.toString(), listings, Listing::name)) {
      String own = key + "-" + (listings.indexOf(listing) + 1);
      List<Outcome> done =
          bench
              .flow()
              .recall(own, Outcomes.class)
              .map(Outcomes::all)
              .orElseGet(() -> attempt(own, listing));
      bench
          .flow()
          .once(
              own,
              Outcomes.class,
              () -> new Outcomes(done.stream().map(Outcome::storable).toList()));
      outcomes.addAll(done);
    }
    return outcomes;
  }

  /** One that cannot be had stops neither the others nor the command that offered it. */
  private List<Outcome> attempt(String key, Listing listing) {
    try {
      return from(
          key,
          listing.origin(),
          listing.skill().isEmpty() ? List.of() : List.of(listing.skill()),
          listing.registry());
    } catch (TenonException e) {
      if (e.code().equals(Interruption.stop().code())) {
        throw e;
      }
      return List.of(
          new Outcome(
              listing.name(),
              listing.kind(),
              Outcome.Fate.FAILED,
              listing.origin().shown(),
              "",
              List.of(),
              Words.head(Words.oneLine(String.valueOf(e.getMessage())), 400)
                  + "\n  To try again: "
                  + listing.command(),
              null));
    }
  }
}
