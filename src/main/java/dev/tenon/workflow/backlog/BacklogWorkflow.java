package dev.tenon.workflow.backlog;

import static java.util.stream.Collectors.joining;

import dev.tenon.agent.Agents;
import dev.tenon.agent.Nesting;
import dev.tenon.flow.Flow;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.own.NativeFormat;
import dev.tenon.format.own.NativeText;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Tests;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.Plans;
import dev.tenon.run.site.Publisher;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.TextPage;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.document.Trail;
import dev.tenon.workflow.drafting.Research;
import dev.tenon.workflow.drafting.Signoff;
import dev.tenon.workflow.drafting.Situation;
import dev.tenon.workflow.plan.DraftRules;
import dev.tenon.workflow.plan.ListReport;
import dev.tenon.workflow.source.Documents;
import dev.tenon.workflow.source.Source;
import dev.tenon.workflow.source.SourceCopy;
import dev.tenon.workflow.track.TaskTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** From a concept to {@code .tenon/backlog.md}, or from a changed concept to what changes there. */
public final class BacklogWorkflow implements Workflow<BacklogWorkflow.Input> {
  /**
   * What to make the backlog from, and how.
   *
   * @param sources the concept; with none, the project's own
   * @param first the P1 features, if the user has named them already
   */
  public record Input(
      List<Source> sources,
      @Nullable Genre genre,
      @Nullable String first,
      boolean research,
      boolean dryRun) {}

  @Override
  public String name() {
    return "backlog";
  }

  @Override
  public Class<Input> inputType() {
    return Input.class;
  }

  @Override
  public String subject(Input input) {
    return "backlog" + (input.dryRun ? " dry" : "");
  }

  @Override
  public Report run(Input input, Workbench bench) {
    Project project = bench.project();
    Flow flow = bench.flow();
    Nesting.refuseEdits(project);
    var plans = new Plans(project);
    PlanFile file = plans.at(project.file("backlog.md"));
    PlanFiles files = file.files();
    Optional<String> stored = files.find(file.path()).filter(text -> !text.isBlank());
    boolean byModel = flow.canThink("planner");
    Optional<KanbanPage> page =
        stored.isPresent() ? Optional.empty() : KanbanPage.of(plans.htmlBacklog(), byModel);
    Optional<String> old = stored.or(() -> page.map(KanbanPage::text));
    Plan before = file.requireValid(new NativeText(old.orElse(""), file.name()).plan());
    List<Source> sources = concept(input, project, before);
    String concept = Documents.joined(sources);
    Genre genre = input.genre != null ? input.genre : Genre.of(project, concept, before.tasks());
    // An outline has other ids and words than a model, so all of a model's features would seem
    // gone.
    boolean keepsList = !byModel && before.tasks().stream().anyMatch(Merge::isByModel);
    if (keepsList && input.first == null) {
      throw Agents.missing("a model made this backlog, so bringing it up to date needs one");
    }
    Research research =
        input.research && byModel
            ? Research.of(
                bench,
                List.of(
                    new Research.Errand(
                        Research.Kind.CODE,
                        "What does this repository have already that the product can build on, and what are its conventions?"),
                    Research.LIBRARIES),
                concept)
            : Research.NONE;

    var notes = new ArrayList<String>();
    Function<Signoff.Wish, String> author =
        wish -> {
          if (keepsList) {
            return old.orElseThrow();
          }
          Extraction found =
              byModel
                  ? think(sources, genre, before, research, wish, bench)
                  : outline(sources, genre);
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
                  old.orElseGet(
                      () -> new NativeFormat().write(new Plan(header, List.of(), List.of()))),
                  file.name(),
                  feature ->
                      feature.status() == Status.DONE
                          || feature.status() == Status.DOING
                          || Entries.hasPlan(plans, feature.id()));
          merge.take(
              // A design has a heading for security, but its components are all that there is to
              // build.
              byModel || Designs.outline(sources, genre).isEmpty()
                  ? found.completed(genre, concept, before.tasks())
                  : found.features(),
              DraftRules.orNone(found.unchanged()),
              byModel);
          file.requireValid(new NativeText(merge.text(), file.name()).plan());
          notes.clear();
          notes.addAll(merge.notes());
          return merge.text();
        };
    String proposed = author.apply(Signoff.Wish.FIRST);
    boolean asks = !input.dryRun && !stored.equals(Optional.of(proposed));
    var backlog =
        new NativeText(
            asks
                ? new Signoff(bench, "list of features", text -> summary(text, before, notes))
                    .of(author)
                : proposed,
            file.name());

    var priorities = new Priorities(backlog, genre, flow);
    if (input.first != null) {
      priorities.pick(input.first);
    } else if (asks
        && backlog.plan().tasks().stream()
            .anyMatch(feature -> before.task(feature.id()).isEmpty())) {
      priorities.ask();
    } else {
      priorities.complete();
    }
    priorities.write();
    notes.addAll(priorities.notes());
    notes.addAll(research.notes());
    page.ifPresent(taken -> notes.addAll(taken.notes()));
    if (Documents.paths(sources).contains(new SourceCopy(project, "backlog").path())) {
      notes.add(
          "The concept is the copy that Tenon kept of it. If the original has changed, pass --from.");
    }
    if (!byModel && !keepsList) {
      notes.add(
          "No model is named, so these are the concept's own outline: sizes are not judged"
              + (genre == Genre.GAME ? ", and the core loop is not checked." : "."));
    }
    if (!input.dryRun) {
      files.write(file.path(), project.environment().secrets().hide(backlog.text()));
      Publisher.recover(project);
      file.save(files);
      new SourceCopy(project, "backlog").keep(sources);
      research.save(project, project.file("research.md"));
    }
    return new BacklogReport(
        new ListReport(file, backlog.text(), input.dryRun, notes),
        genre,
        byModel,
        new Changes(before, backlog.plan()));
  }

  private static List<Source> concept(Input input, Project project, Plan before) {
    var designs = new Designs(project);
    return Stream.<Supplier<List<Source>>>of(
            () -> input.sources,
            () -> Documents.with(List.of(), project, before.header().context()),
            () ->
                Documents.with(
                    List.of(), project, List.of(new SourceCopy(project, "backlog").path())),
            () ->
                Documents.with(
                    List.of(),
                    project,
                    List.of(Disk.relative(project.root(), new Trail(project).concept()))))
        .map(Supplier::get)
        .filter(sources -> !sources.isEmpty())
        .findFirst()
        .or(() -> Optional.of(List.of()))
        .map(designs::addedTo)
        .filter(sources -> !sources.isEmpty())
        .orElseThrow(
            () ->
                new InputException(
                    "no-concept",
                    "this project has no concept to make a backlog from",
                    "write .tenon/concept.md, or pass --from FILE"
                        + (before.tasks().isEmpty()
                            ? ""
                            : "; `tenon status backlog` shows the backlog as it is")));
  }

  private static Extraction outline(List<Source> sources, Genre genre) {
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

  private static Extraction think(
      List<Source> sources,
      Genre genre,
      Plan before,
      Research research,
      Signoff.Wish wish,
      Workbench bench) {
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
                    before.tasks().stream()
                        .map(
                            feature ->
                                "- "
                                    + feature.id()
                                    + " ["
                                    + feature.status()
                                    + (feature.get(Field.SOURCE).isEmpty()
                                        ? ", the user's own"
                                        : "")
                                    + "] "
                                    + feature.title()
                                    + ". "
                                    + Words.oneLine(feature.description())
                                    + Stream.of(Field.NEEDS, Field.COVERS)
                                        .filter(field -> !feature.all(field).isEmpty())
                                        .map(
                                            field ->
                                                " ("
                                                    + field
                                                    + " "
                                                    + String.join(", ", feature.all(field))
                                                    + ")")
                                        .collect(joining()))
                        .collect(joining("\n")))));
    return bench
        .flow()
        .think(
            Signoff.key("features", wish.round()),
            "planner",
            new Prompts(bench.project()).render("backlog", values),
            Extraction.class,
            reply -> reply.problems(genre, concept, before.tasks()));
  }

  private static String summary(String text, Plan before, List<String> notes) {
    Plan after = new NativeText(text, "").plan();
    var page = new TextPage();
    page.line(ListReport.summary(text)).end();
    if (after.tasks().stream().anyMatch(feature -> !feature.needs().isEmpty())) {
      new TaskTree(after).draw(page);
    }
    new Changes(before, after).describe(page);
    notes.forEach(page::line);
    return page.toString();
  }
}
