package dev.tenon.project;

import dev.tenon.format.NativeFormat;
import dev.tenon.format.PlanFormat;
import dev.tenon.git.Repository;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.Lock;
import dev.tenon.os.Names;
import dev.tenon.os.Text;
import dev.tenon.os.Words;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Problem;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.plan.Validation;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A plan in the user's checkout. Each read sees the file as it is now. */
public final class PlanFile {
  private final Project project;
  private final Path path;
  private final PlanFormat format = new NativeFormat();

  PlanFile(Project project, Path path) {
    this.project = project.around(path);
    this.path = path;
  }

  public Project project() {
    return project;
  }

  public Path path() {
    return path;
  }

  public PlanFormat format() {
    return format;
  }

  /** The path as the user would type it. */
  public String name() {
    return project.shown(path);
  }

  /** The shortest way to name it in a command. */
  public String argument() {
    return Names.quoted(
        !feature().isEmpty() && project.directory().startsWith(project.root())
            ? feature()
            : name());
  }

  /** The name of its feature, or "" for a plan that lies elsewhere. */
  public String feature() {
    Path folder = Disk.parent(path);
    return path.endsWith("plan.md") && Disk.parent(folder).equals(project.file("features"))
        ? folder.getFileName().toString()
        : "";
  }

  /** Its path in git, unless it lies outside the checkout. */
  public Optional<String> gitPath() {
    Path real = Disk.real(path);
    return project
        .findRepository()
        .map(Repository::top)
        .filter(real::startsWith)
        .map(top -> Disk.relative(top, real));
  }

  /** Its name in commit trailers. */
  public String id(Plan plan) {
    return Optional.ofNullable(plan.header().id())
        .or(this::gitPath)
        .map(Words::oneLine)
        .orElseGet(() -> path.getFileName().toString());
  }

  /** Where its attempts are recorded. */
  public Path records(Plan plan) {
    return project.records().resolve("plans").resolve(Names.key(id(plan)));
  }

  public Text text() {
    return Text.read(path, name());
  }

  public Plan read() {
    return parse(text().content());
  }

  public Plan parse(String text) {
    return format.read(text, name());
  }

  /** The plan, or the errors that keep it from being run. */
  public Plan requireValid(Plan plan) {
    List<Problem> errors = Validation.errors(plan);
    if (!errors.isEmpty()) {
      Problem first = errors.get(0);
      String more =
          errors.size() == 1
              ? ""
              : "; `tenon check "
                  + argument()
                  + "` lists "
                  + Words.count(errors.size() - 1, "more error");
      throw new InputException(
          first.code(), name(), first.line(), first.message(), first.remedy() + more);
    }
    return plan;
  }

  public Task task(Plan plan, String id) {
    return plan.task(id)
        .orElseThrow(
            () ->
                new InputException(
                    "unknown-task",
                    name() + " has no task " + id,
                    "use one of its ids: "
                        + Words.list(plan.tasks().stream().map(Task::id).toList())));
  }

  /** Changes the file under the project's write lock, keeping its encoding. */
  public void edit(UnaryOperator<String> change) {
    Lock.run(
        project.writeLock(),
        () -> {
          Text text = text();
          String changed = change.apply(text.content());
          if (!changed.equals(text.content())) {
            Disk.write(project.writable(path), text.with(changed).encode(name()));
          }
        });
  }

  /**
   * Any version of this plan with a task's status set; unchanged if that version lacks the task.
   */
  public String withStatus(String text, String id, Status status) {
    return parse(text).task(id).isEmpty() ? text : format.setStatus(text, name(), id, status);
  }

  public byte[] withStatus(byte[] stored, String id, Status status) {
    Text text = Text.decode(stored, name());
    return text.with(withStatus(text.content(), id, status)).encode(name());
  }
}
