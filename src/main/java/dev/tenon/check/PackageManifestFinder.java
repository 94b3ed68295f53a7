package dev.tenon.check;

import dev.tenon.git.GitTreeEntry;
import dev.tenon.git.Worktree;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import dev.tenon.system.StoredNames;
import dev.tenon.text.Toml;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Finds the files in a worktree that a package install reads, and the relevant part of each. */
record PackageManifestFinder(Worktree worktree, Map<String, GitTreeEntry> index) {
  /** A family of package managers, with the names of its manifests and lock files. */
  enum Kind {
    NODE(
        "package(?:-lock)?\\.json|npm-shrinkwrap\\.json|\\.npmrc|pnpm-.*\\.yaml|\\.pnpmfile\\.cjs"
            + "|yarn\\.lock|\\.yarnrc.*|bun\\.lock.*|bunfig\\.toml|.*\\.(?:patch|prisma)"),
    PYTHON(
        "pyproject\\.toml|uv\\..*|\\.python-version|.*requirements.*\\.txt|poetry\\.(?:lock|toml)"
            + "|Pipfile.*|setup\\.(?:py|cfg)"),
    GO("go\\.(?:mod|sum|work)"),
    RUST("Cargo\\.(?:toml|lock)"),
    RUBY("Gemfile.*|.*\\.gemspec"),
    PHP("composer\\..*");

    private final Pattern names;

    Kind(String names) {
      this.names = Pattern.compile(names);
    }

    boolean has(String path) {
      return names.matcher(FileOperations.fileName(path)).matches();
    }
  }

  private static final String NODE_MANIFEST = "package.json";
  private static final Set<String> PYTHON_MANIFESTS =
      Set.of("pyproject.toml", "setup.py", "setup.cfg");
  // The files from which a pip command or a Python manifest can take requirements or a version.
  private static final Pattern REQUIREMENTS_FILE =
      Pattern.compile(".*\\.(?:txt|in|pip|lock)|VERSION");

  // These patterns find settings that make an install build or copy the project's own code.
  private static final Pattern NODE_BUILDS =
      Pattern.compile(
          "\"(?:(?:pre|post)?(?:install|prepare|publish|dependencies)|pnpm:devPreinstall)\"\\s*:\\s*\"(?!husky[ \\w]*\")|\"file:");
  private static final Pattern PYTHON_BUILDS =
      Pattern.compile(
          "maturin|scikit.build|mesonpy|(?i:cython)|(?:ext|cffi).modules|setuptools.rust|cmdclass"
              + "|hatch\\.build\\.(?:\\S*\\.)?(?:hooks\\.(?!vcs)|force-include)|\\bbuild\\.py\\b|file:[/.$]"
              + "|\\{(?![^}]*(?:editable|develop) *= *true)[^}]*\\bpath *=");
  private static final Pattern COPIED_FOLDER =
      Pattern.compile("(?m)^\\h*(?:\\.|[\\w-]+/)|^(?!\\h*(?:-e|--editable|#)).*\\bfile:");

  private static final Pattern INSTALL_SCRIPT =
      Pattern.compile("(?:pre|post)?(?:install|prepare|publish|dependencies)|pnpm:.*");
  // The fields that no install reads. Any other field counts, since a package manager may read it.
  private static final Pattern UNREAD_FIELD =
      Pattern.compile(
          "scripts|description|keywords|author|contributors|homepage|bugs|repository|license|funding"
              + "|main|module|types|typings|exports|imports|sideEffects"
              + "|jest|mocha|ava|nyc|c8|eslintConfig|prettier|babel|browserslist|lint-staged");
  private static final Pattern UNREAD_TOOL =
      Pattern.compile("ruff|pytest|mypy|pyright|pylint|black|isort|coverage|tox|codespell");

  /**
   * Returns the requirements files that the command or a Python manifest names, directly or through
   * other requirements files.
   */
  Set<String> requirementsFilesNamedBy(String command) {
    Set<String> lists = new TreeSet<>();
    List<String> candidates =
        files(path -> REQUIREMENTS_FILE.matcher(FileOperations.fileName(path)).matches());
    var texts = new ArrayDeque<>(List.of(command));
    pythonManifests().forEach(path -> texts.add(text(path)));
    while (!texts.isEmpty()) {
      // Only file names are compared, because a command may change its working directory.
      Set<String> named = new TreeSet<>(List.of(texts.remove().split("[^\\w.-]+")));
      for (String path : candidates) {
        if (named.contains(FileOperations.fileName(path)) && lists.add(path)) {
          texts.add(text(path));
        }
      }
    }
    return lists;
  }

  /** Whether this file makes an install build or copy the project's own code. */
  boolean buildsProjectCode(String path) {
    String name = FileOperations.fileName(path);
    if (name.equals(NODE_MANIFEST)) {
      return NODE_BUILDS.matcher(text(path)).find();
    }
    if (PYTHON_MANIFESTS.contains(name)) {
      return PYTHON_BUILDS.matcher(text(path)).find();
    }
    return path.matches(".*requirements.*\\.(?:txt|in)|.*\\.pip")
        && COPIED_FOLDER.matcher(text(path)).find();
  }

  /** A digest of these files without the parts that no install reads, such as a test script. */
  String digest(Collection<String> paths) {
    return Hashes.of(
        paths.stream()
            .sorted()
            .map(
                path ->
                    path
                        + " "
                        + relevantContent(path).orElseGet(() -> StoredNames.text(index.get(path))))
            .toArray(String[]::new));
  }

  /**
   * Returns what an editable install records about the sources: the top-level packages of each
   * Python project, and the version if it is stated in the code.
   */
  String editableSources() {
    List<String> modules = files(path -> path.endsWith(".py"));
    Set<String> packages = new TreeSet<>();
    for (String manifest : pythonManifests()) {
      String folder = manifest.substring(0, manifest.lastIndexOf('/') + 1);
      modules.stream()
          .filter(path -> path.startsWith(folder))
          .map(path -> path.substring(folder.length()).replaceFirst("^((?:src/)?[^/]*).*", "$1"))
          .forEach(top -> packages.add(folder + top));
    }
    if (packages.isEmpty()) {
      return "";
    }
    return packages
        + worktree
            .git()
            .tryRun(
                "grep",
                "--no-color",
                "-h",
                "--no-line-number",
                "-E",
                "^(__version__|VERSION) *[:=]",
                "--",
                "*.py")
            .text();
  }

  List<String> files(Predicate<String> chosen) {
    return index.keySet().stream().filter(chosen).toList();
  }

  String text(String path) {
    Path file = worktree.folder().resolve(path);
    return Files.isRegularFile(file) ? FileOperations.read(file).orElse("") : "";
  }

  private List<String> pythonManifests() {
    return files(path -> PYTHON_MANIFESTS.contains(FileOperations.fileName(path)));
  }

  private Optional<String> relevantContent(String path) {
    return switch (FileOperations.fileName(path)) {
      case NODE_MANIFEST ->
          Json.parse(text(path))
              .map(
                  json ->
                      fields(json, UNREAD_FIELD.asMatchPredicate().negate())
                          + fields(json.object("scripts"), INSTALL_SCRIPT.asMatchPredicate()));
      case "pyproject.toml" ->
          Optional.of(text(path))
              .filter(text -> !text.isEmpty())
              .flatMap(Toml::parse)
              .map(
                  toml ->
                      fields(toml, name -> !name.equals("tool"))
                          + fields(toml.object("tool"), UNREAD_TOOL.asMatchPredicate().negate()));
      default -> Optional.empty();
    };
  }

  private static String fields(Json json, Predicate<String> chosen) {
    var kept = new Json();
    json.names().stream().filter(chosen).forEach(name -> kept.put(name, json.raw(name)));
    return kept.toString();
  }
}
