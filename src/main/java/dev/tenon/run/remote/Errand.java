package dev.tenon.run.remote;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.Agent;
import dev.tenon.agent.Crew;
import dev.tenon.check.Isolation;
import dev.tenon.os.Disk;
import dev.tenon.os.Interruption;
import dev.tenon.os.Json;
import dev.tenon.os.TenonException;
import dev.tenon.os.Words;
import dev.tenon.os.process.Job;
import dev.tenon.plan.Task;
import dev.tenon.project.config.Role;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.AttemptJson;
import dev.tenon.run.attempt.Attempts;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.site.CarriedFiles;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Parcel;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workspace;
import dev.tenon.run.testbed.LocalTestbed;
import dev.tenon.run.testbed.Orders;
import dev.tenon.run.work.Assignment;
import dev.tenon.run.work.Harvest;
import dev.tenon.run.work.IgnoredOutput;
import dev.tenon.run.work.Preparation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One order on a worker: an attempt, or the checks of a commit. */
public final class Errand {
  private static final int LONGEST_LOG = 2 << 20;
  // Faults of the branch or the run's settings. Any other is this worker's own, and is thrown.
  private static final Set<String> OF_THE_RUN =
      Set.of("setup-failed", "outside-project", "interrupted");

  private final Site site;
  private final Crew crew;
  private final String worker;
  private final Parcel order;
  private final Map<String, String> variables;
  private final Checks checks;
  private final Json answer = new Json();
  private final List<Json> bills = new ArrayList<>();
  private Attempt attempt;

  Errand(
      Site site, Crew crew, String worker, Parcel order, int number, int slot, Interruption stop) {
    this.site = site;
    this.crew = crew;
    this.worker = worker;
    this.order = order;
    this.variables = Orders.variables(order.content(), slot);
    String task = variables.getOrDefault("TENON_TASK", "the branch");
    String place =
        order.content().has("task")
            ? Workspace.place(site, Orders.task(order.content()), false, List.of()).toString()
            : "";
    // An order that carries on earlier work brings that work as its commit.
    String base = requireNonNullElse(order.content().optional("base"), order.commit());
    this.attempt =
        Attempt.begun(
                new Attempt.Start(task, number, "", base, place, "", System.currentTimeMillis()),
                "worker")
            .with(
                base.equals(order.commit())
                    ? Attempt.Carried.NONE
                    : new Attempt.Carried(0, order.commit(), order.content().strings("conflicts")));
    this.checks =
        new Checks(site, variables, log(Attempts.Log.CHECKS)).watched(stop, command -> {});
  }

  public boolean isAttempt() {
    return order.content().has("task");
  }

  @Override
  public String toString() {
    return (isAttempt() ? "Attempt at " : "Checks of ") + attempt.task();
  }

  /** Returns the result, also when it is interrupted. */
  public Parcel carryOut() {
    try {
      if (isAttempt()) {
        attempt(Orders.task(order.content()));
      } else {
        check();
      }
    } catch (TenonException fault) {
      if (!OF_THE_RUN.contains(fault.code())) {
        throw fault;
      }
      answer.put("stop", checks.interruption().requested() ? null : Orders.json(fault));
    }
    String commit = attempt.work().commit();
    return new Parcel(
        commit.isEmpty() ? order.commit() : commit,
        logs()
            .content()
            .putAll(answer)
            .put("spent", bills)
            .put("attempt", AttemptJson.of(attempt)));
  }

  /** The logs so far, in which this worker's secrets are hidden. */
  public Parcel logs() {
    return new Parcel(
        order.commit(),
        Json.stored()
            .put("worker", worker)
            .put("output", Disk.tail(log(Attempts.Log.OUTPUT), LONGEST_LOG))
            .put("checks", Disk.tail(log(Attempts.Log.CHECKS), LONGEST_LOG)));
  }

  /** Why the attempt has failed, with the agent's last line, for the worker's owner. */
  public Optional<String> failure() {
    String last = attempt.ending().output().strip().lines().reduce("", (earlier, later) -> later);
    return Optional.of(
            attempt.ending().reason() + (last.isEmpty() ? "" : ": " + Words.head(last, 200)))
        .filter(why -> attempt.state() == Attempt.State.FAILED);
  }

  /** The ref in this clone that has what the agent changed, if it changed anything. */
  public Optional<String> savedWork() {
    return Optional.of(attempt.work().ref()).filter(ref -> !attempt.work().files().isEmpty());
  }

  /** Deletes its record once the result is elsewhere, unless ignored files are kept beside it. */
  public void clearAway() {
    if (!attempt.work().ref().isEmpty()) {
      var unused = site.repository.git().attempt("update-ref", "-d", attempt.work().ref());
    }
    if (!Files.exists(IgnoredOutput.place(site, attempt))) {
      Disk.delete(site.attempts.folder(attempt));
    }
  }

  private void attempt(Task task) {
    int retries = (int) order.content().number("retries");
    attempt = site.attempts.save(attempt);
    try {
      crew.overBudget()
          .ifPresent(
              spent -> {
                throw spent;
              });
      List<String> script =
          task.run().isPresent()
              ? List.of()
              : CarriedFiles.script(
                  site.project, crew.casting().commandWords(Role.nameFor(task), retries));
      attempt = new Preparation(site, task, checks).of(attempt, script);
      if (attempt.state().isOpen()) {
        Disk.jot(log(Attempts.Log.BRIEF), order.content().string("brief"));
        attempt = new Harvest(site, attempt).judge(task, work(task, retries));
      }
    } catch (TenonException fault) {
      attempt =
          site.attempts.of(task.id()).stream()
              .filter(one -> one.number() == attempt.number())
              .findFirst()
              .orElse(attempt);
      if (attempt.state() == Attempt.State.WORKING) {
        attempt = new Harvest(site, attempt).abandon(Setback.interrupted(fault));
      }
      throw fault;
    }
  }

  private Agent.Reply work(Task task, int retries) {
    var assignment =
        new Assignment(
            task,
            retries,
            order.content().string("brief"),
            Workspace.of(site, attempt).directory(),
            variables,
            log(Attempts.Log.OUTPUT),
            checks
                .shell()
                .with(site.environments.forTools(Workspace.of(site, attempt).directory())));
    return task.run().isPresent()
        ? assignment.runCommand()
        : crew.call(
            assignment
                .call(activity -> {})
                .keepingConversationIn(site.attempts.conversation(attempt)),
            bills::add);
  }

  private void check() {
    try (var testbed =
        LocalTestbed.open(
            site,
            order.commit(),
            checks,
            order.content().flag("fresh") ? Isolation.FINAL : Isolation.WARM)) {
      Optional<Setback> failed = testbed.setUp();
      if (failed.isPresent()) {
        answer
            .put("setUp", failed.get().reason())
            .put("setUpOutput", Words.tail(failed.get().output(), 8000));
        return;
      }
      var results = new ArrayList<Json>();
      for (Json step : order.content().objects("steps")) {
        Job.Result result = testbed.run(step.string("kind"), step.string("command"));
        results.add(
            Orders.json(result, !result.ok() || step.flag("decisive"))
                .put("tests", testbed.tests(step.string("command")).json()));
        if (!result.ok() && step.flag("decisive")) {
          break;
        }
      }
      answer.put("results", results);
    }
  }

  private Path log(Attempts.Log log) {
    return site.attempts.log(attempt, log);
  }
}
