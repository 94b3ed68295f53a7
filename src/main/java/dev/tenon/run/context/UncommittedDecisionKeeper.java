package dev.tenon.run.context;

import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.git.FileChange;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.git.Repository;
import dev.tenon.project.Project;
import dev.tenon.project.decisions.DecisionMerger;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.system.CrashPoint;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.ProcessLock;
import dev.tenon.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Keeps the uncommitted entries of {@code decisions.md} when the checkout moves to another commit.
 * Every feature adds to that file, so its uncommitted entries would otherwise block the landings of
 * other features.
 */
public final class UncommittedDecisionKeeper {
  private final Project project;
  private final Repository repository;

  public UncommittedDecisionKeeper(Project project) {
    this.project = project;
    this.repository = project.repository();
  }

  /** Applies a commit's change to the edited working copy. It is safe to repeat. */
  void applyToWorkingCopy(FileChange change) {
    Path file = repository.topFolder().resolve(change.path());
    TextFile working = project.read(file);
    write(
        file,
        working,
        DecisionMerger.merge(
                text(change.path(), change.before()),
                working.content(),
                text(change.path(), change.after()))
            .text());
  }

  /** Adds the entries that the file under another checkout's project root lacks. */
  public void copyTo(Path root) {
    addEntries(file(), root.resolve(NativePlanFormat.DECISIONS));
  }

  /**
   * Runs a {@code git switch} with the edited file set aside, and then merges it into the new
   * branch's version. The caller must hold the write lock. After a crash, {@link #restore} does the
   * second half.
   */
  public <T> T setAsideDuring(String branch, Supplier<T> gitSwitch) {
    String path = project.prefix() + NativePlanFormat.DECISIONS;
    Optional<String> committed =
        repository.git().find("rev-parse", "-q", "--verify", "HEAD:" + path);
    if (Files.exists(file())
        && repository.uncommittedPaths().containsKey(path)
        && !committed.equals(
            repository.git().find("rev-parse", "-q", "--verify", branch + ":" + path))) {
      FileOperations.write(asideFile(), TextFile.readBytes(file()));
      if (committed.isPresent()) {
        repository.git().run("checkout", "-q", "HEAD", "--", ":(literal)" + path);
      } else {
        repository.git().run("update-index", "--force-remove", "--", path);
        FileOperations.delete(file());
      }
      CrashPoint.haltIfSelected("decisions.aside");
    }
    try {
      return gitSwitch.get();
    } finally {
      restore();
    }
  }

  /** Puts back a file that was set aside. */
  public void restore() {
    ProcessLock.run(
        project.writeLock(),
        () -> {
          addEntries(asideFile(), file());
          FileOperations.delete(asideFile());
        });
  }

  private void addEntries(Path from, Path to) {
    if (Files.exists(from)) {
      TextFile own = TextFile.read(from, project.displayPath(from));
      TextFile present =
          Files.exists(to) ? TextFile.read(to, project.displayPath(to)) : own.withContent("");
      write(to, present, DecisionMerger.merge("", own.content(), present.content()).text());
    }
  }

  private void write(Path file, TextFile old, String text) {
    if (!text.equals(old.content())) {
      project.write(file, old.withContent(text));
    }
  }

  private String text(String path, GitTreeEntry entry) {
    return entry.isFile() ? TextFile.decode(repository.content(path, entry), path).content() : "";
  }

  private Path file() {
    return DecisionScope.PRODUCT.file(project).path();
  }

  private Path asideFile() {
    return project
        .recordsFolder()
        .resolve("decisions-" + Hashes.of(project.root().toString()).substring(0, 12) + ".md");
  }
}
