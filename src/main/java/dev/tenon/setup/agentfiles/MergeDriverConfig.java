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

/** The one entry that Tenon makes in git's config: the command that merges plans. */
public record MergeDriverConfig(Project project) {
  public static final String KEY = "merge.tenon.driver";

  /**
   * If Tenon is missing, cannot start or declines, it leaves our file as it was, and git's own
   * merge runs. An exit code could not tell that from a conflict: a Java that fails gives 1 too.
   */
  private static final String COMMAND =
      "ours=$(git hash-object --no-filters %A);"
          + " command -v tenon >/dev/null && tenon merge-driver --marker-size %L -- %O %A %B %P && exit;"
          + " test \"$ours\" = \"$(git hash-object --no-filters %A)\""
          + " && git merge-file --marker-size=%L -L ours -L base -L theirs %A %O %B || exit 1";

  public boolean isSet() {
    return configured().isPresent();
  }

  /** Whether {@link #set} would change anything. A driver of the user's own is kept. */
  public boolean needsSetting() {
    return configured().map(now -> now.endsWith(COMMAND) && !now.equals(command())).orElse(true);
  }

  public void set() {
    git().run("config", "--local", KEY, command());
  }

  /** Whether this clone's config holds the command as {@link #set} wrote it. */
  public boolean isOurs() {
    return project.findRepository().isPresent()
        && git().find("config", "--local", KEY).filter(now -> now.endsWith(COMMAND)).isPresent();
  }

  public void unset() {
    git().run("config", "--local", "--unset-all", KEY);
  }

  private Optional<String> configured() {
    return git().find("config", KEY);
  }

  /** Editors and git's graphical clients often have a shorter PATH than the user's shell. */
  private String command() {
    return project
            .environment()
            .program("tenon")
            .or(MergeDriverConfig::launcher)
            .map(
                program ->
                    SafeNames.quoted(FileOperations.parent(program).toString()).replace("%", "%%"))
            .map(folder -> "PATH=\"$PATH\":" + folder + "; ")
            .orElse("")
        + COMMAND;
  }

  /** The script that has started this Tenon, in a release or in a checkout. */
  private static Optional<Path> launcher() {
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
