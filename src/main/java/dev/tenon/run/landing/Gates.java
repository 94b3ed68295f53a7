package dev.tenon.run.landing;

import dev.tenon.git.Change;
import dev.tenon.os.Disk;
import dev.tenon.os.Json;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import dev.tenon.plan.Task;
import dev.tenon.project.knowledge.Rule;
import dev.tenon.project.knowledge.Rules;
import dev.tenon.run.attempt.Reasons;
import dev.tenon.run.attempt.RunListener;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Site;
import dev.tenon.run.testbed.Testbed;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The commands that work must pass whatever its task, and those that are waived until they first
 * do: the config's gates, and the commands of the rules that govern its files.
 */
public final class Gates {
  /** {@code rule} is null for one of the config's. */
  private record Gate(String command, @Nullable Rule rule) {
    String kind() {
      return rule == null ? "gate" : "check";
    }

    Optional<Setback> prove(Testbed testbed) {
      Optional<Setback> failed = testbed.prove(kind(), command);
      return rule == null
          ? failed
          : failed.map(
              how -> Setback.failure(Reasons.broken(rule.label(), how.reason()), how.output()));
    }
  }

  private final Site site;
  private final Rules rules;
  private final boolean waive;
  private final RunListener listener;
  private final Path waiverFile;
  private final Set<String> waived;
  // The commands that need not be tried on this commit again.
  private String knownCommit = "";
  private volatile boolean unconfirmed;
  private final Set<String> known = new HashSet<>();

  public Gates(Site site, Rules rules, boolean waive, RunListener listener) {
    this.site = site;
    this.rules = rules;
    this.waive = waive;
    this.listener = listener;
    this.waiverFile = site.attempts.planRecords().resolve("waived.json");
    this.waived =
        new CopyOnWriteArraySet<>(
            Json.load(waiverFile).map(json -> json.strings("gates")).orElse(List.of()));
    waived.retainAll(with(rules.all()).stream().map(Gate::command).toList());
  }

  public List<String> waived() {
    return List.copyOf(waived);
  }

  /**
   * Stops the run if a gate fails on this commit of the branch, where no attempt is to blame.
   * {@code files} are those that the work is expected to change.
   */
  public void requirePassing(String commit, List<String> files) {
    requirePassing(with(rules.checking(files)), commit);
  }

  private void requirePassing(List<Gate> gates, String commit) {
    List<Gate> due =
        gates.stream()
            .filter(gate -> !commit.equals(knownCommit) || !known.contains(gate.command))
            .toList();
    if (due.isEmpty()) {
      return;
    }
    listener.note(
        "Trying the gates on the branch: "
            + Words.list(
                due.stream()
                    .map(gate -> Words.code(Words.oneLine(gate.command)))
                    .distinct()
                    .toList())
            + ".");
    Checks checks = Checks.ofRun(site, "gates");
    var passed = new ArrayList<String>();
    List<Testbed.Step> steps =
        due.stream()
            .map(
                gate ->
                    new Testbed.Step(
                        gate.kind(), gate.command, "", !waive && !waived.contains(gate.command)))
            .toList();
    try (Testbed testbed = Testbed.of(site, commit, steps, checks, false)) {
      for (Gate gate : due) {
        if (!passed.contains(gate.command)) {
          gate.prove(testbed)
              .ifPresentOrElse(
                  failed -> failedBeforeWork(gate.command, failed), () -> passed.add(gate.command));
        }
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
          "Before any work, " + failed.account(),
          "mend the branch, or pass --waive to go on without this gate until it first passes");
    }
  }

  /** What {@link #prove} will run for a task. */
  public List<Testbed.Step> steps(Task task, Candidate candidate) {
    return due(candidate).stream()
        .map(
            gate ->
                new Testbed.Step(
                    gate.kind(), gate.command, task.worker(), !waived.contains(gate.command)))
        .toList();
  }

  private List<Gate> due(Candidate candidate) {
    return with(rules.commands().isEmpty() ? List.of() : rules.checking(changed(candidate)));
  }

  /** Runs the gates on a candidate, and adds those that pass to {@code passed}. */
  public Optional<Setback> prove(Candidate candidate, Testbed testbed, Set<String> passed) {
    List<Gate> gates = due(candidate);
    for (Gate gate : gates) {
      Optional<Setback> failed =
          passed.contains(gate.command) ? Optional.empty() : gate.prove(testbed);
      if (failed.isEmpty()) {
        passed.add(gate.command);
      } else if (!waived.contains(gate.command)) {
        requirePassing(gates, candidate.tip());
        if (!waived.contains(gate.command)) {
          return failed;
        }
      }
    }
    return Optional.empty();
  }

  public void passedOn(String commit, Collection<String> passed) {
    if (!commit.equals(knownCommit)) {
      known.clear();
    }
    knownCommit = commit;
    known.addAll(passed);
    known.addAll(waived);
    if (waived.removeAll(passed)) {
      store();
    }
  }

  /** Notes whether the latest landing was checked beside others. */
  public void landed(boolean besideOthers) {
    unconfirmed = besideOthers;
  }

  /**
   * A gate that shares a port can pass on the answer of another landing's server. So such passes
   * are confirmed on the branch, alone. Returns why each gate that fails there does.
   */
  public Map<String, String> confirm() {
    var broken = new LinkedHashMap<String, String>();
    List<Testbed.Step> steps =
        site.config.gates().stream()
            .filter(gate -> unconfirmed && !waived.contains(gate))
            .map(gate -> new Testbed.Step("gate", gate, "", false))
            .toList();
    if (!steps.isEmpty()) {
      try (Testbed testbed =
          Testbed.of(site, site.tip().orElseThrow(), steps, Checks.ofRun(site, "gates"), false)) {
        steps.forEach(
            step ->
                testbed
                    .prove("gate", step.command())
                    .ifPresent(failed -> broken.put(step.command(), failed.reason())));
      }
    }
    return broken;
  }

  private List<String> changed(Candidate candidate) {
    return candidate.changes().stream()
        .map(Change::path)
        .filter(Forbidden.exempt(site.file).negate())
        .map(site.project::fromGit)
        .toList();
  }

  private List<Gate> with(List<Rule> checking) {
    return Stream.concat(
            site.config.gates().stream().map(gate -> new Gate(gate, null)),
            checking.stream()
                .flatMap(rule -> rule.checks().stream().map(check -> new Gate(check, rule))))
        .toList();
  }

  private void store() {
    Disk.write(waiverFile, Json.stored().put("gates", waived).toString());
  }
}
