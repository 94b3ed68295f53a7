package dev.tenon.workflow.skills;

import dev.tenon.flow.Approval;
import dev.tenon.os.InputException;
import dev.tenon.project.Approvals;
import dev.tenon.project.Project;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.skills.registry.Listing;
import dev.tenon.workflow.skills.registry.Search;
import dev.tenon.workflow.skills.store.Receipt;
import dev.tenon.workflow.skills.store.Shelf;
import java.util.List;
import java.util.function.Predicate;

/** A search as a step of a flow: approved first, and made once. */
final class Searching {
  private Searching() {}

  static Search of(Workbench bench) {
    return new Search(
        bench.project().environment(), bench.project().config().skills(), Search.LIMIT);
  }

  /** Suggests what is not installed yet. */
  static Predicate<Listing> notInstalled(Project project) {
    var shelf = new Shelf(project);
    Predicate<String> taken = shelf.names();
    List<Receipt> receipts = shelf.receipts();
    return listing ->
        !taken.test(listing.name())
            && receipts.stream()
                .noneMatch(
                    receipt ->
                        receipt.source().equalsIgnoreCase(listing.origin().repository())
                            && listing.skill().isEmpty()
                            && (listing.origin().path().isEmpty()
                                || (receipt.path() + "/")
                                    .startsWith(listing.origin().path() + "/")));
  }

  /**
   * Unless the user {@code asked} for this search, the config did, so even the usual addresses need
   * approval.
   */
  static Search.Result run(
      Workbench bench, String key, List<String> queries, Predicate<Listing> wanted, boolean asked) {
    Search search = of(bench);
    if (search.addresses().isEmpty()) {
      throw new InputException(
          "no-registry",
          "every registry is off",
          "turn one on under `skills.registries` in .tenon/config.yaml");
    }
    return bench
        .flow()
        .once(
            key + "-found",
            Search.Result.class,
            () -> {
              Approval.require(
                  bench.flow(),
                  bench.project(),
                  search.addresses().entrySet().stream()
                      .filter(
                          registry ->
                              !asked
                                  || search.settings().registries().containsKey(registry.getKey()))
                      .map(
                          registry ->
                              new Approvals.Item(
                                  "search the skill registry " + registry.getKey(),
                                  registry.getValue()))
                      .toList());
              return search.run(
                  queries.stream().map(bench.project().environment().secrets()::hide).toList(),
                  wanted);
            });
  }
}
