package dev.tenon.board;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.Sandbox;
import dev.tenon.verification.verify.StubAgent;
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

  /** A request that is simple enough to be planned with one call. */
  static final String CART_REQUEST = "Just add a cart button, the same as the others";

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

  /** Returns shell code with which an agent asks a question, unless it has asked it before. */
  static String asksOnce(String question) {
    String sign = "\"$SIDE/has-asked-$TENON_TASK\"";
    return "[ -f "
        + sign
        + " ] || { touch "
        + sign
        + "; echo 'STATUS: blocked - "
        + question
        + "'; exit; }; ";
  }

  /** An agent that plans {@link #CART_REQUEST} as one task, does it, and finds no fault in it. */
  static StubAgent cartAgent(Sandbox repo) {
    return new StubAgent(repo)
        .says("draft", "{'title': 'Cart', 'tasks': [" + AgentScript.task("T1") + "]}")
        .fixes("T1", Sandbox.TOUCH)
        .says("review-combined", "{'findings': []}");
  }

  /**
   * Adds {@code .tenon/guide.md}, which uses GitHub's usual Markdown, and the files that it links
   * to.
   */
  static Sandbox withGuide(Sandbox repo) {
    return repo.write(".tenon/guide.md", FileOperations.readResource("board/markdown.md"))
        .write(
            "README.md",
            "# Toolshed\n\n```mermaid\nflowchart TB\na-->b-->c-->d-->e-->f-->g-->h\n```\n\n"
                + "A paragraph.\n\n".repeat(30)
                + "## Getting started\n")
        .write(
            "docs/the shelf.svg",
            """
      <svg xmlns="http://www.w3.org/2000/svg" width="240" height="80">
        <rect width="240" height="80" fill="wheat"/><text x="20" y="45">Shelf</text>
        <script>document.querySelector("text").textContent = "The script ran"</script>
      </svg>
      """);
  }
}
