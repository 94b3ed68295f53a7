package dev.tenon.workflow.worker;

import dev.tenon.agent.Agent;
import dev.tenon.agent.Crew;
import dev.tenon.cluster.Address;
import dev.tenon.cluster.Courier;
import dev.tenon.cluster.Sdk;
import dev.tenon.cluster.Shift;
import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.os.InputException;
import dev.tenon.os.Json;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.project.Approvals;
import dev.tenon.project.Project;
import dev.tenon.project.config.Role;
import dev.tenon.run.remote.Station;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Serves runs on other machines, for the repositories that this machine's owner names. */
public final class WorkerWorkflow implements Workflow<WorkerWorkflow.Request> {
  /**
   * {@code repositories} are folders of clones, or addresses to clone. With none, it is the
   * project's.
   */
  @StoredAs("Request")
  public record Request(
      Address address, List<String> repositories, List<String> labels, int slots) {}

  @Override
  public String name() {
    return "worker";
  }

  @Override
  public Class<Request> inputType() {
    return Request.class;
  }

  @Override
  public String subject(Request request) {
    return String.join(" ", request.repositories);
  }

  @Override
  public String ifUnderWay() {
    return "one worker runs in a clone: for more jobs at one time, stop it and start it with more --slots";
  }

  @Override
  public Report run(Request request, Workbench bench) {
    Sdk.require();
    Consumer<String> notes = bench.listener()::note;
    var stations = new ArrayList<Station>();
    try (var shift =
        new Shift(
            request.address,
            request.slots,
            bench.project().environment(),
            bench.interruption(),
            notes)) {
      var joined = new ArrayList<String>();
      for (Project clone : Clones.of(bench.project(), request.repositories)) {
        var courier = new Courier(clone.repository());
        var crew =
            new Crew(
                clone,
                bench.flow().crew().casting().flags(),
                bench.flow().id(),
                bench.interruption(),
                notes);
        approve(clone, crew, courier, request.address, bench.flow());
        var station = new Station(clone, crew, Shift.processName(), bench.interruption());
        stations.add(station);
        joined.add(
            "Serving "
                + courier
                + " on "
                + Words.list(shift.serve(station, courier, request.labels))
                + ".");
      }
      joined.add(
          Shift.processName()
              + " is ready, with "
              + Words.count(request.slots, "slot")
              + ". Ctrl-C hands its jobs to other workers.");
      return bench
          .interruption()
          .guard(() -> new Ended(finish(shift, stations, () -> joined.forEach(notes))));
    } finally {
      closeAll(stations);
    }
  }

  // Ctrl-C waits only for what is guarded, so the worktrees go inside the guard.
  private static int finish(Shift shift, List<Station> stations, Runnable begun) {
    int finished = shift.work(begun);
    closeAll(stations);
    return finished;
  }

  private static void closeAll(List<Station> stations) {
    stations.forEach(Station::close);
    stations.clear();
  }

  private static void approve(
      Project clone, Crew crew, Courier courier, Address address, Flow flow) {
    if (!crew.casting().serves(Role.DEFAULT, Agent.Access.WORK)) {
      throw new InputException(
          "no-agent",
          "a worker needs an agent of its own, and none is named",
          "pass --agent NAME or --agent-command 'COMMAND'");
    }
    var items = new ArrayList<Approvals.Item>();
    items.add(
        new Approvals.Item(
            "jobs",
            "any command from someone who can both push to "
                + courier
                + " and use "
                + address.server()));
    for (String role : crew.casting().staffing().roles().keySet()) {
      if (role.equals(Role.DEFAULT) || crew.casting().edits(role)) {
        items.addAll(crew.casting().commands(role, Agent.Access.WORK));
      }
    }
    Approval.require(flow, clone, items);
  }

  private record Ended(int jobs) implements Report {
    @Override
    public Json json() {
      return new Json().put("ok", true).put("jobs", jobs);
    }

    @Override
    public void describe(Page page) {
      page.line("The worker has stopped, after " + Words.count(jobs, "job") + ".");
    }
  }
}
