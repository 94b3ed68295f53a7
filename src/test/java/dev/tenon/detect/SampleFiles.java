package dev.tenon.detect;

import dev.tenon.project.Project;
import dev.tenon.testing.Sandbox;

/** Writes a small project for a test of detection. */
final class SampleFiles {
  private SampleFiles() {}

  /** Each line is a path, then perhaps its text, where ' stands for " and ~ for a line end. */
  static Sandbox write(Sandbox repo, String files) {
    files
        .lines()
        .map(line -> line.split(" = ", 2))
        .forEach(
            file ->
                repo.write(
                    file[0],
                    file.length == 1 ? "" : file[1].replace('\'', '"').replace('~', '\n') + "\n"));
    return repo;
  }

  static ProjectTree tree(Sandbox repo) {
    return ProjectTree.of(Project.find(repo.environment(), repo.root()));
  }
}
