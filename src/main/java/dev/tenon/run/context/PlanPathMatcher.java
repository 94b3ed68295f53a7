package dev.tenon.run.context;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.project.Project;
import dev.tenon.project.ProjectRootFinder;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.InputException;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Matches the git paths that belong to a plan, including those of files that do not exist yet.
 *
 * @param isDirectChange whether the plan is that of a {@code tenon do}, which adds no file to
 *     Tenon's folder
 */
public record PlanPathMatcher(Project project, Set<String> files, boolean isDirectChange)
    implements Predicate<String> {
  public static PlanPathMatcher of(PlanFile file) {
    Project project = file.project();
    PlanFileEditBuffer files = file.files();
    try {
      file.format().loadAllFiles(files);
    } catch (InputException beingEdited) {
      // The plan is invalid at the moment. The files that were read before
      // the error are still used.
    }
    return new PlanPathMatcher(
        project,
        Stream.concat(files.requestedFiles().stream(), Stream.of(file.path(), file.overlayFile()))
            .flatMap(path -> project.gitPath(path).stream())
            .collect(Collectors.toSet()),
        file.isDirectChange());
  }

  @Override
  public boolean test(String path) {
    for (int end = path.length(); end > 0; end = path.lastIndexOf('/', end - 1)) {
      if (files.contains(path.substring(0, end))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Matches the paths that an attempt may not change: the plan, the config, the rules, the guides,
   * and the documents by which a feature is judged.
   */
  public Predicate<String> reserved() {
    return or((ProjectRootFinder.configOwner(project).prefix() + ".tenon/config.yaml")::equals)
        .or(
            Pattern.compile(
                    Pattern.quote(project.prefix())
                        + "\\.tenon/(?:(?:rules|decisions)\\.md|(?:rules|guides)(?:/.*)?|features/[^/]+/(?:scenarios\\.yaml|(?:plan|retired|review|verify|known-issues|changed-tests)\\.md))")
                .asMatchPredicate());
  }
}
