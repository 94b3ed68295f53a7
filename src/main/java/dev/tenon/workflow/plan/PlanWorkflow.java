package dev.tenon.workflow.plan;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.Agents;
import dev.tenon.agent.Spending;
import dev.tenon.flow.Flow;
import dev.tenon.format.own.NativeFormat;
import dev.tenon.format.own.NativeText;
import dev.tenon.format.own.Sections;
import dev.tenon.os.Disk;
import dev.tenon.os.Hash;
import dev.tenon.os.Lock;
import dev.tenon.os.Yaml;
import dev.tenon.plan.Draft;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Preferences;
import dev.tenon.plan.Task;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.Plans;
import dev.tenon.run.site.Publisher;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.drafting.Research;
import dev.tenon.workflow.plan.outline.Outline;
import dev.tenon.workflow.run.RunPreview;
import dev.tenon.workflow.skills.Offer;
import dev.tenon.workflow.source.Source;
import dev.tenon.workflow.source.SourceCopy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** From a request or a document to a plan file. A plan that exists is never written over. */
public final class PlanWorkflow implements Workflow<PlanRequest> {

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
    return run(request, bench, null);
  }

  /** {@code preview} describes the run that follows in a build, and is null if none does. */
  public PlanReport run(
      PlanRequest request,
      Workbench bench,
      @Nullable BiFunction<PlanFile, Plan, RunPreview> preview) {
    Flow flow = bench.flow();
    var plans = new Plans(bench.project());
    PlanReport.Author author =
        flow.canThink("planner") ? PlanReport.Author.MODEL : PlanReport.Author.OUTLINE;
    var naming =
        new Naming(request, plans, "r" + Hash.of(request.digest(), author.name()).substring(0, 11));
    int jobs = requireNonNullElse(request.options().jobs(), bench.project().config().jobs());
    Optional<PlanFile> earlier = naming.earlier();
    if (earlier.isPresent() && !request.dryRun()) {
      return new PlanReport(
          earlier.get(),
          earlier.get().files().text(),
          author,
          PlanReport.Fate.KEPT,
          jobs,
          List.of());
    }
    naming.requireFree();

    var notes = new ArrayList<String>();
    if (!request.dryRun()) {
      notes.addAll(
          Offer.forFeature(bench, request.text().isBlank() ? request.documents() : request.text()));
    }
    BuildApproval approval = preview == null ? null : new BuildApproval(flow, preview);
    PlanAuthor.Result result =
        author == PlanReport.Author.OUTLINE
            ? new PlanAuthor.Result(
                outline(request, naming, bench, notes), Research.NONE, "", List.of())
            : new PlanAuthor(naming, bench, jobs, approval).write();
    notes.addAll(result.notes());
    String text = result.text();
    if (request.dryRun()) {
      return new PlanReport(
          plans.of(naming.slug(new NativeText(text, "").plan().header().title())),
          text,
          author,
          PlanReport.Fate.SHOWN,
          jobs,
          notes);
    }

    PlanFile file =
        bench.plan(
            flow.once(
                "save",
                String.class,
                () -> naming.earlier().map(made -> made.path().toString()),
                () -> save(result, naming, bench.project())));
    if (approval != null) {
      approval.grant();
    }
    notes.addAll(new RequestFile(bench.project(), request).notes());
    Spending.assign(flow.id(), file.records(file.read()));
    return new PlanReport(file, file.files().text(), author, PlanReport.Fate.WRITTEN, jobs, notes);
  }

  private static String outline(
      PlanRequest request, Naming naming, Workbench bench, List<String> notes) {
    if (request.sources().isEmpty() || request.of() != null || request.options().fix()) {
      throw Agents.missing("planning from a request needs a model");
    }
    String name = request.sources().get(0).name();
    Draft draft =
        Outline.draft(
            request
                .spec()
                .or(request::design)
                .flatMap(PlanWorkflow::requirementsOf)
                .orElse(request.documents()),
            name.replaceFirst("\\.\\w+$", ""));
    if (draft.tasks().isEmpty()) {
      throw Agents.missing(
          name
              + " has no outline of features, requirements or roadmap, so planning from it needs a model");
    }
    List<Task> tasks =
        new CarryOver(request.sources())
            .into(draft.tasks().stream().map(Draft.Item::task).toList());
    long unchecked = tasks.stream().filter(task -> !task.isChecked()).count();
    notes.add(
        "No model is named, so the tasks are the document's own outline"
            + (unchecked == tasks.size()
                ? ", and they have no checks."
                : ", with the spec's order, files and checks."));
    if (unchecked > 0) {
      notes.add(
          "Add checks with `tenon task edit`, or plan with --agent-command, --agent or --host.");
    }
    if (!request.text().isBlank()) {
      notes.add("Your text was not used: only a model can narrow a document.");
    }
    Preferences preferences = Habits.of(bench, request.options().preferences(), false);
    return new NativeFormat()
        .write(
            new Plan(
                naming.header(draft, preferences, null), Checkpoints.placed(tasks), List.of()));
  }

  private static String save(PlanAuthor.Result result, Naming naming, Project project) {
    String approved = result.text();
    Publisher.recover(project);
    return Lock.with(
        project.writeLock(),
        () -> {
          // Another plan may have taken the name while this one waited.
          String slug = naming.slug(new NativeText(approved, "").plan().header().title());
          PlanFile file = new Plans(project).of(slug);
          String text =
              project
                  .environment()
                  .secrets()
                  .asVariables(
                      approved.replaceFirst(
                          "(?m)^id: .*", "id: " + slug + issues(naming.request())));
          file.requireValid(new NativeText(text, file.name()).plan());
          if (naming.request().of() == null) {
            new SourceCopy(project, slug).keep(naming.request().sources());
          }
          result.research().save(project, file.path().resolveSibling("research.md"));
          new RequestFile(project, naming.request()).save(file, result.wishes());
          Disk.write(project.writable(file.path()), text);
          return file.path().toString();
        });
  }

  /**
   * The front matter that names the GitHub issues which were planned, for a pull request to close.
   */
  private static String issues(PlanRequest request) {
    List<String> issues =
        request.sources().stream()
            .filter(
                source -> source.path() == null && source.name().matches("[\\w.-]+/[\\w.-]+#\\d+"))
            .map(source -> Yaml.scalar(source.name()))
            .toList();
    return issues.isEmpty() ? "" : "\nissue: [" + String.join(", ", issues) + "]";
  }

  /** A spec's other sections say how, and would become tasks too. */
  private static Optional<String> requirementsOf(Source spec) {
    return Optional.of(Sections.ofDocument(spec.text()).get(Sections.REQUIREMENTS))
        .filter(text -> !text.isEmpty())
        .map(
            text ->
                spec.text()
                        .lines()
                        .filter(line -> line.startsWith("# "))
                        .findFirst()
                        .orElse("")
                        .replace("# Design: ", "# ")
                    + "\n\n## "
                    + Sections.REQUIREMENTS
                    + "\n\n"
                    + text);
  }
}
