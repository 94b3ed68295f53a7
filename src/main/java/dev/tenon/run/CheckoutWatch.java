package dev.tenon.run;

import dev.tenon.os.Words;
import java.io.File;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;

/** Notices what happens to the user's checkout during a run. A worktree is no sandbox. */
final class CheckoutWatch {
  private final Site site;
  private final Map<String, String> files;
  private final List<String> stashes;
  private final String tip;
  private final List<String> tasks;

  CheckoutWatch(Site site) {
    this.site = site;
    this.files = fingerprints(site.repository.uncommitted().keySet());
    this.stashes = stashes();
    this.tip = site.tip().orElseThrow();
    this.tasks = tasks();
  }

  List<String> notes() {
    var notes = new ArrayList<String>();
    var paths = new TreeSet<>(site.repository.uncommitted().keySet());
    paths.addAll(files.keySet());
    site.file.gitPath().ifPresent(paths::remove);
    Map<String, String> now = fingerprints(paths);
    var changed =
        new ArrayList<>(
            paths.stream()
                .filter(path -> !Objects.equals(now.get(path), files.get(path)))
                .toList());
    if (!tasks().equals(tasks)) {
      changed.add(site.file.name());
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
                tip + ".." + site.branch,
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
    stashes.stream()
        .filter(stash -> !left.contains(stash))
        .forEach(
            stash ->
                notes.add(
                    "An entry left your stash during the run. To put it back: git stash store "
                        + stash));
    return notes;
  }

  private List<String> tasks() {
    return site.file.read().tasks().stream()
        .map(task -> task.label() + task.checks() + task.run() + task.needs() + task.files())
        .toList();
  }

  private List<String> stashes() {
    return site.repository
        .git()
        .find("log", "-g", "--format=%H", "--no-show-signature", "refs/stash", "--")
        .orElse("")
        .lines()
        .toList();
  }

  private Map<String, String> fingerprints(Collection<String> paths) {
    var fingerprints = new HashMap<String, String>();
    for (String path : paths) {
      File file = site.repository.top().resolve(path).toFile();
      fingerprints.put(
          path, file.isDirectory() ? "folder" : file.length() + " " + file.lastModified());
    }
    return fingerprints;
  }
}
