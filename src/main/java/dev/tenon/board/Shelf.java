package dev.tenon.board;

import dev.tenon.os.InputException;
import dev.tenon.project.PlanFile;
import dev.tenon.project.PlanRef;
import dev.tenon.project.Plans;
import dev.tenon.project.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The plans that the board shows. A request names one of them, and never a file of its own. */
public final class Shelf {
  // Plans outside the usual places are found by reading the whole repository.
  private static final long SEARCH_MILLIS = 10_000;

  private final Project project;
  private final Plans plans;
  private final @Nullable PlanRef given;
  private List<Path> usual = List.of();
  private List<PlanRef> found = List.of();
  private long searched;

  public Shelf(Project project, @Nullable PlanRef given) {
    this.project = project;
    this.plans = new Plans(project);
    this.given = given;
  }

  Project project() {
    return project;
  }

  synchronized List<PlanFile> all() {
    List<PlanFile> near = Stream.concat(plans.lists().stream(), plans.all().stream()).toList();
    List<Path> now = near.stream().map(PlanFile::path).toList();
    if (!now.equals(usual) || System.currentTimeMillis() - searched > SEARCH_MILLIS) {
      found =
          Stream.concat(plans.lists().stream(), plans.everywhere().stream())
              .map(PlanFile::ref)
              .toList();
      usual = now;
      searched = System.currentTimeMillis();
    }
    var seen = new HashSet<String>();
    return Stream.concat(Stream.ofNullable(given), found.stream())
        .map(plans::at)
        .filter(file -> Files.exists(file.path()) && seen.add(file.address()))
        .toList();
  }

  PlanFile named(String address) {
    return all().stream()
        .filter(file -> file.address().equals(address))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "no-plan",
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
