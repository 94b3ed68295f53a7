package dev.tenon.flow;

import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * The folder {@code .tenon/local/requests}, which holds what {@code --compact} keeps out of the
 * output. It is inside the project, because a host may not be allowed to read anywhere else.
 */
public record CompactModeOverflowFolder(Project project) {
  private static final String OUTPUT = "output";
  private static final Duration OUTPUT_LIFETIME = Duration.ofHours(1);

  /** Saves a result that is too long to print, and returns its file. */
  public Path saveOutput(Json result) {
    return saveOutput(
        JsonBinding.indent(result.map(project.environment().secrets()::hide)), ".json");
  }

  public Path saveOutput(String text) {
    return saveOutput(project.environment().secrets().hide(text), ".txt");
  }

  private Path saveOutput(String content, String suffix) {
    return ProcessLock.with(
        lockFile(),
        () -> {
          Path file = create(OUTPUT).resolve(Hashes.of(content).substring(0, 12) + suffix);
          FileOperations.writeWithoutSync(file, content);
          return file;
        });
  }

  /**
   * Creates a folder in this one. It ignores itself, so it can be deleted without leaving anything.
   */
  Path create(String name) {
    Path ignore = project.requireInsideCheckout(path().resolve(name).resolve(".gitignore"));
    if (!Files.exists(ignore)) {
      ProcessLock.run(lockFile(), () -> FileOperations.write(ignore, "*\n"));
    }
    return FileOperations.parent(ignore);
  }

  /** Deletes the files of a flow that is about to end. */
  public void deleteFilesOf(String flow) {
    if (isUsable()) {
      FileOperations.delete(path().resolve(flow));
      deleteUnused();
    }
  }

  /**
   * Deletes the files of flows that have ended, old output, and the folders that this leaves empty.
   */
  public void deleteUnused() {
    if (isUsable()) {
      ProcessLock.run(lockFile(), this::sweep);
    }
  }

  private void sweep() {
    List<Path> folders = FileOperations.list(path());
    List<String> open = new FlowStore(project).ids();
    for (Path folder : folders) {
      String name = folder.getFileName().toString();
      if ((name.equals(OUTPUT) && !Files.isSymbolicLink(folder))
          ? !pruneOutput(folder)
          : !open.contains(name)) {
        FileOperations.delete(folder);
      }
    }
    // File.delete removes a folder only if it is empty. Below the top of a checkout, even an empty
    // .tenon marks a project, so it stays there.
    boolean marksProject = project.findRepository().isPresent() && !project.prefix().isEmpty();
    var unused =
        path().toFile().delete()
            && project.file("local").toFile().delete()
            && !marksProject
            && project.file("").toFile().delete();
  }

  /** Deletes old output, and returns whether any is left. */
  private static boolean pruneOutput(Path folder) {
    long oldest = System.currentTimeMillis() - OUTPUT_LIFETIME.toMillis();
    boolean anyLeft = false;
    for (Path file : FileOperations.list(folder)) {
      if (file.endsWith(".gitignore")) {
        continue;
      }
      if (file.toFile().lastModified() < oldest) {
        FileOperations.delete(file);
      } else {
        anyLeft = true;
      }
    }
    return anyLeft;
  }

  // A repository could bring a link at this path. Nothing behind such a link may be deleted.
  private boolean isUsable() {
    return Files.isDirectory(path())
        && FileOperations.realPath(path())
            .equals(FileOperations.realPath(project.file("")).resolve("local/requests"));
  }

  private Path lockFile() {
    return project.recordsFolder().resolve("locks/requests");
  }

  private Path path() {
    return project.file("local/requests");
  }
}
