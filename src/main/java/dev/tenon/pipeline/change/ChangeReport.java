package dev.tenon.pipeline.change;

import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What a change affects, and its diff.
 *
 * @param renewed those of the documents in which only the {@code made-from} record changes
 * @param plans the features whose unfinished plans must be updated
 * @param followUp the new feature that brings the built ones in line, if any needs that
 * @param commands the commands that carry the change into the code, in order
 */
@StoredAs("ChangeReport")
public record ChangeReport(
    String summary,
    List<String> documents,
    List<String> renewed,
    List<Built> built,
    List<String> plans,
    List<String> added,
    List<String> cancelled,
    @Nullable String followUp,
    String diff,
    List<String> commands,
    boolean written)
    implements Report {
  /**
   * A built requirement that the change affects.
   *
   * @param changes false if it still holds, and only its scenarios must be written again
   * @param livingSpec the living spec that has it, or ""
   */
  @StoredAs("AffectedRequirement")
  public record Built(
      String feature,
      String requirement,
      String text,
      boolean changes,
      String livingSpec,
      List<String> scenarios) {}

  ChangeReport asWritten() {
    return new ChangeReport(
        summary, documents, renewed, built, plans, added, cancelled, followUp, diff, commands,
        true);
  }

  /**
   * Returns the lines that say what is affected. They are shown for the approval, and at the end.
   */
  public List<String> impactLines() {
    var lines = new ArrayList<String>();
    BiConsumer<String, String> add =
        (label, text) -> lines.add("  " + Strings.padded(label, 12) + text);
    documents.forEach(
        document ->
            add.accept(
                "document",
                document
                    + (renewed.contains(document)
                        ? ": only the record of its sources is updated"
                        : "")));
    var seen = new HashSet<String>();
    for (Built each : built) {
      add.accept(
          "built",
          each.requirement
              + (each.changes ? " changes: " : " stays, but gets new scenarios: ")
              + each.text);
      each.scenarios.stream()
          .filter(seen::add)
          .forEach(scenario -> add.accept("  scenario", scenario));
    }
    built.stream()
        .filter(Built::changes)
        .map(Built::livingSpec)
        .filter(spec -> !spec.isEmpty())
        .distinct()
        .forEach(
            spec ->
                add.accept("living spec", spec + " is updated when " + followUp + " is finished"));
    plans.forEach(plan -> add.accept("plan", plan + " must be updated"));
    cancelled.forEach(id -> add.accept("cancelled", id));
    added.forEach(id -> add.accept("new entry", id));
    if (followUp != null) {
      add.accept(
          "new entry",
          followUp
              + ", which changes what is built"
              + (seen.isEmpty() ? "" : " and replaces these scenarios"));
    }
    return lines;
  }

  @Override
  public Json json() {
    return new Json()
        .put("ok", true)
        .put("written", written)
        .put("summary", summary)
        .put("documents", documents)
        .put("renewed", renewed)
        .put(
            "built",
            Json.lazyList(
                built,
                each ->
                    new Json()
                        .put("feature", each.feature)
                        .put("requirement", each.requirement)
                        .put("text", each.text)
                        .put("changes", each.changes)
                        .put("livingSpec", each.livingSpec)
                        .put("scenarios", each.scenarios)))
        .put("plans", plans)
        .put("added", added)
        .put("cancelled", cancelled)
        .put("followUp", followUp)
        .put("diff", diff)
        .put("commands", commands)
        .put("next", written ? commands.stream().findFirst().orElse(null) : null);
  }
}
