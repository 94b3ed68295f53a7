package dev.tenon.project;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.stream.Collectors.joining;

import dev.tenon.git.Repository;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the plan that a command means. */
public final class Plans {
  private static final String PLAN = "plan.md";

  private final Project project;

  public Plans(Project project) {
    this.project = project;
  }

  public PlanFile at(Path path) {
    return new PlanFile(project, path);
  }

  /** Where a feature's plan is, or would be. */
  public PlanFile of(String feature) {
    return at(project.file("features").resolve(feature).resolve(PLAN));
  }

  /** The features' plans, and a {@code plan.md} in the project's root or where the user stands. */
  public List<PlanFile> all() {
    Stream<Path> folders =
        Stream.concat(
            Disk.list(project.file("features")).stream(),
            Stream.of(project.root(), project.directory()));
    return folders
        .distinct()
        .map(folder -> folder.resolve(PLAN))
        .filter(Files::isRegularFile)
        .map(this::at)
        .toList();
  }

  /** Takes a path, a feature's name or a unique prefix of one; or, given none, the obvious plan. */
  public PlanFile find(@Nullable String name) {
    return name == null ? implied() : named(name);
  }

  /** Like {@link #find}, but the path of a Markdown file that is not there yet will do. */
  public PlanFile findOrNew(@Nullable String name) {
    boolean isNew =
        name != null
            && name.endsWith(".md")
            && !Files.exists(project.directory().resolve(name), NOFOLLOW_LINKS);
    return isNew ? at(project.directory().resolve(name).normalize()) : find(name);
  }

  private PlanFile named(String name) {
    Path path = project.directory().resolve(name).normalize();
    for (Path file : List.of(path, path.resolve(PLAN))) {
      if (Files.isRegularFile(file)) {
        // An absolute path may reach the checkout by way of a link.
        return at(
            file.startsWith(project.root())
                ? file
                : Disk.real(Disk.parent(file)).resolve(file.getFileName()));
      }
    }
    List<PlanFile> all = all();
    List<PlanFile> fitting =
        all.stream()
            .filter(plan -> plan.feature().startsWith(name) && !plan.feature().isEmpty())
            .toList();
    if (fitting.isEmpty()) {
      throw new InputException(
          "no-plan",
          "there is no plan file or feature named " + name,
          all.isEmpty()
              ? "make one with `tenon plan \"what to build\"`"
              : "name one of: " + names(all));
    }
    return fitting.stream()
        .filter(plan -> plan.feature().equals(name))
        .findFirst()
        .orElseGet(() -> only(fitting));
  }

  private PlanFile implied() {
    List<PlanFile> all = all();
    if (all.isEmpty()) {
      throw new InputException(
          "no-plan",
          "this project has no plan yet",
          "make one with `tenon plan \"what to build\"`, or give the path of a plan file");
    }
    if (all.size() == 1) {
      return all.get(0);
    }
    String branch =
        project
            .findRepository()
            .map(Repository::headRef)
            .map(ref -> ref.substring(ref.lastIndexOf('/') + 1))
            .orElse("HEAD");
    Optional<PlanFile> ofBranch =
        all.stream().filter(plan -> plan.feature().equals(branch)).findFirst();
    if (ofBranch.isPresent()) {
      return ofBranch.get();
    }
    List<PlanFile> unfinished = all.stream().filter(plan -> !plan.read().isFinished()).toList();
    return only(unfinished.isEmpty() ? all : unfinished);
  }

  private static PlanFile only(List<PlanFile> plans) {
    if (plans.size() > 1) {
      throw new InputException(
          "ambiguous-plan", "several plans fit: " + names(plans), "name one of them");
    }
    return plans.get(0);
  }

  private static String names(List<PlanFile> plans) {
    return plans.stream().map(PlanFile::argument).collect(joining(", "));
  }
}
