package dev.tenon.format.foreign;

import static java.util.Objects.requireNonNull;

import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.format.foreign.reading.LenientMarkdownOutline;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.text.Yaml;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The plan format of Backlog.md: a folder with one file per task. The task's fields are in the
 * file's front matter.
 */
final class BacklogMdFormat extends ForeignPlanFormat {
  private static final String TASK_FILE = "(?i)\\p{L}+-\\d+(?:\\.\\d+)*(?: - .*)?\\.md";
  private static final Set<String> READ =
      Set.of("id", "title", "status", "dependencies", "priority", "modified_files", "assignee");

  BacklogMdFormat() {
    super("backlogmd", "backlog/tasks", ".backlog/tasks");
  }

  @Override
  public PlanFormatConfidence confidence(PlanFileEditBuffer files) {
    return Files.isDirectory(files.entry())
        ? PlanFormatConfidence.of(
            isAtUsualPath(files),
            files.list(files.entry()).stream().anyMatch(BacklogMdFormat::isTaskFile))
        : PlanFormatConfidence.NONE;
  }

  private static boolean isTaskFile(Path file) {
    return file.getFileName().toString().matches(TASK_FILE);
  }

  @Override
  ParsedPlan parse(PlanFileEditBuffer files) {
    var parsedPlan = new ParsedPlan();
    BacklogMdSettings settings = BacklogMdSettings.of(files);
    var unread = new LinkedHashSet<String>();
    for (Path file : files.list(files.entry())) {
      if (!file.toString().endsWith(".md")) {
        continue;
      }
      Optional<BacklogMdTask> found =
          BacklogMdTask.of(LenientMarkdownOutline.of(files, file), settings);
      if (found.isPresent()) {
        parsedPlan.add(found.get().read());
        found.get().yaml().keys().stream().filter(key -> !READ.contains(key)).forEach(unread::add);
      } else if (isTaskFile(file)) {
        parsedPlan.warn(
            files.name(file),
            0,
            ErrorCode.UNREAD_TASK,
            "this file has no front matter with an `id`, so it is not read as a task",
            "start it with `---`, `id: …`, `title: …`, `status: …` and `---`");
      }
    }
    parsedPlan.tasks.sort(Comparator.comparing(task -> task.id, TaskIdSequence.ORDER));
    // Backlog.md accepts "7" as short for "task-7" in dependencies.
    String prefix =
        parsedPlan.tasks.stream()
            .map(task -> task.id.replaceFirst("\\d.*", ""))
            .findFirst()
            .orElse("");
    var written = new HashMap<String, String>();
    parsedPlan.tasks.forEach(task -> written.putIfAbsent(unpadded(task.id), task.id));
    parsedPlan.tasks.forEach(
        task ->
            task.statedNeeds =
                requireNonNull(task.statedNeeds).stream()
                    .map(id -> id.matches("[\\d.]+") ? prefix + id : id)
                    .map(id -> written.getOrDefault(unpadded(id), id))
                    .toList());
    idsIn(files, "completed").forEach(id -> parsedPlan.archivedIds.add(Plan.normalizeId(id)));
    parsedPlan.title = settings.project();
    if (!unread.isEmpty()) {
      parsedPlan.unreadContent.add("These task fields: " + Strings.list(unread));
    }
    return parsedPlan;
  }

  private static String unpadded(String id) {
    return Plan.normalizeId(id).replaceAll("(?<!\\d)0+(?=\\d)", "");
  }

  private static Stream<String> idsIn(PlanFileEditBuffer files, String folder) {
    return FileOperations.list(files.entry().resolveSibling(folder)).stream()
        .filter(BacklogMdFormat::isTaskFile)
        .map(file -> file.getFileName().toString().replaceFirst("(?: - .*)?\\.md$", ""));
  }

  @Override
  public Function<Task, List<BackgroundDocument>> background(PlanFileEditBuffer files) {
    return task ->
        BackgroundDocument.readExisting(
            files,
            Stream.of("docs", "decisions")
                .flatMap(
                    folder -> FileOperations.list(files.entry().resolveSibling(folder)).stream())
                .filter(
                    file ->
                        isTaskFile(file)
                            && Pattern.compile(
                                    "(?i)\\b"
                                        + Pattern.quote(
                                            file.getFileName()
                                                .toString()
                                                .replaceFirst("(?: - .*)?\\.md$", ""))
                                        + "\\b")
                                .matcher(task.description())
                                .find())
                .toList());
  }

  @Override
  String firstId() {
    return "TASK-1";
  }

  @Override
  public String nextId(PlanFileEditBuffer files, String title, Collection<String> used) {
    return super.nextId(
        files,
        title,
        Stream.concat(
                used.stream(),
                Stream.of("tasks", "completed", "archive/tasks")
                    .flatMap(folder -> idsIn(files, folder)))
            .toList());
  }

  @Override
  void append(PlanFileEditBuffer files, String id, String title) {
    String words =
        Strings.head(title, 60).replaceAll("[^\\p{L}\\p{N}]+", "-").replaceAll("^-|-$", "");
    Path file =
        files
            .entry()
            .resolve(
                id.toLowerCase(Locale.ROOT) + " - " + (words.isEmpty() ? "task" : words) + ".md");
    if (!isTaskFile(file) || files.find(file).isPresent()) {
      throw new InputException(
          ErrorCode.BAD_ID,
          "`" + id + "` cannot be the id of a new Backlog.md task",
          "omit --id to use the next free id");
    }
    files.write(
        file,
        String.join(
            "\n",
            "---",
            "id: " + id,
            "title: " + Yaml.scalar(title),
            "status: "
                + Yaml.scalar(BacklogMdSettings.of(files).wordFor(TaskStatus.TODO).orElseThrow()),
            "assignee: []",
            "created_date: '" + LocalDate.now(ZoneId.systemDefault()) + "'",
            "labels: []",
            "dependencies: []",
            "---",
            "",
            "## Description",
            ""));
  }
}
