package dev.tenon.detect;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Chooses the project's commands from those that its build units suggest, so that no work is done
 * twice.
 */
final class DetectedCommandDeduplicator {
  // CI may run a check through an action or a task runner, where Tenon cannot see the command.
  private static final String RUNNERS =
      "pre-commit|\\b(?:prek|tox|nox|just|task)\\b|\\.github/(?:workflows|actions)/";
  private static final Map<DetectedCommandPurpose, Pattern> SIGNS_IN_CI =
      Map.of(
          DetectedCommandPurpose.LINT,
              Pattern.compile(
                  "lint|clippy|ruff|flake8|rubocop|standardrb|\\b(?:vet|pint|biome)\\b|" + RUNNERS),
          DetectedCommandPurpose.TYPES,
              Pattern.compile("type-?check|check-types|\\btsc\\b|mypy|phpstan|" + RUNNERS));

  private final List<BuildUnit> productUnits;
  private final List<BuildUnit> allUnits;
  private final NonProductFolders sideProjects;

  DetectedCommandDeduplicator(List<BuildUnit> units, NonProductFolders sideProjects) {
    this.allUnits = units;
    this.sideProjects = sideProjects;
    this.productUnits =
        units.stream()
            .filter(buildUnit -> !sideProjects.contains(buildUnit.folder.path()))
            .toList();
    productUnits.forEach(this::dropWhatCiLeavesOut);
  }

  /**
   * Returns the product's commands ordered by purpose, followed by the gates of the side projects.
   */
  List<DetectedProject.Command> commands() {
    var commands = new ArrayList<DetectedProject.Command>();
    for (DetectedCommandPurpose purpose : DetectedCommandPurpose.values()) {
      productUnits.stream()
          .filter(
              buildUnit ->
                  buildUnit.commands.containsKey(purpose)
                      && productUnits.stream()
                          .noneMatch(
                              other ->
                                  !other.equals(buildUnit)
                                      && makesRedundant(other, buildUnit, purpose)))
          .forEach(
              buildUnit ->
                  commands.add(
                      new DetectedProject.Command(
                          purpose,
                          buildUnit.folder.commandFromRoot(
                              requireNonNull(buildUnit.commands.get(purpose))),
                          null)));
    }
    allUnits.stream()
        .filter(buildUnit -> !productUnits.contains(buildUnit))
        .flatMap(buildUnit -> sideProjectGate(buildUnit).stream())
        .forEach(commands::add);
    return commands;
  }

  /**
   * Drops the lint and type-check commands if CI runs the unit's tests but not these checks. The
   * project does not enforce such a check, so it often fails.
   */
  private void dropWhatCiLeavesOut(BuildUnit buildUnit) {
    if (productUnits.stream()
        .anyMatch(
            other ->
                other.folder.equals(buildUnit.folder)
                    && other.fromCi.contains(DetectedCommandPurpose.TEST)
                    && (other.equals(buildUnit) || isWrapper(other) || isWrapper(buildUnit)))) {
      SIGNS_IN_CI.forEach(
          (purpose, signs) -> {
            if (!buildUnit.fromCi.contains(purpose)
                && !buildUnit.folder.tree().ci().mentions(signs)) {
              buildUnit.skipPurposes(purpose);
            }
          });
    }
  }

  /** Whether {@code other} makes the command of {@code buildUnit} for this purpose unnecessary. */
  private boolean makesRedundant(
      BuildUnit other, BuildUnit buildUnit, DetectedCommandPurpose purpose) {
    boolean has = other.commands.containsKey(purpose);
    boolean unitInCi = buildUnit.fromCi.contains(purpose);
    boolean otherInCi = other.fromCi.contains(purpose);
    boolean sameFolder = other.folder.equals(buildUnit.folder);
    boolean otherDecides = has || (other.skippedPurposes.contains(purpose) && !unitInCi);
    if (isWrapper(other) && !isWrapper(buildUnit)) {
      return otherInCi && !unitInCi && buildUnit.isInside(other.folder);
    }
    if (isWrapper(buildUnit) && !isWrapper(other)) {
      return unitInCi ? otherInCi && sameFolder : otherDecides && other.isInside(buildUnit.folder);
    }
    if (sameFolder && other.family.equals(buildUnit.family)) {
      // The same code has two builds, for example with Maven and with Gradle.
      return has
          && (otherInCi != unitInCi
              ? otherInCi
              : productUnits.indexOf(other) < productUnits.indexOf(buildUnit));
    }
    return otherDecides && other.hasMember(buildUnit);
  }

  private static boolean isWrapper(BuildUnit buildUnit) {
    return buildUnit.family.equals(MakeBuildDetector.FAMILY);
  }

  /**
   * Returns the gate for a unit of a side project. The gate installs the unit's packages itself, so
   * that tasks that do not touch the side project need not wait for the installation.
   */
  private Optional<DetectedProject.Command> sideProjectGate(BuildUnit buildUnit) {
    String folder = sideProjects.findContaining(buildUnit.folder.path()).orElseThrow();
    List<DetectedCommandPurpose> purposes =
        buildUnit.commands.keySet().stream()
            .filter(DetectedCommandPurpose::isGate)
            .filter(
                purpose ->
                    buildUnit.fromCi.contains(purpose)
                        || !(NonProductFolders.isExperiment(folder) || isWrapper(buildUnit)))
            .toList();
    if (purposes.isEmpty()
        || allUnits.stream()
            .anyMatch(other -> !productUnits.contains(other) && other.hasMember(buildUnit))) {
      return Optional.empty();
    }
    Stream<String> install =
        Stream.ofNullable(buildUnit.commands.get(DetectedCommandPurpose.SETUP))
            .filter(unused -> productUnits.stream().noneMatch(other -> other.hasMember(buildUnit)));
    String command =
        Stream.concat(install, purposes.stream().map(buildUnit.commands::get))
            .collect(joining(" && "));
    return Optional.of(
        new DetectedProject.Command(
            purposes.get(purposes.size() - 1), buildUnit.folder.commandFromRoot(command), folder));
  }
}
