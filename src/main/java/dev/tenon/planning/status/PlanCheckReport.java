package dev.tenon.planning.status;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.feature.CodeLocation;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.FileTransaction;
import dev.tenon.project.Project;
import dev.tenon.project.config.AgentRole;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.project.plans.UnreadablePlanGuard;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.guide.CommandGuideNameValidator;
import dev.tenon.workflow.sources.StaleDocument;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The result of {@code tenon check}: the problems of the plans, documents and configuration. */
public record PlanCheckReport(List<CheckedFile> plans, int documents, boolean landingInterrupted)
    implements Report {
  /** The problems of one checked file. */
  public record CheckedFile(String file, int tasks, List<PlanProblem> problems) {
    public String fileOf(PlanProblem problem) {
      return problem.file().isEmpty() ? file : problem.file();
    }
  }

  /**
   * Checks the named plan, or else all of the project's. An unreadable plan or config is an error.
   */
  public static PlanCheckReport of(Project project, PlanResolver plans, @Nullable String name) {
    Path path =
        project
            .directory()
            .resolve(requireNonNullElse(name, project.root().toString()))
            .normalize();
    List<Path> documents =
        PipelineDocumentChecker.findDocuments(
            project,
            name == null || Files.exists(path) || !name.matches("(?U)[\\w-]+")
                ? path
                : Stream.of("features/", "ideas/")
                    .map(folder -> project.file(folder + name))
                    .filter(Files::exists)
                    .findFirst()
                    .orElse(path));
    // A feature can have documents before it has a plan.
    boolean planless =
        !documents.isEmpty()
            && (Files.isRegularFile(path)
                || plans.all().stream()
                    .noneMatch(
                        plan -> plan.path().startsWith(path) || plan.feature().equals(name)));
    PlanCheckReport ofPlans = of(project, planless ? List.of() : select(project, plans, name));
    Optional<CheckedFile> constraints =
        Optional.ofNullable(name)
            .filter(
                word ->
                    word.matches("[\\w-]+") && Files.isDirectory(project.file("features/" + word)))
            .flatMap(feature -> DecisionRecordChecker.checkFeature(project, feature));
    return new PlanCheckReport(
        Stream.of(
                documents.stream().map(file -> PipelineDocumentChecker.check(project, file)),
                constraints.stream(),
                ofPlans.plans.stream())
            .flatMap(files -> files)
            .toList(),
        documents.size(),
        ofPlans.landingInterrupted);
  }

  public static PlanCheckReport of(Project project, List<PlanFile> files) {
    var checked = new ArrayList<CheckedFile>();
    for (PlanFile file : files) {
      Plan plan = read(file);
      var problems =
          new ArrayList<>(
              PlanValidator.validate(plan).stream()
                  .filter(problem -> !file.isList() || problem.code() != ErrorCode.NO_CHECK)
                  .flatMap(
                      problem ->
                          file.isNative()
                              ? Stream.of(asNative(problem, file))
                              : asForeign(problem, file, plan))
                  .toList());
      Set<String> roles = file.project().config().agentSettings().roles().keySet();
      for (Task task : plan.tasks()) {
        task.values().stream()
            .filter(value -> value.field() == TaskField.ROLE && !roles.contains(value.text()))
            .forEach(
                value ->
                    problems.add(
                        PlanProblem.warning(
                                value.line(),
                                ErrorCode.UNKNOWN_ROLE,
                                List.of(task.id()),
                                task.id()
                                    + " has the role "
                                    + value.text()
                                    + ", which is not defined, so it runs with the role "
                                    + AgentRole.DEFAULT,
                                "define it under `roles:` in .tenon/config.yaml")
                            .inFile(value.file())));
      }
      problems.addAll(missingContext(file, plan));
      problems.sort(PlanProblem.BY_LOCATION);
      checked.add(new CheckedFile(file.name(), plan.tasks().size(), problems));
    }
    List<PlanProblem> unknown =
        project.config().unknownKeys().stream()
            .map(
                key ->
                    PlanProblem.warning(
                            key.line(),
                            ErrorCode.UNKNOWN_KEY,
                            List.of(),
                            key.message(),
                            key.remedy())
                        .inFile(key.file()))
            .toList();
    checked.add(new CheckedFile(project.displayPath(project.file("config.yaml")), 0, unknown));
    if (new FileTransaction(project).isUnfinished()) {
      checked.add(
          new CheckedFile(
              project.displayPath(project.file("")),
              0,
              List.of(
                  PlanProblem.warning(
                      1,
                      ErrorCode.INTERRUPTED,
                      List.of(),
                      "a change was interrupted while it saved these documents",
                      "run `tenon resume` to finish it"))));
    }
    return new PlanCheckReport(checked, 0, LandingBranchUpdater.isUnfinished(project));
  }

  /** This report, with a warning for each of its files that is out of date. */
  public PlanCheckReport withStale(List<StaleDocument> stale) {
    Stream<CheckedFile> warnings =
        stale.stream()
            .filter(
                each ->
                    plans.stream().anyMatch(checked -> checked.file.equals(each.document().name())))
            .map(each -> new CheckedFile(each.document().name(), 0, List.of(each.problem())));
    return new PlanCheckReport(
        Stream.concat(plans.stream(), warnings).toList(), documents, landingInterrupted);
  }

  /** This report, with the problems of the project's guides. */
  public PlanCheckReport withGuides(Project project, Supplier<List<String>> known) {
    return withProblems(CommandGuideNameValidator.problems(project, known));
  }

  /** This report, with further problems that name their own files. */
  public PlanCheckReport withProblems(List<PlanProblem> problems) {
    return new PlanCheckReport(
        Stream.concat(plans.stream(), Stream.of(new CheckedFile("", 0, problems))).toList(),
        documents,
        landingInterrupted);
  }

  private static List<PlanProblem> missingContext(PlanFile file, Plan plan) {
    return plan.header().context().stream()
        .distinct()
        .filter(path -> !path.contains("://") && !CodeLocation.exists(file.project(), path))
        .map(
            path ->
                PlanProblem.warning(
                    lineOf(path, file),
                    ErrorCode.MISSING_CONTEXT,
                    List.of(),
                    "`context` names " + path + ", which is not in this checkout",
                    "commit the file, or remove it from `context`"))
        .toList();
  }

  private static int lineOf(String text, PlanFile file) {
    List<String> lines = file.files().text().lines().toList();
    return IntStream.range(0, lines.size())
            .filter(at -> lines.get(at).contains(text))
            .findFirst()
            .orElse(0)
        + 1;
  }

  private static Plan read(PlanFile file) {
    try {
      return file.read();
    } catch (InputException e) {
      throw e.code() == ErrorCode.MERGE_CONFLICT
          ? new InputException(e.code(), String.valueOf(e.getMessage()), e.remedy() + fixHint(file))
          : e;
    }
  }

  private static PlanProblem asNative(PlanProblem problem, PlanFile file) {
    return problem.code() == ErrorCode.DUPLICATE_ID
        ? PlanProblem.error(
            problem.line(),
            problem.code(),
            problem.ids(),
            problem.message(),
            problem.remedy() + fixHint(file))
        : problem;
  }

  private static String fixHint(PlanFile file) {
    return "; `tenon check --fix " + file.argument() + "` fixes the problems that a merge has left";
  }

  /**
   * Adapts a missing-check warning for another tool's plan. That file has no field for checks, so
   * the remedy is different, and finished tasks get no warning.
   */
  private static Stream<PlanProblem> asForeign(PlanProblem problem, PlanFile file, Plan plan) {
    if (problem.code() != ErrorCode.NO_CHECK) {
      return Stream.of(problem);
    }
    return plan.task(problem.ids().get(0)).stream()
        .filter(task -> task.status() != TaskStatus.DONE)
        .map(
            task ->
                PlanProblem.warning(
                        problem.line(),
                        problem.code(),
                        problem.ids(),
                        problem.message(),
                        "let a model propose checks with `tenon plan --add-checks "
                            + file.argument()
                            + "`")
                    .inFile(problem.file()));
  }

  private static List<PlanFile> select(Project project, PlanResolver plans, @Nullable String name) {
    Path path =
        project
            .directory()
            .resolve(requireNonNullElse(name, project.root().toString()))
            .normalize();
    if (path.equals(project.file("config.yaml"))
        || (path.startsWith(project.file("guides")) && Files.exists(path))
        || (name == null && Files.isDirectory(project.file("guides")) && plans.all().isEmpty())) {

      return List.of();
    }
    List<PlanFile> within =
        (Files.isDirectory(path) ? plans.all() : List.<PlanFile>of())
            .stream().filter(file -> file.path().startsWith(path)).toList();
    if (!within.isEmpty()) {
      return within;
    }
    PlanFile named = plans.find(name);
    var unused = UnreadablePlanGuard.requireRecognised(named, read(named));
    return List.of(named);
  }

  @Override
  public boolean ok() {
    return count(PlanProblem.Severity.ERROR) == 0;
  }

  @Override
  public Json json() {
    var problems = new ArrayList<Object>();
    for (CheckedFile plan : plans) {
      problems.addAll(
          Json.lazyList(
              plan.problems,
              problem ->
                  new Json()
                      .put("file", plan.fileOf(problem))
                      .put("line", problem.line())
                      .put("severity", problem.severity())
                      .put("code", problem.code())
                      .put("message", problem.message())
                      .put("ids", problem.ids())
                      .put("remedy", problem.remedy())));
    }
    return new Json()
        .put("ok", ok())
        .put("problems", problems)
        .put("warnings", landingInterrupted ? List.of(LandingBranchUpdater.UNFINISHED) : List.of());
  }

  public long count(PlanProblem.Severity severity) {
    return plans.stream()
        .flatMap(plan -> plan.problems.stream())
        .filter(problem -> problem.severity() == severity)
        .count();
  }
}
