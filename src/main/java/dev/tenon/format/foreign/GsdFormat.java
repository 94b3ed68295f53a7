package dev.tenon.format.foreign;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.model.PathSet;
import dev.tenon.model.Task;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The plan format of GSD. A plan is one {@code PLAN.md}, or the folder of a phase, whose plan files
 * run in waves. In a folder, the id of a task starts with the id of its file, as in {@code
 * 01-02.3}.
 */
final class GsdFormat extends ForeignPlanFormat {
  private static final Pattern DOCUMENT = Pattern.compile("(?m)^\\h*(?:- )?@(\\S+\\.md)\\b");

  GsdFormat() {
    super("gsd", ".planning/phases/*", ".planning/quick/*");
  }

  @Override
  public PlanFormatConfidence confidence(PlanFileEditBuffer files) {
    boolean inPlace = files.pathEndsWith("\\.planning/.+");
    if (Files.isDirectory(files.entry())) {
      return PlanFormatConfidence.of(
          inPlace && !files.entry().endsWith("plans") && !paths(files).isEmpty(), false);
    }
    boolean named = GsdPlanFile.isPlan(files.entry()) || entryContains(files, "^phase:");
    boolean marked =
        named
            && entryContains(
                files, "^\\h*<(?:tasks|objective|success_criteria)>|^\\h*<task\\s+type=");
    return PlanFormatConfidence.of(
        (marked && inPlace)
            || (files.pathEndsWith("\\.planning/(?:phases|quick)/.+")
                && GsdPlanFile.isPlan(files.entry())),
        marked);
  }

  /** Returns the plan files that make up the plan. */
  private static List<Path> paths(PlanFileEditBuffer files) {
    return Files.isDirectory(files.entry())
        ? GsdPlanFile.inFolder(files.entry(), files::list)
        : List.of(files.entry());
  }

  private static List<GsdPlanFile> planFiles(PlanFileEditBuffer files) {
    return paths(files).stream().map(path -> new GsdPlanFile(files, path)).toList();
  }

  @Override
  ParsedPlan parse(PlanFileEditBuffer files) {
    var plan = new ParsedPlan();
    var tasks = new LinkedHashMap<GsdPlanFile, List<ParsedTask>>();
    planFiles(files).stream()
        .sorted(Comparator.comparingInt(file -> file.wave().orElse(Integer.MAX_VALUE)))
        .forEach(file -> tasks.put(file, new GsdTaskReader(files, file).readTasks(plan)));
    tasks.forEach(
        (file, own) ->
            own.stream()
                .filter(task -> !task.status.isClosed())
                .findFirst()
                .ifPresent(
                    open ->
                        file.dependencies().stream()
                            .filter(
                                path ->
                                    tasks.keySet().stream()
                                        .noneMatch(other -> other.path.equals(path)))
                            .filter(path -> !new GsdPlanFile(files, path).isFinishedInCheckout())
                            .findFirst()
                            .ifPresent(
                                path ->
                                    open.block(
                                        "it needs "
                                            + files.name(path)
                                            + ", which is not finished"))));
    tasks.values().removeIf(List::isEmpty);
    order(tasks);
    GsdProgressEditor.load(files);
    boolean whole = Files.isDirectory(files.entry());
    plan.goal =
        tasks.keySet().stream()
            .map(file -> new GsdTaskReader(files, file).objective())
            .collect(joining("\n\n"));
    plan.title =
        whole
            ? "Phase " + files.entry().getFileName()
            : Strings.head(plan.goal.lines().findFirst().orElse(""), 100).replaceFirst("\\.$", "");
    return plan;
  }

  /**
   * A file's first task waits for the files that it depends on, and for the wave before its own.
   */
  private static void order(Map<GsdPlanFile, List<ParsedTask>> tasks) {
    List<ParsedTask> before = List.of();
    var wave = new ArrayList<ParsedTask>();
    Optional<Integer> number = Optional.empty();
    for (Map.Entry<GsdPlanFile, List<ParsedTask>> file : tasks.entrySet()) {
      if (number.isEmpty() || !number.equals(file.getKey().wave())) {
        before = List.copyOf(wave);
        wave.clear();
      }
      number = file.getKey().wave();
      List<ParsedTask> own = file.getValue();
      List<Path> needed = file.getKey().dependencies();
      ParsedPlan.orderInSteps(own.stream().map(List::of).toList());
      own.get(0).predecessors = before;
      own.get(0).statedNeeds =
          tasks.entrySet().stream()
              .filter(other -> needed.contains(other.getKey().path))
              .map(other -> other.getValue().get(other.getValue().size() - 1).id)
              .toList();
      wave.add(own.get(own.size() - 1));
    }
  }

  /** Writes the summary of a plan file when its last task is closed, and records the progress. */
  @Override
  void updateSummaries(PlanFileEditBuffer files, ParsedTask changed) {
    List<Task> tasks =
        read(files).tasks().stream().filter(task -> task.file().equals(changed.file)).toList();
    for (GsdPlanFile file : planFiles(files)) {
      if (files.name(file.path).equals(changed.file) && file.updateSummary(tasks)) {
        GsdProgressEditor.update(files, file, tasks);
      }
    }
  }

  @Override
  public Function<Task, List<BackgroundDocument>> background(PlanFileEditBuffer files) {
    List<GsdPlanFile> planFiles = planFiles(files);
    return task ->
        planFiles.stream()
            .filter(file -> files.name(file.path).equals(task.file()))
            .flatMap(
                file -> {
                  String prose = new GsdTaskReader(files, file).prose();
                  Stream<Path> ofPhase =
                      FileOperations.list(file.phaseFolder()).stream()
                          .filter(path -> path.toString().matches(".*(?:CONTEXT|RESEARCH)\\.md"));
                  Stream<Path> named =
                      DOCUMENT
                          .matcher(prose)
                          .results()
                          .map(found -> found.group(1))
                          .filter(PathSet::staysInside)
                          .map(file.projectFolder()::resolve);
                  return Stream.concat(
                      Stream.of(new BackgroundDocument(file.path, prose)),
                      BackgroundDocument.readExisting(files, Stream.concat(ofPhase, named).toList())
                          .stream());
                })
            .toList();
  }

  @Override
  public String nextId(PlanFileEditBuffer files, String title, Collection<String> used) {
    List<GsdPlanFile> planFiles = planFiles(files);
    return TaskIdSequence.next(planFiles.get(planFiles.size() - 1).idPrefix(), 1, used);
  }

  @Override
  void append(PlanFileEditBuffer files, String id, String title) {
    planFiles(files).stream()
        .filter(file -> id.matches(Pattern.quote(file.idPrefix()) + "\\d+"))
        .findFirst()
        .ifPresent(
            file ->
                new GsdTaskReader(files, file)
                    .append(id.substring(file.idPrefix().length()), title));
  }
}
