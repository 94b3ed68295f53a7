package dev.tenon.setup.rules;

import static java.util.stream.Collectors.joining;

import dev.tenon.model.PathSet;
import dev.tenon.project.Project;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Parses, suggests and checks the paths that a rule area applies to. */
public final class RuleAreaPaths {
  private RuleAreaPaths() {}

  /** Splits lists of paths at commas, except inside a glob's braces, as in {@code {a,b}}. */
  public static List<String> splitAtCommas(List<String> written) {
    return written.stream()
        .flatMap(text -> Stream.of(text.split(",(?![^{}]*})")))
        .map(String::strip)
        .distinct()
        .toList();
  }

  /** Suggests paths for an area: up to five folders with the area's name, separated by commas. */
  static Optional<String> suggestPaths(Project project, String area) {
    String name = "/" + area + "/";
    return Optional.of(
            files(project)
                .filter(file -> ("/" + file).contains(name))
                .map(file -> file.substring(0, ("/" + file).indexOf(name) + area.length()))
                .distinct()
                .limit(5)
                .collect(joining(",")))
        .filter(folders -> !folders.isEmpty());
  }

  /** Returns the paths that match no file known to git. Such a path is often misspelt. */
  static List<String> pathsWithoutFiles(Project project, List<String> paths) {
    List<String> files = paths.isEmpty() ? List.of() : files(project).toList();
    return paths.stream()
        .filter(
            path ->
                !files.isEmpty() && files.stream().noneMatch(new PathSet(List.of(path))::contains))
        .toList();
  }

  private static Stream<String> files(Project project) {
    return project.findRepository().stream()
        .flatMap(repository -> repository.files().stream())
        .filter(path -> path.startsWith(project.prefix()))
        .map(path -> path.substring(project.prefix().length()));
  }
}
