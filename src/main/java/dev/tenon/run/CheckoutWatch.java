package dev.tenon.run;

import dev.tenon.git.Fingerprint;
import dev.tenon.os.Disk;
import dev.tenon.os.Hash;
import dev.tenon.os.InputException;
import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.site.Site;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Notices what happens to the user's checkout during a run, since a worktree is no sandbox. The
 * first look is stored, so that it holds across kills and a host's replies.
 */
final class CheckoutWatch {
  private final Site site;
  private final Path file;
  private final Json before;

  CheckoutWatch(Site site, String flow) {
    this.site = site;
    this.file = site.attempts.planRecords().resolve("checkout.json");
    this.before =
        Json.load(file)
            .filter(
                stored ->
                    stored.string("flow").equals(flow)
                        && stored.string("branch").equals(site.branch))
            .orElseGet(
                () -> {
                  Json look =
                      Json.stored()
                          .put("flow", flow)
                          .put("branch", site.branch)
                          .put("files", Fingerprint.of(site.repository).files())
                          .put("stashes", stashes())
                          .put("tip", site.tip().orElseThrow())
                          .put("tasks", tasks())
                          .put("settings", settings());
                  Disk.write(file, look.toString());
                  return look;
                });
  }

  /** The paths that were uncommitted at the first look. */
  Set<String> uncommitted() {
    return before.object("files").names();
  }

  /** Tells what has changed, and ends the watch: what the user mends after a stop is no news. */
  List<String> notes() {
    end();
    var notes = new ArrayList<String>();
    var changed =
        new ArrayList<>(new Fingerprint(site.repository, before.object("files")).changes());
    changed.removeIf(site.planPaths());
    site.attempts.current().values().stream()
        .filter(attempt -> attempt.state() == Attempt.State.LANDED)
        .forEach(
            attempt ->
                changed.removeIf(
                    path ->
                        before.object("files").has(path) && attempt.work().files().contains(path)));
    if (!tasks().equals(before.string("tasks"))) {
      changed.add(site.file.name());
    }
    if (!settings().equals(before.string("settings"))) {
      changed.add("git's config or hooks");
    }
    if (!changed.isEmpty()) {
      notes.add(
          "Changed in your checkout during the run, by you or by an agent, and left as it is: "
              + Words.list(changed));
    }
    List<String> commits =
        site.repository
            .git()
            .find(
                "log",
                "--format=%h",
                "--no-show-signature",
                "--invert-grep",
                "--grep=^Tenon-",
                before.string("tip") + ".." + site.branch,
                "--")
            .orElse("")
            .lines()
            .toList();
    if (!commits.isEmpty()) {
      notes.add(
          "Committed on the branch during the run, by you or by an agent, and not checked by Tenon: "
              + Words.list(commits));
    }
    List<String> left = stashes();
    before.strings("stashes").stream()
        .filter(stash -> !left.contains(stash))
        .forEach(
            stash ->
                notes.add(
                    "An entry left your stash during the run. To put it back: git stash store "
                        + stash));
    return notes;
  }

  void end() {
    Disk.delete(file);
  }

  private String tasks() {
    try {
      return Hash.of(
          site.file.read().tasks().stream()
              .map(task -> task.label() + task.checks() + task.run() + task.needs() + task.files())
              .toArray(String[]::new));
    } catch (InputException beingEdited) {
      return "";
    }
  }

  private String settings() {
    Stream<Path> files =
        Stream.concat(
            Stream.of(site.repository.commonFolder().resolve("config")),
            Disk.list(site.hooks).stream());
    return Hash.of(
        files
            .filter(Files::isRegularFile)
            .map(file -> file + " " + Files.isExecutable(file) + Disk.read(file).orElse(""))
            .toArray(String[]::new));
  }

  private List<String> stashes() {
    return site.repository
        .git()
        .find("log", "-g", "--format=%H", "--no-show-signature", "refs/stash", "--")
        .orElse("")
        .lines()
        .toList();
  }
}
