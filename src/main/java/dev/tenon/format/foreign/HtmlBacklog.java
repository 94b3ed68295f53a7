package dev.tenon.format.foreign;

import dev.tenon.format.Background;
import dev.tenon.format.Fit;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.Splice;
import dev.tenon.format.foreign.reading.JsonLayout;
import dev.tenon.format.foreign.reading.JsonText;
import dev.tenon.format.foreign.reading.Listing;
import dev.tenon.os.InputException;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A kanban page whose features are JSON in its {@code backlog-data} script element. */
final class HtmlBacklog extends ForeignFormat {
  private static final Pattern DATA =
      Pattern.compile(
          "(?is)<script\\b[^<>]*\\bid\\s*=\\s*[\"']?backlog-data\\b[^<>]*>(\\s*\\{.*?)</script");
  private static final JsonTasks TASKS =
      new JsonTasks(
          "name",
          "title",
          "description",
          Map.of(Status.DONE, "DONE", Status.TODO, "TODO", Status.CANCELLED, "CANCELLED"));

  HtmlBacklog() {
    super("html-backlog", ".project/backlog.html");
  }

  @Override
  public Fit fit(PlanFiles files) {
    return Fit.of(
        isInPlace(files), has(files, "\\A\\s*<") && has(files, "<script[^<>]*backlog-data"));
  }

  private static JsonText data(PlanFiles files) {
    Matcher script = DATA.matcher(files.text().replace('\u00A0', ' '));
    if (!script.find()) {
      throw new InputException(
          "bad-json",
          files.name(files.entry()),
          1,
          "this page has no script element `backlog-data` with a JSON object in it",
          "restore the file with git");
    }
    return JsonText.of(files, files.entry(), files.text(), script.start(1), script.end(1));
  }

  @Override
  Listing list(PlanFiles files) {
    var listing = new Listing();
    JsonText data = data(files);
    TASKS.read(
        JsonTasks.list(data, "features"),
        listing,
        HtmlBacklog::set,
        (json, task) -> {
          // Features have a name and a description, and seldom a title.
          task.title =
              task.title.isEmpty()
                  ? Words.head(
                      Words.oneLine(json.get("description").text().split("\n|(?<=\\.) ", 2)[0]),
                      100)
                  : task.title;
          task.describe(json.get("description").prose());
          task.stated =
              Stream.of("dependencies", "dependency")
                  .flatMap(key -> json.get(key).texts().stream())
                  .filter(name -> !name.equals("null"))
                  .toList();
          task.add(
              Field.PRIORITY,
              Optional.of(json.get("phase").text()).filter(phase -> phase.matches("P[1-4]")));
          task.add(
              Field.RISK,
              Optional.of(json.get("risk").text()).filter(risk -> risk.matches("[1-5]")));
          task.add(Field.TYPE, Optional.of(json.get("type").text().toLowerCase(Locale.ROOT)));
          task.add(Field.SOURCE, json.get("source").texts());
          task.add(Field.OWNER, json.get("assignee").texts());
          files
              .beside("features/" + task.id + "/feature.json")
              .ifPresent(
                  file ->
                      files
                          .peek(file)
                          .ifPresent(
                              text ->
                                  FeatureFile.enrich(
                                      task, JsonText.of(files, file, text, 0, text.length()))));
        });
    listing.title = data.get("project").text();
    listing.goal = data.get("overview").prose();
    if (!data.get("notes").prose().isBlank()) {
      listing.leftOut.add("The backlog's notes");
    }
    return listing;
  }

  private static Optional<Splice> set(JsonText task, Field field, List<String> values) {
    if (field == Field.NEEDS && !task.has("dependency")) {
      return Optional.of(task.set("dependencies", values));
    }
    String key = field == Field.NEEDS ? "dependency" : field == Field.PRIORITY ? "phase" : "";
    return key.isEmpty()
            || values.size() != 1
            || (field == Field.PRIORITY && !values.get(0).matches("P[1-4]"))
        ? Optional.empty()
        : Optional.of(task.set(key, values.get(0)));
  }

  @Override
  public Function<Task, List<Background>> background(PlanFiles files) {
    return task ->
        Background.of(files, List.of(files.entry().resolveSibling("project-concept.md")));
  }

  @Override
  public String nextId(PlanFiles files, String title, Collection<String> used) {
    return slugId(title, used);
  }

  @Override
  void append(PlanFiles files, String id, String title) {
    JsonText features = JsonTasks.list(data(files), "features");
    features.edit(
        features.append(
            JsonLayout.object(
                "name",
                id,
                "title",
                title,
                "type",
                "FEATURE",
                "status",
                "TODO",
                "phase",
                "P3",
                "description",
                title)));
  }
}
