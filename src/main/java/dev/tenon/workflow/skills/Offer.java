package dev.tenon.workflow.skills;

import dev.tenon.flow.Approval;
import dev.tenon.flow.Question;
import dev.tenon.os.Interruption;
import dev.tenon.os.StoredAs;
import dev.tenon.os.TenonException;
import dev.tenon.os.Words;
import dev.tenon.workflow.TextPage;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.skills.registry.Keywords;
import dev.tenon.workflow.skills.registry.Search;
import java.util.List;

/**
 * Offers the user skills from the registries. No failure of theirs stops the command that offers.
 */
public final class Offer {
  private static final List<String> HINT =
      List.of("`tenon skills find` looks for skills that fit this project.");

  private Offer() {}

  /**
   * Like {@link #make}, but without {@code skills.offer} it starts no question and only names the
   * command.
   */
  public static List<String> ifWanted(Workbench bench, String key, List<String> keywords) {
    boolean undecided =
        bench.project().config().skills().offer() == null
            && !bench.flow().hasAsked(key + "-search");
    return undecided ? HINT : make(bench, key, keywords);
  }

  /**
   * Searches for each keyword if the user agrees, and installs what they pick.
   *
   * @return what to tell the user afterwards
   */
  public static List<String> make(Workbench bench, String key, List<String> keywords) {
    Boolean standing = bench.project().config().skills().offer();
    List<String> queries =
        keywords.stream()
            .map(Words::oneLine)
            .filter(word -> !word.isEmpty())
            .distinct()
            .limit(Keywords.MOST)
            .toList();
    if (queries.isEmpty()
        || Boolean.FALSE.equals(standing)
        || Searching.of(bench).addresses().isEmpty()) {
      return List.of();
    }
    if (standing == null && !agreed(bench, key, queries)) {
      return HINT;
    }
    Told told =
        bench
            .flow()
            .recall(key + "-offered", Told.class)
            .orElseGet(() -> new Told(offer(bench, key, queries, standing == null)));
    return bench.flow().once(key + "-offered", Told.class, () -> told).all;
  }

  /** For planning, which makes no offer unless {@code skills.offer} is on. */
  public static List<String> forFeature(Workbench bench, String request) {
    return Boolean.TRUE.equals(bench.project().config().skills().offer())
        ? make(
            bench,
            "skills",
            List.of(
                Keywords.topic(
                    bench.project().environment().secrets().hide(Keywords.headline(request)))))
        : List.of();
  }

  @StoredAs("Told")
  record Told(List<String> all) {}

  private static boolean agreed(Workbench bench, String key, List<String> queries) {
    return Approval.isYes(
        bench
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
      Workbench bench, String key, List<String> queries, boolean asked) {
    Search.Result result;
    try {
      result = Searching.run(bench, key, queries, Searching.notInstalled(bench.project()), asked);
    } catch (TenonException e) {
      if (e.code().equals(Interruption.stop().code())) {
        throw e;
      }
      return List.of(
          "No skills were looked for: "
              + (e.code().equals("not-approved")
                  ? "the search was not approved."
                  : e.getMessage()));
    }
    var page = new TextPage();
    if (result.suggestions().isEmpty() || bench.flow().isUnattended()) {
      new FindReport(queries, result, List.of()).summarise(page);
    } else {
      new Adding(bench, Choices.USUAL)
          .picked(key, result)
          .forEach(outcome -> outcome.storable().describe(page));
    }
    return page.toString().lines().toList();
  }
}
