package dev.tenon.workflow.build;

import dev.tenon.os.Names;
import dev.tenon.project.Project;
import dev.tenon.workflow.backlog.Entries;
import dev.tenon.workflow.document.Trail;
import dev.tenon.workflow.plan.PlanOptions;
import dev.tenon.workflow.plan.PlanRequest;
import dev.tenon.workflow.source.Documents;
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
        name != null
            ? Optional.empty()
            : sources.isEmpty()
                ? new Entries(project).named(words)
                // With a document, other words narrow that.
                : new Entries(project).exactly(words);
    if (entry.isPresent()) {
      return (building && !dryRun ? entry.get().requireReady() : entry.get())
          .request(sources, options, dryRun);
    }
    var trail = new Trail(project);
    Optional<String> named =
        name != null
            ? Optional.empty()
            : words.isBlank() && sources.isEmpty()
                ? trail.awaiting(building ? "build" : "plan", "plan.md", "workstreams.md")
                : trail.named(words);
    Optional<String> feature = named.or(() -> Optional.ofNullable(name)).or(this::folderOfSources);
    Optional<String> folder = named.or(() -> feature.map(given -> Names.slug(given, 40)));
    folder.ifPresent(trail::requireApproved);
    return new PlanRequest(
        named.isPresent() ? "" : words,
        Documents.with(sources, project, folder.map(trail::documents).orElse(List.of())),
        feature.orElse(null),
        null,
        options,
        dryRun);
  }

  /** A plan belongs beside the spec that it is made from. */
  private Optional<String> folderOfSources() {
    return Documents.paths(sources).stream()
        .filter(
            path ->
                path.matches(
                    "\\.tenon/features/[a-z0-9-]+/(?:idea|contract|spec|design|overview)\\.md"))
        .map(path -> path.split("/", -1)[2])
        .findFirst();
  }
}
