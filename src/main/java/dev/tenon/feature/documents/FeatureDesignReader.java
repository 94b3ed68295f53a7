package dev.tenon.feature.documents;

import dev.tenon.feature.TargetFeature;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the design for those who test or review a feature. Their copy of the code may lack it. */
public final class FeatureDesignReader {
  private FeatureDesignReader() {}

  /** Returns the feature's own design and those that its plan names, without their diagrams. */
  public static String read(TargetFeature feature) {
    Project project = feature.project();
    List<String> context = feature.hasPlan() ? feature.plan().header().context() : List.of();
    Stream<Path> named =
        context.stream()
            .filter(path -> path.endsWith("/design.md"))
            .flatMap(path -> FileOperations.tryResolve(project.root(), path).stream());
    return Stream.concat(Stream.of(feature.document("design.md")), named)
        .filter(path -> FileOperations.realPath(path).startsWith(project.root()))
        .distinct()
        .flatMap(path -> MarkdownDocument.read(project, path).stream())
        .map(design -> design.body().replaceAll("(?ms)^```mermaid\\R.*?^```\\R*", ""))
        .collect(Collectors.joining("\n\n"));
  }
}
