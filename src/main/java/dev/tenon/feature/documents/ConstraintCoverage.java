package dev.tenon.feature.documents;

import dev.tenon.feature.FeatureRequirements.Stated;
import dev.tenon.feature.SpecRequirementParser;
import dev.tenon.feature.StatedRequirements;
import dev.tenon.feature.TargetFeature;
import dev.tenon.model.Requirement;
import dev.tenon.project.Project;
import dev.tenon.project.decisions.DecisionEntry;
import dev.tenon.project.decisions.DecisionRecord;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Computes which requirements and scenarios cover a constraint. They do so by mentioning its id.
 */
public final class ConstraintCoverage {
  private final List<Stated> requirements;

  private ConstraintCoverage(List<Stated> requirements) {
    this.requirements = requirements;
  }

  /**
   * Reads the requirements of a feature's spec and plan. A plan may cite a constraint that its spec
   * does not.
   */
  public static ConstraintCoverage of(PlanFile plan) {
    Project project = plan.project();
    Path folder = project.file("features").resolve(plan.shortName());
    Stream<Stated> own =
        Stream.of("spec.md", "plan.md", "workstreams.md")
            .flatMap(name -> read(project, folder.resolve(name)));
    Stream<Stated> foreign =
        plan.path().startsWith(folder) || project.findRepository().isEmpty()
            ? Stream.empty()
            : StatedRequirements.readLeniently(new TargetFeature(plan), plan.checkoutSource())
                .active()
                .stream();
    return new ConstraintCoverage(Stream.concat(own, foreign).toList());
  }

  private static Stream<Stated> read(Project project, Path file) {
    return MarkdownDocument.read(project, file).stream()
        .flatMap(
            document ->
                SpecRequirementParser.readRequirements(
                    document.text(), FileOperations.relative(project.root(), file))
                    .stream());
  }

  /** Adds the requirements of the feature's design, which is where a small product states them. */
  public ConstraintCoverage withDesign(Project project, String feature) {
    Path design = project.file("features").resolve(feature).resolve("design.md");
    try {
      return new ConstraintCoverage(
          Stream.concat(requirements.stream(), read(project, design)).toList());
    } catch (InputException unreadable) {
      // The check of that design reports it.
      return this;
    }
  }

  /** Reads the requirements of every feature, by the feature's name. */
  public static Map<String, ConstraintCoverage> ofAllFeatures(Project project) {
    var plans = new PlanResolver(project);
    var all = new TreeMap<String, ConstraintCoverage>();
    Stream.concat(
            FileOperations.list(project.file("features")).stream()
                .filter(Files::isDirectory)
                .map(folder -> plans.of(String.valueOf(folder.getFileName()))),
            plans.all().stream().filter(plan -> !plan.path().startsWith(project.file(""))))
        .forEach(
            plan -> {
              try {
                all.put(plan.shortName(), of(plan));
              } catch (InputException unreadable) {
                // The check of that plan reports it.
                all.put(plan.shortName(), new ConstraintCoverage(List.of()));
              }
            });
    return all;
  }

  /** Returns the constraints that no feature but this record's own covers. */
  public static List<DecisionEntry> needingRequirement(Project project, DecisionRecord decisions) {
    Map<String, ConstraintCoverage> others =
        decisions.constraints().isEmpty() ? new TreeMap<>() : ofAllFeatures(project);
    others.remove(decisions.scope().feature());
    return decisions.constraints().stream()
        .filter(
            entry ->
                others.values().stream().allMatch(other -> other.requirementIds(entry).isEmpty()))
        .toList();
  }

  public List<Stated> requirements() {
    return requirements;
  }

  public List<String> requirementIds(DecisionEntry constraint) {
    return requirements.stream()
        .filter(stated -> constraint.isCitedIn(stated.text() + "\n" + stated.detail()))
        .map(Stated::id)
        .distinct()
        .toList();
  }

  /**
   * Whether a scenario with these {@code covers} tests the constraint, or a requirement that covers
   * it.
   */
  public boolean isTestedBy(DecisionEntry constraint, List<String> covers) {
    return constraint.isCitedIn(String.join(" ", covers))
        || requirementIds(constraint).stream().anyMatch(id -> Requirement.isCovered(id, covers));
  }
}
