package dev.tenon.verification.trace;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.attempt.TaskLandingHistory;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.feature.specs.ImplementingFeatureFinder;
import dev.tenon.model.PathSet;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.BoundedLineReader;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Implements {@code tenon trace}. It uses no model and writes no files. */
public final class RequirementTracer {
  private static final Pattern LINES = Pattern.compile("(.+?):(\\d{1,9})(?:-(\\d{1,9})|:\\d+)?");

  private final Project project;
  private final PlanResolver plans;
  private final boolean stale;
  private final boolean strict;

  /** With {@code strict}, warnings also make a report fail. */
  public RequirementTracer(Project project, PlanResolver plans, boolean stale, boolean strict) {
    this.project = project;
    this.plans = plans;
    this.stale = stale;
    this.strict = strict;
  }

  public Report all() {
    List<TaskLandingHistory.Event> events = TaskLandingHistory.events(project.repository());
    return AllPlansTraceReport.of(everyPlan(), scope -> report(scope, events));
  }

  /** Traces a feature. A backlog stands for the products whose requirements it divides. */
  public Report of(TargetFeature scope) {
    List<TaskLandingHistory.Event> events = TaskLandingHistory.events(project.repository());
    List<PlanFile> products =
        scope.file().isList() && !stale ? productsOf(scope.file()) : List.of();
    return products.size() > 1
        ? AllPlansTraceReport.of(products, product -> report(product, events))
        : report(products.isEmpty() ? scope : new TargetFeature(products.get(0)), events);
  }

  private List<PlanFile> productsOf(PlanFile list) {
    return new FeatureDocumentFinder(project)
        .features().stream()
            .map(plans::of)
            .filter(
                file ->
                    ImplementingFeatureFinder.listMadeFrom(new TargetFeature(file))
                        .filter(made -> made.path().equals(list.path()))
                        .isPresent())
            .toList();
  }

  /**
   * Traces a plan, a feature, a file or a range of a file's lines. If {@code name} is null, traces
   * the current branch's plan.
   */
  public Report of(@Nullable String name) {
    if (name == null) {
      TargetFeature scope = TargetFeature.find(project, plans, null);
      if (scope.commandArgument().isEmpty() && plans.all().isEmpty()) {
        return of(new TargetFeature(plans.find(null)));
      }
      return of(scope);
    }
    Path path = resolve(name);
    if (Files.isRegularFile(path) && !isPlan(path)) {
      return file(path, 1, lineCount(path));
    }
    Matcher lines = LINES.matcher(name);
    if (!Files.exists(path) && lines.matches() && Files.isRegularFile(resolve(lines.group(1)))) {
      return lines(
          resolve(lines.group(1)),
          Integer.parseInt(lines.group(2)),
          Integer.parseInt(requireNonNullElse(lines.group(3), lines.group(2))));
    }
    return findFeature(name, path).map(this::of).orElseGet(() -> traceMissingFile(name, path));
  }

  private Optional<TargetFeature> findFeature(String name, Path path) {
    try {
      return Optional.of(TargetFeature.find(project, plans, name));
    } catch (InputException unknown) {
      if (unknown.code() != ErrorCode.NO_PLAN || stale) {
        throw unknown;
      }
      if (Files.isDirectory(path)) {
        throw new InputException(
            ErrorCode.USAGE, name + " is a folder that contains no plan", "name one of its files");
      }
      return Optional.empty();
    }
  }

  private Report traceMissingFile(String name, Path path) {
    FileTrace trace = FileTrace.of(project, everyPlan(), path, 1, 0);
    if (trace.planned().isEmpty()) {
      throw new InputException(
          ErrorCode.NOT_FOUND,
          "there is no plan, feature or file named " + name,
          "`tenon status --all` lists the plans");
    }
    return new FileTraceReport(trace, strict);
  }

  private Report lines(Path path, int from, int to) {
    int count = lineCount(path);
    if (from < 1 || to < from || to > count) {
      throw new InputException(
          ErrorCode.NO_LINE,
          project.displayPath(path) + " has " + Strings.count(count, "line"),
          "give FILE:LINE or FILE:FIRST-LAST, counting from 1");
    }
    return file(path, from, to);
  }

  private Report file(Path path, int from, int to) {
    if (stale) {
      throw new InputException(
          ErrorCode.USAGE,
          "--stale takes a plan, and " + project.displayPath(path) + " is not a plan",
          "name a plan, or pass --all");
    }
    return new FileTraceReport(FileTrace.of(project, everyPlan(), path, from, to), strict);
  }

  private PlanTraceReport report(TargetFeature scope, List<TaskLandingHistory.Event> events) {
    if (scope.file().isList()) {
      throw new InputException(
          ErrorCode.USAGE,
          scope.file().name() + " lists features, not tasks",
          "name one of its features, or pass --all");
    }
    RequirementLinks links = RequirementLinks.of(scope, events);
    return stale
        ? new StaleRequirementsReport(StaleRequirements.of(links), strict)
        : new TraceReport(RequirementTrace.of(links, events), strict);
  }

  /** Returns all plans, except lists of features and the originals of plans that were imported. */
  private List<PlanFile> everyPlan() {
    List<PlanFile> all = plans.allInRepository().stream().filter(plan -> !plan.isList()).toList();
    Set<Path> imported =
        all.stream()
            .flatMap(
                plan ->
                    read(plan)
                        .map(read -> read.header().origin())
                        .filter(PathSet::staysInside)
                        .map(plan.project().root()::resolve)
                        .stream())
            .collect(Collectors.toSet());
    return all.stream().filter(plan -> !imported.contains(plan.path())).toList();
  }

  /**
   * Whether the file is a plan. A README with a checklist is not. A file anywhere whose tasks have
   * {@code check} or {@code covers} fields is a plan.
   */
  private boolean isPlan(Path path) {
    return path.toString().matches("(?i).*\\.(?:md|json|html)")
        && (plans.allInRepository().stream()
                .anyMatch(
                    plan ->
                        FileOperations.realPath(plan.path()).equals(FileOperations.realPath(path)))
            || read(plans.at(path)).stream()
                .flatMap(plan -> plan.tasks().stream())
                .anyMatch(
                    task ->
                        !task.all(TaskField.CHECK, Task.Basis.STATED).isEmpty()
                            || !task.all(TaskField.COVERS, Task.Basis.STATED).isEmpty()));
  }

  private static Optional<Plan> read(PlanFile file) {
    try {
      return Optional.of(file.read());
    } catch (InputException unreadable) {
      return Optional.empty();
    }
  }

  private Path resolve(String name) {
    return project.directory().resolve(name).normalize();
  }

  /** Counts lines in the same way as git. */
  private static int lineCount(Path file) {
    return FileOperations.unchecked(
        () -> {
          try (InputStream in = Files.newInputStream(file)) {
            return BoundedLineReader.read(in, piece -> {});
          }
        });
  }
}
