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
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The plans that the board shows. An HTTP request can only select a plan from this list, so it
 * cannot make the board open an arbitrary file.
 */
public final class BoardPlanList {
  // After listing the files, wait four times as long as the listing took. In a huge repository
  // this limits listing to a fifth of the time.
  private static final int PAUSE_FACTOR = 4;

  private final Project project;
  private final PlanResolver plans;
  private final @Nullable PlanRef given;
  private final Map<Boolean, String> defaults = new HashMap<>();
  private List<Path> usualPlanPaths = List.of();
  private List<PlanRef> found = List.of();
  private String stampAtLastSearch = "";
  private String latestStamp = "";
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
    List<PlanFile> usualPlans =
        Stream.concat(plans.lists().stream(), plans.all().stream()).toList();
    List<Path> now = usualPlans.stream().map(PlanFile::path).toList();
    String listing = stamp();
    if (!now.equals(usualPlanPaths) || !listing.equals(stampAtLastSearch)) {
      found =
          Stream.concat(plans.lists().stream(), plans.allInRepository().stream())
              .map(PlanFile::ref)
              .toList();
      usualPlanPaths = now;
      stampAtLastSearch = listing;
    }
    var seen = new HashSet<String>();
    return Stream.concat(Stream.ofNullable(given), found.stream())
        .map(plans::at)
        .filter(file -> Files.exists(file.path()) && seen.add(file.address()))
        .toList();
  }

  /**
   * Returns a hash of the sizes and modification times of the files that could hold a new plan. A
   * search for plans reads all those files, so {@link #all} repeats it only when this hash or the
   * set of plans in the usual places changes.
   */
  synchronized String stamp() {
    long start = System.nanoTime();
    if (start - nextListing >= 0) {
      Set<Path> known = found.stream().map(ref -> plans.at(ref).path()).collect(toSet());
      latestStamp =
          BoardPageInputsFingerprint.stamp(
              plans.candidates().stream().filter(file -> mayHoldMore(file, known)).toList());
      long end = System.nanoTime();
      nextListing = end + PAUSE_FACTOR * (end - start);
    }
    return latestStamp;
  }

  // One JSON file can hold several plans, so even a known JSON file may gain another.
  private static boolean mayHoldMore(Path file, Set<Path> known) {
    return file.toString().endsWith(".json")
        || !(known.contains(file) || known.contains(file.getParent()));
  }

  PlanFile requireByAddress(String address) {
    return all().stream()
        .filter(file -> file.address().equals(address))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.NO_PLAN,
                    "the plan " + address + " no longer exists",
                    "choose another from the list"));
  }

  /**
   * Returns the address of the plan to show before the user has chosen one, or "" if there is none.
   * The first choice is kept, so that a page never turns to another plan when one finishes, appears
   * or disappears.
   */
  synchronized String defaultAddress(boolean preferBacklog) {
    for (boolean backlog : List.of(true, false)) {
      defaults.computeIfAbsent(
          backlog, unset -> likeliestPlan(backlog).map(PlanFile::address).orElse(null));
    }
    return defaults.getOrDefault(preferBacklog, "");
  }

  /**
   * If {@code preferBacklog} is true, a backlog is preferred, unless the command line named a plan.
   */
  private Optional<PlanFile> likeliestPlan(boolean preferBacklog) {
    List<PlanFile> all = all();
    if (given != null) {
      return all.stream().findFirst();
    }
    return all.stream()
        .filter(file -> preferBacklog && file.isList())
        .findFirst()
        .or(this::currentPlan)
        .or(() -> all.stream().filter(file -> !file.isList()).findFirst())
        .or(() -> all.stream().findFirst());
  }

  private Optional<PlanFile> currentPlan() {
    try {
      return Optional.of(plans.find(null));
    } catch (InputException noneOrSeveral) {
      return Optional.empty();
    }
  }
}
