package dev.tenon.workflow.idea;

import dev.tenon.os.Disk;
import dev.tenon.os.Hash;
import dev.tenon.os.InputException;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import dev.tenon.workflow.document.Paper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Finds the designs and plans that were made from an idea, so that no later step has to say so. */
final class Offspring {
  private static final List<String> WORKS =
      List.of("design.md", "plan.md", "workstreams.md", "backlog.md");

  private Offspring() {}

  /** What stood there already when the idea became ready was not made from it. */
  static List<Paper> of(Idea idea) {
    Project project = idea.project();
    List<Path> features = Disk.list(project.file("features"));
    List<Path> sources =
        Stream.concat(
                Stream.of(idea.file(Idea.DRAFT)),
                Stream.concat(
                        Stream.of(project.file("concept.md")),
                        features.stream().map(folder -> folder.resolve("idea.md")))
                    .filter(file -> front(project, file, "idea").contains(idea.name())))
            .toList();
    return Stream.concat(Stream.of(project.file("")), features.stream())
        .flatMap(folder -> WORKS.stream().map(folder::resolve))
        .filter(Files::isRegularFile)
        .filter(
            work ->
                sources.contains(work.resolveSibling("idea.md"))
                    || cites(project, work, sources)
                    || cites(project, work.resolveSibling("contract.md"), sources))
        .flatMap(work -> Paper.at(project, work).stream())
        .filter(work -> !idea.stored().strings("older").contains(mark(work)))
        .toList();
  }

  static String mark(Paper work) {
    return Hash.of(Words.oneLine(work.text())).substring(0, 12);
  }

  private static boolean cites(Project project, Path file, List<Path> sources) {
    return front(project, file, "context").stream()
        .anyMatch(
            path ->
                sources.stream()
                    .anyMatch(
                        source ->
                            Stream.of(project.root(), Disk.parent(file))
                                .anyMatch(
                                    base ->
                                        Disk.relative(base, source)
                                            .equals(path.replaceFirst("^\\./", "")))));
  }

  private static List<String> front(Project project, Path file, String key) {
    try {
      return Paper.at(project, file).map(paper -> paper.front().strings(key)).orElse(List.of());
    } catch (InputException unreadable) {
      // `check` reports it. Another feature's broken plan must not hide the ideas.
      return List.of();
    }
  }
}
