package dev.tenon.workflow.spec;

import dev.tenon.os.Disk;
import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.document.Paper;
import dev.tenon.workflow.document.Trail;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.SpecReader;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A feature's contract and spec.
 *
 * @param ratings of the feedback loops, by the names of the files that were written
 */
record SpecReport(Trail trail, String feature, boolean written, Map<String, String> ratings)
    implements Report {
  private Paper paper(String file) {
    return trail.paper(feature, file).orElseThrow();
  }

  private List<String> files() {
    return Disk.list(trail.folder(feature)).stream()
        .filter(file -> String.valueOf(file.getFileName()).matches("(?:contract|spec|prd).*\\.md"))
        .map(trail.project()::shown)
        .toList();
  }

  private List<Requirements.Stated> requirements() {
    return SpecReader.in(paper(Drawing.FILE).text(), Drawing.FILE);
  }

  private List<String> open() {
    return Questionnaire.items(paper(Contract.FILE).section("Open points"));
  }

  private String next() {
    return trail.paper(feature, "plan.md").isPresent()
        ? (written ? "tenon plan --update " : "tenon run ") + feature
        : (trail.paper(feature, "design.md").isPresent() && !written
                ? "tenon plan "
                : "tenon design ")
            + feature;
  }

  @Override
  public Json json() {
    var loops = new Json();
    ratings.forEach(loops::put);
    return new Json()
        .put("feature", feature)
        .put("contract", paper(Contract.FILE).name())
        .put("spec", paper(Drawing.FILE).name())
        .put("files", files())
        .put("written", written)
        .put(
            "confidence",
            paper(Contract.FILE)
                .front()
                .string("confidence")
                .filter(text -> text.matches("\\d{1,3} .*"))
                .map(text -> Integer.valueOf(text.substring(0, text.indexOf(' '))))
                .orElse(null))
        .put(
            "requirements",
            Json.each(
                requirements(),
                stated -> new Json().put("id", stated.id()).put("text", stated.text())))
        .put("loops", loops)
        .put("open", open())
        .put("next", next());
  }

  @Override
  public void describe(Page page) {
    page.line(
        Tone.STRONG,
        paper(Contract.FILE).title()
            + ": "
            + Words.count(requirements().size(), "requirement")
            + (written ? "" : ". The spec is up to date with its contract."));
    files()
        .forEach(
            file ->
                page.add("  " + file)
                    .line(
                        Tone.FAINT,
                        Optional.ofNullable(ratings.get(file.substring(file.lastIndexOf('/') + 1)))
                            .map(rating -> "  loops: " + rating)
                            .orElse("")));
    open().forEach(point -> page.add(Tone.WARNING, "  open  ").line(point));
    page.next(next());
    if (next().startsWith("tenon design")) {
      page.line(Tone.FAINT, "Small work can go straight to `tenon plan " + feature + "`.");
    }
  }
}
