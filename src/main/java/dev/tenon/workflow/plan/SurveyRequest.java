package dev.tenon.workflow.plan;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.own.Sections;
import dev.tenon.plan.Requirement;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.drafting.ResearchCache;
import dev.tenon.workflow.drafting.Situation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Asks for a {@link Survey}, and holds the reply to the requirements that the documents state. */
final class SurveyRequest {
  private final Workbench bench;
  private final List<Requirement> stated;
  private final boolean narrowed;
  private final boolean settledBySpec;

  SurveyRequest(PlanRequest request, Workbench bench) {
    this.bench = bench;
    this.stated = Groundwork.stated(request);
    this.narrowed = !request.text().isBlank();
    this.settledBySpec = !narrowed && !Groundwork.specified(request).isEmpty();
  }

  Survey ask(Situation situation) {
    String prompt = new Prompts(bench.project()).render("survey", values(situation));
    return completed(bench.flow().think("survey", "planner", prompt, Survey.class, this::problems));
  }

  /** What the prompt is filled with. */
  Map<String, Object> values(Situation situation) {
    String known =
        bench
            .flow()
            .once(
                "known",
                String.class,
                () ->
                    Prompts.material(
                        Sections.list(new ResearchCache(bench.project()).questions().stream())));
    return new HashMap<>(
        Map.of(
            "situation",
            situation.first(),
            "stated",
            stated.stream().map(Requirement::id).collect(joining(", ")),
            "settled",
            settledBySpec,
            "economy",
            bench.flow().crew().isEconomical(),
            "known",
            known,
            "direct",
            false));
  }

  /** The reply, with the spec's requirements if the feature has a spec. */
  Survey completed(Survey reply) {
    return settledBySpec
        ? new Survey(reply.complexity(), stated, List.of(), reply.explorers())
        : reply;
  }

  List<String> problems(Survey reply) {
    return completed(reply).problems(stated, narrowed || settledBySpec);
  }
}
