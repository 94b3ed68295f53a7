package dev.tenon.feature;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.PlanFileSource;
import dev.tenon.model.PathSet;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.FileOperations;
import dev.tenon.system.FormatVersion;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.text.ConflictMarkerGuard;
import dev.tenon.text.TextFile;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.FrontMatterPosition;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds and reads the documents that may state a feature's requirements, either in the checkout or
 * in one commit.
 */
final class RequirementSourceReader {
  private static final Pattern SPEC =
      Pattern.compile("(?i)(?:spec|requirements|prd(?:[-_].*)?)\\.(?:md|txt)");
  private static final Pattern TEXT = Pattern.compile("(?i).*\\.(?:md|markdown|txt)");
  private static final Pattern FORMAT = Pattern.compile("\\Atenon:\\h*(\\d+)\\h*\\R");

  private final TargetFeature scope;
  private final Plan plan;
  private final PlanFileSource planFileSource;
  private final boolean strict;

  /**
   * If {@code strict} is false, errors in documents are ignored. This is for old commits, which the
   * user cannot correct.
   */
  RequirementSourceReader(
      TargetFeature scope, Plan plan, PlanFileSource planFileSource, boolean strict) {
    this.scope = scope;
    this.plan = plan;
    this.planFileSource = planFileSource;
    this.strict = strict;
  }

  /** Returns the feature's own spec, followed by the specs that its plan format keeps nearby. */
  List<Path> specs() {
    PlanFile file = scope.file();
    var paths = new LinkedHashSet<>(List.of(scope.document("spec.md")));
    if (scope.hasPlan() && !file.isNative()) {
      Function<Task, List<BackgroundDocument>> background = file.format().background(file.files());
      plan.tasks().stream()
          .flatMap(task -> background.apply(task).stream())
          .map(BackgroundDocument::file)
          .filter(path -> SPEC.matcher(String.valueOf(path.getFileName())).matches())
          .forEach(paths::add);
    } else if (!file.feature().isEmpty() && file.path().endsWith("plan.md")) {
      Stream.of("spec.md", "requirements.md").map(file.path()::resolveSibling).forEach(paths::add);
    }
    paths.remove(file.path());
    return List.copyOf(paths);
  }

  /**
   * Returns the text files that the plan lists as {@code context}. Files in {@code .tenon/specs}
   * are left out, because they describe what has already been built.
   */
  List<Path> context() {
    Project project = scope.project();
    return plan.header().context().stream()
        .filter(path -> PathSet.staysInside(path) && TEXT.matcher(path).matches())
        .map(path -> project.root().resolve(path).normalize())
        .filter(
            path -> !path.startsWith(project.file("specs")) && !path.equals(scope.file().path()))
        .distinct()
        .toList();
  }

  /** Reads a document. Returns empty if it does not exist in this version. */
  Optional<SpecRequirementParser> read(Path document) {
    String shown = scope.project().displayPath(document);
    return text(document)
        .map(
            text -> {
              var reader =
                  new SpecRequirementParser(
                      text, name(document), document.equals(scope.file().path()));
              if (strict) {
                FrontMatterPosition.atTop(new TextLines(text, shown)).stream()
                    .flatMap(block -> FORMAT.matcher(block.content()).results())
                    .forEach(format -> FormatVersion.require(format.group(1), shown, 2));
                ConflictMarkerGuard.refuse(text, shown, 1);
              }
              return reader;
            });
  }

  /** Reads the requirements of a {@code feature.json}, in which each task is also a requirement. */
  List<FeatureRequirements.Stated> fromFeatureJson() {
    Path path = scope.file().path();
    List<Json> written =
        text(path).flatMap(Json::parse).map(json -> json.objects("requirements")).orElse(List.of());
    return tasks(scope.file()).stream()
        .filter(task -> task.status() != TaskStatus.CANCELLED)
        .sorted(Comparator.comparingInt(Task::line))
        .map(
            task ->
                new FeatureRequirements.Stated(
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

  /** Returns the feature's backlog entry or workstream as a single requirement. */
  List<FeatureRequirements.Stated> fromBacklogEntry() {
    Project project = scope.project();
    return scope.parent().stream()
        .flatMap(
            parent ->
                tasks(new PlanResolver(project).at(project.root().resolve(parent.path()))).stream()
                    .filter(entry -> entry.id().equalsIgnoreCase(parent.id()))
                    .limit(1)
                    .map(
                        entry ->
                            new FeatureRequirements.Stated(
                                entry.id(),
                                entry.title(),
                                entry.description(),
                                parent.path(),
                                entry.line())))
        .toList();
  }

  private List<Task> tasks(PlanFile file) {
    return readUnlessBroken(
            () ->
                planFileSource
                    .bytes(file.path())
                    .map(there -> file.format().read(file.files(planFileSource)).tasks()))
        .orElse(List.of());
  }

  private Optional<String> text(Path document) {
    return readUnlessBroken(
        () ->
            planFileSource
                .bytes(document)
                .map(
                    bytes ->
                        TextFile.decode(bytes, scope.project().displayPath(document)).content()));
  }

  private <T> Optional<T> readUnlessBroken(Supplier<Optional<T>> reading) {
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
    return FileOperations.relative(scope.project().root(), document);
  }
}
