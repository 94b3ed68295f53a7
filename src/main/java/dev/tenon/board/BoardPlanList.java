package dev.tenon.board;

import static java.util.stream.Collectors.toSet;

import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The plans that the board shows. A request names one of them, and never a file of its own. */
public final class BoardPlanList {
  // Listing a huge repository may take at most a fifth of the time.
  private static final int REST_PER_LISTING = 4;

  private final Project project;
  private final PlanResolver plans;
  private final @Nullable PlanRef given;
  private List<Path> usual = List.of();
  private List<PlanRef> found = List.of();
  private String searched = "";
  private String listed = "";
  private long nextListing = System.nanoTime();

  public BoardPlanList(Project project, @Nullable PlanRef given) {
    this.project = project;
    this.plans = new PlanResolver(project);
    this.given = given;
  }

  Project project() {
    return project;
  }

  synchronized List<PlanFile> all() {
    List<PlanFile> near = Stream.concat(plans.lists().stream(), plans.all().stream()).toList();
    List<Path> now = near.stream().map(PlanFile::path).toList();
    String listing = stamp();
    if (!now.equals(usual) || !listing.equals(searched)) {
      found =
          Stream.concat(plans.lists().stream(), plans.everywhere().stream())
              .map(PlanFile::ref)
              .toList();
      usual = now;
      searched = listing;
    }
    var seen = new HashSet<String>();
    return Stream.concat(Stream.ofNullable(given), found.stream())
        .map(plans::at)
        .filter(file -> Files.exists(file.path()) && seen.add(file.address()))
        .toList();
  }

  /**
   * Changes with the files that may hold a new plan. A search reads them all, so it waits for that.
   */
  synchronized String stamp() {
    long start = System.nanoTime();
    if (start - nextListing >= 0) {
      Set<Path> known = found.stream().map(ref -> plans.at(ref).path()).collect(toSet());
      listed =
          PageChangeWatcher.stamp(
              plans.candidates().stream().filter(file -> mayHoldMore(file, known)).toList());
      long end = System.nanoTime();
      nextListing = end + REST_PER_LISTING * (end - start);
    }
    return listed;
  }

  // A JSON file can gain a plan beside those that it has.
  private static boolean mayHoldMore(Path file, Set<Path> known) {
    return file.toString().endsWith(".json")
        || !(known.contains(file) || known.contains(file.getParent()));
  }

  PlanFile named(String address) {
    return all().stream()
        .filter(file -> file.address().equals(address))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.NO_PLAN,
                    "there is no plan " + address + " any more",
                    "choose another from the list"));
  }

  /**
   * The plan to show before the user has chosen one; with {@code features}, the backlog if there is
   * one.
   */
  Optional<PlanFile> obvious(boolean features) {
    List<PlanFile> all = all();
    if (given != null) {
      return all.stream().findFirst();
    }
    return all.stream()
        .filter(file -> features && file.isList())
        .findFirst()
        .or(this::current)
        .or(() -> all.stream().filter(file -> !file.isList()).findFirst())
        .or(() -> all.stream().findFirst());
  }

  private Optional<PlanFile> current() {
    try {
      return Optional.of(plans.find(null));
    } catch (InputException noneOrSeveral) {
      return Optional.empty();
    }
  }
}
