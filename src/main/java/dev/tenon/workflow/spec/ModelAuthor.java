package dev.tenon.workflow.spec;

import static java.util.stream.Collectors.joining;

import dev.tenon.project.Prompts;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.document.Criteria;
import dev.tenon.workflow.drafting.Signoff;
import dev.tenon.workflow.scope.Requirements;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** {@code known} is what every prompt starts with. */
record ModelAuthor(Workbench bench, String known) implements Author {
  @Override
  public Breakdown breakdown(List<Requirements.Stated> earlier, int last, Signoff.Wish wish) {
    String old =
        earlier.stream()
            .map(
                stated ->
                    "- " + stated.id() + " " + stated.text() + "\n" + stated.detail().indent(2))
            .collect(joining());
    return think(
        "breakdown",
        "breakdown",
        Map.of("earlier", Prompts.material(old), "next", "R" + (last + 1)),
        wish,
        Breakdown.class,
        reply -> reply.problems(earlier, last));
  }

  @Override
  public Prd prd(Breakdown breakdown, int number, Signoff.Wish wish) {
    return think(
        "write-prd-" + number,
        "prd",
        Map.of("phases", breakdown.describe(), "number", number),
        wish,
        Prd.class,
        reply ->
            Stream.concat(
                    Stream.of("give `why` and some `stories`")
                        .filter(any -> reply.why().isBlank() || reply.stories().isEmpty()),
                    reply.qualities().stream()
                        .flatMap(quality -> Criteria.vagueWord(quality).stream())
                        .map(word -> "\"" + word + "\" cannot be tested: give a number"))
                .toList());
  }

  @Override
  public Blueprint blueprint(
      Breakdown breakdown,
      List<Integer> group,
      Signoff.Wish wish,
      Function<Blueprint, List<String>> lint) {
    return think(
        "write-spec-" + group.get(0),
        "blueprint",
        Map.of(
            "phases",
            breakdown.describe(),
            "single",
            breakdown.phases().size() == 1,
            "template",
            group.size() > 1,
            "numbers",
            group.stream().map(String::valueOf).collect(joining(", "))),
        wish,
        Blueprint.class,
        reply ->
            Stream.concat(
                    reply.problems(bench.project(), breakdown, group).stream(),
                    lint.apply(reply).stream())
                .toList());
  }

  @Override
  public Blueprint.Variant variant(
      Breakdown breakdown, Blueprint template, int number, Signoff.Wish wish) {
    return think(
        "write-variant-" + number,
        "variant",
        Map.of(
            "template",
            Prompts.material(
                template.values().get("approach") + "\n\n" + template.values().get("components")),
            "number",
            number),
        wish,
        Blueprint.Variant.class,
        reply ->
            reply.phase() != number
                ? List.of("this is phase " + number)
                : template
                    .with(reply)
                    .problems(bench.project(), breakdown, breakdown.alike(number)));
  }

  private <T> T think(
      String key,
      String template,
      Map<String, Object> more,
      Signoff.Wish wish,
      Class<T> type,
      Function<T, List<String>> validator) {
    var values = new HashMap<>(wish.values());
    values.putAll(more);
    values.put("known", known);
    return bench
        .flow()
        .think(
            wish.round() == 1 ? key : key + "-again-" + wish.round(),
            "planner",
            new Prompts(bench.project()).render(template, values),
            type,
            validator);
  }
}
