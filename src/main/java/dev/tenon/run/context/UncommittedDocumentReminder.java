package dev.tenon.run.context;

import static java.util.stream.Collectors.joining;

import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.model.PathSet;
import dev.tenon.model.Plan;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.workflow.sources.SourceDigests;
import dev.tenon.workflow.sources.SourceVersionStore;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Reminds the user of the uncommitted ideas, specs and designs that a plan is based on. Tenon
 * commits only the plan, so the user has to commit those documents.
 */
public final class UncommittedDocumentReminder {
  // A build writes these files before its repairs run, and commits them with its verdict.
  private static final List<String> VERIFY_COMMITS =
      List.of("/review.md", "/scenarios.yaml", "/changed-tests.md");

  private UncommittedDocumentReminder() {}

  /** Returns the reminder. It is empty if all the documents are committed or ignored. */
  public static Optional<String> reminder(PlanFile file, Plan plan) {
    Project project = file.project();
    List<Path> folders =
        List.of(project.file("features").resolve(file.shortName()), project.file("ideas"));
    List<String> pathspecs =
        folders.stream()
            .flatMap(folder -> project.gitPath(folder).stream())
            .map(path -> ":(literal)" + path)
            .toList();
    String paths =
        Stream.of(
                WorktreeFilesToCopy.backgroundDocuments(file, plan.tasks()).stream(),
                WorktreeFilesToCopy.untracked(project.repository(), pathspecs).stream()
                    .filter(path -> VERIFY_COMMITS.stream().noneMatch(path::endsWith)),
                uncommittedSources(file))
            .flatMap(found -> found)
            .filter(path -> !project.repository().ignores(path))
            .map(project.repository().topFolder()::resolve)
            .map(path -> folders.stream().filter(path::startsWith).findFirst().orElse(path))
            .distinct()
            .map(path -> SafeNames.shellQuote(project.displayPath(path)))
            .collect(joining(" "));
    return paths.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "The plan is based on files that are not committed. To share them with other clones, run "
                + Strings.codeSpan("git add " + paths + " && git commit"));
  }

  /**
   * Returns the new or edited documents that the plan was made from, directly or through others.
   * The edited documents of other features go with them, since a change edits all of them together.
   */
  private static Stream<String> uncommittedSources(PlanFile file) {
    Project project = file.project();
    var sources = new LinkedHashSet<Path>();
    if (file.isNative()) {
      addSources(project, file.path(), sources);
    }
    sources.remove(file.path());
    if (sources.isEmpty()) {
      return Stream.empty();
    }
    Map<String, String> states = project.repository().uncommittedPaths();
    List<String> own =
        sources.stream()
            .flatMap(source -> project.gitPath(source).stream())
            .filter(states::containsKey)
            .toList();
    Stream<String> others =
        states.keySet().stream()
            .filter(
                path -> {
                  Path edited = project.repository().topFolder().resolve(path);
                  return states.getOrDefault(path, "").contains("M")
                      && edited.startsWith(project.file("features"))
                      && !edited.startsWith(FileOperations.parent(file.path()))
                      && path.endsWith(".md");
                });
    return own.isEmpty() ? Stream.empty() : Stream.concat(own.stream(), others);
  }

  private static void addSources(Project project, Path document, Set<Path> found) {
    try {
      MarkdownDocument.read(project, document).stream()
          .flatMap(read -> SourceDigests.recordedIn(read).byPath().keySet().stream())
          .map(SourceVersionStore::fileOf)
          .filter(PathSet::staysInside)
          .flatMap(path -> FileOperations.tryResolve(project.root(), path).stream())
          .forEach(
              source -> {
                if (found.add(source) && source.toString().endsWith(".md")) {
                  addSources(project, source, found);
                }
              });
    } catch (InputException unreadable) {
      // `tenon check` reports the document's own problem.
    }
  }
}
