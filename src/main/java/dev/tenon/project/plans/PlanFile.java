package dev.tenon.project.plans;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFileSource;
import dev.tenon.format.PlanFormat;
import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.foreign.OpenSpecChange;
import dev.tenon.format.foreign.PlanFormats;
import dev.tenon.format.nativeplan.ForeignPlanSidecarFile;
import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.git.Repository;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.FeatureFolderNamer;
import dev.tenon.project.Project;
import dev.tenon.project.ProjectRootFinder;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A plan in the user's checkout. It is one file, or an entry file or folder that leads to several
 * files. The content is not cached, so each read sees the current files.
 */
public final class PlanFile {
  private static final Pattern NAMED_BY_FOLDER =
      Pattern.compile(
          "(?i)(?:tasks|state|readme|contract|spec|feature|plan|workstreams)\\.\\w+|tasks|prd\\.json|issues\\.jsonl");

  private final Project project;
  private final Path path;
  private final PlanRef given;
  private PlanFormats.@Nullable Choice choice;
  private @Nullable String part;

  PlanFile(Project project, PlanRef ref) {
    this.path = OpenSpecChange.followToArchive(Path.of(ref.path()));
    this.project = ProjectRootFinder.ofPlan(project, path, requireNonNullElse(ref.part(), ""));
    this.given = ref;
  }

  public Project project() {
    return project;
  }

  public Path path() {
    return path;
  }

  public PlanRef ref() {
    return new PlanRef(path.toString(), format().name(), part());
  }

  public PlanFormat format() {
    PlanFormats.Choice chosen = choice();
    UnreadablePlanGuard.refuseUnknownData(this, chosen);
    return chosen.format();
  }

  /** Whether the file holds tasks, and is a plan by its content or by its name. */
  public boolean isPlan() {
    return Files.isRegularFile(path) && PlanFileScanner.isPlan(this);
  }

  public boolean isNative() {
    return PlanFormats.isNative(format());
  }

  synchronized PlanFormats.Choice choice() {
    if (choice == null) {
      choice =
          given.format() != null
              ? new PlanFormats.Choice(
                  PlanFormats.named(given.format()), PlanFormatConfidence.CERTAIN)
              : PlanFormats.detect(files("", checkoutSource()));
    }
    return choice;
  }

  /** Returns the names of all plans in this file, if its format allows several in one file. */
  List<String> parts() {
    return format().parts(files("", checkoutSource()));
  }

  /** Returns the name of this plan within its file, or "" if the file has no named plans. */
  public synchronized String part() {
    if (part == null) {
      part = given.part() != null ? given.part() : parts().stream().findFirst().orElse("");
    }
    return part;
  }

  /** The path as the user would type it. */
  public String name() {
    return path.equals(project.directory()) ? "." : project.displayPath(path);
  }

  /** The place of a problem, as {@code file:line}. */
  public String locationOf(PlanProblem problem) {
    return fileOf(problem.file()) + ":" + problem.line();
  }

  /** Returns the file that a task or a problem names, or this plan's name if it names none. */
  public String fileOf(String named) {
    return named.isEmpty() ? name() : named;
  }

  /** Returns the shortest command-line argument that selects this plan, quoted for a shell. */
  public String argument() {
    if (isDirectChange()) {
      return feature();
    }
    if (path.equals(project.file("backlog.md"))
        && !Files.exists(project.directory().resolve("backlog"))) {
      return "backlog";
    }
    if (path.startsWith(project.file("features"))
        && (path.endsWith("plan.md") || (isList() && !Files.exists(path.resolveSibling("plan.md"))))
        && project.directory().startsWith(project.root())) {
      return SafeNames.shellQuote(feature());
    }
    return SafeNames.shellQuote(address());
  }

  /**
   * Returns the plan's path, followed by its tag if the file holds several plans. Given this text,
   * {@link PlanResolver#find} returns exactly this plan.
   */
  public String address() {
    return name()
        + (given.part() == null || given.part().isEmpty() || parts().size() < 2
            ? ""
            : ":" + given.part());
  }

  /** Whether it is the one-task plan of a {@code tenon do}. */
  public boolean isDirectChange() {
    return DirectChange.of(this).isPresent();
  }

  /** Whether it is the plan in one of Tenon's feature folders. */
  public boolean isFeaturePlan() {
    return path.startsWith(project.file("features")) && path.endsWith("plan.md");
  }

  /** Whether its entries are features or workstreams, each of which gets a plan of its own. */
  public boolean isList() {
    return path.equals(project.file("backlog.md"))
        || (path.startsWith(project.file("features")) && path.endsWith("workstreams.md"));
  }

  /** Returns the name of the plan's feature, or "" if its path gives it no name. */
  public String feature() {
    if (given.part() != null && !location(given.part()).suffix().isEmpty()) {
      return given.part();
    }
    Path first = OpenSpecChange.pathBeforeArchiving(path, project.root());
    String file = String.valueOf(first.getFileName());
    Path folder = FileOperations.parent(first);
    if (!NAMED_BY_FOLDER.matcher(file).matches()) {
      return file.replaceFirst("\\.\\w+$", "");
    }
    return folder.equals(project.root()) || folder.equals(project.directory())
        ? ""
        : String.valueOf(folder.getFileName()).replaceFirst("^\\.", "");
  }

  /** Its path in git, unless it lies outside the checkout. */
  public Optional<String> gitPath() {
    return project.gitPath(path);
  }

  /** Returns the id by which commit trailers refer to the plan. */
  public String id(Plan plan) {
    Path first = OpenSpecChange.pathBeforeArchiving(path, project.root());
    String byPath = project.gitPath(first).orElseGet(() -> path.getFileName().toString());
    return Strings.oneLine(
        requireNonNullElse(plan.header().id(), byPath + location(part()).suffix()));
  }

  /** Where its attempts are recorded. */
  public Path recordsFolder(Plan plan) {
    return project.planRecordsFolder(id(plan));
  }

  /** Returns the plan's files as they are in the checkout. */
  public PlanFileEditBuffer files() {
    return files(checkoutSource());
  }

  public PlanFileEditBuffer files(PlanFileSource planFileSource) {
    return files(part(), planFileSource);
  }

  private PlanFileEditBuffer files(String ofPart, PlanFileSource planFileSource) {
    return new PlanFileEditBuffer(location(ofPart), planFileSource, checkoutSource());
  }

  private PlanFileEditBuffer.Location location(String ofPart) {
    return new PlanFileEditBuffer.Location(path, project.root(), ofPart, project::displayPath);
  }

  /**
   * Returns a source that reads from disk, but only near the plan. The limit keeps a symbolic link
   * in a cloned repository from bringing the user's other files into an agent's prompt.
   */
  public PlanFileSource checkoutSource() {
    Path top = project.findRepository().map(Repository::topFolder).orElse(project.root());
    return PlanFileSource.onDisk(
        List.of(
            top,
            FileOperations.realPath(path),
            FileOperations.realPath(
                path.startsWith(top)
                    ? top
                    : FileOperations.parent(FileOperations.parent(FileOperations.parent(path))))));
  }

  /** Returns the overlay file, which stores the task fields that the plan's format cannot hold. */
  public Path overlayFile() {
    return ForeignPlanSidecarFile.path(location(part()));
  }

  public Plan read() {
    return format().read(files());
  }

  /** What the user asked for, word for word; "" if that is not kept beside this plan. */
  public String request() {
    return path.startsWith(project.file("features"))
        ? files().peek(path.resolveSibling(NativePlanFormat.REQUEST)).orElse("")
        : "";
  }

  /** The files that it consists of, with their content. */
  public Map<Path, byte[]> contents() {
    PlanFileEditBuffer files = files();
    format().loadAllFiles(files);
    return files.contents();
  }

  /** Returns the plan, or throws its first validation error. */
  public Plan requireValid(Plan plan) {
    List<PlanProblem> errors = PlanValidator.errors(plan);
    if (!errors.isEmpty()) {
      PlanProblem first = errors.get(0);
      String more =
          errors.size() == 1
              ? ""
              : "; `tenon check "
                  + argument()
                  + "` lists "
                  + Strings.count(errors.size() - 1, "more error");
      throw new InputException(
          first.code(), fileOf(first.file()), first.line(), first.message(), first.remedy() + more);
    }
    return plan;
  }

  public Task task(Plan plan, String id) {
    return plan.task(id)
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.UNKNOWN_TASK,
                    name() + " has no task " + id,
                    "use one of its ids: "
                        + Strings.list(plan.tasks().stream().map(Task::id).toList())));
  }

  /** Edits the files under the write lock, keeps their encodings, and returns those changed. */
  public Set<Path> edit(Consumer<PlanFileEditBuffer> change) {
    return ProcessLock.with(
        project.writeLock(),
        () -> {
          PlanFileEditBuffer files = files();
          change.accept(files);
          return write(files);
        });
  }

  /** Sets a task's status in one version of the files, such as a commit's, if that has the task. */
  public void setStatus(PlanFileEditBuffer version, String id, TaskStatus status) {
    if (isIn(version) && format().read(version).task(id).isPresent()) {
      format().setStatus(version, id, status);
    }
  }

  /** Whether the given version of the files contains this plan. */
  public boolean isIn(PlanFileEditBuffer version) {
    return choice().format().isIn(version);
  }

  /** Saves edits that were made without the lock. Throws if the files have changed meanwhile. */
  public void save(PlanFileEditBuffer edited) {
    var unused =
        ProcessLock.with(
            project.writeLock(),
            () -> {
              if (!edited.isCurrent()) {
                throw new StopException(
                    ErrorCode.PLAN_CHANGED,
                    name() + " has changed since it was read, so nothing was saved.",
                    "run the same command again");
              }
              return write(edited);
            });
  }

  private Set<Path> write(PlanFileEditBuffer edited) {
    edited.cleanEdits(project.environment().secrets()::placeholdersToVariables);
    Map<Path, byte[]> changes = edited.changes();
    changes.keySet().forEach(project::requireInsideCheckout);
    changes.forEach(FileOperations::write);
    edited.deletions().forEach(file -> FileOperations.delete(project.requireInsideCheckout(file)));
    return changes.keySet();
  }

  /** The name under which its reviews, verdicts and lessons are kept. */
  public String shortName() {
    return path().startsWith(project().file("features")) && !feature().isEmpty()
        ? feature()
        : FeatureFolderNamer.ofFeature(
            project,
            feature().isEmpty()
                ? FileOperations.relative(project().root(), path()).replaceFirst("\\.\\w+$", "")
                : feature(),
            60);
  }
}
