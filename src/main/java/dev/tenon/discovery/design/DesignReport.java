package dev.tenon.discovery.design;

import dev.tenon.document.SourceDocuments;
import dev.tenon.feature.documents.DesignOverview;
import dev.tenon.feature.documents.FeatureDocuments;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;

/** A design that has been saved. */
record DesignReport(
    DesignDocumentWriter designDocumentWriter,
    SystemArchitecture architecture,
    List<String> retired,
    List<String> notes)
    implements Report {
  private String feature() {
    return String.valueOf(designDocumentWriter.folder().getFileName());
  }

  private String file(String name) {
    return designDocumentWriter.project().shown(designDocumentWriter.folder().resolve(name));
  }

  private List<String> inferred() {
    return Stream.concat(
            designDocumentWriter.basis().decisions().stream()
                .filter(DesignRequirements.Decision::inferred)
                .map(made -> made.question() + " " + made.answer()),
            Stream.of("Alternative: " + designDocumentWriter.choice().way().name())
                .filter(any -> designDocumentWriter.choice().inferred()))
        .toList();
  }

  private List<String> deferred() {
    return designDocumentWriter.basis().ids().stream()
        .filter(id -> architecture.covering(id).isEmpty())
        .toList();
  }

  private String next() {
    if (Files.exists(designDocumentWriter.folder().resolve("plan.md"))) {
      return "tenon plan --update " + feature();
    }
    return SourceDocuments.paths(designDocumentWriter.request().sources())
            .contains(new FeatureDocuments(designDocumentWriter.project()).conceptName())
        ? "tenon backlog"
        : "tenon plan " + feature();
  }

  @Override
  public Json json() {
    return new Json()
        .put("feature", feature())
        .put("design", file(DesignDocumentWriter.DESIGN))
        .put("overview", file(DesignOverview.FILE))
        .put("chosen", designDocumentWriter.choice().way().name())
        .put(
            "components",
            Json.each(
                architecture.inBuildOrder(),
                component ->
                    new Json()
                        .put("id", component.id())
                        .put("file", file("components/" + component.id() + ".md"))
                        .put("needs", component.needs())
                        .put("covers", component.covers())))
        .put("deferred", deferred())
        .put("inferred", inferred())
        .put("retired", retired)
        .put("notes", notes)
        .put("next", next());
  }

  @Override
  public void describe(ReportPage page) {
    page.line(
        Tone.STRONG,
        Strings.oneLine(
                designDocumentWriter.basis().title()
                    + ": "
                    + designDocumentWriter.choice().way().name())
            + ", in "
            + Strings.count(architecture.components().size(), "component"));
    page.line("  " + file(DesignDocumentWriter.DESIGN));
    page.line("  " + file(DesignOverview.FILE));
    architecture
        .inBuildOrder()
        .forEach(component -> page.line("  " + file("components/" + component.id() + ".md")));
    inferred().forEach(line -> page.add(Tone.WARNING, "  inferred  ").line(Strings.oneLine(line)));
    deferred().forEach(id -> page.add(Tone.WARNING, "  no component  ").line(id));
    retired.forEach(name -> page.add(Tone.FAINT, "  retired  ").line(name));
    notes.forEach(page::line);
    page.next(next());
  }
}
