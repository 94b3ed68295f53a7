package dev.tenon.board;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A project with something for every view: a backlog, documents, and a feature to run. */
final class BoardSampleProject {
  static final String HOME = ".tenon/features/waiting-list/";
  static final String PLAN = HOME + "plan.md";
  // T2 fails once. T4 prints, and then waits for a sign.
  static final String AGENT =
      "case $TENON_TASK-$TENON_ATTEMPT in T2-1) echo All done; echo > stub.txt; exit;; T4-*) echo Reading server.js; "
          + Sandbox.awaitSign("go")
          + "echo Adding the routes;; esac; "
          + Sandbox.TOUCH;

  private BoardSampleProject() {}

  static Sandbox in(Path dir) {
    Sandbox repo = Sandbox.init(dir, "toolshed");
    Stream.of(FileOperations.readResource("board/shed.txt").split("(?m)^=== "))
        .skip(1)
        .map(part -> part.split("\n", 2))
        .forEach(file -> repo.write(file[0], file[1]));
    repo.sh(
        "git add -A && git commit -qm 'docs: plan the shed' && git switch -qc feat/waiting-list");
    return repo;
  }
}
