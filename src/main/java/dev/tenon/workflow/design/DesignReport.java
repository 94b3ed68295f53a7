package dev.tenon.workflow.design;

import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.document.Overview;
import dev.tenon.workflow.document.Trail;
import dev.tenon.workflow.source.Documents;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;

/** A design that has been saved. */
record DesignReport(
    Papers papers, Architecture architecture, List<String> retired, List<String> notes)
    implements Report {
  private String feature() {
    return String.valueOf(papers.folder().getFileName());
  }

  private String file(String name) {
    return papers.project().shown(papers.folder().resolve(name));
  }

  private List<String> inferred() {
    return Stream.concat(
            papers.basis().decisions().stream()
                .filter(Basis.Decision::inferred)
                .map(made -> made.question() + " " + made.answer()),
            Stream.of("Alternative: " + papers.choice().way().name())
                .filter(any -> papers.choice().inferred()))
        .toList();
  }

  private List<String> deferred() {
    return papers.basis().ids().stream().filter(id -> architecture.covering(id).isEmpty()).toList();
  }

  private String next() {
    if (Files.exists(papers.folder().resolve("plan.md"))) {
      return "tenon plan --update " + feature();
    }
    return Documents.paths(papers.request().sources())
            .contains(new Trail(papers.project()).conceptName())
        ? "tenon backlog"
        : "tenon plan " + feature();
  }

  @Override
  public Json json() {
    return new Json()
        .put("feature", feature())
        .put("design", file(Papers.DESIGN))
        .put("overview", file(Overview.FILE))
        .put("chosen", papers.choice().way().name())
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
  public void describe(Page page) {
    page.line(
        Tone.STRONG,
        Words.oneLine(papers.basis().title() + ": " + papers.choice().way().name())
            + ", in "
            + Words.count(architecture.components().size(), "component"));
    page.line("  " + file(Papers.DESIGN));
    page.line("  " + file(Overview.FILE));
    architecture
        .inBuildOrder()
        .forEach(component -> page.line("  " + file("components/" + component.id() + ".md")));
    inferred().forEach(line -> page.add(Tone.WARNING, "  inferred  ").line(Words.oneLine(line)));
    deferred().forEach(id -> page.add(Tone.WARNING, "  no component  ").line(id));
    retired.forEach(name -> page.add(Tone.FAINT, "  retired  ").line(name));
    notes.forEach(page::line);
    page.next(next());
  }
}
