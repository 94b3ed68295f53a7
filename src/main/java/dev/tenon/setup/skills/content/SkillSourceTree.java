package dev.tenon.setup.skills.content;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.git.Git;
import dev.tenon.project.Project;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * The files at a {@link SkillOrigin}. A repository is fetched as a bare repository and read object
 * by object. Nothing is checked out, so no hook, filter or submodule can run.
 *
 * @param commit the fetched commit, or "" for a folder on this machine
 * @param basePath the path within the tree that the origin points to
 */
public record SkillSourceTree(String commit, String basePath, List<SkillFileEntry> entries) {
  private static final Duration FETCH_LIMIT = Duration.ofMinutes(2);
  private static final int MAX_FILES = 100_000;

  /**
   * Fetches the tree and calls {@code reader} with it. The download is deleted afterwards, so the
   * tree can be used only during that call.
   */
  public static <T> T read(
      Project project, SkillOrigin origin, Function<SkillSourceTree, T> reader) {
    if (origin.local()) {
      Path path = Path.of(origin.path());
      Path whole = path.endsWith(SkillCandidate.MAIN) ? FileOperations.parent(path) : path;
      String top = String.valueOf(whole.getFileName());
      return reader.apply(new SkillSourceTree("", top, walk(whole, top)));
    }
    Path downloads = project.privateFolder().resolve("skill-downloads");
    FileOperations.list(downloads).stream()
        .filter(SkillSourceTree::isAbandoned)
        .forEach(FileOperations::delete);
    Path folder =
        FileOperations.createFolder(
            downloads.resolve(ProcessHandle.current().pid() + "-" + Hashes.random(8)));
    try {
      return reader.apply(fetch(project.environment(), folder, origin));
    } finally {
      FileOperations.delete(folder);
    }
  }

  private static boolean isAbandoned(Path download) {
    String pid = String.valueOf(download.getFileName()).replaceFirst("-.*", "");
    return pid.matches("\\d{1,18}") && ProcessHandle.of(Long.parseLong(pid)).isEmpty();
  }

  /**
   * Lists a file, or everything in a folder, with paths that start with {@code top}. Symbolic links
   * are not followed.
   */
  public static List<SkillFileEntry> walk(Path path, String top) {
    var members = new ArrayList<SkillFileEntry>();
    walk(path, top, members);
    return members;
  }

  private static void walk(Path path, String name, List<SkillFileEntry> members) {
    if (members.size() > MAX_FILES) {
      throw new InputException(
          ErrorCode.TOO_LARGE,
          "there are over " + MAX_FILES + " files around " + path,
          "give the skill's own folder");
    }
    if (Files.isSymbolicLink(path)) {
      members.add(
          SkillFileEntry.of(
              name,
              SkillFileEntry.Type.LINK,
              FileOperations.unchecked(() -> Files.readSymbolicLink(path))
                  .toString()
                  .getBytes(UTF_8)));
    } else if (Files.isRegularFile(path)) {
      members.add(
          new SkillFileEntry(
              name,
              Files.isExecutable(path) ? SkillFileEntry.Type.PROGRAM : SkillFileEntry.Type.FILE,
              path.toFile().length(),
              () -> TextFile.readBytes(path)));
    } else if (Files.isDirectory(path) && !path.endsWith(".git")) {
      FileOperations.list(path)
          .forEach(entry -> walk(entry, name + "/" + entry.getFileName(), members));
    } else {
      members.add(SkillFileEntry.of(name, SkillFileEntry.Type.OTHER, new byte[0]));
    }
  }

  private static SkillSourceTree fetch(
      EnvironmentVariables environment, Path folder, SkillOrigin origin) {
    Git git = Git.from(environment, folder).withVariable("GIT_DIR", folder.toString());
    git.run("init", "--quiet", "--bare", "--template=");
    Git.Result fetched =
        git.tryRun(
            new byte[0],
            FETCH_LIMIT,
            "-c",
            "core.hooksPath=/dev/null",
            "fetch",
            "--quiet",
            "--depth=1",
            "--no-tags",
            "--no-recurse-submodules",
            "--",
            origin.repository(),
            origin.ref().isEmpty() ? "HEAD" : origin.ref());
    if (!fetched.ok()) {
      throw new InputException(
          ErrorCode.FETCH_FAILED,
          origin.shortName()
              + " cannot be fetched: "
              + Strings.head(Strings.oneLine(fetched.error()), 300),
          "check the address and your access; --ref takes a branch, a tag or a whole commit id");
    }
    String commit = git.run("rev-parse", "--verify", "FETCH_HEAD^{commit}").text();
    return new SkillSourceTree(
        commit,
        origin.path().replaceFirst("(?:^|/)SKILL\\.md$", ""),
        git.run("ls-tree", "-r", "-l", "-z", commit).fields().stream()
            .map(line -> parseTreeLine(git, line))
            .toList());
  }

  /**
   * Parses a line of {@code git ls-tree -l}, which has the form {@code MODE TYPE OBJECT
   * SIZE\tPATH}.
   */
  private static SkillFileEntry parseTreeLine(Git git, String line) {
    String[] fields = line.substring(0, line.indexOf('\t')).split(" +", -1);
    String path = line.substring(line.indexOf('\t') + 1);
    if (!fields[1].equals("blob")) {
      return SkillFileEntry.of(path, SkillFileEntry.Type.OTHER, new byte[0]);
    }
    SkillFileEntry.Type type =
        switch (fields[0]) {
          case "120000" -> SkillFileEntry.Type.LINK;
          case "100755" -> SkillFileEntry.Type.PROGRAM;
          default -> SkillFileEntry.Type.FILE;
        };
    return new SkillFileEntry(
        path,
        type,
        Long.parseLong(fields[3]),
        () -> git.run("cat-file", "blob", fields[2]).bytes());
  }
}
