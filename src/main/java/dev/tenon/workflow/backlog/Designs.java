package dev.tenon.workflow.backlog;

import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import dev.tenon.workflow.document.Overview;
import dev.tenon.workflow.document.Trail;
import dev.tenon.workflow.source.Documents;
import dev.tenon.workflow.source.Source;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Designs as the source of a backlog. */
record Designs(Project project) {
  /**
   * The sources and the documents of the designs that belong to them. With no sources, the
   * project's only design.
   */
  List<Source> addedTo(List<Source> sources) {
    var trail = new Trail(project);
    List<String> paths = Documents.paths(sources);
    List<String> designed =
        Disk.list(project.file("features")).stream()
            .map(folder -> String.valueOf(folder.getFileName()))
            .filter(feature -> trail.paper(feature, Overview.FILE).isPresent())
            .filter(
                feature ->
                    sources.isEmpty()
                        || paths.contains(folder(feature) + Overview.FILE)
                        || (paths.contains(trail.conceptName()) && isFromConcept(trail, feature)))
            .toList();
    if (sources.isEmpty() && designed.size() > 1) {
      throw new InputException(
          "ambiguous-feature",
          "there is no concept, and several features have a design: " + Words.list(designed),
          "name one, as in `tenon backlog --from " + designed.get(0) + "`");
    }
    designed.forEach(trail::requireApproved);
    List<String> documents =
        designed.stream().flatMap(feature -> trail.documents(feature).stream()).toList();
    // A feature's folder also holds what was superseded.
    return Documents.with(
        sources.stream()
            .filter(
                source ->
                    designed.stream()
                        .noneMatch(
                            feature -> String.valueOf(source.path()).startsWith(folder(feature))))
            .toList(),
        project,
        documents);
  }

  private static boolean isFromConcept(Trail trail, String feature) {
    return Stream.of("design.md", "contract.md")
        .flatMap(file -> trail.paper(feature, file).stream())
        .anyMatch(paper -> paper.front().strings("context").contains(trail.conceptName()));
  }

  private static String folder(String feature) {
    return ".tenon/features/" + feature + "/";
  }

  /** A feature for each component, if the sources have an overview. */
  static Optional<Extraction> outline(List<Source> sources, Genre genre) {
    List<Source> overviews =
        sources.stream()
            .filter(
                source ->
                    source.name().equals(Overview.FILE) && !Overview.read(source.text()).isEmpty())
            .toList();
    List<Feature> features =
        overviews.stream()
            .flatMap(source -> Overview.read(source.text()).stream())
            .map(
                entry ->
                    new Feature(
                        entry.id(),
                        entry.name(),
                        entry.purpose(),
                        genre == Genre.GAME ? "core" : "component",
                        0,
                        2,
                        "a guess: it has a design",
                        entry.needs(),
                        Feature.Priority.valueOf(
                            entry.priority().matches("P[1-4]") ? entry.priority() : "P2"),
                        null))
            .toList();
    return overviews.stream()
        .findFirst()
        .map(
            first ->
                new Extraction(
                    first
                        .text()
                        .lines()
                        .filter(line -> line.startsWith("# "))
                        .findFirst()
                        .orElse("Backlog")
                        .replaceFirst("^# (?:Overview: )?", ""),
                    "",
                    features,
                    List.of(),
                    List.of()));
  }
}
