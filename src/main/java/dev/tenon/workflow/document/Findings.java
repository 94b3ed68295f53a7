package dev.tenon.workflow.document;

import dev.tenon.os.Words;
import dev.tenon.plan.Problem;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.SpecReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** All that is wrong in a saved document: in itself, and against its feature's others. */
public final class Findings {
  private static final Pattern LEADING_ID =
      Pattern.compile("^\\s*[-*+|]\\s+\\W*([A-Za-z][\\w-]*\\d)\\b");

  private Findings() {}

  public static List<Problem> of(Paper paper) {
    var problems = new ArrayList<>(Lint.of(paper, List.of()));
    Path features = paper.project().file("features");
    if (paper.path().startsWith(features)) {
      var trail = new Trail(paper.project());
      String feature = features.relativize(paper.path()).getName(0).toString();
      if (paper.path().endsWith("spec.md")) {
        problems.addAll(Coverage.of(paper));
      }
      if (paper.path().endsWith("design.md")) {
        trail
            .paper(feature, "spec.md")
            .ifPresent(spec -> problems.addAll(clashingIds(feature, paper, spec)));
      }
      if (!paper.path().endsWith("idea.md") && !paper.path().endsWith("contract.md")) {
        trail
            .paper(feature, "spec.md")
            .ifPresent(
                spec ->
                    problems.addAll(unknownIds(paper, spec, trail.paper(feature, "design.md"))));
      }
      Building.template(paper.text())
          .filter(any -> paper.kind().equals("variant"))
          .flatMap(file -> trail.paper(feature, file))
          .ifPresent(template -> problems.addAll(missingInputs(paper, template)));
    }
    problems.sort(Problem.IN_PLACE_ORDER);
    return problems;
  }

  /** Only an id of the spec's own form counts, where it leads an item or a row, or is covered. */
  private static List<Problem> unknownIds(Paper paper, Paper spec, Optional<Paper> design) {
    List<Requirements.Stated> stated =
        Stream.concat(Stream.of(spec.text()), design.map(Findings::ownRequirements).stream())
            .flatMap(text -> SpecReader.in(text, spec.name()).stream())
            .toList();
    var problems = new ArrayList<Problem>();
    List<String> lines = paper.text().lines().toList();
    for (int at = 0; at < lines.size(); at++) {
      int line = at + 1;
      Stream.concat(
              Building.covers(lines.get(at)).stream(),
              LEADING_ID
                  .matcher(paper.path().equals(spec.path()) ? "" : lines.get(at))
                  .results()
                  .map(found -> found.group(1)))
          .filter(
              id ->
                  stated.stream().anyMatch(known -> stem(known.id()).equals(stem(id)))
                      && stated.stream().noneMatch(known -> known.isNamedBy(id)))
          .forEach(
              id ->
                  problems.add(
                      Problem.warning(
                          line,
                          "unknown-id",
                          List.of(id),
                          id + " is no requirement of the spec",
                          "take it out, or name the requirement that has replaced it")));
    }
    return problems;
  }

  /** A design that is older than the spec has numbered its requirements by itself. */
  private static List<Problem> clashingIds(String feature, Paper design, Paper spec) {
    List<Requirements.Stated> specified = SpecReader.in(spec.text(), spec.name());
    List<String> ids =
        SpecReader.in(ownRequirements(design), design.name()).stream()
            .filter(
                own ->
                    specified.stream()
                        .anyMatch(
                            other -> other.hasId(own.id()) && !other.text().equals(own.text())))
            .map(Requirements.Stated::id)
            .toList();
    if (ids.isEmpty()) {
      return List.of();
    }
    return List.of(
        Problem.warning(
            Math.max(1, design.text().lines().toList().indexOf("## Requirements") + 1),
            "id-clash",
            ids,
            "this design and the spec say different things under " + Words.list(ids),
            "give `tenon design " + feature + "` again, which then takes the spec's requirements"));
  }

  private static String ownRequirements(Paper design) {
    return "## Requirements\n\n" + design.section("Requirements");
  }

  private static String stem(String id) {
    return id.replaceFirst("\\d.*", "");
  }

  private static List<Problem> missingInputs(Paper phase, Paper template) {
    Map<String, String> inputs = Building.inputs(phase.text());
    int line = phase.text().lines().toList().indexOf("## Inputs") + 1;
    return Blanks.in(template.body()).stream()
        .filter(name -> !inputs.containsKey(name))
        .map(
            name ->
                Problem.error(
                    Math.max(1, line),
                    "missing-input",
                    List.of(),
                    template.path().getFileName()
                        + " needs the input {"
                        + name
                        + "}, which this phase lacks",
                    "add it under Inputs; " + Blanks.ESCAPE))
        .toList();
  }
}
