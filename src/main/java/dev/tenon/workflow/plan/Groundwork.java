package dev.tenon.workflow.plan;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.format.own.Sections;
import dev.tenon.os.Words;
import dev.tenon.plan.Depth;
import dev.tenon.plan.Draft;
import dev.tenon.plan.Requirement;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.drafting.Research;
import dev.tenon.workflow.drafting.Situation;
import dev.tenon.workflow.plan.outline.Outline;
import dev.tenon.workflow.scope.SpecReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * All that is settled before work is divided up.
 *
 * @param leftOut the ids of the documents' requirements that are not planned
 * @param situation what a prompt tells of the project and the request
 */
record Groundwork(
    Depth depth,
    List<String> signals,
    String situation,
    List<Requirement> requirements,
    List<String> leftOut,
    Research research,
    Direction direction) {

  static Groundwork lay(PlanRequest request, Workbench bench) {
    Depth given = request.options().depth();
    Signals signals = Signals.in(request.text(), request.of() == null ? request.documents() : "");
    Depth depth = given != null ? given : signals.choose(bench);
    List<String> signs = given != null ? List.of() : signals.behind(depth);
    Situation situation = Situation.of(bench, "plan", request.text(), request.sources());
    List<Requirement> stated = stated(request);
    boolean narrowed = !request.text().isBlank();
    String topic = request.text() + "\n\n" + request.documents();
    var errands =
        new ArrayList<>(request.options().research() ? List.of(Research.LIBRARIES) : List.of());
    if (depth == Depth.FAST) {
      return new Groundwork(
          depth,
          signs,
          situation.first(),
          narrowed ? List.of() : stated,
          List.of(),
          Research.of(bench, errands, topic),
          Direction.NONE);
    }

    Survey survey =
        Survey.of(bench, situation, stated, narrowed, !narrowed && !specified(request).isEmpty());
    List<String> leftOut = requireNonNullElse(survey.leftOut(), List.of());
    if (survey.complexity() == Survey.Complexity.TRIVIAL
        && given == null
        && depth == Depth.NORMAL) {
      return new Groundwork(
          Depth.FAST,
          List.of("it is a few lines"),
          situation.later(),
          narrowed ? List.of() : specified(request),
          leftOut,
          Research.of(bench, errands, topic),
          Direction.NONE);
    }
    errands.addAll(survey.explorers());
    Research research =
        Research.of(
            bench,
            errands.stream().limit(Research.MOST - (depth == Depth.HARD ? 1 : 0)).toList(),
            topic);
    if (depth == Depth.HARD) {
      research = withBlastRadius(research, bench, topic);
    }
    var explored =
        new Groundwork(
            depth,
            signs,
            situation.later(),
            survey.requirements(),
            leftOut,
            research,
            Direction.NONE);
    return new Groundwork(
        depth,
        signs,
        situation.later(),
        survey.requirements(),
        leftOut,
        research,
        Direction.settle(bench, depth, request.isDesigned(), explored.values()));
  }

  /** A second round, since it starts from the files that the first has found. */
  private static Research withBlastRadius(Research first, Workbench bench, String topic) {
    List<String> files =
        first.answers().stream().flatMap(answer -> answer.files().stream()).distinct().toList();
    return files.isEmpty()
        ? first
        : new Research(
            Stream.concat(
                    first.answers().stream(),
                    Research.of(
                        bench,
                        List.of(
                            new Research.Errand(
                                Research.Kind.CODE, Research.BLAST_RADIUS + Words.list(files))),
                        topic)
                        .answers()
                        .stream())
                .toList());
  }

  private static List<Requirement> stated(PlanRequest request) {
    List<Requirement> specified = specified(request);
    if (!specified.isEmpty()) {
      return specified;
    }
    var byId = new LinkedHashMap<String, Requirement>();
    for (Draft.Item item :
        request.sources().isEmpty()
            ? List.<Draft.Item>of()
            : Outline.draft(request.documents(), "").tasks()) {
      requireNonNullElse(item.covers(), List.<String>of())
          .forEach(id -> byId.putIfAbsent(id, new Requirement(id, item.title(), false)));
    }
    return List.copyOf(byId.values());
  }

  /** Those of the feature's own spec. */
  private static List<Requirement> specified(PlanRequest request) {
    return request.spec().stream()
        .flatMap(spec -> SpecReader.in(spec.text(), spec.name()).stream())
        .map(stated -> new Requirement(stated.id(), stated.text(), false))
        .toList();
  }

  /** What the user should know of how the plan came about. */
  List<String> notes() {
    return Stream.concat(
            signals.isEmpty()
                ? Stream.empty()
                : Stream.of(
                    "Planned "
                        + depth
                        + ": "
                        + String.join(", ", signals)
                        + ". --depth overrides that."),
            research.notes().stream())
        .toList();
  }

  /** What the prompts are filled with. */
  Map<String, Object> values() {
    return new HashMap<>(
        Map.of(
            "situation", situation,
            "fast", depth == Depth.FAST,
            "hard", depth == Depth.HARD,
            "requirements", Sections.list(requirements.stream().map(Requirement::line)),
            "findings", Prompts.material(research.markdown()),
            "approach",
                (direction.approach()
                        + "\n\n"
                        + direction.weighed().replaceFirst("(?s)\\s*### Not chosen.*", ""))
                    .strip(),
            "decisions", Sections.list(direction.decisions().stream())));
  }
}
