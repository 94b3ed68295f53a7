package dev.tenon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.Release;
import dev.tenon.testing.Sandbox;
import dev.tenon.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Writes a release's folder, with the {@link SampleProjects} and {@code interface.txt}. Run it with
 * {@code scripts/test -Dtest=ReleaseRecorder -Drecord=0.2}.
 */
class ReleaseRecorder {
  // Locks, caches and idle worktrees are left out, because Tenon makes them again.
  private static final String DISPOSABLE =
      "(?:locks|jobs|idle|pool|results|worktrees|copies)/.*|.*\\.lock";

  @Test
  @EnabledIfSystemProperty(named = "record", matches = ".+")
  void recordTheRelease(@TempDir Path dir) throws IOException {
    String version = System.getProperty("record");
    assertThat(version).as("-Drecord must name a release, such as 0.2").matches("\\d+(\\.\\d+)+");
    Path folder = Release.FOLDER.resolve(version);
    assertThat(folder).as("a release is recorded only once").doesNotExist();

    // The folder is copied to its place last, so that a failure leaves no partial release.
    var release = new Release(dir.resolve(version));
    record(release, SampleProjects::shop);
    // The main project keeps no approvals, so that PublicInterface sees the request for them.
    FileOperations.delete(release.folder().resolve("state"));
    record(release.sample("documents"), SampleProjects::documents);
    record(release.sample("reviewed"), SampleProjects::reviewed);
    record(release.sample("failed"), SampleProjects::failed);
    record(release.sample("hosted"), SampleProjects::hosted);
    FileOperations.write(
        release.folder().resolve("interface.txt"),
        String.join("\n", PublicInterface.of(release, dir.resolve("calls"))) + "\n");
    FileOperations.copy(release.folder(), folder);
  }

  private static void record(Release release, Consumer<Sandbox> steps) throws IOException {
    assertThat(Release.RECORDED_IN)
        .as("another recording uses this folder, or has left it behind")
        .doesNotExist();
    Path base = Files.createDirectory(Release.RECORDED_IN);
    try {
      Sandbox repo = Sandbox.folder(base);
      repo.sh("git init -q");
      steps.accept(repo);
      Path to = FileOperations.createFolder(release.folder());
      repo.env("TO", to.toString())
          .sh(
              "git fast-export --all > \"$TO/history\"; git branch --show-current > \"$TO/branch\"");
      for (String path :
          repo.sh("git ls-files --modified --others --exclude=/.tenon/").lines().toList()) {
        save(repo.root().resolve(path), to.resolve("project").resolve(path));
      }
      saveAll(repo.root().resolve(".tenon"), to.resolve("project/.tenon"), "");
      saveAll(repo.root().resolve(".git/tenon"), to.resolve("records"), DISPOSABLE);
      saveAll(repo.root().resolve(".git/worktrees"), to.resolve("worktrees"), ".*/logs/.*");
      saveAll(SampleProjects.project(repo).privateFolder(), to.resolve("state"), DISPOSABLE);
      saveAll(base.resolve("home/.config/tenon"), to.resolve("user"), "");
    } finally {
      FileOperations.delete(base);
    }
  }

  private static void saveAll(Path from, Path to, String except) throws IOException {
    if (Files.isDirectory(from)) {
      try (var files = Files.walk(from)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          String path = FileOperations.relative(from, file);
          if (!path.matches(except)) {
            save(file, to.resolve(path));
          }
        }
      }
    }
  }

  private static void save(Path file, Path to) {
    assertThat(FileOperations.read(file).orElseThrow())
        .as("%s must hold no path of this machine", file)
        .doesNotContain(Path.of("").toAbsolutePath().toString(), System.getProperty("java.home"));
    // Under their own names, .git and .gitignore would affect Tenon's repository.
    FileOperations.writeWithoutSync(
        Path.of(to.toString().replace("/.git", "/_git")), TextFile.readBytes(file));
  }
}
