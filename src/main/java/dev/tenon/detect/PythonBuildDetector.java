package dev.tenon.detect;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Detects Python projects that use uv, Poetry or pip. */
final class PythonBuildDetector implements BuildDetector {
  private static final String REQUIREMENTS =
      "requirements(?:[-_](?:dev|tests?|lint))?\\.txt|(?:dev|test)[-_]requirements\\.txt|requirements/(?:base|dev|local|tests?)\\.txt";
  private static final String TESTS = "(?:.*/)?(?:test_[^/]*|[^/]*_test)\\.py";

  @Override
  public Optional<BuildUnit> read(BuildDetectionFolder folder) {
    Json manifest = folder.toml("pyproject.toml");
    Json tools = manifest.object("tool");
    List<String> requirementFiles = folder.find(REQUIREMENTS).toList();
    boolean isPackage = manifest.has("project") || tools.has("poetry") || folder.has("setup.py");
    if (!isPackage && requirementFiles.isEmpty() && !tools.has("uv")) {
      return Optional.empty();
    }
    String tool =
        folder.has("uv.lock")
            ? "uv"
            : folder.has("poetry.lock") || tools.has("poetry")
                ? "Poetry"
                : tools.has("uv")
                        || folder.selfAndAncestors().anyMatch(PythonBuildDetector::isWorkspace)
                    ? "uv"
                    : "pip";
    var buildUnit =
        new BuildUnit(folder, "pypi", tool)
            .coverAllSubfolders(isWorkspace(folder))
            .addDependencies(dependencies(folder, manifest, requirementFiles));
    buildUnit.description =
        manifest.object("project").string("description")
            + tools.object("poetry").string("description");

    boolean django = folder.has("manage.py") && !buildUnit.uses("pytest-django");
    // If the workspace's root is not a package, only its own tests folder counts here. The members
    // run their own tests, with their own settings.
    boolean pytest =
        !django
            && folder.hasFileMatching(
                isWorkspace(folder) && !isPackage ? "tests?/" + TESTS : TESTS);
    boolean lacksPytest =
        pytest && buildUnit.dependencies.stream().noneMatch(name -> name.startsWith("pytest"));
    List<String> extras =
        manifest.object("project").object("optional-dependencies").names().stream()
            .filter(name -> name.matches("dev|tests?|testing|lint"))
            .toList();
    String run =
        tool.equals("uv") ? "uv run " : tool.equals("Poetry") ? "poetry run " : ".venv/bin/";
    buildUnit.offer(
        DetectedCommandPurpose.SETUP,
        switch (tool) {
          case "uv" ->
              "uv sync"
                  + (folder.has("uv.lock") ? " --locked" : "")
                  + (isWorkspace(folder) ? " --all-packages" : "")
                  + withOption(" --extra ", extras);
          case "Poetry" -> "poetry install --no-interaction" + withOption(" --extras ", extras);
          default ->
              pipSetupCommand(requirementFiles, isPackage, extras, tools(buildUnit, lacksPytest));
        });
    PythonCiCommandAdapter.offer(buildUnit, run);
    return Optional.of(
        buildUnit
            .offerIf(
                buildUnit.uses("ruff"), DetectedCommandPurpose.LINT, run + "ruff check --no-fix .")
            .offerIf(
                buildUnit.uses("flake8"),
                DetectedCommandPurpose.LINT,
                run + "flake8 --extend-exclude .venv")
            .offerIf(
                buildUnit.uses("mypy") && (tools.has("mypy") || folder.has("mypy.ini")),
                DetectedCommandPurpose.TYPES,
                run + (tools.object("mypy").has("files") ? "mypy" : "mypy ."))
            .offerIf(django, DetectedCommandPurpose.TEST, run + "python manage.py test")
            .offerIf(
                lacksPytest && tool.equals("uv"),
                DetectedCommandPurpose.TEST,
                "uv run --with pytest python -m pytest")
            .offerIf(
                pytest && !(lacksPytest && tool.equals("Poetry")),
                DetectedCommandPurpose.TEST,
                run + "python -m pytest")
            .offerIf(
                pytest,
                DetectedCommandPurpose.TEST,
                run
                    + "python -m unittest discover"
                    + (folder.hasFileMatching("tests/.*") && !folder.has("tests/__init__.py")
                        ? " -s tests"
                        : ""))
            .offerIf(
                folder.has("manage.py"),
                DetectedCommandPurpose.SERVE,
                run + "python manage.py runserver $PORT")
            .offer(
                DetectedCommandPurpose.SERVE,
                app(folder, "FastAPI")
                    .filter(app -> buildUnit.uses("uvicorn", "fastapi[standard]", "fastapi[all]"))
                    .map(app -> run + "python -m uvicorn " + app + " --port $PORT"))
            .offer(
                DetectedCommandPurpose.SERVE,
                app(folder, "Flask")
                    .map(app -> run + "python -m flask --app " + app + " run --port $PORT")));
  }

  private static boolean isWorkspace(BuildDetectionFolder folder) {
    return folder.toml("pyproject.toml").object("tool").object("uv").has("workspace");
  }

  /**
   * Returns the extra packages that pip must install for the gates. The pip command does not
   * install dependency groups, so their packages are listed one by one.
   */
  private static List<String> tools(BuildUnit buildUnit, boolean lacksPytest) {
    Json groups = buildUnit.folder.toml("pyproject.toml").object("dependency-groups");
    return Stream.concat(
            lacksPytest ? Stream.of("pytest") : Stream.empty(),
            groups.names().stream()
                .filter(name -> name.matches("dev|tests?|lint"))
                .flatMap(name -> groups.strings(name).stream())
                .filter(name -> !name.startsWith("-")))
        .toList();
  }

  private static String pipSetupCommand(
      List<String> requirementFiles, boolean isPackage, List<String> extras, List<String> more) {
    return "python3 -m venv .venv && echo '*' > .venv/.gitignore && .venv/bin/pip install"
        + withOption(" -r ", requirementFiles)
        + (isPackage
            ? " -e "
                + SafeNames.shellQuote(
                    extras.isEmpty() ? "." : ".[" + String.join(",", extras) + "]")
            : "")
        + withOption(" ", more);
  }

  private static String withOption(String option, List<String> words) {
    return words.stream().map(word -> option + SafeNames.shellQuote(word)).collect(joining());
  }

  private static List<String> dependencies(
      BuildDetectionFolder folder, Json manifest, List<String> requirementFiles) {
    Json poetry = manifest.object("tool").object("poetry");
    var lines = new ArrayList<>(manifest.object("project").strings("dependencies"));
    for (Json groups :
        List.of(
            manifest.object("project").object("optional-dependencies"),
            manifest.object("dependency-groups"))) {
      groups.names().forEach(name -> lines.addAll(groups.strings(name)));
    }
    lines.addAll(manifest.object("tool").object("uv").strings("dev-dependencies"));
    lines.addAll(poetry.object("dependencies").names());
    lines.addAll(poetry.object("dev-dependencies").names());
    poetry
        .object("group")
        .names()
        .forEach(
            name ->
                lines.addAll(poetry.object("group").object(name).object("dependencies").names()));
    requirementFiles.forEach(list -> folder.text(list).lines().forEach(lines::add));
    // Each dependency is listed with and without its extras: `fastapi[all]` and `fastapi`.
    return lines.stream()
        .map(String::strip)
        .flatMap(
            line ->
                Stream.of(
                    line.replaceFirst("[^\\w.-].*", ""), line.replaceFirst("[^\\w.\\[\\]-].*", "")))
        .map(name -> name.replace('_', '-'))
        .toList();
  }

  /** Finds the web application's object, and returns it as {@code module:name}. */
  private static Optional<String> app(BuildDetectionFolder folder, String constructor) {
    return folder
        .find("(?:src/)?(?:\\w+/)?(?:main|app|server|api)\\.py")
        .flatMap(
            file ->
                folder.findInFile(file, "(?m)^(\\w+) *= *" + constructor + "\\(").stream()
                    .map(name -> file.replaceFirst("\\.py$", "").replace('/', '.') + ":" + name))
        .findFirst();
  }
}
