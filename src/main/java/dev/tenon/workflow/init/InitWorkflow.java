package dev.tenon.workflow.init;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.Nesting;
import dev.tenon.os.Lock;
import dev.tenon.os.StoredNames;
import dev.tenon.project.Project;
import dev.tenon.project.plans.Plans;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.connect.Edits;
import dev.tenon.workflow.connect.InitFiles;
import dev.tenon.workflow.connect.MergeDriver;
import dev.tenon.workflow.skills.Offer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Sets a project up. What is detected is on disk before a model or a gate runs, so neither can lose
 * it.
 */
public final class InitWorkflow implements Workflow<InitRequest> {
  private final Function<Project, Map<String, String>> skills;

  private final int askedBefore;

  /** {@code skills} gives the texts of Tenon's own skills, by their steps' names. */
  public InitWorkflow(Function<Project, Map<String, String>> skills) {
    this(skills, 0);
  }

  /** {@code askedBefore} counts the questions of the {@link Prelude}. */
  public InitWorkflow(Function<Project, Map<String, String>> skills, int askedBefore) {
    this.skills = skills;
    this.askedBefore = askedBefore;
  }

  @Override
  public String name() {
    return "init";
  }

  @Override
  public Class<InitRequest> inputType() {
    return InitRequest.class;
  }

  @Override
  public String subject(InitRequest request) {
    return request.text()
        + request.clients()
        + StoredNames.text(request.servers())
        + request.force()
        + (request.mergeDriver() == null ? "" : request.mergeDriver());
  }

  @Override
  public Report run(InitRequest request, Workbench bench) {
    Nesting.refuseEdits(bench.project());
    var model = new Model(bench);
    var limit = new QuestionLimit(bench.flow(), askedBefore);
    Setup setup =
        bench.flow().once("set-up", Setup.class, () -> setUp(request, bench, model, limit));
    List<String> improved = Improvement.make(bench, model, setup.hasCode());
    List<Trial.Result> tried =
        requireNonNullElse(request.trial(), setup.settings().contains("gates"))
            ? Trial.offer(bench)
            : List.of();
    var notes = new ArrayList<>(setup.notes());
    notes.addAll(
        List.of(
            bench
                .flow()
                .once(
                    "slow-gates",
                    String[].class,
                    () -> SlowGates.offer(limit, bench.project(), tried).toArray(String[]::new))));
    model.notice().ifPresent(notice -> notes.add(0, notice));
    if (!setup.keywords().isEmpty()) {
      notes.addAll(Offer.ifWanted(bench, "skills", setup.keywords()));
    }
    var files =
        new InitFiles(
            bench.project(), Stream.concat(setup.written().stream(), improved.stream()).toList());
    return new InitReport(
        setup,
        improved,
        tried,
        notes,
        null,
        hasPlan(bench.project()),
        files.commitCommand().orElse(null));
  }

  private Setup setUp(InitRequest request, Workbench bench, Model model, QuestionLimit limit) {
    Project project = bench.project();
    Survey survey = Survey.of(project);
    Choices choices = new Interview(bench, survey, limit).hold(request, model);
    return Lock.with(
        project.writeLock(),
        () -> {
          var edits = new Edits(project);
          Setup setup = Setup.plan(edits, survey, choices, skills.apply(project));
          edits.apply();
          if (setup.setsDriver()) {
            new MergeDriver(project).set();
          }
          return setup;
        });
  }

  /** A dry run. It is no flow: it asks nothing, calls no model and keeps no journal. */
  public Report preview(Project project, InitRequest request) {
    var edits = new Edits(project);
    Survey survey = Survey.of(project);
    Setup setup =
        Setup.plan(edits, survey, Choices.recommended(survey, request), skills.apply(project));
    return new InitReport(
        setup, List.of(), List.of(), setup.notes(), Diffs.of(edits), hasPlan(project), null);
  }

  private static boolean hasPlan(Project project) {
    return !new Plans(project).all().isEmpty();
  }
}
