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
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that is settled before work is divided up.
 *
 * @param leftOut the ids of the documents' requirements that are not planned
 * @param situation what a prompt tells of the project and the request
 * @param direct whether the planner chose its own steps, and may leave out what the plan does not
 *     need
 * @param draft the plan, if it came with the planner's first reply
 */
record Groundwork(
    Depth depth,
    List<String> signals,
    String situation,
    List<Requirement> requirements,
    List<String> leftOut,
    Research research,
    Direction direction,
    boolean direct,
    @Nullable Draft draft) {

  /** Takes each step that the depth calls for, as a request of its own. */
  static Groundwork lay(PlanRequest request, Workbench bench) {
    return lay(
        request, bench, () -> new SurveyRequest(request, bench).ask(situation(request, bench)));
  }

  /** The same with a survey from elsewhere. */
  static Groundwork lay(PlanRequest request, Workbench bench, Supplier<Survey> surveyor) {
    Depth given = request.options().depth();
    Signals signals = Signals.in(request);
    Depth depth = given != null ? given : signals.choose(bench);
    List<String> signs = given != null ? List.of() : signals.behind(depth);
    Situation situation = situation(request, bench);
    boolean narrowed = !request.text().isBlank();
    if (depth == Depth.FAST) {
      return new Groundwork(
          depth,
          signs,
          situation.first(),
          narrowed ? List.of() : stated(request),
          List.of(),
          explore(request, bench, depth, List.of()),
          Direction.NONE,
          false,
          null);
    }
    Survey survey = surveyor.get();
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
          explore(request, bench, Depth.FAST, List.of()),
          Direction.NONE,
          false,
          null);
    }
    Research research = explore(request, bench, depth, survey.explorers());
    Function<Direction, Groundwork> with =
        direction ->
            new Groundwork(
                depth,
                signs,
                situation.later(),
                survey.requirements(),
                leftOut,
                research,
                direction,
                false,
                null);
    return with.apply(
        Direction.settle(
            bench, depth, request.isDesigned(), with.apply(Direction.NONE).values(), List.of()));
  }

  private static Situation situation(PlanRequest request, Workbench bench) {
    return Situation.of(bench, "plan", request.text(), request.sources());
  }

  /** What the user's flags want looked up, whatever the planner asks for. */
  static List<Research.Errand> errands(PlanRequest request) {
    return request.options().research() ? List.of(Research.LIBRARIES) : List.of();
  }

  static Research explore(
      PlanRequest request, Workbench bench, Depth depth, List<Research.Errand> asked) {
    Research research =
        Research.of(
            bench,
            Stream.concat(errands(request).stream(), asked.stream())
                .limit(Research.MOST - (depth == Depth.HARD ? 1 : 0))
                .toList(),
            request.topic());
    return depth == Depth.HARD ? withBlastRadius(research, bench, request.topic()) : research;
  }

  Groundwork asDirect() {
    return new Groundwork(
        depth, signals, situation, requirements, leftOut, research, direction, true, draft);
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

  /** The requirements that have ids in the documents. */
  static List<Requirement> stated(PlanRequest request) {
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
  static List<Requirement> specified(PlanRequest request) {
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
