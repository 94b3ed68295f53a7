package dev.tenon.run.conflict;

import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** A package manager's lock file, which is regenerated instead of merged. */
record DependencyLockFile(String path, String command) {
  // Each command updates the lock file to match the manifests, and keeps the locked versions.
  private static final Map<String, String> COMMANDS =
      Map.ofEntries(
          Map.entry(
              "package-lock.json",
              "npm install --package-lock-only --ignore-scripts --no-audit --no-fund"),
          Map.entry(
              "npm-shrinkwrap.json",
              "npm install --package-lock-only --ignore-scripts --no-audit --no-fund"),
          Map.entry(
              "pnpm-lock.yaml",
              "pnpm install --lockfile-only --no-frozen-lockfile --ignore-scripts"),
          Map.entry("yarn.lock", "yarn install --ignore-scripts"),
          Map.entry("bun.lock", "bun install --lockfile-only"),
          Map.entry("bun.lockb", "bun install --ignore-scripts"),
          Map.entry("Cargo.lock", "cargo update --workspace"),
          Map.entry("uv.lock", "uv lock"),
          // Poetry 2 has removed the flag, and always behaves as if it were given.
          Map.entry("poetry.lock", "{ poetry lock --no-update || poetry lock; }"),
          Map.entry("pdm.lock", "pdm lock --update-reuse"),
          Map.entry("Pipfile.lock", "pipenv lock"),
          Map.entry("Gemfile.lock", "bundle lock"),
          Map.entry("composer.lock", "composer update --minimal-changes --no-install --no-scripts"),
          Map.entry("packages.lock.json", "dotnet restore --force-evaluate"),
          Map.entry("pubspec.lock", "dart pub get"),
          Map.entry("mix.lock", "mix deps.get"));

  /**
   * Recognises a lock file by its git path in a worktree. The command of the result is meant to run
   * in the project's root.
   */
  static Optional<DependencyLockFile> recognise(Project project, Path worktree, String path) {
    int name = path.lastIndexOf('/') + 1;
    Path file = worktree.resolve(path);
    boolean modernYarn =
        path.endsWith("yarn.lock") && FileOperations.read(file).orElse("").contains("__metadata:");
    String folder =
        FileOperations.withForwardSlashes(
            worktree.resolve(project.prefix()).relativize(FileOperations.parent(file)));
    return Optional.ofNullable(
            modernYarn ? "yarn install --mode update-lockfile" : COMMANDS.get(path.substring(name)))
        .map(
            command ->
                new DependencyLockFile(
                    path,
                    (folder.isEmpty() ? "" : "cd " + SafeNames.shellQuote("./" + folder) + " && ")
                        + command));
  }
}
