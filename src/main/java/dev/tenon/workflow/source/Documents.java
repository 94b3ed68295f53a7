package dev.tenon.workflow.source;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.os.Disk;
import dev.tenon.os.Words;
import dev.tenon.plan.PathSet;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Source documents as a prompt and a plan take them. */
public final class Documents {
  private Documents() {}

  public static String joined(List<Source> sources) {
    return sources.stream().map(source -> source.text().strip()).collect(joining("\n\n"));
  }

  /** For a reader who gets only the beginning: where they lie, then their texts, the last first. */
  public static String lastFirst(List<Source> sources) {
    var reversed = new ArrayList<>(sources);
    Collections.reverse(reversed);
    return (String.join("\n", paths(reversed)) + "\n\n" + joined(reversed)).strip();
  }

  /** Each under its name, marked as material. */
  public static String material(List<Source> sources) {
    return sources.stream()
        .map(
            source ->
                Words.code(requireNonNullElse(source.path(), source.name()))
                    + ":\n"
                    + Prompts.material(source.text()))
        .collect(joining("\n\n"));
  }

  /** The paths of those that lie in the project. */
  public static List<String> paths(List<Source> sources) {
    return sources.stream().flatMap(source -> Stream.ofNullable(source.path())).distinct().toList();
  }

  /** These, and after them the project's files at those paths that exist and are not among them. */
  public static List<Source> with(List<Source> sources, Project project, List<String> paths) {
    List<String> more =
        paths.stream()
            .distinct()
            .filter(
                path ->
                    PathSet.staysInside(path)
                        && !paths(sources).contains(path)
                        && Disk.named(project.root(), path)
                            .filter(Files::isRegularFile)
                            .isPresent())
            .map(path -> project.writable(project.root().resolve(path)).toString())
            .toList();
    return Stream.concat(
            sources.stream(), Sources.read(project, more, InputStream.nullInputStream()).stream())
        .toList();
  }
}
