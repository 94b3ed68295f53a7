package dev.tenon.workflow.design;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.own.Sections;
import dev.tenon.os.Disk;
import dev.tenon.os.Words;
import dev.tenon.plan.Requirement;
import dev.tenon.project.Project;
import dev.tenon.workflow.Prose;
import dev.tenon.workflow.design.Architecture.Component;
import dev.tenon.workflow.document.Md;
import dev.tenon.workflow.document.Overview;
import dev.tenon.workflow.document.Paper;
import dev.tenon.workflow.document.Templates;
import dev.tenon.workflow.plan.DraftRules;
import dev.tenon.workflow.source.Documents;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Renders the files of one feature's design. */
record Papers(
    Project project, Path folder, DesignRequest request, Basis basis, Alternatives.Choice choice) {
  static final String DESIGN = "design.md";

  Paper design(Architecture architecture, Details details) {
    var diagrams = new Diagrams(basis.title(), architecture);
    List<String> context = Documents.paths(request.sources());
    var values = new HashMap<String, Object>();
    values.put("title", Md.line(basis.title()));
    values.put("summary", paragraph(architecture.summary()));
    values.put(
        "sources",
        context.stream()
            .map(path -> Words.code(path.replace(Disk.relative(project.root(), folder) + "/", "")))
            .collect(joining(", ")));
    values.put("requirements", basis.own() ? Basis.list(basis.requirements().stream()) : "");
    values.put("constraints", basis.constraints());
    values.put("alternatives", choice.among().markdown());
    values.put(
        "chosen", Md.line(choice.way().name()) + (choice.inferred() ? Requirement.INFERRED : ""));
    values.put("reason", Md.line(architecture.reason()));
    values.put("context", diagrams.context());
    values.put("containers", diagrams.containers());
    values.put("components", diagrams.components());
    values.put(
        "table", Overview.table(architecture.inBuildOrder().stream().map(Papers::entry).toList()));
    values.put(
        "sequences",
        architecture.sequences().stream()
            .map(flow -> "### " + Md.line(flow.title()) + "\n\n" + diagrams.sequence(flow))
            .collect(joining("\n\n")));
    values.put("details", details.markdown());
    values.put("leftOut", details.leftOut());
    values.put(
        "trace",
        Md.table(
            List.of("Requirement", "Components"),
            basis.requirements().stream().map(demand -> traced(demand, architecture))));
    return new Paper(
        project,
        folder.resolve(DESIGN),
        new Templates(project)
            .render("design", Map.of("origin", request.origin()), context, values));
  }

  private List<String> traced(Opening.Demand demand, Architecture architecture) {
    return List.of(
        demand.id() + (basis.own() ? "" : " " + demand.text()),
        Stream.concat(
                architecture.covering(demand.id()).stream(),
                architecture.whyDeferred(demand.id()).map(reason -> "Deferred: " + reason).stream())
            .collect(joining(", ")));
  }

  Paper overview(Architecture architecture) {
    return new Paper(
        project,
        folder.resolve(Overview.FILE),
        new Templates(project)
            .render(
                "overview",
                Map.of(),
                Map.of(
                    "title",
                    Md.line(basis.title()),
                    "summary",
                    paragraph(architecture.summary()),
                    "table",
                    Overview.table(
                        architecture.inBuildOrder().stream().map(Papers::entry).toList()))));
  }

  Paper component(Architecture architecture, Component component, Internals.Spec spec) {
    var values = new HashMap<String, Object>();
    values.put("title", Md.line(component.name()));
    values.put("purpose", paragraph(component.purpose()));
    values.put("container", Md.line(architecture.name(component.container())));
    values.put("priority", component.priority().name());
    values.put("needs", links(component.needs().stream()));
    values.put(
        "blocks",
        links(
            architecture.components().stream()
                .filter(other -> other.needs().contains(component.id()))
                .map(Component::id)));
    values.put("covers", Md.line(String.join(", ", component.covers())));
    values.put("interfaces", Md.list(spec.interfaces()));
    values.put("behaviour", Md.list(spec.behaviour()));
    values.put("errors", Md.list(spec.errors()));
    values.put("acceptance", Md.list(spec.acceptance()));
    values.put(
        "files", Sections.list(spec.files().stream().map(file -> Words.code(Prose.code(file)))));
    values.put("testing", Md.list(DraftRules.orNone(spec.testing())));
    values.put("excluded", Md.list(DraftRules.orNone(spec.excluded())));
    return new Paper(
        project,
        folder.resolve("components/" + component.id() + ".md"),
        new Templates(project).render("component", Map.of(), values));
  }

  private static String links(Stream<String> ids) {
    return ids.map(id -> "[" + id + "](" + id + ".md)").collect(joining(", "));
  }

  private static String paragraph(String text) {
    return Md.block(Md.line(text));
  }

  private static Overview.Entry entry(Architecture.Component component) {
    return new Overview.Entry(
        component.id(),
        component.name(),
        component.purpose(),
        component.needs(),
        component.priority().name());
  }
}
