package dev.tenon.setup.rules;

import static java.util.stream.Collectors.joining;

import dev.tenon.model.PathSet;
import dev.tenon.project.Project;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The paths of areas. */
public final class RuleAreas {
  private RuleAreas() {}

  /** At commas, except those of a glob's {a,b}. */
  public static List<String> split(List<String> written) {
    return written.stream()
        .flatMap(text -> Stream.of(text.split(",(?![^{}]*})")))
        .map(String::strip)
        .distinct()
        .toList();
  }

  /** The project's folders of that name, as they would be typed. */
  static Optional<String> guess(Project project, String area) {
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

  /** Those of the paths in which git knows no file, which are often misspelt. */
  static List<String> empty(Project project, List<String> paths) {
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
