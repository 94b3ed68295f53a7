package dev.tenon.system;

import static java.util.Comparator.comparingLong;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * Builds a {@link ClassDataSharingArchive} from the classes that the commands in {@code
 * training/commands.txt} load. The process may be killed at any moment: the archive is moved into
 * place atomically, and the next build deletes any temporary files.
 */
public final class ClassDataSharingArchiveBuilder {
  private static final int KEPT = 4;
  // The exit codes after SIGHUP, SIGINT and SIGTERM.
  private static final List<Integer> INTERRUPTED = List.of(129, 130, 143);

  private final ClassDataSharingArchive archive;
  private final Path draft;

  private ClassDataSharingArchiveBuilder(ClassDataSharingArchive archive) {
    this.archive = archive;
    // The name is random, because a JVM that a killed build started may still write to its draft.
    this.draft = archive.folder().resolve("draft-" + Hashes.random(8));
  }

  public static void main(String[] arguments) throws IOException {
    var archive = new ClassDataSharingArchive(Path.of(arguments[0]).toAbsolutePath());
    Optional<ProcessLock> lock = ProcessLock.tryAcquire(archive.lockFile());
    if (lock.isPresent() && !archive.isCurrent()) {
      new ClassDataSharingArchiveBuilder(archive).make();
    }
    lock.ifPresent(ProcessLock::close);
  }

  private void make() throws IOException {
    prune();
    try {
      Path made = draft.resolve("classes.jsa");
      boolean dumped =
          run(
              ClassDataSharingArchive.javaCommand(
                  "-Xshare:dump",
                  "-XX:SharedClassListFile=" + train(),
                  "-XX:SharedArchiveFile=" + made,
                  "-cp",
                  ClassDataSharingArchive.jar().toString()));
      FileOperations.delete(archive.noteFile());
      FileOperations.delete(archive.file());
      if (dumped && made.toFile().setWritable(true)) {
        try (var channel = FileChannel.open(made, StandardOpenOption.WRITE)) {
          channel.force(true);
        }
        Files.move(made, archive.file(), StandardCopyOption.ATOMIC_MOVE);
      }
      archive.writeNote();
    } finally {
      FileOperations.delete(draft);
    }
  }

  /** Deletes the drafts of killed builds, and all archives except the newest few. */
  private void prune() {
    List<Path> entries = FileOperations.list(archive.folder());
    entries.stream()
        .filter(entry -> entry.getFileName().toString().startsWith("draft-"))
        .forEach(FileOperations::delete);
    entries.stream()
        .filter(entry -> entry.toString().endsWith(".jsa") && !entry.equals(archive.file()))
        .sorted(comparingLong((Path entry) -> entry.toFile().lastModified()).reversed())
        .skip(KEPT - 1)
        .forEach(
            old -> {
              // On Windows the deletion fails while another Tenon process uses the archive.
              var unused =
                  old.toFile().delete()
                      && new ClassDataSharingArchive(old).noteFile().toFile().delete();
            });
  }

  /** Runs the training commands, and returns a file that lists the classes they loaded. */
  private Path train() throws IOException {
    Path sample = FileOperations.createFolder(draft.resolve("sample"));
    for (String name : List.of("plan.md", "other.md")) {
      Files.writeString(sample.resolve(name), FileOperations.readResource("training/" + name));
    }
    var unused = run(List.of("git", "init", "-q", "--template=", sample.toString()));
    Files.writeString(
        draft.resolve(".gitconfig"), "[user]\nname = Sample\nemail = sample@example.com\n");
    Path list = draft.resolve("classes");
    var classes = new LinkedHashSet<String>();
    for (String line : FileOperations.readResource("training/commands.txt").lines().toList()) {
      if (!line.isBlank() && !line.startsWith("#")) {
        List<String> command =
            ClassDataSharingArchive.javaCommand(
                "-XX:DumpLoadedClassList=" + list,
                "-Dtenon.terminals=",
                "-jar",
                ClassDataSharingArchive.jar().toString(),
                "-C",
                sample.toString());
        command.addAll(List.of(line.strip().split(" +")));
        unused = run(command);
        // Each run gives the classes different ids, so the ids are removed.
        FileOperations.read(list)
            .orElse("")
            .lines()
            .forEach(name -> classes.add(name.split(" id: ")[0]));
      }
    }
    return Files.write(list, classes);
  }

  /**
   * Runs a program isolated from the user's settings and state, and returns whether it succeeded.
   */
  private boolean run(List<String> command) throws IOException {
    String home = draft.toString();
    Process child =
        new EnvironmentVariables(System.getenv())
            // These children are JVMs too, so they must keep the locale that the launcher set.
            .with("TENON_USER_LC_ALL", System.getenv().getOrDefault("LC_ALL", ""))
            .processBuilder(
                command,
                draft,
                Map.of(
                    "HOME",
                    home,
                    "XDG_STATE_HOME",
                    home,
                    "XDG_CONFIG_HOME",
                    home,
                    "GIT_CONFIG_NOSYSTEM",
                    "1",
                    "GIT_CONFIG_GLOBAL",
                    draft.resolve(".gitconfig").toString()))
            .redirectOutput(Redirect.DISCARD)
            .redirectError(Redirect.DISCARD)
            .start();
    child.getOutputStream().close();
    Process ended = child.onExit().completeOnTimeout(child, 5, TimeUnit.MINUTES).join();
    if (ended.isAlive()) {
      ended.destroyForcibly();
      return false;
    }
    if (INTERRUPTED.contains(ended.exitValue())) {
      // A signal does not show that this Java cannot make an archive, so no note may be written.
      throw new IOException("interrupted: " + command);
    }
    return ended.exitValue() == 0;
  }
}
