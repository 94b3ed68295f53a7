package dev.tenon.workflow.scope;

import dev.tenon.format.Parent;
import dev.tenon.git.Change;
import dev.tenon.git.Repository;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.Names;
import dev.tenon.plan.Field;
import dev.tenon.plan.PathSet;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Task;
import dev.tenon.plan.Tests;
import dev.tenon.project.PlanFile;
import dev.tenon.project.Plans;
import dev.tenon.project.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is reviewed, verified, traced or finished: a plan, a backlog entry, or just a branch.
 *
 * @param file its plan, or the place where a plan for it would be written
 */
public record Subject(PlanFile file) {
  private static final Pattern TRAILER = Pattern.compile("(?m)^\\s*Tenon-Task: (.+)#\\S+$");

  /**
   * Takes a plan, a feature's name or a backlog entry; or, given none, what the branch is about.
   */
  public static Subject find(Project project, Plans plans, @Nullable String name) {
    if (name == null) {
      return new Subject(implied(project, plans));
    }
    boolean isFeature =
        name.matches("\\w[\\w.-]*")
            && (Files.isDirectory(project.file("features/" + name))
                || entry(project, name).isPresent());
    try {
      PlanFile named = plans.find(name);
      // "cart" is the backlog's cart, though a plan named cart-page begins with it.
      return new Subject(
          isFeature
                  && !named.feature().equals(name)
                  && !named.isList()
                  && named.path().startsWith(project.file("features"))
              ? plans.of(name)
              : named);
    } catch (InputException unknown) {
      if (isFeature) {
        return new Subject(plans.of(name));
      }
      throw unknown;
    }
  }

  private static PlanFile implied(Project project, Plans plans) {
    String branch = Repository.shortName(project.repository().headRef());
    String tail = branch.substring(branch.lastIndexOf('/') + 1);
    List<PlanFile> all = plans.all().stream().filter(plan -> !plan.isList()).toList();
    Optional<String> fork = Span.fork(project, null);
    return all.stream()
        .filter(
            plan -> plan.feature().equals(tail) || plan.feature().equals(branch.replace('/', '-')))
        .findFirst()
        .or(() -> lastLanded(project, all, fork.map(base -> base + "..HEAD").orElse("HEAD")))
        .or(() -> entry(project, tail).map(entry -> plans.of(entry.id())))
        .or(() -> fork.flatMap(base -> changedSince(project, all, base)))
        .orElseGet(
            () ->
                fork.isEmpty() && !all.isEmpty()
                    ? plans.find(null)
                    : plans.of(Names.slug(tail, 60)));
  }

  private static Optional<PlanFile> lastLanded(
      Project project, List<PlanFile> plans, String range) {
    var byId = new HashMap<String, PlanFile>();
    for (PlanFile plan : plans) {
      try {
        byId.putIfAbsent(plan.id(plan.read()), plan);
      } catch (InputException unreadable) {
        // Another feature's broken plan is no reason to stop. `tenon status --all` names it.
      }
    }
    return TRAILER
        .matcher(
            project
                .repository()
                .git()
                .find(
                    "log",
                    "-200",
                    "--no-show-signature",
                    "--format=%B",
                    "--grep=Tenon-Task: ",
                    range,
                    "--")
                .orElse(""))
        .results()
        .flatMap(found -> Stream.ofNullable(byId.get(found.group(1))))
        .findFirst();
  }

  private static Optional<PlanFile> changedSince(
      Project project, List<PlanFile> plans, String base) {
    List<Change> changes = project.repository().trees().changes(base, "HEAD");
    return plans.stream()
        .filter(
            plan ->
                changes.stream()
                    .anyMatch(
                        change ->
                            plan.gitPath()
                                .filter(path -> (change.path() + "/").startsWith(path + "/"))
                                .isPresent()))
        .findFirst();
  }

  private static Optional<Task> entry(Project project, String id) {
    return Optional.of(project.file("backlog.md"))
        .filter(Files::isRegularFile)
        .flatMap(path -> new Plans(project).at(path).read().task(id));
  }

  public Project project() {
    return file.project();
  }

  public boolean hasPlan() {
    return Files.exists(file.path());
  }

  /** Its plan as the checkout has it now; one with no tasks if it has none. */
  public Plan plan() {
    return hasPlan()
        ? file.read()
        : new Plan(new Plan.Header(null, "", "", Tests.FIRST, null), List.of(), List.of());
  }

  /** Its name in commit trailers. */
  public String id() {
    return file.id(plan());
  }

  public String name() {
    return file.path().startsWith(project().file("features")) && !file.feature().isEmpty()
        ? file.feature()
        : Names.slug(
            file.feature().isEmpty()
                ? Disk.relative(project().root(), file.path()).replaceFirst("\\.\\w+$", "")
                : file.feature(),
            60);
  }

  public String title() {
    return Optional.of(plan().header().title())
        .filter(title -> hasPlan() && !title.isBlank())
        .or(() -> entry().map(Task::title))
        .orElseGet(this::name);
  }

  /**
   * One of its own documents, such as {@code verify.md}. Another tool's plan has them in {@code
   * .tenon} too.
   */
  public Path document(String fileName) {
    return project().writable(project().file("features").resolve(name()).resolve(fileName));
  }

  /** The backlog entry or workstream that it carries out. */
  public Optional<Parent> parent() {
    return Parent.of(plan().header().planning().of())
        .or(
            () ->
                entry(project(), name()).map(entry -> new Parent(".tenon/backlog.md", entry.id())));
  }

  public Optional<Task> entry() {
    return parent()
        .filter(
            parent ->
                PathSet.staysInside(parent.path())
                    && Files.isRegularFile(project().root().resolve(parent.path())))
        .flatMap(
            parent ->
                new Plans(project())
                    .at(project().root().resolve(parent.path()))
                    .read()
                    .task(parent.id()));
  }

  /**
   * How to name it in a command, with a space before it; empty for a branch that has nothing else.
   */
  public String argument() {
    return hasPlan()
        ? " " + file.argument()
        : entry().isPresent() || Files.isDirectory(Disk.parent(file.path()))
            ? " " + Names.quoted(name())
            : "";
  }

  /** Whether the work itself was done by a run, rather than only mended by one. */
  public boolean isRunByTenon() {
    return plan().tasks().stream()
        .anyMatch(
            task ->
                task.get(Field.SOURCE)
                    .filter(source -> source.matches("(?:review|verify) .*"))
                    .isEmpty());
  }
}
