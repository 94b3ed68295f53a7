package dev.tenon.workflow.backlog;

import static java.util.stream.Collectors.joining;

import dev.tenon.agent.Agents;
import dev.tenon.format.own.NativeFormat;
import dev.tenon.format.own.NativeText;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.plan.Tests;
import dev.tenon.project.Prompts;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.Plans;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.drafting.Research;
import dev.tenon.workflow.drafting.Signoff;
import dev.tenon.workflow.drafting.Situation;
import dev.tenon.workflow.plan.DraftRules;
import dev.tenon.workflow.source.Documents;
import dev.tenon.workflow.source.Source;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The features of a concept, by a model or from its outline, merged into the backlog.
 *
 * @param old the backlog's text so far, which reads as {@code before}
 */
record Proposal(
    Workbench bench,
    PlanFile file,
    Optional<String> old,
    Plan before,
    List<Source> sources,
    Genre genre,
    Research research) {
  Merge merged(Signoff.Wish wish, boolean byModel) {
    var plans = new Plans(bench.project());
    Extraction found = byModel ? think(wish) : outline();
    var header =
        new Plan.Header(
            "backlog",
            found.title(),
            found.overview(),
            Tests.FIRST,
            null,
            Documents.paths(sources),
            Plan.Planning.NONE);
    var merge =
        new Merge(
            old.orElseGet(() -> new NativeFormat().write(new Plan(header, List.of(), List.of()))),
            file.name(),
            feature ->
                feature.status() == Status.DONE
                    || feature.status() == Status.DOING
                    || Entries.hasPlan(plans, feature.id()));
    merge.take(
        // A design has a heading for security, but its components are all that there is to
        // build.
        byModel || Designs.outline(sources, genre).isEmpty()
            ? found.completed(genre, Documents.joined(sources), before.tasks())
            : found.features(),
        DraftRules.orNone(found.unchanged()),
        byModel);
    file.requireValid(new NativeText(merge.text(), file.name()).plan());
    return merge;
  }

  private Extraction outline() {
    String name = sources.get(0).name();
    Extraction found =
        Designs.outline(sources, genre)
            .orElseGet(
                () ->
                    ConceptOutline.of(
                        Documents.joined(sources), name.replaceFirst("\\.\\w+$", ""), genre));
    if (found.features().isEmpty()) {
      throw Agents.missing(
          name + " has no list of features, so making a backlog of it needs a model");
    }
    return found;
  }

  private Extraction think(Signoff.Wish wish) {
    String concept = Documents.joined(sources);
    Situation situation = Situation.now(bench, "backlog", "", sources);
    var values = new HashMap<>(wish.values());
    values.putAll(
        Map.of(
            "situation", wish.round() == 1 ? situation.first() : situation.later(),
            "game", genre == Genre.GAME,
            "findings", Prompts.material(research.markdown()),
            "qualities",
                Arrays.stream(Quality.values())
                    .filter(quality -> quality.mention(concept, genre).isPresent())
                    .map(Quality::type)
                    .collect(joining(", ")),
            "earlier",
                Prompts.material(
                    before.tasks().stream().map(Proposal::line).collect(joining("\n")))));
    return bench
        .flow()
        .think(
            Signoff.key("features", wish.round()),
            "planner",
            new Prompts(bench.project()).render("backlog", values),
            Extraction.class,
            reply -> reply.problems(genre, concept, before.tasks()));
  }

  private static String line(Task feature) {
    return "- "
        + feature.id()
        + " ["
        + feature.status()
        + (feature.get(Field.SOURCE).isEmpty() ? ", the user's own" : "")
        + "] "
        + feature.title()
        + ". "
        + Words.oneLine(feature.description())
        + Stream.of(Field.NEEDS, Field.COVERS)
            .filter(field -> !feature.all(field).isEmpty())
            .map(field -> " (" + field + " " + String.join(", ", feature.all(field)) + ")")
            .collect(joining());
  }
}
