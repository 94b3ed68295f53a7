package dev.tenon.workflow.plan;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.Agents;
import dev.tenon.format.Numbering;
import dev.tenon.format.own.NativeFormat;
import dev.tenon.format.own.NativeText;
import dev.tenon.os.Disk;
import dev.tenon.os.Lock;
import dev.tenon.os.Names;
import dev.tenon.plan.Graph;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Task;
import dev.tenon.plan.Tests;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.Plans;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.drafting.Signoff;
import dev.tenon.workflow.source.Documents;
import dev.tenon.workflow.source.SourceCopy;
import java.nio.file.Files;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** From a request that is too large for one plan to its workstreams. */
public final class WorkstreamsWorkflow implements Workflow<PlanRequest> {
  private static final String FILE = "workstreams.md";

  @Override
  public String name() {
    return "workstreams";
  }

  @Override
  public Class<PlanRequest> inputType() {
    return PlanRequest.class;
  }

  @Override
  public String subject(PlanRequest request) {
    return request.digest();
  }

  @Override
  public Report run(PlanRequest request, Workbench bench) {
    Project project = bench.project();
    var plans = new Plans(project);
    String origin = "w" + request.digest().substring(0, 11);
    Optional<PlanFile> earlier =
        plans.lists().stream()
            .filter(list -> list.files().text().contains("origin: " + origin))
            .findFirst();
    if (earlier.isPresent() && !request.dryRun()) {
      return new ListReport(
          earlier.get(),
          earlier.get().files().text(),
          false,
          List.of("These were made before, and are kept as they are."));
    }
    if (!bench.flow().canThink("planner")) {
      throw Agents.missing("dividing work into streams needs a model");
    }
    Groundwork ground = Groundwork.lay(request, bench);
    Function<Signoff.Wish, String> author = wish -> draft(request, ground, origin, wish, bench);
    String text =
        request.dryRun()
            ? author.apply(Signoff.Wish.FIRST)
            : new Signoff(bench, "list of workstreams", ListReport::summary).of(author);
    return Lock.with(
        project.writeLock(),
        () -> {
          String slug =
              Numbering.free(
                  Names.slug(
                      requireNonNullElse(
                          request.name(), new NativeText(text, FILE).plan().header().title()),
                      32),
                  name ->
                      Stream.of("plan.md", FILE)
                          .anyMatch(
                              file -> Files.exists(plans.of(name).path().resolveSibling(file))));
          PlanFile file = plans.at(plans.of(slug).path().resolveSibling(FILE));
          if (!request.dryRun()) {
            new SourceCopy(project, slug).keep(request.sources());
            ground.research().save(project, file.path().resolveSibling("research.md"));
            Disk.write(
                project.writable(file.path()), project.environment().secrets().asVariables(text));
          }
          return new ListReport(file, text, request.dryRun(), ground.notes());
        });
  }

  private static String draft(
      PlanRequest request, Groundwork ground, String origin, Signoff.Wish wish, Workbench bench) {
    Map<String, Object> values = ground.values();
    values.putAll(wish.values());
    var rules = new DraftRules(bench.project(), ground.depth(), Tests.FIRST);
    Streams streams =
        bench
            .flow()
            .think(
                Signoff.key("streams", wish.round()),
                "planner",
                new Prompts(bench.project()).render("workstreams", values),
                Streams.class,
                reply ->
                    reply.problems(
                        rules,
                        ground.requirements(),
                        wish.round() > 1 || ground.direction().spoke()));
    var header =
        new Plan.Header(
            null,
            streams.title(),
            streams.goal(),
            Tests.FIRST,
            origin,
            Documents.paths(request.sources()),
            Plan.Planning.NONE);
    return new NativeFormat()
        .write(
            new Plan(
                header,
                new Graph(streams.plan(header)).sorted(Comparator.comparingInt(Task::priority)),
                List.of()),
            PlanProse.sections(
                ground, streams.reasoning(), null, DraftRules.orNone(streams.uncovered())));
  }
}
