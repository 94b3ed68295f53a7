package dev.tenon.workflow.plan;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.agent.Agents;
import dev.tenon.agent.Spending;
import dev.tenon.flow.Flow;
import dev.tenon.format.NativeFormat;
import dev.tenon.format.Numbering;
import dev.tenon.os.Disk;
import dev.tenon.os.FormatVersion;
import dev.tenon.os.Hash;
import dev.tenon.os.InputException;
import dev.tenon.os.Lock;
import dev.tenon.os.Names;
import dev.tenon.os.Words;
import dev.tenon.plan.Draft;
import dev.tenon.plan.Plan;
import dev.tenon.project.Config;
import dev.tenon.project.PlanFile;
import dev.tenon.project.Plans;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.run.Publisher;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.plan.outline.Outline;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** From a request or a document to a plan file. A plan that exists is never written over. */
public final class PlanWorkflow implements Workflow<PlanRequest> {
  private static final int LONGEST_SLUG = 40;
  private static final NativeFormat FORMAT = new NativeFormat();

  @Override
  public String name() {
    return "plan";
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
  public PlanReport run(PlanRequest request, Workbench bench) {
    Flow flow = bench.flow();
    var plans = new Plans(bench.project());
    PlanReport.Author author =
        flow.canThink("planner") ? PlanReport.Author.MODEL : PlanReport.Author.OUTLINE;
    String origin = "r" + Hash.of(request.digest(), author.name()).substring(0, 11);
    Optional<PlanFile> earlier = madeFrom(origin, plans);
    if (earlier.isPresent() && !request.dryRun()) {
      return new PlanReport(
          earlier.get(), earlier.get().read(), author, PlanReport.Fate.KEPT, request);
    }
    requireFreeName(request, plans);
    String findings = author == PlanReport.Author.MODEL ? Research.of(request, bench) : "";
    Draft draft =
        author == PlanReport.Author.MODEL ? think(request, findings, bench) : outline(request);
    if (request.dryRun()) {
      String slug = freeSlug(request, draft, plans);
      return new PlanReport(
          plans.of(slug),
          plan(draft, request, slug, origin),
          author,
          PlanReport.Fate.SHOWN,
          request);
    }
    PlanFile file =
        bench.plan(
            flow.once(
                "save",
                String.class,
                () -> madeFrom(origin, plans).map(found -> found.path().toString()),
                () -> save(draft, findings, request, origin, bench.project())));
    Spending.assign(flow.id(), file.records(file.read()));
    return new PlanReport(file, file.read(), author, PlanReport.Fate.WRITTEN, request);
  }

  private static Draft think(PlanRequest request, String findings, Workbench bench) {
    Config config = bench.project().config();
    String prompt =
        new Prompts(bench.project())
            .render(
                "plan",
                Map.of(
                    "root",
                    bench.project().root().toString(),
                    "request",
                    request.text().strip(),
                    "findings",
                    Prompts.material(findings),
                    "document",
                    Prompts.material(request.documents()),
                    "gates",
                    config.gates().stream().map(Words::code).collect(joining(", ")),
                    "setup",
                    config.worktree().setup() == null
                        ? ""
                        : Words.code(config.worktree().setup())));
    return bench.flow().think("draft", "planner", prompt, Draft.class, Drafts::problems);
  }

  private static Draft outline(PlanRequest request) {
    if (request.sources().isEmpty()) {
      throw Agents.missing("planning from a request needs a model");
    }
    String name = request.sources().get(0).name();
    Draft draft = Outline.draft(request.documents(), name.replaceFirst("\\.\\w+$", ""));
    if (draft.tasks().isEmpty()) {
      throw Agents.missing(
          name
              + " has no outline of features, requirements or roadmap, so planning from it needs a model");
    }
    return draft;
  }

  private static String save(
      Draft draft, String findings, PlanRequest request, String origin, Project project) {
    Publisher.recover(project);
    return Lock.with(
        project.writeLock(),
        () -> {
          var plans = new Plans(project);
          String slug = freeSlug(request, draft, plans);
          PlanFile file = plans.of(slug);
          String text =
              project
                  .environment()
                  .secrets()
                  .hide(FORMAT.write(plan(draft, request, slug, origin)));
          file.requireValid(FORMAT.read(text, file.name()));
          Path research = project.writable(file.path().resolveSibling("research.md"));
          if (!findings.isEmpty() && !Files.exists(research)) {
            Disk.write(
                research,
                "---\ntenon: " + FormatVersion.CURRENT + "\n---\n# Research\n\n" + findings + "\n");
          }
          Disk.write(project.writable(file.path()), text);
          return file.path().toString();
        });
  }

  private static Plan plan(Draft draft, PlanRequest request, String slug, String origin) {
    String sources =
        request.sources().stream()
            .flatMap(source -> Stream.ofNullable(source.path()))
            .map(Words::code)
            .collect(joining(", "));
    String goal =
        (requireNonNullElse(draft.goal(), request.text())
                + (sources.isEmpty() ? "" : "\n\nPlanned from " + sources + "."))
            .strip();
    return Drafts.plan(draft, new Plan.Header(slug, draft.title(), goal, request.tests(), origin));
  }

  private static Optional<PlanFile> madeFrom(String origin, Plans plans) {
    return plans.features().stream()
        .filter(file -> file.files().text().contains("origin: " + origin))
        .findFirst();
  }

  private static void requireFreeName(PlanRequest request, Plans plans) {
    if (request.name() != null
        && Files.exists(plans.of(Names.slug(request.name(), LONGEST_SLUG)).path())) {
      throw new InputException(
          "plan-exists",
          "the feature " + request.name() + " has a plan already",
          "choose another --name, or add to that plan with `tenon task add`");
    }
  }

  private static String freeSlug(PlanRequest request, Draft draft, Plans plans) {
    String stem = Names.slug(requireNonNullElse(request.name(), draft.title()), LONGEST_SLUG);
    return Numbering.free(stem, slug -> Files.exists(plans.of(slug).path()));
  }
}
