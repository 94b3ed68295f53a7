package dev.tenon.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.SafeNames;
import dev.tenon.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * What a released version offered and stored, from {@code resources/releases}. A release's folder
 * is never changed again.
 */
public record Release(Path folder) {
  public static final Path FOLDER = Path.of("src/test/resources/releases").toAbsolutePath();

  /**
   * Where projects are recorded. The path is fixed and is saved unchanged, because a request's hash
   * covers the paths in its prompt. Release 0.1 used {@code /srv/shop} and {@code /srv/home}.
   */
  public static final Path RECORDED_IN = Path.of("/tmp/tenon-release");

  public static final String THANK_YOU_PLAN =
      AgentScript.json(
          "{'title': 'Thanks', 'goal': 'Buyers get a mail.', 'tasks': [{'id': 'T1', 'title': 'Write the thank-you mail', 'creates': ['thanks.txt'], 'checks': ['test -f thanks.txt']}]}");

  public static List<Release> all() {
    return FileOperations.list(FOLDER).stream().map(Release::new).toList();
  }

  /** The releases from 0.2 on, which have more projects than the main one. */
  public static List<Release> withSamples() {
    return all().stream().filter(Release::hasSamples).toList();
  }

  public boolean hasSamples() {
    return Files.isDirectory(folder.resolve("samples"));
  }

  /** One of its further projects, whose folder has the same layout. */
  public Release sample(String name) {
    return new Release(folder.resolve("samples").resolve(name));
  }

  /** The lines of its interface. */
  public List<String> promises() {
    return FileOperations.read(folder.resolve("interface.txt")).orElse("").lines().toList();
  }

  /** The project that it wrote, with its history, its records and the user's own files. */
  public Sandbox project(Path dir) {
    Sandbox repo = Sandbox.folder(dir).env("FROM", folder.toString());
    String branch = FileOperations.read(folder.resolve("branch")).orElse("dev").strip();
    repo.sh(
        "git init -q -b "
            + branch
            + " && git fast-import --quiet < \"$FROM/history\" && git reset -q --hard");
    Path git = repo.root().resolve(".git");
    Path home = repo.root().resolveSibling("home");
    // These places are spelled out, so that a version which looks elsewhere fails the tests.
    Path state =
        home.resolve(".local/state/tenon").resolve(Hashes.of(git.toString()).substring(0, 12));
    restore(folder.resolve("project"), repo.root(), repo);
    restore(folder.resolve("records"), git.resolve("tenon"), repo);
    restore(folder.resolve("worktrees"), git.resolve("worktrees"), repo);
    restore(folder.resolve("state"), state, repo);
    restore(folder.resolve("user"), home.resolve(".config/tenon"), repo);
    renameHeldChecks(state.resolve("held-checks"), repo);
    return repo;
  }

  // These files and their folder are named after the absolute paths of the plan and the project.
  private static void renameHeldChecks(Path folder, Sandbox repo) {
    for (Path recorded : FileOperations.list(folder)) {
      for (String plan : repo.sh("git ls-files '*plan.md'").lines().toList()) {
        FileOperations.read(
                recorded.resolve(heldChecksName(RECORDED_IN.resolve("repo").resolve(plan))))
            .ifPresent(
                text ->
                    FileOperations.writeWithoutSync(
                        folder
                            .resolve(SafeNames.key(repo.root().toString()))
                            .resolve(heldChecksName(repo.root().resolve(plan))),
                        text));
      }
    }
  }

  private static String heldChecksName(Path plan) {
    return Hashes.of("PlanRef[path=" + plan + ", format=tenon, part=]").substring(0, 16) + ".json";
  }

  // A host's lease and the note of a flaky test expire, which would make the tests change with
  // time.
  private static String unexpired(String name, String text) {
    long now = System.currentTimeMillis();
    return name.equals("flaky.json")
        ? text.replaceAll("\"at\":\\d+", "\"at\":" + now)
        : text.replaceAll("\"leaseEnds\":[1-9]\\d*", "\"leaseEnds\":" + (now + 3_600_000));
  }

  private static void restore(Path from, Path to, Sandbox repo) {
    for (Path entry : FileOperations.list(from)) {
      String name = entry.getFileName().toString();
      Path target = to.resolve(name.replaceFirst("^_git", ".git"));
      if (Files.isDirectory(entry)) {
        restore(entry, target, repo);
      } else if (name.endsWith("index")) {
        // Git's index files are the only binary ones.
        FileOperations.writeWithoutSync(target, TextFile.readBytes(entry));
      } else {
        // In a journal only whole JSON values move. A path inside a prompt is part of a hash.
        String start = name.endsWith(".jsonl") ? "\"" : "";
        FileOperations.writeWithoutSync(
            target,
            unexpired(name, FileOperations.read(entry).orElseThrow())
                .replace(start + "/srv/shop", start + repo.root())
                .replace(start + "/srv/home", start + repo.root().resolveSibling("home"))
                .replace(start + RECORDED_IN, start + repo.root().getParent()));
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
      waiting = repo.reply(waiting, "draft", THANK_YOU_PLAN);
    }
    return waiting;
  }
}
