package dev.tenon.workflow.backlog;

import dev.tenon.agent.Agents;
import dev.tenon.agent.Nesting;
import dev.tenon.flow.Flow;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.own.NativeText;
import dev.tenon.os.StoredAs;
import dev.tenon.plan.Plan;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.Plans;
import dev.tenon.run.site.Publisher;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.TextPage;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.drafting.Research;
import dev.tenon.workflow.drafting.Signoff;
import dev.tenon.workflow.plan.ListReport;
import dev.tenon.workflow.source.Documents;
import dev.tenon.workflow.source.Source;
import dev.tenon.workflow.source.SourceCopy;
import dev.tenon.workflow.track.TaskTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** From a concept to {@code .tenon/backlog.md}, or from a changed concept to what changes there. */
public final class BacklogWorkflow implements Workflow<BacklogWorkflow.Input> {
  /**
   * What to make the backlog from, and how.
   *
   * @param sources the concept; with none, the project's own
   * @param first the P1 features, if the user has named them already
   */
  @StoredAs("Input")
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
    List<Source> sources = Concept.find(input.sources, project, before);
    String concept = Documents.joined(sources);
    Genre genre = input.genre != null ? input.genre : Genre.of(project, concept, before.tasks());
    // An outline has other ids and words than a model, so all of a model's features would seem
    // gone.
    boolean keepsList = !byModel && before.tasks().stream().anyMatch(Merge::isByModel);
    if (keepsList && input.first == null) {
      throw Agents.missing("a model made this backlog, so bringing it up to date needs one");
    }
    Research research = input.research && byModel ? research(bench, concept) : Research.NONE;
    var notes = new ArrayList<String>();
    var proposal = new Proposal(bench, file, old, before, sources, genre, research);
    Function<Signoff.Wish, String> author =
        wish -> {
          if (keepsList) {
            return old.orElseThrow();
          }
          Merge merge = proposal.merged(wish, byModel);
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

    boolean grown =
        backlog.plan().tasks().stream().anyMatch(feature -> before.task(feature.id()).isEmpty());
    notes.addAll(prioritize(new Priorities(backlog, genre, flow), input.first, asks && grown));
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
      files.write(file.path(), project.environment().secrets().asVariables(backlog.text()));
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

  private static Research research(Workbench bench, String concept) {
    return Research.of(
        bench,
        List.of(
            new Research.Errand(
                Research.Kind.CODE,
                "What does this repository have already that the product can build on, and what are its conventions?"),
            Research.LIBRARIES),
        concept);
  }

  /** Writes the priorities into the backlog, and returns what the user should know of them. */
  private static List<String> prioritize(
      Priorities priorities, @Nullable String first, boolean asks) {
    if (first != null) {
      priorities.pick(first);
    } else if (asks) {
      priorities.ask();
    } else {
      priorities.complete();
    }
    priorities.write();
    return priorities.notes();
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
