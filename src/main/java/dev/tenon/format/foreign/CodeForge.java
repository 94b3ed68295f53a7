package dev.tenon.format.foreign;

import dev.tenon.format.Fit;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.Splice;
import dev.tenon.format.foreign.reading.Document;
import dev.tenon.format.foreign.reading.Found;
import dev.tenon.format.foreign.reading.JsonLayout;
import dev.tenon.format.foreign.reading.JsonText;
import dev.tenon.format.foreign.reading.Listing;
import dev.tenon.format.foreign.reading.Mentions;
import dev.tenon.format.foreign.reading.StatedChecks;
import dev.tenon.format.foreign.reading.Statuses;
import dev.tenon.os.Durations;
import dev.tenon.plan.Field;
import dev.tenon.plan.Status;
import dev.tenon.plan.Tests;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Code Forge: {@code state.json} has the tasks and their order, and each has a brief of its own.
 */
final class CodeForge extends ForeignFormat {
  private static final JsonTasks TASKS =
      new JsonTasks(
          "id",
          "title",
          "",
          Map.of(Status.DONE, "completed", Status.TODO, "pending", Status.SKIPPED, "skipped"));

  CodeForge() {
    super(
        "codeforge",
        "planning/*/state.json",
        "planning/*/*/state.json",
        "planning/*/*/*/state.json");
  }

  @Override
  public Fit fit(PlanFiles files) {
    boolean marked = has(files, "\"execution_order\"\\s*:");
    return Fit.of(marked && isInPlace(files), marked && has(files, "\\A\\s*\\{"));
  }

  @Override
  Listing list(PlanFiles files) {
    var listing = new Listing();
    JsonText state = JsonText.of(files, files.entry());
    TASKS.read(
        JsonTasks.list(state, "tasks"),
        listing,
        (task, field, values) ->
            Optional.of(field)
                .filter(Field.NEEDS::equals)
                .map(needs -> task.set(needsKey(task), values)),
        (json, task) -> {
          task.stated = json.has(needsKey(json)) ? json.get(needsKey(json)).texts() : null;
          task.add(
              Field.ESTIMATE,
              Optional.of(json.get("estimated_time").text())
                  .filter(time -> Durations.parse(time).isPresent()));
          task.add(Field.OWNER, json.get("assignee").texts());
          String written = json.has("file") ? json.get("file").text() : "tasks/" + task.id + ".md";
          files
              .beside(written)
              .filter(file -> files.find(file).isPresent())
              .ifPresentOrElse(
                  file -> brief(task, Document.of(files, file)),
                  () ->
                      listing.warn(
                          json.file(),
                          json.line(),
                          "missing-file",
                          written
                              + " is not in the plan's folder, so "
                              + task.id
                              + " has only its title",
                          "restore the file, or correct `file`"));
        });
    List<String> order = state.get("execution_order").texts();
    Set<String> ids = listing.tasks.stream().map(task -> task.id).collect(Collectors.toSet());
    order.stream()
        .filter(id -> !ids.contains(id))
        .forEach(
            id ->
                listing.warn(
                    state.file(),
                    state.get("execution_order").line(),
                    "unread-task",
                    "`execution_order` names " + id + ", which is not among the `tasks`",
                    "add it there, or take it out here"));
    var ranks = new HashMap<String, Integer>();
    order.forEach(id -> ranks.putIfAbsent(id, ranks.size()));
    listing.tasks.sort(Comparator.comparingInt(task -> ranks.getOrDefault(task.id, ranks.size())));
    listing.chain();
    listing.title = state.get("feature").text();
    listing.tests = Tests.FIRST;
    files
        .peek(files.entry().resolveSibling("plan.md"))
        .map(Document::new)
        .flatMap(plan -> plan.heading("goal").map(plan::under))
        .ifPresent(goal -> listing.goal = goal.text());
    return listing;
  }

  private static String needsKey(JsonText task) {
    return task.has("dependencies") ? "dependencies" : "depends_on";
  }

  private static void brief(Found task, Document document) {
    task.describe(document.whole().text());
    document
        .heading("files")
        .ifPresent(
            heading -> task.add(Field.FILES, Mentions.listed(document.under(heading).prose())));
    task.gleanNames(document.whole());
    document
        .heading("acceptance criteria")
        .ifPresent(heading -> task.add(Field.CHECK, StatedChecks.in(document.under(heading))));
  }

  /** Keeps the counters of {@code progress} and the feature's own status true. */
  @Override
  void sumUp(PlanFiles files, Found changed) {
    JsonText state = JsonText.of(files, files.entry());
    List<Status> statuses =
        state.get("tasks").items().stream()
            .map(task -> Statuses.of(task.get("status").text()))
            .toList();
    JsonText progress = state.get("progress");
    var splices = new ArrayList<Splice>();
    for (String counter : progress.keys()) {
      if (counter.matches("total(?:_tasks)?|completed|in_progress|pending|skipped|blocked")) {
        splices.add(
            progress.set(
                counter,
                counter.startsWith("total")
                    ? statuses.size()
                    : Collections.frequency(statuses, Statuses.of(counter))));
      }
    }
    if (state.has("status")) {
      splices.add(
          state.set(
              "status",
              statuses.stream().allMatch(Status::isClosed)
                  ? "completed"
                  : statuses.stream().allMatch(Status.TODO::equals) ? "pending" : "in_progress"));
    }
    state.edit(splices.toArray(Splice[]::new));
  }

  @Override
  public String nextId(PlanFiles files, String title, Collection<String> used) {
    return slugId(title, used);
  }

  @Override
  void append(PlanFiles files, String id, String title) {
    JsonText state = JsonText.of(files, files.entry());
    String file = "tasks/" + id + ".md";
    state.edit(
        JsonTasks.list(state, "execution_order").append(id),
        JsonTasks.list(state, "tasks")
            .append(
                JsonLayout.object(
                    "id", id, "file", file, "title", title, "status", "pending", "commits",
                    List.of())));
    if (files.find(files.entry().resolveSibling(file)).isEmpty()) {
      files.write(files.entry().resolveSibling(file), "# Task: " + title + "\n");
    }
  }
}
