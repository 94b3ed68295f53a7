package dev.tenon.workflow.spec;

import static java.util.Objects.requireNonNull;

import dev.tenon.agent.Nesting;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Flows;
import dev.tenon.os.InputException;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.document.Paper;
import dev.tenon.workflow.document.Trail;
import dev.tenon.workflow.drafting.Situation;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** From a brain dump to an approved contract, and from that to a spec. */
public final class SpecWorkflow implements Workflow<SpecRequest> {
  @Override
  public String name() {
    return "spec";
  }

  @Override
  public Class<SpecRequest> inputType() {
    return SpecRequest.class;
  }

  @Override
  public String subject(SpecRequest request) {
    return request.revisits() ? String.valueOf(request.name()) : request.origin() + request.name();
  }

  @Override
  public Report run(SpecRequest request, Workbench bench) {
    Project project = bench.project();
    Flow flow = bench.flow();
    Nesting.refuseEdits(project);
    var trail = new Trail(project);
    var contracting = new Contracting(bench, request);
    String feature =
        request.revisits()
            ? requireNonNull(request.name())
            : flow.once(
                Flows.FEATURE, String.class, () -> request.contracted(trail), contracting::draw);
    Supplier<Paper> onDisk =
        () ->
            trail
                .paper(feature, Contract.FILE)
                .orElseThrow(
                    () -> {
                      flow.forget(Flows.FEATURE);
                      return new InputException(
                          "not-found",
                          project.shown(trail.folder(feature).resolve(Contract.FILE)) + " is gone",
                          "give the same command to have it written again");
                    });
    if (!Trail.isApproved(onDisk.get())) {
      contracting.confirm(onDisk.get());
    }
    Paper contract = onDisk.get();
    var earlier = Earlier.of(contract);
    boolean thinks = flow.canThink("planner");
    if (earlier.isFor(contract) && (!thinks || earlier.isWhole())) {
      return new SpecReport(trail, feature, false, Map.of(), Earlier.Losses.NONE);
    }
    Optional<Paper> kept = thinks ? Optional.empty() : new Upkeep(bench, contract, earlier).kept();
    Drawing drawing =
        new Drawing(
            bench,
            contract,
            earlier,
            thinks
                ? new ModelAuthor(bench, known(bench, contract, contracting))
                : new UserAuthor(flow, contract));
    List<Paper> papers = kept.map(List::of).orElseGet(() -> drawing.draw(request.prds()));
    Earlier.Losses losses =
        earlier.losses(
            Earlier.ids(papers.get(papers.size() - 1).text()),
            kept.isPresent() ? earlier.others() : papers);
    Versions.remember(contract);
    losses.files().forEach(Paper::retire);
    papers.forEach(Paper::replace);
    return new SpecReport(trail, feature, true, drawing.ratings(), losses);
  }

  private static String known(Workbench bench, Paper contract, Contracting contracting) {
    return bench
        .flow()
        .once(
            "known-" + contract.digest(),
            String.class,
            () ->
                new Prompts(bench.project())
                    .render(
                        "contracted",
                        Map.of(
                            "situation",
                            Situation.now(bench, "spec", "", List.of()).first(),
                            "contract",
                            Prompts.material(contract.body()),
                            "findings",
                            Prompts.material(
                                Paper.at(
                                        bench.project(),
                                        contract.path().resolveSibling("research.md"))
                                    .map(Paper::body)
                                    .orElseGet(
                                        () -> contracting.explore(contract.title()).markdown()))))
                    .strip());
  }
}
