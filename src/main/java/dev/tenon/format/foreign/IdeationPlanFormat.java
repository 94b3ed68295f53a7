package dev.tenon.format.foreign;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.format.foreign.reading.CheckCommandExtractor;
import dev.tenon.format.foreign.reading.LenientMarkdownOutline;
import dev.tenon.format.foreign.reading.MarkdownPlanReader;
import dev.tenon.format.foreign.reading.MarkdownSlice;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.TaskDoneMarkEditor;
import dev.tenon.format.foreign.reading.TaskProseReferenceExtractor;
import dev.tenon.format.foreign.reading.TaskTitleSpan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.system.FileOperations;
import dev.tenon.text.markdown.LenientMarkdownScanner;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The plan format of Ideation: a {@code contract.md}, with one spec file per phase in the same
 * folder. Each spec is one task.
 */
final class IdeationPlanFormat extends ForeignPlanFormat {
  private static final Pattern SPEC = Pattern.compile("(?i)spec(?:-(?!template)(.+))?\\.md");
  private static final Pattern PREFIX = Pattern.compile("(?i)(?:(?:implementation )?spec\\s*:)?");

  IdeationPlanFormat() {
    super("ideation", "docs/ideation/*/contract.md");
  }

  @Override
  public PlanFormatConfidence confidence(PlanFileEditBuffer files) {
    return PlanFormatConfidence.of(
        isAtUsualPath(files), files.entry().endsWith("contract.md") && !specs(files).isEmpty());
  }

  private static List<Path> specs(PlanFileEditBuffer files) {
    return files.list(FileOperations.parent(files.entry())).stream()
        .filter(file -> SPEC.matcher(file.getFileName().toString()).matches())
        .sorted(
            Comparator.comparing(
                IdeationPlanFormat::id,
                Comparator.comparing((String id) -> !id.equals("spec"))
                    .thenComparing(TaskIdSequence.ORDER)))
        .toList();
  }

  private static String id(Path spec) {
    return spec.getFileName()
        .toString()
        .toLowerCase(Locale.ROOT)
        .replaceAll("^spec-|(?<=phase-\\d{1,4})-.*|\\.md$", "");
  }

  @Override
  ParsedPlan parse(PlanFileEditBuffer files) {
    var contract = new MarkdownPlanReader(files);

    ParsedPlan parsedPlan = contract.summarize();
    for (Path spec : specs(files)) {
      LenientMarkdownOutline foreignMarkdown = LenientMarkdownOutline.of(files, spec);
      Optional<LenientMarkdownScanner.Heading> top = foreignMarkdown.headings.stream().findFirst();
      int line = top.map(LenientMarkdownScanner.Heading::line).orElse(-1);
      List<TaskTitleSpan> title =
          top
              .map(
                  heading ->
                      TaskTitleSpan.from(
                          foreignMarkdown,
                          line,
                          heading.start()
                              + PREFIX
                                  .matcher(heading.text())
                                  .results()
                                  .findFirst()
                                  .map(MatchResult::end)
                                  .orElse(0)))
              .stream()
              .toList();
      MarkdownSlice body =
          new MarkdownSlice(foreignMarkdown, line + 1, foreignMarkdown.lines.count());
      TaskDoneMarkEditor.Mark mark = TaskDoneMarkEditor.fromSectionIgnoringBoxes(body);
      ParsedTask task =
          parsedPlan.add(
              new ParsedTask(
                  id(spec),
                  title.isEmpty() ? id(spec) : title.get(0).text(),
                  mark.status(),
                  foreignMarkdown.name(),
                  Math.max(0, line),
                  TaskDoneMarkEditor.editor(foreignMarkdown, mark, title)));
      task.setOwnDescription(TaskDoneMarkEditor.withoutDoneLine(body));
      body.property("status").ifPresent(task::explainStatus);
      foreignMarkdown
          .findHeading("file changes")
          .ifPresent(
              heading ->
                  task.add(
                      TaskField.FILES,
                      TaskProseReferenceExtractor.listedPaths(
                          foreignMarkdown
                              .linesUnder(heading)
                              .prose()
                              .lines()
                              .filter(row -> row.matches("\\s*[|*+-].*"))
                              .collect(joining("\n")))));
      foreignMarkdown
          .findHeading("validation commands")
          .or(() -> foreignMarkdown.findHeading("validation\\s*$"))
          .ifPresent(
              heading ->
                  task.add(
                      TaskField.CHECK,
                      CheckCommandExtractor.inFences(foreignMarkdown.linesUnder(heading))));
      task.add(
          TaskField.COVERS,
          TaskProseReferenceExtractor.requirements(
              files.peek(prd(files, task.id)).orElse(body.prose())));
    }
    parsedPlan.orderSequentially();
    return parsedPlan;
  }

  private static Path prd(PlanFileEditBuffer files, String id) {
    return files.entry().resolveSibling(id.equals("spec") ? "prd.md" : "prd-" + id + ".md");
  }

  @Override
  public Function<Task, List<BackgroundDocument>> background(PlanFileEditBuffer files) {
    List<Path> templates =
        files.list(FileOperations.parent(files.entry())).stream()
            .filter(file -> file.getFileName().toString().startsWith("spec-template"))
            .toList();
    return task ->
        BackgroundDocument.readExisting(
            files,
            Stream.concat(
                    Stream.of(prd(files, task.id()), files.entry()),
                    templates.stream()
                        .filter(file -> task.description().contains(file.getFileName().toString())))
                .toList());
  }

  @Override
  public String nextId(PlanFileEditBuffer files, String title, Collection<String> used) {
    return TaskIdSequence.next(
        "phase-",
        1,
        Stream.concat(used.stream(), Stream.of("phase-" + specs(files).size())).toList());
  }

  @Override
  void append(PlanFileEditBuffer files, String id, String title) {
    files.write(
        files.entry().resolveSibling("spec-" + id + ".md"),
        "# Implementation Spec: " + title + "\n");
  }
}
