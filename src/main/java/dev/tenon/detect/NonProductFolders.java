package dev.tenon.detect;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The folders of a project that are not part of its product, such as a documentation site, examples
 * and benchmarks.
 *
 * @param folders paths from the root, none of which is inside another
 */
record NonProductFolders(List<String> folders) {
  private static final String DOCUMENTATION =
      "(?:.*[-_])?(?:docs?|documentation|storybook)(?:[-_](?:site|app|website))?";
  private static final String WEBSITE = "(?:web)?site|www|homepage|landing(?:-page)?|marketing";
  private static final String EXPERIMENT =
      "examples?|samples?|demos?|playgrounds?|fuzz|_*(?:bench(?:es|marks?)?|perf(?:ormance)?)(?:[-_]test(?:s|ing))?_*";
  private static final String APPLICATION =
      "(?:.*[-_])?(?:front-?end|back-?end|client|server|api|apps?|ui|web|packages|src|libs?)";
  private static final Pattern SITE_GENERATOR =
      Pattern.compile(
          "@docusaurus/core|vitepress|vuepress|nextra|fumadocs-.*|@astrojs/starlight|docsify-cli|@?rspress(?:/core)?|mintlify|docus");
  private static final String MANIFEST =
      "package\\.json|pyproject\\.toml|Cargo\\.toml|go\\.mod|pom\\.xml|build\\.gradle(?:\\.kts)?|Gemfile|composer\\.json|[^/]+\\.csproj";

  static NonProductFolders of(ProjectTree tree) {
    var found = new ArrayList<String>();
    Set<String> built =
        tree.files()
            .filter(path -> FileOperations.fileName(path).matches(MANIFEST))
            .map(ProjectTree::parent)
            .collect(Collectors.toSet());
    // Sorting puts each folder before its subfolders.
    tree.files()
        .map(ProjectTree::parent)
        .distinct()
        .flatMap(path -> new BuildDetectionFolder(tree, path).selfAndAncestors())
        .filter(folder -> !folder.path().isEmpty())
        .distinct()
        .sorted(Comparator.comparing(BuildDetectionFolder::path))
        .forEachOrdered(
            folder -> {
              if (!new NonProductFolders(found).contains(folder.path())
                  && isSideProject(folder, built)) {
                found.add(folder.path());
              }
            });
    // If no other code is left, the site or the examples are the product.
    ProjectTree rest = tree.without(found);
    boolean hasProduct =
        SourceFileFinder.all(rest)
                .anyMatch(
                    path ->
                        !SourceFileFinder.isTest(path) && !path.matches("(?s)(?:scripts|tools)/.*"))
            || built.stream()
                .anyMatch(
                    path ->
                        !new NonProductFolders(found).contains(path)
                            && isProduct(new BuildDetectionFolder(tree, path)));
    return new NonProductFolders(hasProduct ? found : List.of());
  }

  /**
   * Whether a folder with a manifest is a product. A {@code package.json} at the root is not
   * enough, because it may only define a workspace or install tools.
   */
  private static boolean isProduct(BuildDetectionFolder folder) {
    return !folder.path().isEmpty()
        || !folder.has("package.json")
        || NodeBuildDetector.isPublished(folder)
        || folder.hasFileMatching("src/.*");
  }

  private static boolean isSideProject(BuildDetectionFolder folder, Set<String> built) {
    String path = folder.path();
    String name = FileOperations.fileName(path).toLowerCase(Locale.ROOT);
    if (!built.contains(path)) {
      // Only top-level folders count. Deeper ones, like src/com/example, belong to the product.
      return ProjectTree.parent(path).isEmpty()
          && name.matches("docs?|documentation|" + EXPERIMENT);
    }
    if (ProjectDetector.isIgnoredFolder(ProjectTree.parent(path))
        || NodeBuildDetector.isPublished(folder)) {
      return false;
    }
    Json manifest = folder.json("package.json");
    var root = new BuildDetectionFolder(folder.tree(), "");
    return name.matches(DOCUMENTATION + "|" + EXPERIMENT)
        || (name.matches(WEBSITE) && !hasBackEnd(folder.tree()))
        || Stream.of("dependencies", "devDependencies")
            .flatMap(key -> manifest.object(key).names().stream())
            .anyMatch(SITE_GENERATOR.asMatchPredicate())
        // If the root is a published package, a package outside its workspace is not part of it.
        || (folder.has("package.json")
            && !ProjectDetector.isIgnoredFolder(path)
            && NodeBuildDetector.isPublished(root)
            && !NodeBuildDetector.workspaceMatcher(root).test(path)
            && Stream.of(path.split("/")).noneMatch(each -> each.matches(APPLICATION)));
  }

  /** Whether the project has a back end. If so, a website folder is the product's front end. */
  static boolean hasBackEnd(ProjectTree tree) {
    return new BuildDetectionFolder(tree, "")
        .hasFileMatching(
            "(?:[^/]+/)?(?:back-?end|server|api)/(?:" + MANIFEST + "|requirements\\.txt)");
  }

  /** Returns the side project that is this folder or contains it. */
  Optional<String> findContaining(String path) {
    return folders.stream().filter(folder -> (path + "/").startsWith(folder + "/")).findFirst();
  }

  boolean contains(String path) {
    return findContaining(path).isPresent();
  }

  /** Whether a script mentions a path in one of the side projects. */
  boolean isNamedIn(String script) {
    return Stream.of(script.split("[\\s=\"']+"))
        .anyMatch(word -> contains(word.replaceFirst("^\\./", "")));
  }

  /**
   * Whether a folder holds examples or benchmarks, which often need tools or builds that a worktree
   * lacks.
   */
  static boolean isExperiment(String folder) {
    return FileOperations.fileName(folder).toLowerCase(Locale.ROOT).matches(EXPERIMENT);
  }
}
