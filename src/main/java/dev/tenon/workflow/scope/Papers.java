package dev.tenon.workflow.scope;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.Background;
import dev.tenon.format.Version;
import dev.tenon.os.Conflicts;
import dev.tenon.os.Disk;
import dev.tenon.os.FormatVersion;
import dev.tenon.os.InputException;
import dev.tenon.os.Json;
import dev.tenon.os.Text;
import dev.tenon.plan.PathSet;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.Plans;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The documents that may state a subject's requirements, in one version. */
final class Papers {
  private static final Pattern SPEC =
      Pattern.compile("(?i)(?:spec|requirements|prd(?:[-_].*)?)\\.(?:md|txt)");
  private static final Pattern TEXT = Pattern.compile("(?i).*\\.(?:md|markdown|txt)");
  private static final Pattern FORMAT = Pattern.compile("\\A\\s*---\\h*\\Rtenon:\\h*(\\d+)\\h*\\R");

  private final Subject subject;
  private final Plan plan;
  private final Version version;
  private final boolean strict;

  /**
   * Unless {@code strict}, what is wrong in a document is passed over: history cannot be mended.
   */
  Papers(Subject subject, Plan plan, Version version, boolean strict) {
    this.subject = subject;
    this.plan = plan;
    this.version = version;
    this.strict = strict;
  }

  /** The feature's own spec, then those that the plan's format keeps with it. */
  List<Path> specs() {
    PlanFile file = subject.file();
    var paths = new LinkedHashSet<>(List.of(subject.document("spec.md")));
    if (subject.hasPlan() && !file.isNative()) {
      Function<Task, List<Background>> background = file.format().background(file.files());
      plan.tasks().stream()
          .flatMap(task -> background.apply(task).stream())
          .map(Background::file)
          .filter(path -> SPEC.matcher(String.valueOf(path.getFileName())).matches())
          .forEach(paths::add);
    } else if (!file.feature().isEmpty() && file.path().endsWith("plan.md")) {
      Stream.of("spec.md", "requirements.md").map(file.path()::resolveSibling).forEach(paths::add);
    }
    paths.remove(file.path());
    return List.copyOf(paths);
  }

  /** Of the plan's {@code context}, the texts. {@code .tenon/specs} says what is there already. */
  List<Path> context() {
    Project project = subject.project();
    return plan.header().context().stream()
        .filter(path -> PathSet.staysInside(path) && TEXT.matcher(path).matches())
        .map(path -> project.root().resolve(path).normalize())
        .filter(
            path -> !path.startsWith(project.file("specs")) && !path.equals(subject.file().path()))
        .distinct()
        .toList();
  }

  /** Empty if this version lacks the document. */
  Optional<SpecReader> read(Path document) {
    String shown = subject.project().shown(document);
    return text(document)
        .map(
            text -> {
              var reader =
                  new SpecReader(text, name(document), document.equals(subject.file().path()));
              if (strict) {
                FORMAT
                    .matcher(text)
                    .results()
                    .forEach(format -> FormatVersion.require(format.group(1), shown, 2));
                Conflicts.refuse(text, shown, 1);
              }
              return reader;
            });
  }

  /** In a {@code feature.json} the requirements are the tasks. */
  List<Requirements.Stated> ofFeatureFile() {
    Path path = subject.file().path();
    List<Json> written =
        text(path).flatMap(Json::parse).map(json -> json.objects("requirements")).orElse(List.of());
    return tasks(subject.file()).stream()
        .filter(task -> task.status() != Status.CANCELLED)
        .sorted(Comparator.comparingInt(Task::line))
        .map(
            task ->
                new Requirements.Stated(
                    task.id(),
                    task.title(),
                    written.stream()
                        .filter(json -> task.id().equals(String.valueOf(json.raw("id"))))
                        .flatMap(json -> Stream.ofNullable(json.raw("acceptance")))
                        .flatMap(
                            value ->
                                value instanceof List<?> list ? list.stream() : Stream.of(value))
                        .map(criterion -> "- " + criterion)
                        .collect(joining("\n")),
                    name(path),
                    task.line()))
        .toList();
  }

  /** The backlog entry or workstream that the subject carries out. */
  List<Requirements.Stated> ofEntry() {
    Project project = subject.project();
    return subject.parent().stream()
        .flatMap(
            parent ->
                tasks(new Plans(project).at(project.root().resolve(parent.path()))).stream()
                    .filter(entry -> entry.id().equalsIgnoreCase(parent.id()))
                    .limit(1)
                    .map(
                        entry ->
                            new Requirements.Stated(
                                entry.id(),
                                entry.title(),
                                entry.description(),
                                parent.path(),
                                entry.line())))
        .toList();
  }

  private List<Task> tasks(PlanFile file) {
    return tolerantly(
            () ->
                version
                    .bytes(file.path())
                    .map(there -> file.format().read(file.files(version)).tasks()))
        .orElse(List.of());
  }

  private Optional<String> text(Path document) {
    return tolerantly(
        () ->
            version
                .bytes(document)
                .map(bytes -> Text.decode(bytes, subject.project().shown(document)).content()));
  }

  private <T> Optional<T> tolerantly(Supplier<Optional<T>> reading) {
    try {
      return reading.get();
    } catch (InputException unreadable) {
      if (strict) {
        throw unreadable;
      }
      return Optional.empty();
    }
  }

  String name(Path document) {
    return Disk.relative(subject.project().root(), document);
  }
}
