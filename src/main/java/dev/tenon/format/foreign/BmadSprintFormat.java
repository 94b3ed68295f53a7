package dev.tenon.format.foreign;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.foreign.reading.ForeignFrontMatter;
import dev.tenon.format.foreign.reading.ForeignTaskEditor;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.TaskStatusWordParser;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.text.TextLines;
import dev.tenon.text.Yaml;
import dev.tenon.text.markdown.FrontMatterPosition;
import java.nio.file.Files;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * BMAD's {@code sprint-status.yaml}, read as a list of stories. It only records how far each story
 * has come, so the stories are run and ticked in their own files.
 */
final class BmadSprintFormat extends ForeignPlanFormat {
  static final String FILE = "sprint-status.yaml";

  BmadSprintFormat() {
    super("bmad-sprint");
  }

  @Override
  public PlanFormatConfidence confidence(PlanFileEditBuffer files) {
    return PlanFormatConfidence.of(
        false, files.pathEndsWith("[^/]*\\.ya?ml") && entryContains(files, "^development_status:"));
  }

  @Override
  ParsedPlan parse(PlanFileEditBuffer files) {
    var plan = new ParsedPlan();
    String file = files.name(files.entry());
    var lines = new TextLines(files.text(), file);
    var keys =
        new ForeignFrontMatter(
            Optional.of(new FrontMatterPosition(lines, -1, lines.count())), file);
    Yaml stories = keys.section("development_status");
    for (String key : stories.keys().stream().filter(name -> !name.startsWith("epic-")).toList()) {
      String word =
          stories.isSection(key)
              ? stories.section(key).string("status").orElse("")
              : stories.string(key).orElse("");
      String id = key.replaceFirst("^(\\d+(?:-\\d+[a-z]?)+)-.+", "$1");
      ParsedTask task =
          plan.add(
              new ParsedTask(
                  id,
                  id.equals(key) ? key : key.substring(id.length()).replace('-', ' '),
                  TaskStatusWordParser.ofField(word),
                  file,
                  stories.line(key) - 1,
                  ForeignTaskEditor.refusing(change -> refusal(files))));
      task.explainStatus(word);
      Stream.of("", "stories/")
          .flatMap(folder -> files.resolveBesideEntry(folder + key + ".md").stream())
          .filter(Files::isRegularFile)
          .forEach(
              story ->
                  task.addDescription(
                      "The story is in `"
                          + FileOperations.relative(files.location().root(), story)
                          + "`."));
    }
    plan.orderSequentially();
    plan.title = keys.string("project").orElse("");
    return plan;
  }

  @Override
  public Optional<InputException> whyReadOnly(PlanFileEditBuffer files) {
    return Optional.of(refusal(files));
  }

  private static InputException refusal(PlanFileEditBuffer files) {
    return new InputException(
        ErrorCode.READ_ONLY_PLAN,
        files.name(files.entry()) + " only records the status of each story",
        "name a story's own file, and Tenon will update both files. `tenon status --all` lists the stories that BMAD has written");
  }

  @Override
  void append(PlanFileEditBuffer files, String id, String title) {
    throw refusal(files);
  }
}
