package dev.tenon.setup.agentfiles;

import static java.util.stream.Collectors.joining;

import dev.tenon.project.Project;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Finds the files that {@code init} wrote and that are not committed yet. Tenon does not commit
 * them, and gives the user the command instead.
 */
public final class UncommittedInitFiles {
  private static final Pattern OWN =
      Pattern.compile(
          "\\.tenon/(?:init\\.yaml|config\\.yaml|project\\.md|architecture\\.md|rules/base\\.md)|.*/skills/tenon-[^/]+/SKILL\\.md");

  private final Project project;
  private final Map<String, String> status;
  private final List<String> paths;

  /**
   * Finds the files. {@code written} holds the displayed paths of those that {@code init} has just
   * changed.
   */
  public UncommittedInitFiles(Project project, Collection<String> written) {
    this.project = project;
    this.status =
        project.findRepository().map(repository -> repository.uncommittedPaths()).orElse(Map.of());
    // Once the init record is committed, later changes to these files are the user's own.
    boolean isNew =
        status
            .getOrDefault(
                project.findRepository().map(any -> project.prefix()).orElse("") + InitRecord.FILE,
                "")
            .matches("\\?\\?|A.");
    Collection<String> created =
        isNew
            ? new InitRecord(new PendingFileEdits(project)).entries(InitRecord.Kind.CREATED)
            : List.of();
    this.paths =
        status.keySet().stream()
            .flatMap(path -> project.fromGitIfInside(path).stream())
            .filter(
                path ->
                    written.contains(displayPath(path))
                        || (isNew && (OWN.matcher(path).matches() || created.contains(path))))
            .toList();
  }

  /** Returns a command that commits only these files, or nothing if there are none. */
  public Optional<String> commitCommand() {
    String files =
        paths.stream()
            .map(
                path ->
                    SafeNames.shellQuote(displayPath(path))
                        .replaceFirst("^([^']*skills/tenon-).*", "$1*"))
            .distinct()
            .collect(joining(" "));
    boolean othersAreStaged = status.values().stream().anyMatch(state -> state.matches("[^ ?]."));
    return Optional.of(
            "git add "
                + files
                + " && git commit -m 'chore: set up Tenon'"
                + (othersAreStaged ? " -- " + files : ""))
        .filter(command -> !paths.isEmpty());
  }

  /** Returns the reminder that later steps show while the files are not committed. */
  public Optional<String> reminder() {
    return commitCommand()
        .map(
            command ->
                "The files that `tenon init` wrote are not committed, so other clones do not have the config and the documents. To commit them, run "
                    + Strings.codeSpan(command));
  }

  private String displayPath(String path) {
    return project.displayPath(project.root().resolve(path));
  }
}
