package dev.tenon.discovery.idea;

import dev.tenon.project.FeatureFolderNamer;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.workflow.PipelineStepOrder;
import dev.tenon.workflow.Report;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Read-only access to the ideas of a project. */
public record IdeaFinder(Project project) {
  public List<String> names() {
    return FileOperations.list(project.file("ideas")).stream()
        .filter(
            folder ->
                Files.isRegularFile(folder.resolve(StoredIdea.DRAFT))
                    || Files.isRegularFile(folder.resolve(StoredIdea.STATE)))
        .map(folder -> String.valueOf(folder.getFileName()))
        .toList();
  }

  /**
   * Returns the name of the idea that the user means by a name or a prefix. If nothing was typed,
   * it is the only idea in progress, or else the only idea.
   */
  public String resolveName(@Nullable String typed) {
    List<String> all = names();
    List<String> fitting = typed == null ? preferInProgress(all) : matchingNames(all, typed);
    if (fitting.size() > 1) {
      throw new InputException(
          ErrorCode.AMBIGUOUS_IDEA,
          "several ideas match: " + Strings.list(fitting),
          "name one of them");
    }
    if (fitting.isEmpty()) {
      throw new InputException(
          ErrorCode.UNKNOWN_IDEA,
          typed == null
              ? "there is no idea here yet"
              : "there is no idea " + Strings.codeSpan(typed),
          importableIdeas().stream()
              .filter(other -> typed == null || other.name().startsWith(SafeNames.slug(typed, 60)))
              .findFirst()
              .map(other -> "import the idea in ideas/ with `" + other.importCommand() + "`")
              .orElse(
                  all.isEmpty()
                      ? "start one with `tenon idea new \"what you have in mind\"`"
                      : "name one of: " + Strings.list(all)));
    }
    return fitting.get(0);
  }

  public Report list() {
    var damaged = new LinkedHashMap<String, String>();
    names()
        .forEach(
            name ->
                StoredIdea.stateProblem(project, name)
                    .ifPresent(
                        problem ->
                            damaged.put(
                                name,
                                project.displayPath(StoredIdea.stateFile(project, name))
                                    + ": "
                                    + problem.message()
                                    + "; "
                                    + problem.remedy())));
    return new IdeaListReport(
        names().stream()
            .filter(name -> !damaged.containsKey(name))
            .map(name -> StoredIdea.read(project, name))
            .toList(),
        damaged,
        importableIdeas());
  }

  private List<ForeignIdeaImporter> importableIdeas() {
    List<String> own = names();
    return ForeignIdeaImporter.all(project).stream()
        .filter(other -> !own.contains(other.name()))
        .toList();
  }

  public Report show(@Nullable String typed, PipelineStepOrder steps) {
    return new SingleIdeaStatusReport(
        StoredIdea.read(project, resolveName(typed)), List.of(), true, steps);
  }

  private List<String> matchingNames(List<String> all, String typed) {
    String slug = FeatureFolderNamer.in(project.file("ideas"), typed, 60);
    return Stream.of(typed, slug)
        .filter(all::contains)
        .findFirst()
        .map(List::of)
        .orElseGet(
            () ->
                all.stream()
                    .filter(
                        name ->
                            name.startsWith(slug)
                                || (name.matches(".*[0-9a-f]{8}|.*\\P{ASCII}.*")
                                    && new StoredIdea(project, name, new Json())
                                        .title()
                                        .regionMatches(true, 0, typed, 0, typed.length())))
                    .toList());
  }

  private List<String> preferInProgress(List<String> all) {
    List<String> active =
        all.stream()
            .filter(
                name ->
                    StoredIdea.stateProblem(project, name).isEmpty()
                        && StoredIdea.read(project, name).state().isInProgress())
            .toList();
    return active.isEmpty() ? all : active;
  }
}
