package dev.tenon.workflow.design;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.own.Sections;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.drafting.Research;
import dev.tenon.workflow.drafting.Signoff;
import dev.tenon.workflow.drafting.Situation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Asks the planner, in five requests.
 *
 * @param earlier the design that this one replaces, or ""
 */
record ModelDesigner(Workbench bench, Situation situation, Research research, String earlier)
    implements Designer {
  @Override
  public Opening opening(List<Opening.Demand> stated) {
    return think(
        "questions",
        Signoff.Wish.FIRST,
        Map.of("situation", situation.first(), "states", stated.isEmpty()),
        Opening.class,
        reply -> reply.problems(stated.isEmpty()));
  }

  @Override
  public Alternatives alternatives(Basis basis, Signoff.Wish wish) {
    return think(
        "alternatives",
        wish,
        Map.of("basis", material(basis)),
        Alternatives.class,
        Alternatives::problems);
  }

  @Override
  public Architecture architecture(Basis basis, Alternatives.Choice choice, Signoff.Wish wish) {
    return think(
        "architecture",
        wish,
        Map.of(
            "basis",
            material(basis),
            "alternatives",
            Prompts.material(choice.among().markdown() + "\n\nChosen: " + choice.way().name())),
        Architecture.class,
        reply -> reply.problems(basis.ids()));
  }

  @Override
  public Details details(String design, Signoff.Wish wish) {
    String topics =
        Sections.list(
            Stream.of(Topic.values())
                .map(
                    topic ->
                        topic
                            + " ("
                            + topic.hint
                            + "): "
                            + (topic.columns.isEmpty()
                                ? "no rows; use `machines`"
                                : String.join(" | ", topic.columns))));
    return think(
        "details",
        wish,
        Map.of("design", Prompts.material(design), "topics", topics),
        Details.class,
        Details::problems);
  }

  @Override
  public Internals internals(String design, Architecture architecture) {
    return think(
        "components",
        Signoff.Wish.FIRST,
        Map.of(
            "design",
            Prompts.material(design),
            "ids",
            architecture.inBuildOrder().stream()
                .map(Architecture.Component::id)
                .collect(joining(", "))),
        Internals.class,
        reply -> reply.problems(architecture));
  }

  private static String material(Basis basis) {
    return Prompts.material(
        Basis.list(basis.requirements().stream()) + "\n\n" + basis.constraints());
  }

  private <T> T think(
      String step,
      Signoff.Wish wish,
      Map<String, ?> own,
      Class<T> type,
      Function<T, List<String>> validator) {
    var prompts = new Prompts(bench.project());
    var values = new HashMap<>(wish.values());
    values.putAll(
        Map.of(
            "situation",
            situation.later(),
            "findings",
            Prompts.material(research.markdown()),
            "earlier",
            Prompts.material(earlier)));
    values.putAll(own);
    values.put("step", prompts.render("design-" + step, values).strip());
    return bench
        .flow()
        .think(
            Signoff.key(step, wish.round()),
            "planner",
            prompts.render("design", values),
            type,
            validator);
  }
}
