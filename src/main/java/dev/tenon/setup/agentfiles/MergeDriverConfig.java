package dev.tenon.setup.agentfiles;

import dev.tenon.git.Git;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Manages the entry in git's config that defines the command for merging plans. It is the only
 * entry that Tenon makes there.
 */
public record MergeDriverConfig(Project project) {
  public static final String KEY = "merge.tenon.driver";

  /**
   * The merge command. If Tenon is missing, cannot start or declines to merge, our version of the
   * file is unchanged, and the command falls back to git's own merge. It compares the file's hash
   * because the exit code is ambiguous: both a conflict and a JVM that fails to start give 1.
   */
  private static final String COMMAND =
      "ours=$(git hash-object --no-filters %A);"
          + " command -v tenon >/dev/null && tenon merge-driver --marker-size %L -- %O %A %B %P && exit;"
          + " test \"$ours\" = \"$(git hash-object --no-filters %A)\""
          + " && git merge-file --marker-size=%L -L ours -L base -L theirs %A %O %B || exit 1";

  public boolean isSet() {
    return configuredCommand().isPresent();
  }

  /**
   * Whether {@link #set} should be called, because the driver is missing or out of date. A driver
   * that the user has configured is kept.
   */
  public boolean needsSetting() {
    return configuredCommand()
        .map(now -> now.endsWith(COMMAND) && !now.equals(command()))
        .orElse(true);
  }

  public void set() {
    git().run("config", "--local", KEY, command());
  }

  /** Whether this clone's config holds the command as {@link #set} wrote it. */
  public boolean wasSetByTenon() {
    return project.findRepository().isPresent()
        && git().find("config", "--local", KEY).filter(now -> now.endsWith(COMMAND)).isPresent();
  }

  public void unset() {
    git().run("config", "--local", "--unset-all", KEY);
  }

  private Optional<String> configuredCommand() {
    return git().find("config", KEY);
  }

  /**
   * Returns the merge command with Tenon's folder added to the PATH. Editors and graphical git
   * clients often have a shorter PATH than the user's shell.
   */
  private String command() {
    return project
            .environment()
            .findProgram("tenon")
            .or(MergeDriverConfig::findLauncher)
            .map(
                program ->
                    SafeNames.shellQuote(FileOperations.parent(program).toString())
                        .replace("%", "%%"))
            .map(folder -> "PATH=\"$PATH\":" + folder + "; ")
            .orElse("")
        + COMMAND;
  }

  /** Finds the launcher script of the running Tenon, in a release or in a checkout. */
  private static Optional<Path> findLauncher() {
    Path code = Path.of(System.getProperty("java.class.path", "")).toAbsolutePath();
    return Stream.iterate(code.getParent(), Objects::nonNull, Path::getParent)
        .limit(code.endsWith("tenon.jar") ? 4 : 0)
        .flatMap(folder -> Stream.of(folder.resolve("bin/tenon"), folder.resolve("tenon")))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  private Git git() {
    return project.repository().git();
  }
}
