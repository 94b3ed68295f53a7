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
 * Decides which of the commands that the parts offer the project gets, so that no job is done
 * twice.
 */
final class GateCommandSelector {
  // CI may do a job through an action or a task runner, where Tenon cannot read the command.
  private static final String RUNNERS =
      "pre-commit|\\b(?:prek|tox|nox|just|task)\\b|\\.github/(?:workflows|actions)/";
  private static final Map<CommandPurpose, Pattern> SIGNS_IN_CI =
      Map.of(
          CommandPurpose.LINT,
              Pattern.compile(
                  "lint|clippy|ruff|flake8|rubocop|standardrb|\\b(?:vet|pint|biome)\\b|" + RUNNERS),
          CommandPurpose.TYPES,
              Pattern.compile("type-?check|check-types|\\btsc\\b|mypy|phpstan|" + RUNNERS));

  private final List<BuildUnit> product;
  private final List<BuildUnit> all;
  private final SideProjects sideProjects;

  GateCommandSelector(List<BuildUnit> parts, SideProjects sideProjects) {
    this.all = parts;
    this.sideProjects = sideProjects;
    this.product =
        parts.stream().filter(buildUnit -> !sideProjects.holds(buildUnit.folder.path())).toList();
    product.forEach(this::dropWhatCiLeavesOut);
  }

  /** The product's commands by their purposes, and then one gate for each side project. */
  List<DetectedProject.Command> commands() {
    var commands = new ArrayList<DetectedProject.Command>();
    for (CommandPurpose purpose : CommandPurpose.values()) {
      product.stream()
          .filter(
              buildUnit ->
                  buildUnit.commands.containsKey(purpose)
                      && product.stream()
                          .noneMatch(
                              other ->
                                  !other.equals(buildUnit) && relieves(other, buildUnit, purpose)))
          .forEach(
              buildUnit ->
                  commands.add(
                      new DetectedProject.Command(
                          purpose,
                          buildUnit.folder.within(requireNonNull(buildUnit.commands.get(purpose))),
                          null)));
    }
    all.stream()
        .filter(buildUnit -> !product.contains(buildUnit))
        .flatMap(buildUnit -> sideGate(buildUnit).stream())
        .forEach(commands::add);
    return commands;
  }

  /**
   * A linter that CI does not run beside the tests is not the project's standard, and often fails.
   */
  private void dropWhatCiLeavesOut(BuildUnit buildUnit) {
    if (product.stream()
        .anyMatch(
            other ->
                other.folder.equals(buildUnit.folder)
                    && other.fromCi.contains(CommandPurpose.TEST)
                    && (other.equals(buildUnit) || isWrapper(other) || isWrapper(buildUnit)))) {
      SIGNS_IN_CI.forEach(
          (purpose, signs) -> {
            if (!buildUnit.fromCi.contains(purpose)
                && !buildUnit.folder.tree().ci().mentions(signs)) {
              buildUnit.without(purpose);
            }
          });
    }
  }

  /** Whether the other part's commands do this part's job. */
  private boolean relieves(BuildUnit other, BuildUnit buildUnit, CommandPurpose purpose) {
    boolean has = other.commands.containsKey(purpose);
    boolean partInCi = buildUnit.fromCi.contains(purpose);
    boolean otherInCi = other.fromCi.contains(purpose);
    boolean together = other.folder.equals(buildUnit.folder);
    boolean speaks = has || (other.needless.contains(purpose) && !partInCi);
    if (isWrapper(other) && !isWrapper(buildUnit)) {
      return otherInCi && !partInCi && buildUnit.liesIn(other.folder);
    }
    if (isWrapper(buildUnit) && !isWrapper(other)) {
      return partInCi ? otherInCi && together : speaks && other.liesIn(buildUnit.folder);
    }
    if (together && other.family.equals(buildUnit.family)) {
      // Two builds of the same code, as with Maven and Gradle.
      return has
          && (otherInCi != partInCi
              ? otherInCi
              : product.indexOf(other) < product.indexOf(buildUnit));
    }
    return speaks && other.leads(buildUnit);
  }

  private static boolean isWrapper(BuildUnit buildUnit) {
    return buildUnit.family.equals(MakeEcosystem.FAMILY);
  }

  /** It installs its own packages, so that the tasks that leave it alone do not wait for them. */
  private Optional<DetectedProject.Command> sideGate(BuildUnit buildUnit) {
    String folder = sideProjects.around(buildUnit.folder.path()).orElseThrow();
    List<CommandPurpose> purposes =
        buildUnit.commands.keySet().stream()
            .filter(CommandPurpose::isGate)
            .filter(
                purpose ->
                    buildUnit.fromCi.contains(purpose)
                        || !(SideProjects.isExperiment(folder) || isWrapper(buildUnit)))
            .toList();
    if (purposes.isEmpty()
        || all.stream().anyMatch(other -> !product.contains(other) && other.leads(buildUnit))) {
      return Optional.empty();
    }
    Stream<String> install =
        Stream.ofNullable(buildUnit.commands.get(CommandPurpose.SETUP))
            .filter(unused -> product.stream().noneMatch(other -> other.leads(buildUnit)));
    String command =
        Stream.concat(install, purposes.stream().map(buildUnit.commands::get))
            .collect(joining(" && "));
    return Optional.of(
        new DetectedProject.Command(
            purposes.get(purposes.size() - 1), buildUnit.folder.within(command), folder));
  }
}
