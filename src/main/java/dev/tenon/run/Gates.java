package dev.tenon.run;

import dev.tenon.os.Disk;
import dev.tenon.os.Json;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The commands that every task must pass, and those that are waived until they first do. */
final class Gates {
  private final Site site;
  private final boolean waive;
  private final RunListener listener;
  private final Path waiverFile;
  private final Set<String> waived;
  private String knownGood = "";

  Gates(Site site, boolean waive, RunListener listener) {
    this.site = site;
    this.waive = waive;
    this.listener = listener;
    this.waiverFile = site.attempts.planRecords().resolve("waived.json");
    this.waived =
        new LinkedHashSet<>(
            Json.load(waiverFile).map(json -> json.strings("gates")).orElse(List.of()));
    waived.retainAll(site.config.gates());
  }

  List<String> waived() {
    return List.copyOf(waived);
  }

  /** Stops the run if a gate fails on this commit of the branch, where no attempt is to blame. */
  void requirePassing(String commit) {
    if (site.config.gates().isEmpty() || commit.equals(knownGood)) {
      return;
    }
    Checks checks = Checks.ofRun(site, "gates");
    var passed = new ArrayList<String>();
    try (Workspace workspace = Workspace.scratch(site, commit)) {
      workspace.prepare(checks, false);
      for (String gate : site.config.gates()) {
        checks
            .prove("gate", gate, workspace)
            .ifPresentOrElse(failed -> failedBeforeWork(gate, failed), () -> passed.add(gate));
      }
    }
    passedOn(commit, passed);
  }

  private void failedBeforeWork(String gate, Setback failed) {
    if (waive && waived.add(gate)) {
      store();
      listener.note(
          "The gate "
              + Words.code(gate)
              + " fails before any work, and is waived until it first passes.");
    }
    if (!waived.contains(gate)) {
      throw new StopException(
          "gate-failed",
          ("Before any work, " + failed.reason() + "\n" + Words.tail(failed.output(), 1500))
              .strip(),
          "mend the branch, or pass --waive to go on without this gate until it first passes");
    }
  }

  /** Runs the gates on a candidate, and adds those that pass to {@code passed}. */
  Optional<Setback> prove(Candidate candidate, Checks checks, Set<String> passed) {
    for (String gate : site.config.gates()) {
      Optional<Setback> failed =
          passed.contains(gate)
              ? Optional.empty()
              : checks.prove("gate", gate, candidate.workspace());
      if (failed.isEmpty()) {
        passed.add(gate);
      } else if (!waived.contains(gate)) {
        requirePassing(candidate.tip());
        if (!waived.contains(gate)) {
          return failed;
        }
      }
    }
    return Optional.empty();
  }

  void passedOn(String commit, Collection<String> passed) {
    knownGood = commit;
    if (waived.removeAll(passed)) {
      store();
    }
  }

  private void store() {
    Disk.write(waiverFile, Json.stored().put("gates", waived).toString());
  }
}
