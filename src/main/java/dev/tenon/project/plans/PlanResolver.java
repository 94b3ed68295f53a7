package dev.tenon.project.plans;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.foreign.PlanFormats;
import dev.tenon.project.FeatureFolderNamer;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the plan that a command's argument names, or the obvious plan if there is no argument. */
public final class PlanResolver {
  private static final List<String> ENTRIES =
      List.of(
          "plan.md",
          "tasks.md",
          "state.json",
          "README.md",
          "contract.md",
          "feature.json",
          "spec.md",
          "tasks.json",
          "tasks/tasks.json",
          "tasks",
          "backlog.html",
          "PLAN.md");

  private final Project project;
  private final PlanFileScanner search;
  private final @Nullable String format;

  public PlanResolver(Project project) {
    this(project, null);
  }

  /**
   * If {@code format} is given, a plan that the user names is read in that format, and a search
   * finds only plans of that format.
   */
  public PlanResolver(Project project, @Nullable String format) {
    this.project = project;
    this.search = new PlanFileScanner(project);
    this.format = format == null ? null : PlanFormats.named(format).name();
  }

  public PlanFile at(PlanRef ref) {
    return new PlanFile(project, ref);
  }

  public PlanFile at(Path path) {
    return at(new PlanRef(path.toString(), format, null));
  }

  /** Returns the plan of a feature. The file need not exist. */
  public PlanFile of(String feature) {
    return at(project.file("features").resolve(feature).resolve("plan.md"));
  }

  /** Returns the name of the folder that a feature with this name or title has, or would get. */
  public String featureName(String text, int limit) {
    return FeatureFolderNamer.ofFeature(project, text, limit);
  }

  /** The plans of the features in {@code .tenon}. */
  public List<PlanFile> features() {
    return FileOperations.list(project.file("features")).stream()
        .map(folder -> of(folder.getFileName().toString()))
        .filter(plan -> Files.isRegularFile(plan.path()))
        .toList();
  }

  /** Returns the backlog of the kanban-page workflow, which {@code tenon backlog} takes over. */
  public PlanFile htmlBacklog() {
    return at(project.root().resolve(".project/backlog.html"));
  }

  /** Returns the backlog and the features' lists of workstreams, as far as they exist. */
  public List<PlanFile> lists() {
    return Stream.concat(
            Stream.of(project.file("backlog.md")),
            FileOperations.list(project.file("features")).stream()
                .map(folder -> folder.resolve("workstreams.md")))
        .filter(Files::isRegularFile)
        .map(this::at)
        .toList();
  }

  /** Returns the project's workstream specs in another tool's format, wherever they lie. */
  public List<PlanFile> workstreamSpecs() {
    return new PlanResolver(project, PlanFormats.WORKSTREAMS.name())
        .allInRepository().stream()
            .filter(
                spec ->
                    spec.path().startsWith(project.root())
                        && !spec.path().startsWith(project.file("")))
            .toList();
  }

  /** Returns the feature plan that the current branch is named after. */
  public Optional<PlanFile> ofCurrentBranch() {
    return new LikelyPlanFinder(project).ofCurrentBranch(features()).stream().findFirst();
  }

  /**
   * Returns the plans in the usual places below the project's root, and below each folder between
   * the root and the working directory.
   */
  public List<PlanFile> all() {
    var bases = new ArrayList<>(List.of(project.root()));
    for (Path folder = project.directory();
        folder.startsWith(project.root()) && !folder.equals(project.root());
        folder = FileOperations.parent(folder)) {
      bases.add(folder);
    }
    return ofFormat(search.inUsualPlaces(bases));
  }

  /** Returns every plan in the repository. A file with several plans gives one entry for each. */
  public List<PlanFile> allInRepository() {
    var all = new ArrayList<>(new PlanResolver(project).all());
    all.addAll(search.inOtherPlaces(all));
    return ofFormat(all).stream().flatMap(plan -> withParts(plan).stream()).toList();
  }

  /** Returns the plans that {@code plan --worktree} has moved out of this checkout. */
  public List<PlanFile> inWorktrees() {
    return ofFormat(new WorktreePlanFinder(project).all());
  }

  /** Lists the files that {@link #allInRepository} examines, without reading them. */
  public List<Path> candidates() {
    return search.candidates().toList();
  }

  private List<PlanFile> ofFormat(List<PlanFile> plans) {
    return plans.stream()
        .filter(
            plan ->
                format == null
                    || (PlanFileScanner.formatConfidenceOf(plan).isPresent()
                        && plan.format().name().equals(format)))
        .toList();
  }

  private List<PlanFile> withParts(PlanFile plan) {
    try {
      List<String> parts = plan.parts();
      return parts.size() < 2
          ? List.of(plan)
          : parts.stream()
              .map(part -> at(new PlanRef(plan.path().toString(), format, part)))
              .toList();
    } catch (InputException unreadable) {
      return List.of(plan);
    }
  }

  /**
   * Finds a plan by its path, its feature's name or a unique prefix of that name. If the name is
   * null, it returns the obvious plan.
   */
  public PlanFile find(@Nullable String name) {
    return name == null ? defaultPlan(all()) : named(name);
  }

  /**
   * Finds the plan for a command that names a task but no plan. This is normally the obvious plan.
   * If that plan lacks the task, the most recently finished feature is tried. This fallback applies
   * only if the obvious plan is a list such as the backlog, or if the command {@code onlyReads}, so
   * that a mistyped id cannot change another plan.
   */
  public PlanFile findForTask(String task, boolean onlyReads) {
    List<PlanFile> all = all();
    PlanFile implied = defaultPlan(all);
    if (all.size() == 1
        || !(onlyReads || implied.isList())
        || implied.read().task(task).isPresent()) {
      return implied;
    }
    return lastFinished(all).filter(plan -> plan.read().task(task).isPresent()).orElse(implied);
  }

  /** Among the plans with no open task, returns the one that has Tenon's most recent commit. */
  public Optional<PlanFile> lastFinished(List<PlanFile> plans) {
    return new LikelyPlanFinder(project).lastFinished(plans);
  }

  /** Like {@link #find}, but also accepts the path of a Markdown file that does not exist yet. */
  public PlanFile findOrNew(@Nullable String name) {
    boolean isNew =
        name != null
            && name.endsWith(".md")
            && FileOperations.tryResolve(project.directory(), name)
                .filter(file -> !Files.exists(file, NOFOLLOW_LINKS))
                .isPresent();
    return isNew ? at(project.directory().resolve(name).normalize()) : find(name);
  }

  private PlanFile named(String name) {
    Optional<PlanFile> atPath = atPath(name);
    if (atPath.isPresent()) {
      return atPath.get();
    }
    if (name.equals("backlog") && Files.isRegularFile(project.file("backlog.md"))) {
      return at(project.file("backlog.md"));
    }
    if (DirectChange.isName(name)
        && Files.isRegularFile(DirectChange.named(project, name).file().path())) {
      return DirectChange.named(project, name).file();
    }
    int colon = name.lastIndexOf(':');
    Optional<PlanFile> holder = colon > 0 ? atPath(name.substring(0, colon)) : Optional.empty();
    if (holder.isPresent()) {
      return part(holder.get(), name.substring(colon + 1));
    }
    List<PlanFile> usual = all();
    List<PlanFile> all =
        usual.isEmpty()
            ? new FallbackPlanFinder(project, this, format).inPackages()
            : usual.stream().flatMap(plan -> withParts(plan).stream()).toList();
    List<PlanFile> tagged =
        all.stream()
            .filter(
                plan ->
                    name.equals(PlanFileEditBuffer.Location.MAIN_PART)
                        && PlanFileScanner.formatConfidenceOf(plan).isPresent()
                        && plan.part().equals(name))
            .toList();
    if (!tagged.isEmpty()) {
      return LikelyPlanFinder.requireSingle(tagged);
    }
    // Other tools put a number or a date before a feature's name.
    for (Predicate<String> fits :
        List.<Predicate<String>>of(
            name::equals,
            feature -> feature.startsWith(name),
            feature -> feature.replaceFirst("^[\\d-]+", "").startsWith(name))) {
      List<PlanFile> fitting =
          all.stream()
              .filter(
                  plan ->
                      !plan.feature().isEmpty()
                          && (fits.test(plan.feature())
                              || plan.path()
                                  .endsWith(
                                      Path.of(
                                          "archive",
                                          name.replaceAll("[^\\w.-]", "_"),
                                          "tasks.md"))))
              .toList();
      if (!fitting.isEmpty()) {
        return LikelyPlanFinder.requireSingle(new LikelyPlanFinder(project).preferred(fitting));
      }
    }
    List<PlanFile> titled = new LikelyPlanFinder(project).titled(all, name);
    if (!titled.isEmpty()) {
      return LikelyPlanFinder.requireSingle(titled);
    }
    throw new FallbackPlanFinder(project, this, format).notFound(name, all);
  }

  private PlanFile part(PlanFile holder, String part) {
    if (!holder.parts().contains(part)) {
      throw new InputException(
          ErrorCode.NO_PLAN,
          holder.name() + " has no tag " + part,
          holder.parts().isEmpty()
              ? "leave the tag out"
              : "use one of: " + Strings.list(holder.parts()));
    }
    return at(new PlanRef(holder.path().toString(), format, part));
  }

  private Optional<PlanFile> atPath(String name) {
    return FileOperations.tryResolve(project.directory(), name)
        .map(Path::normalize)
        .flatMap(this::atPath);
  }

  private Optional<PlanFile> atPath(Path given) {
    // An absolute path may reach the checkout by way of a link.
    Path path =
        given.startsWith(project.root()) || given.getFileName() == null
            ? given
            : FileOperations.realPath(FileOperations.parent(given)).resolve(given.getFileName());
    if (!Files.isDirectory(path)) {
      return Files.isRegularFile(path) ? Optional.of(at(path)) : Optional.empty();
    }
    return Stream.concat(Stream.of(path), ENTRIES.stream().map(path::resolve))
        .filter(Files::exists)
        .map(entry -> at(PlanRef.of(entry)))
        .filter(
            plan ->
                plan.path().endsWith("plan.md")
                    || PlanFileScanner.formatConfidenceOf(plan)
                        .orElse(PlanFormatConfidence.POSSIBLE)
                        .isAtLeast(
                            plan.path().toString().matches(".*(?:README|spec)\\.md")
                                ? PlanFormatConfidence.CONTENT
                                : PlanFormatConfidence.POSSIBLE))
        .reduce(
            (best, next) ->
                LikelyPlanFinder.confidence(best).isAtLeast(LikelyPlanFinder.confidence(next))
                    ? best
                    : next)
        .map(plan -> at(plan.path()))
        .or(
            () ->
                Optional.of(ofFormat(search.inUsualPlaces(List.of(path))))
                    .filter(found -> !found.isEmpty())
                    .map(this::defaultPlan));
  }

  private PlanFile defaultPlan(List<PlanFile> all) {
    if (all.isEmpty()) {
      return new FallbackPlanFinder(project, this, format).findDefault();
    }

    return new LikelyPlanFinder(project).choose(all);
  }
}
