package dev.tenon.workflow.backlog;

import dev.tenon.os.Names;
import dev.tenon.project.Project;
import dev.tenon.workflow.plan.Documents;
import dev.tenon.workflow.plan.PlanOptions;
import dev.tenon.workflow.plan.PlanRequest;
import dev.tenon.workflow.source.Source;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Makes a request of what the user typed, which may name an entry of a list, or a feature that has
 * a spec.
 */
public record Requests(
    Project project,
    List<Source> sources,
    @Nullable String name,
    PlanOptions options,
    boolean dryRun) {
  /** With {@code building}, an entry must be ready to start. */
  public PlanRequest of(String words, boolean building) {
    Optional<Entries.Entry> entry =
        name == null ? new Entries(project).named(words) : Optional.empty();
    if (entry.isPresent()) {
      return (building && !dryRun ? entry.get().requireReady() : entry.get())
          .request(sources, options, dryRun);
    }
    boolean namesFeature =
        name == null
            && words.matches("[a-z0-9-]+")
            && !Documents.with(List.of(), project, Documents.ofFeature(words)).isEmpty();
    Optional<String> feature =
        Optional.ofNullable(namesFeature ? words : name).or(this::folderOfSources);
    return new PlanRequest(
        namesFeature ? "" : words,
        Documents.with(
            sources,
            project,
            feature.map(given -> Documents.ofFeature(Names.slug(given, 40))).orElse(List.of())),
        feature.orElse(null),
        null,
        options,
        dryRun);
  }

  /** A plan belongs beside the spec that it is made from. */
  private Optional<String> folderOfSources() {
    return Documents.paths(sources).stream()
        .filter(path -> path.matches("\\.tenon/features/[a-z0-9-]+/(?:contract|spec|design)\\.md"))
        .map(path -> path.split("/", -1)[2])
        .findFirst();
  }
}
