package dev.tenon.feature;

import dev.tenon.feature.FeatureRequirements.Origin;
import dev.tenon.feature.FeatureRequirements.Stated;
import dev.tenon.feature.SpecHeadingClassifier.Zone;
import dev.tenon.feature.SpecRequirementParser.Found;
import dev.tenon.format.PlanFileSource;
import dev.tenon.model.Plan;
import dev.tenon.model.Requirement;
import dev.tenon.model.TaskField;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Everything that a feature's documents state under an id, including restated and removed
 * requirements.
 *
 * @param counted the requirements that the feature is judged by
 * @param restated the items that repeat a counted requirement in another form. For example, Spec
 *     Kit's user stories, functional requirements and success criteria restate each other.
 */
@StoredAs("Demands")
public record StatedRequirements(
    FeatureRequirements counted, List<Stated> restated, List<Stated> removed) {
  /** Reads the requirements from the checkout, and throws if two of them have the same id. */
  public static StatedRequirements of(TargetFeature scope) {
    StatedRequirements result = read(scope, scope.file().checkoutSource(), true);
    var seen = new HashMap<String, Stated>();
    for (Stated stated : result.counted.all()) {
      Stated first = seen.putIfAbsent(Requirement.normalizeId(stated.id()), stated);
      if (first != null) {
        Project project = scope.project();
        throw new InputException(
            ErrorCode.DUPLICATE_REQUIREMENT,
            project.displayPathFromRoot(stated.file()),
            stated.line(),
            stated.id()
                + " is already the id of the requirement at "
                + project.displayPathFromRoot(first.file())
                + ":"
                + first.line(),
            "give one of them an id of its own, and put the new id in its tasks' `covers`");
      }
    }
    return result;
  }

  /**
   * Reads the requirements from the given files, usually those of an earlier commit. A document
   * that cannot be read is treated as absent.
   */
  public static StatedRequirements readLeniently(
      TargetFeature scope, PlanFileSource planFileSource) {
    return read(scope, planFileSource, false);
  }

  /** Reads the requirements of the feature's design, where a small product states them. */
  public static StatedRequirements ofDesign(TargetFeature scope) {
    List<Found> found =
        joined(
            new RequirementSourceReader(scope, scope.plan(), scope.file().checkoutSource(), true)
                .read(scope.document("design.md")).stream().toList());
    return classify(found.isEmpty() ? Origin.NONE : Origin.SPEC, found, List.of());
  }

  /** Returns the counted and the restated requirements, but not the removed ones. */
  public List<Stated> active() {
    return Stream.concat(counted.all().stream(), restated.stream()).toList();
  }

  /**
   * Whether a task may cite this id in {@code covers}. Removed requirements count too, because a
   * task may implement the removal.
   */
  public boolean hasId(String cited) {
    return Stream.of(counted.all(), restated, removed)
        .flatMap(List::stream)
        .anyMatch(stated -> stated.isNamedBy(cited));
  }

  private static StatedRequirements read(
      TargetFeature scope, PlanFileSource planFileSource, boolean strict) {
    Plan plan = scope.plan();
    var requirementSources = new RequirementSourceReader(scope, plan, planFileSource, strict);
    List<String> cited =
        plan.tasks().stream()
            .flatMap(task -> task.all(TaskField.COVERS).stream())
            .distinct()
            .toList();
    if (scope.hasPlan() && scope.file().format().name().equals("feature-json")) {
      return allCounted(Origin.SPEC, requirementSources.fromFeatureJson());
    }
    Path path = scope.file().path();
    Optional<SpecRequirementParser> section =
        path.toString().matches("(?i).*\\.md") ? requirementSources.read(path) : Optional.empty();
    List<Found> planned = section.map(SpecRequirementParser::found).orElse(List.of());
    List<SpecRequirementParser> specs =
        requirementSources.specs().stream()
            .flatMap(spec -> requirementSources.read(spec).stream())
            .toList();
    List<Found> specified = joined(specs);
    if (!specified.isEmpty()) {
      // The plan's Requirements section copies the spec, so only the requirements that the planner
      // inferred are added from it.
      Stream<Found> inferred =
          planned.stream()
              .filter(
                  own ->
                      own.stated().text().contains(Requirement.INFERRED)
                          && findSameId(own, specified).isEmpty());
      return classify(Origin.SPEC, Stream.concat(specified.stream(), inferred).toList(), cited);
    }
    List<SpecRequirementParser> context =
        requirementSources.context().stream()
            .flatMap(document -> requirementSources.read(document).stream())
            .toList();
    if (!planned.isEmpty()) {
      // A product document covers more than this plan, so the plan decides which of its
      // requirements apply.
      List<Found> original =
          joined(context.stream().filter(document -> isCopy(planned, document.found())).toList());
      return classify(
          original.isEmpty() ? Origin.PLAN : Origin.SPEC,
          planned.stream()
              .map(own -> own.zone() == Zone.REMOVED ? own : findSameId(own, original).orElse(own))
              .toList(),
          cited);
    }
    return Stream.<Supplier<StatedRequirements>>of(
            () -> classify(Origin.SPEC, joined(context), cited),
            () ->
                allCounted(
                    Origin.SPEC,
                    specs.stream()
                        .map(SpecRequirementParser::unnumbered)
                        .filter(items -> !items.isEmpty())
                        .findFirst()
                        .orElse(List.of())),
            () ->
                allCounted(
                    Origin.PLAN,
                    section
                        .filter(unused -> scope.hasPlan() && scope.file().isNative())
                        .map(SpecRequirementParser::unnumbered)
                        .orElse(List.of())),
            () -> allCounted(Origin.BACKLOG, requirementSources.fromBacklogEntry()))
        .map(Supplier::get)
        .filter(result -> !result.counted.all().isEmpty())
        .findFirst()
        .orElseGet(() -> allCounted(Origin.NONE, List.of()));
  }

  /**
   * Joins the requirements of several documents. If two documents use the same id, the first wins.
   * OpenSpec's names are unique only within an area, so a repeated name gets its area as a prefix.
   */
  private static List<Found> joined(List<SpecRequirementParser> documents) {
    var all = new ArrayList<Found>();
    for (SpecRequirementParser document : documents) {
      Set<String> taken =
          all.stream()
              .map(found -> Requirement.normalizeId(found.stated().id()))
              .collect(Collectors.toSet());
      for (Found found : document.found()) {
        Stated stated = found.stated();
        if (!taken.contains(Requirement.normalizeId(stated.id()))) {
          all.add(found);
        } else if (stated.id().equals(RequirementIds.idOf(stated.text()))) {
          String id =
              FileOperations.parent(Path.of("/", stated.file())).getFileName() + "/" + stated.id();
          all.add(
              new Found(
                  new Stated(id, stated.text(), stated.detail(), stated.file(), stated.line()),
                  found.zone(),
                  true));
        }
      }
    }
    return all;
  }

  private static Optional<Found> findSameId(Found one, List<Found> others) {
    return others.stream().filter(other -> other.stated().hasId(one.stated().id())).findFirst();
  }

  /**
   * Whether the plan's requirements were copied from the document. Any two documents may have an
   * R1, so such an id counts only if the texts are also similar.
   */
  private static boolean isCopy(List<Found> planned, List<Found> document) {
    return planned.stream()
        .anyMatch(
            own ->
                findSameId(own, document)
                    .filter(
                        other ->
                            RequirementIds.isUnambiguous(other.stated().id())
                                || other.stated().text().equals(own.stated().text())
                                || !Collections.disjoint(
                                    Strings.keywords(own.stated().text()),
                                    Strings.keywords(other.stated().text())))
                    .isPresent());
  }

  private static StatedRequirements allCounted(Origin origin, List<Stated> all) {
    return new StatedRequirements(requirements(origin, all), List.of(), List.of());
  }

  private static FeatureRequirements requirements(Origin origin, List<Stated> all) {
    return new FeatureRequirements(
        origin,
        all.isEmpty() ? "" : all.get(0).file(),
        all.stream()
            .map(
                one ->
                    new Stated(
                        one.id(),
                        one.text().replace(Requirement.INFERRED, ""),
                        one.detail(),
                        one.file(),
                        one.line()))
            .toList());
  }

  private static StatedRequirements classify(Origin origin, List<Found> found, List<String> cited) {
    List<Stated> removed =
        found.stream().filter(each -> each.zone() == Zone.REMOVED).map(Found::stated).toList();
    List<Stated> active =
        found.stream().filter(each -> each.zone() != Zone.REMOVED).map(Found::stated).toList();
    RequirementIds.Kind leading = leadingKind(active, cited);
    Map<Boolean, List<Stated>> counted =
        active.stream()
            .collect(
                Collectors.partitioningBy(
                    stated ->
                        origin == Origin.PLAN
                            || RequirementIds.kind(stated.id()) == leading
                            || RequirementIds.kind(stated.id()) == RequirementIds.Kind.QUALITY));
    return new StatedRequirements(
        requirements(origin, counted.getOrDefault(true, List.of())),
        counted.getOrDefault(false, List.of()),
        removed);
  }

  /**
   * Chooses the kind of id that the feature is judged by. Requirements are preferred to stories,
   * and stories to criteria, unless the tasks mostly cite the stories.
   */
  private static RequirementIds.Kind leadingKind(List<Stated> all, List<String> cited) {
    Map<RequirementIds.Kind, List<Stated>> kinds =
        all.stream().collect(Collectors.groupingBy(stated -> RequirementIds.kind(stated.id())));
    List<Stated> requirements = kinds.getOrDefault(RequirementIds.Kind.DEMAND, List.of());
    List<Stated> stories = kinds.getOrDefault(RequirementIds.Kind.STORY, List.of());
    if (requirements.isEmpty()) {
      return stories.isEmpty() ? RequirementIds.Kind.CRITERION : RequirementIds.Kind.STORY;
    }
    return countCited(stories, cited) > 0
            && countCited(requirements, cited) * 2 <= requirements.size()
        ? RequirementIds.Kind.STORY
        : RequirementIds.Kind.DEMAND;
  }

  private static long countCited(List<Stated> all, List<String> cited) {
    return all.stream().filter(stated -> cited.stream().anyMatch(stated::isNamedBy)).count();
  }
}
