package dev.tenon.workflow.design;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.Nesting;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Flows;
import dev.tenon.format.Numbering;
import dev.tenon.format.own.Sections;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.Names;
import dev.tenon.project.Project;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.backlog.Entries;
import dev.tenon.workflow.document.Overview;
import dev.tenon.workflow.document.Paper;
import dev.tenon.workflow.document.Trail;
import dev.tenon.workflow.drafting.Research;
import dev.tenon.workflow.drafting.Signoff;
import dev.tenon.workflow.drafting.Situation;
import dev.tenon.workflow.source.Documents;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * From a spec, a PRD, an idea or nothing to a design, a spec for each component, and their order.
 */
public final class DesignWorkflow implements Workflow<DesignRequest> {
  private static final List<Research.Errand> SCAN =
      Stream.of(
              "How is this project built: stack with versions, modules, API style, data stores, naming, tests, and earlier design decisions?",
              "How is this project secured, configured, logged and deployed: authentication, CI, containers, infrastructure?")
          .map(question -> new Research.Errand(Research.Kind.CODE, question))
          .toList();

  @Override
  public String name() {
    return "design";
  }

  @Override
  public Class<DesignRequest> inputType() {
    return DesignRequest.class;
  }

  @Override
  public String subject(DesignRequest request) {
    return requireNonNullElse(request.name(), request.origin());
  }

  @Override
  public Report run(DesignRequest request, Workbench bench) {
    Project project = bench.project();
    Flow flow = bench.flow();
    Nesting.refuseEdits(project);
    var trail = new Trail(project);
    Optional<String> named = Optional.ofNullable(request.name());
    named.ifPresent(trail::requireApproved);
    String earlier =
        flow.once(
            "earlier",
            String.class,
            () ->
                named
                    .flatMap(name -> trail.paper(name, Papers.DESIGN))
                    .map(Paper::body)
                    .orElse(""));
    String words =
        request.isEmpty() && earlier.isEmpty()
            ? new Asking(flow).text("subject", "What do you want to design?")
            : request.text();
    Research research =
        flow.canThink("planner")
            ? Research.ofCode(bench, SCAN, words + "\n" + Documents.lastFirst(request.sources()))
            : Research.NONE;
    Designer designer =
        flow.canThink("planner")
            ? new ModelDesigner(
                bench,
                Situation.of(
                    bench,
                    "design",
                    words,
                    new Entries(project).withProduct(request.sources(), request.name())),
                research,
                earlier)
            : new UserDesigner(new Asking(flow), words, request.sources(), earlier);

    List<Opening.Demand> stated = Basis.stated(request.sources());
    Basis basis = Basis.settle(flow, designer.opening(stated), stated);
    Alternatives.Choice choice =
        Alternatives.choose(flow, wish -> designer.alternatives(basis, wish));
    String feature =
        named.orElseGet(
            () ->
                flow.once(
                    Flows.FEATURE,
                    String.class,
                    () ->
                        Numbering.free(
                            Names.slug(basis.title(), 40),
                            slug -> Files.exists(trail.folder(slug)))));
    var papers = new Papers(project, trail.folder(feature), request, basis, choice);

    var drafts = new ArrayList<Architecture>();
    Path path = papers.folder().resolve(Papers.DESIGN);
    String approved =
        Signoff.ofPaper(bench, "design", "design", path)
            .of(
                wish -> {
                  Architecture draft = designer.architecture(basis, choice, wish);
                  drafts.add(draft);
                  return papers
                      .design(
                          draft, designer.details(papers.design(draft, Details.NONE).body(), wish))
                      .text();
                });
    Function<String, Architecture> listed =
        text ->
            drafts
                .get(drafts.size() - 1)
                .edited(Overview.read(Sections.ofDocument(text).get("Components")));
    for (int round = 2; listed.apply(approved).cycle().isPresent(); round++) {
      bench
          .listener()
          .note(
              "Edit the table of components again: "
                  + listed.apply(approved).cycle().orElseThrow()
                  + ".");
      if (flow.isUnattended()) {
        throw new InputException(
            "cycle",
            listed.apply(approved).cycle().orElseThrow(),
            "give the same command without --yes, and edit the design");
      }
      approved =
          Signoff.ofPaper(bench, "design-mended-" + round, "design", path).asWritten(approved);
    }
    var design = new Paper(project, path, approved);
    Architecture architecture = listed.apply(approved);
    Internals internals = designer.internals(design.body(), architecture);

    List<Paper> components =
        architecture.inBuildOrder().stream()
            .map(
                component ->
                    papers.component(architecture, component, internals.of(component.id())))
            .toList();
    List<Paper> gone =
        Disk.list(papers.folder().resolve("components")).stream()
            .filter(
                file ->
                    file.toString().endsWith(".md")
                        && components.stream().noneMatch(paper -> paper.path().equals(file)))
            .flatMap(file -> Paper.at(project, file).stream())
            .filter(old -> old.kind().equals("component"))
            .toList();
    gone.forEach(Paper::retire);
    components.forEach(Paper::replace);
    papers.overview(architecture).replace();
    research.save(project, papers.folder().resolve("research.md"));
    // Last, since a feature that has it no longer awaits this step.
    design.replace();
    return new DesignReport(
        papers, architecture, gone.stream().map(Paper::name).toList(), research.notes());
  }
}
