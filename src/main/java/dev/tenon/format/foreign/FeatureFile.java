package dev.tenon.format.foreign;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.format.Background;
import dev.tenon.format.Fit;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.foreign.reading.Found;
import dev.tenon.format.foreign.reading.JsonLayout;
import dev.tenon.format.foreign.reading.JsonText;
import dev.tenon.format.foreign.reading.Listing;
import dev.tenon.format.foreign.reading.Passage;
import dev.tenon.format.foreign.reading.StatedChecks;
import dev.tenon.plan.Field;
import dev.tenon.plan.PathSet;
import dev.tenon.plan.Status;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One feature of the HTML backlog in full. Its requirements hold a status, so they are its tasks.
 */
final class FeatureFile extends ForeignFormat {
  // The tool's "pass" is for what its own verification has seen.
  private static final JsonTasks TASKS =
      new JsonTasks("id", "description", "", Map.of(Status.DONE, "built", Status.TODO, "pending"));

  FeatureFile() {
    super("feature-json", ".project/features/*/feature.json");
  }

  @Override
  public Fit fit(PlanFiles files) {
    return Fit.of(
        isInPlace(files),
        has(files, "\\A\\s*\\{")
            && has(files, "\"requirements\"\\s*:")
            && has(files, "\"buildSequence\"\\s*:"));
  }

  /** Gives the backlog's entry for a feature what this file says of it. */
  static void enrich(Found task, JsonText feature) {
    task.add(
        Field.COVERS,
        feature.get("requirements").items().stream()
            .map(requirement -> requirement.get("id").text())
            .toList());
    task.add(Field.FILES, paths(feature, file -> true));
    task.describe("Its requirements:", feature.get("requirements").prose());
    task.describe("The order to build it in:", feature.get("buildSequence").prose());
    task.describe("How to test it:", feature.get("testStrategy").prose());
    task.add(Field.CHECK, StatedChecks.in(Passage.of(feature.get("testStrategy").prose())));
  }

  private static List<String> paths(JsonText feature, Predicate<JsonText> wanted) {
    return feature.get("files").items().stream()
        .filter(wanted)
        .map(file -> file.isObject() ? file.get("path").text() : file.text())
        .filter(PathSet::staysInside)
        .toList();
  }

  @Override
  Listing list(PlanFiles files) {
    var listing = new Listing();
    JsonText feature = JsonText.of(files, files.entry());
    TASKS.read(
        JsonTasks.list(feature, "requirements"),
        listing,
        (task, field, values) -> Optional.empty(),
        (json, task) -> {
          Predicate<JsonText> concerns =
              item ->
                  Stream.of("requirements", "requirementId")
                      .anyMatch(key -> item.get(key).texts().contains(task.id));
          String tests =
              feature.get("testStrategy").items().stream()
                  .filter(concerns)
                  .map(test -> "- " + test.prose())
                  .collect(joining("\n"));
          task.add(Field.COVERS, List.of(task.id));
          task.add(Field.FILES, paths(feature, concerns));
          task.describe("It is accepted when:", json.get("acceptance").prose());
          task.describe("How to test it:", tests);
          task.add(Field.CHECK, StatedChecks.in(Passage.of(tests)));
        });
    order(feature.get("buildSequence").items(), listing);
    listing.title = feature.get("name").text();
    listing.goal = feature.get("summary").prose();
    listing.prose =
        feature.unaskedKeys().stream()
            .filter(key -> feature.get(key).text().isEmpty())
            .map(key -> "## " + key + "\n" + feature.get(key).prose() + "\n")
            .collect(joining());
    return listing;
  }

  /**
   * A step's requirements go one by one, after the steps that it depends on, or else the last step.
   */
  private static void order(List<JsonText> steps, Listing listing) {
    var left = new LinkedHashSet<>(listing.tasks);
    var lastOfStep = new HashMap<String, List<String>>();
    listing.tasks.clear();
    for (JsonText step : steps) {
      List<String> needs =
          step.has("dependsOn")
              ? step.get("dependsOn").texts().stream()
                  .flatMap(other -> lastOfStep.getOrDefault(other, List.of()).stream())
                  .toList()
              : null;
      for (Found task :
          left.stream()
              .filter(each -> step.get("requirements").texts().contains(each.id))
              .toList()) {
        left.remove(task);
        listing.add(task).describe("Its step in the build:", step.get("description").prose());
        task.stated = needs;
        needs = List.of(task.id);
      }
      lastOfStep.put(step.get("step").text(), requireNonNullElse(needs, List.of()));
    }
    listing.tasks.addAll(left);
    listing.chain();
  }

  @Override
  List<Background> documents(PlanFiles files) {
    return ownProse(files);
  }

  @Override
  String firstId() {
    return "REQ-001";
  }

  @Override
  void append(PlanFiles files, String id, String title) {
    JsonText requirements = JsonTasks.list(JsonText.of(files, files.entry()), "requirements");
    requirements.edit(
        requirements.append(
            JsonLayout.object("id", id, "description", title, "status", "pending")));
  }
}
