package dev.tenon.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * What a released version offered and stored, from {@code resources/releases}. A release's folder
 * is never changed again.
 */
public record Release(Path folder) {
  public static List<Release> all() {
    return FileOperations.list(Path.of("src/test/resources/releases").toAbsolutePath()).stream()
        .map(Release::new)
        .toList();
  }

  /** The lines of its interface. */
  public List<String> promises() {
    return FileOperations.read(folder.resolve("interface.txt")).orElse("").lines().toList();
  }

  /** The project that it wrote in {@code /srv/shop}, with its history and records. */
  public Sandbox project(Path dir) {
    Sandbox repo = Sandbox.folder(dir).env("FROM", folder.toString());
    repo.sh("git init -q && git fast-import --quiet < \"$FROM/history\" && git reset -q --hard");
    restore(folder.resolve("project"), repo.root(), repo);
    restore(folder.resolve("records"), repo.root().resolve(".git/tenon"), repo);
    return repo;
  }

  // Only whole JSON values move. A path inside a prompt is part of that request's hash.
  private static void restore(Path from, Path to, Sandbox repo) {
    for (Path entry : FileOperations.list(from)) {
      Path target = to.resolve(entry.getFileName().toString().replace("_gitignore", ".gitignore"));
      if (Files.isDirectory(entry)) {
        restore(entry, target, repo);
      } else {
        FileOperations.writeWithoutSync(
            target,
            FileOperations.read(entry)
                .orElseThrow()
                .replace("\"/srv/shop", "\"" + repo.root())
                .replace("\"/srv/home", "\"" + repo.root().resolveSibling("home")));
      }
    }
  }

  @Override
  public String toString() {
    return folder.getFileName().toString();
  }

  /** Resumes the flow that waits in a stored project. */
  public static CommandOutcome atItsQuestion(Sandbox repo) {
    CommandOutcome waiting = repo.tenon("resume", "--json");
    // A version with another prompt may ask for the draft again.
    if (waiting.requests().get(0).string("key").equals("draft")) {
      assertThat(waiting.requests().get(0).string("prompt")).contains("Send a thank-you mail");
      waiting =
          repo.reply(
              waiting,
              "draft",
              AgentScript.json(
                  "{'title': 'Thanks', 'goal': 'Buyers get a mail.', 'tasks': [{'id': 'T1', 'title': 'Write the thank-you mail', 'creates': ['thanks.txt'], 'checks': ['test -f thanks.txt']}]}"));
    }
    return waiting;
  }
}
