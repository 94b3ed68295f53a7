package dev.tenon.workflow.spec;

import static java.util.Objects.requireNonNull;

import dev.tenon.flow.Flow;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.run.Nesting;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.document.Paper;
import dev.tenon.workflow.document.Trail;
import dev.tenon.workflow.plan.Situation;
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
                "contracted", String.class, () -> earlier(request, trail), contracting::draw);
    Supplier<Paper> onDisk =
        () ->
            trail
                .paper(feature, Contract.FILE)
                .orElseThrow(
                    () -> {
                      flow.forget("contracted");
                      return new InputException(
                          "not-found",
                          project.shown(trail.folder(feature).resolve(Contract.FILE)) + " is gone",
                          "give the same command to have it written again");
                    });
    if (!Trail.isApproved(onDisk.get())) {
      contracting.confirm(onDisk.get());
    }
    Paper contract = onDisk.get();
    if (trail
        .paper(feature, Drawing.FILE)
        .filter(spec -> spec.front().string("contract").equals(Optional.of(contract.digest())))
        .isPresent()) {
      return new SpecReport(trail, feature, false, Map.of());
    }
    var drawing =
        new Drawing(
            bench,
            contract,
            flow.canThink("planner")
                ? new ModelAuthor(bench, known(bench, contract, contracting))
                : new UserAuthor(flow, contract));
    List<Paper> papers = drawing.draw(request.prds());
    Disk.list(trail.folder(feature)).stream()
        .filter(
            file ->
                String.valueOf(file.getFileName())
                        .matches("(?:spec-(?:phase|template)-.*|prd(?:-phase-\\d+)?)\\.md")
                    && papers.stream().noneMatch(paper -> paper.path().equals(file)))
        .flatMap(file -> Paper.at(project, file).stream())
        .filter(old -> !old.kind().isEmpty())
        .forEach(Paper::retire);
    papers.forEach(Paper::replace);
    return new SpecReport(trail, feature, true, drawing.ratings());
  }

  private static Optional<String> earlier(SpecRequest request, Trail trail) {
    return Disk.list(trail.project().file("features")).stream()
        .map(folder -> String.valueOf(folder.getFileName()))
        .filter(
            feature ->
                !request.isEmpty()
                    && (request.name() == null || feature.equals(request.name()))
                    && trail
                        .paper(feature, Contract.FILE)
                        .filter(contract -> contract.text().contains("origin: " + request.origin()))
                        .isPresent())
        .findFirst();
  }

  private static String known(Workbench bench, Paper contract, Contracting contracting) {
    return bench
        .flow()
        .once(
            "known-" + contract.digest(),
            String.class,
            Optional::empty,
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
