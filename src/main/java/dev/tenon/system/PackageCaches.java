package dev.tenon.system;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the folders in which package managers and compilers keep what they download or build. The
 * whole of {@code ~/.cache} is not among them, because shells and editors load code from there.
 */
public final class PackageCaches {
  /** The caches of the tools whose program is on the PATH or in the job's directory. */
  private record Caches(String programs, String folders) {}

  private static final List<Caches> ALL =
      List.of(
          new Caches("npm", "~/.npm $npm_config_cache $NPM_CONFIG_CACHE CACHE/node-gyp"),
          new Caches("corepack", "$XDG_CACHE_HOME/node/corepack $COREPACK_HOME"),
          new Caches(
              "pnpm",
              "CACHE/pnpm $XDG_DATA_HOME/pnpm/store $XDG_STATE_HOME/pnpm $PNPM_HOME/store ~/Library/pnpm/store"),
          new Caches("yarn", "CACHE/yarn ~/.yarn/berry $YARN_CACHE_FOLDER"),
          new Caches("bun", "~/.bun/install/cache"),
          new Caches("deno", "CACHE/deno $DENO_DIR"),
          new Caches("mvn mvnw", "~/.m2/repository ~/.m2/wrapper"),
          new Caches(
              "gradle gradlew",
              Stream.of(
                      "caches",
                      "wrapper",
                      "daemon",
                      "native",
                      "jdks",
                      "workers",
                      "notifications",
                      ".tmp")
                  .map(name -> "$GRADLE_USER_HOME/" + name)
                  .collect(Collectors.joining(" "))),
          new Caches("pip pip3", "CACHE/pip $PIP_CACHE_DIR"),
          new Caches("uv", "$XDG_CACHE_HOME/uv $UV_CACHE_DIR"),
          new Caches("poetry", "CACHE/pypoetry $POETRY_CACHE_DIR"),
          new Caches("pre-commit", "$XDG_CACHE_HOME/pre-commit $PRE_COMMIT_HOME"),
          new Caches("go", "CACHE/go-build $GOCACHE $GOMODCACHE $GOPATH/pkg"),
          new Caches("golangci-lint", "CACHE/golangci-lint"),
          new Caches("cargo", "$CARGO_HOME/registry $CARGO_HOME/git"),
          new Caches("composer", "CACHE/composer"),
          new Caches("bundle", "~/.bundle/cache"),
          new Caches("dotnet", "~/.nuget/packages $NUGET_PACKAGES $XDG_DATA_HOME/NuGet"),
          new Caches("ccache", "CACHE/ccache $CCACHE_DIR"));
  private static final Pattern MAVEN_REPOSITORY = Pattern.compile("-Dmaven\\.repo\\.local=(/\\S+)");

  private PackageCaches() {}

  /** Returns the caches that exist, and those that an installed tool would create. */
  public static List<Path> find(EnvironmentVariables environment, Path directory, boolean onMacOs) {
    var paths = new UserPathExpander(environment);
    var found = new ArrayList<Path>();
    for (Caches caches : ALL) {
      boolean installed =
          Stream.of(caches.programs.split(" "))
              .anyMatch(
                  name ->
                      environment.findProgram(name).isPresent()
                          || Files.exists(directory.resolve(name)));
      paths
          .all(
              caches.folders.replaceAll(
                  "(?<!\\S)CACHE/", onMacOs ? "~/Library/Caches/" : "\\$XDG_CACHE_HOME/"))
          .stream()
          .filter(folder -> onMacOs || !folder.startsWith(environment.home().resolve("Library")))
          .filter(folder -> installed || Files.exists(folder))
          .forEach(found::add);
    }
    Stream.of("MAVEN_OPTS", "MAVEN_ARGS")
        .flatMap(name -> environment.get(name).stream())
        .flatMap(options -> MAVEN_REPOSITORY.matcher(options).results())
        .forEach(option -> found.add(Path.of(option.group(1)).normalize()));
    return found;
  }

  /**
   * Returns the variables that keep pnpm's store in the user's home. On Linux the sandbox makes the
   * worktree look like another disk, and pnpm would put a store among the project's files.
   */
  public static Map<String, String> pnpmVariables(
      EnvironmentVariables environment, Path directory) {
    boolean usesPnpm =
        Stream.concat(Stream.of(directory), FileOperations.list(directory).stream())
            .anyMatch(folder -> Files.exists(folder.resolve("pnpm-lock.yaml")));
    String store =
        new UserPathExpander(environment)
            .all("$PNPM_HOME/store $XDG_DATA_HOME/pnpm/store")
            .get(0)
            .toString();
    return usesPnpm
        ? Map.of("npm_config_store_dir", store, "pnpm_config_store_dir", store)
        : Map.of();
  }
}
