package dev.tenon.workflow.detect;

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
final class CommandChoice {
  // CI may do a job through an action or a task runner, where Tenon cannot read the command.
  private static final String RUNNERS =
      "pre-commit|\\b(?:prek|tox|nox|just|task)\\b|\\.github/(?:workflows|actions)/";
  private static final Map<Purpose, Pattern> SIGNS_IN_CI =
      Map.of(
          Purpose.LINT,
              Pattern.compile(
                  "lint|clippy|ruff|flake8|rubocop|standardrb|\\b(?:vet|pint|biome)\\b|" + RUNNERS),
          Purpose.TYPES,
              Pattern.compile("type-?check|check-types|\\btsc\\b|mypy|phpstan|" + RUNNERS));

  private final List<Part> product;
  private final List<Part> all;
  private final SideProjects sideProjects;

  CommandChoice(List<Part> parts, SideProjects sideProjects) {
    this.all = parts;
    this.sideProjects = sideProjects;
    this.product = parts.stream().filter(part -> !sideProjects.holds(part.folder.path())).toList();
    product.forEach(this::dropWhatCiLeavesOut);
  }

  /** The product's commands by their purposes, and then one gate for each side project. */
  List<Findings.Command> commands() {
    var commands = new ArrayList<Findings.Command>();
    for (Purpose purpose : Purpose.values()) {
      product.stream()
          .filter(
              part ->
                  part.commands.containsKey(purpose)
                      && product.stream()
                          .noneMatch(
                              other -> !other.equals(part) && relieves(other, part, purpose)))
          .forEach(
              part ->
                  commands.add(
                      new Findings.Command(
                          purpose,
                          part.folder.within(requireNonNull(part.commands.get(purpose))),
                          null)));
    }
    all.stream()
        .filter(part -> !product.contains(part))
        .flatMap(part -> sideGate(part).stream())
        .forEach(commands::add);
    return commands;
  }

  /**
   * A linter that CI does not run beside the tests is not the project's standard, and often fails.
   */
  private void dropWhatCiLeavesOut(Part part) {
    if (product.stream()
        .anyMatch(
            other ->
                other.folder.equals(part.folder)
                    && other.fromCi.contains(Purpose.TEST)
                    && (other.equals(part) || isWrapper(other) || isWrapper(part)))) {
      SIGNS_IN_CI.forEach(
          (purpose, signs) -> {
            if (!part.fromCi.contains(purpose) && !part.folder.tree().ci().mentions(signs)) {
              part.without(purpose);
            }
          });
    }
  }

  /** Whether the other part's commands do this part's job. */
  private boolean relieves(Part other, Part part, Purpose purpose) {
    boolean has = other.commands.containsKey(purpose);
    boolean partInCi = part.fromCi.contains(purpose);
    boolean otherInCi = other.fromCi.contains(purpose);
    boolean together = other.folder.equals(part.folder);
    boolean speaks = has || (other.needless.contains(purpose) && !partInCi);
    if (isWrapper(other) && !isWrapper(part)) {
      return otherInCi && !partInCi && part.liesIn(other.folder);
    }
    if (isWrapper(part) && !isWrapper(other)) {
      return partInCi ? otherInCi && together : speaks && other.liesIn(part.folder);
    }
    if (together && other.family.equals(part.family)) {
      // Two builds of the same code, as with Maven and Gradle.
      return has
          && (otherInCi != partInCi ? otherInCi : product.indexOf(other) < product.indexOf(part));
    }
    return speaks && other.leads(part);
  }

  private static boolean isWrapper(Part part) {
    return part.family.equals(Make.FAMILY);
  }

  /** It installs its own packages, so that the tasks that leave it alone do not wait for them. */
  private Optional<Findings.Command> sideGate(Part part) {
    String folder = sideProjects.around(part.folder.path()).orElseThrow();
    List<Purpose> purposes =
        part.commands.keySet().stream()
            .filter(Purpose::isGate)
            .filter(
                purpose ->
                    part.fromCi.contains(purpose)
                        || !(SideProjects.isExperiment(folder) || isWrapper(part)))
            .toList();
    if (purposes.isEmpty()
        || all.stream().anyMatch(other -> !product.contains(other) && other.leads(part))) {
      return Optional.empty();
    }
    Stream<String> install =
        Stream.ofNullable(part.commands.get(Purpose.SETUP))
            .filter(unused -> product.stream().noneMatch(other -> other.leads(part)));
    String command =
        Stream.concat(install, purposes.stream().map(part.commands::get)).collect(joining(" && "));
    return Optional.of(
        new Findings.Command(
            purposes.get(purposes.size() - 1), part.folder.within(command), folder));
  }
}
