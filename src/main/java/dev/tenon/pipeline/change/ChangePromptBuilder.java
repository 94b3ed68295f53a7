package dev.tenon.pipeline.change;

import static java.util.stream.Collectors.joining;

import dev.tenon.document.SourceDocumentFormatter;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.FollowUpFinder;
import dev.tenon.feature.Scenario;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.feature.documents.ModelDocumentEditApplier;
import dev.tenon.feature.specs.LivingSpecExcerpts;
import dev.tenon.planning.drafting.PlanningPromptContext;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import dev.tenon.workflow.sources.StaleDocumentFinder;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Writes the part of a change's prompt that describes the product. */
final class ChangePromptBuilder {
  private static final int MAX_DOCUMENT_CHARACTERS = 150_000;
  private static final int MAX_BUILT_CHARACTERS = 60_000;
  private static final int LONGEST_SCENARIO = 500;

  private ChangePromptBuilder() {}

  static String describe(ProductBeforeChange state, String request, WorkflowContext context) {
    List<MarkdownDocument> shown = mostRelevant(state.documents(), request);
    Project project = context.project();
    return new PromptRenderer(project)
        .render(
            "change-product",
            Map.of(
                "situation",
                    PlanningPromptContext.capture(context, "change", request, List.of()).first(),
                "documents", ModelDocumentEditApplier.formatForPrompt(shown),
                "unshown",
                    state.documents().stream()
                        .filter(document -> !shown.contains(document))
                        .map(document -> Strings.codeSpan(document.projectPath()))
                        .collect(joining(", ")),
                "living",
                    SourceDocumentFormatter.formatForPrompt(
                        LivingSpecExcerpts.relevantTo(project, request, LivingSpecExcerpts.LONG)),
                "built", PromptRenderer.wrapAsMaterial(describeBuilt(state.built())),
                "open",
                    PromptRenderer.wrapAsMaterial(
                        state.openFeatures().stream()
                            .map(ChangePromptBuilder::describePlan)
                            .collect(joining("\n"))),
                "stale",
                    PromptRenderer.wrapAsMaterial(
                        StaleDocumentFinder.of(context).all().stream()
                            .filter(stale -> state.document(stale.document().path()).isPresent())
                            .map(
                                stale ->
                                    stale.document().projectPath()
                                        + " does not follow:\n"
                                        + stale.diff())
                            .collect(joining("\n\n")))));
  }

  /** Returns the documents that fit into a prompt, in their order. */
  private static List<MarkdownDocument> mostRelevant(
      List<MarkdownDocument> documents, String request) {
    Set<String> words = Strings.keywords(request);
    var fitting = new HashSet<MarkdownDocument>();
    int room = MAX_DOCUMENT_CHARACTERS;
    for (MarkdownDocument document :
        documents.stream()
            .sorted(
                Comparator.comparingLong(
                    each ->
                        -Strings.keywords(each.text()).stream().filter(words::contains).count()))
            .toList()) {
      if (document.text().length() <= room) {
        room -= document.text().length();
        fitting.add(document);
      }
    }
    return documents.stream().filter(fitting::contains).toList();
  }

  private static String describeBuilt(List<BuiltRequirement> built) {
    String full = describeBuilt(built, true);
    return full.length() <= MAX_BUILT_CHARACTERS ? full : describeBuilt(built, false);
  }

  private static String describeBuilt(List<BuiltRequirement> built, boolean withSteps) {
    var text = new StringBuilder();
    var seen = new HashSet<String>();
    for (BuiltRequirement each : built) {
      text.append("- ")
          .append(each.name())
          .append(" (")
          .append(each.stated().id())
          .append(" in ")
          .append(each.stated().file())
          .append("): ")
          .append(FollowUpFinder.withoutMarkers(each.stated()).text())
          .append('\n');
      for (Scenario scenario : each.scenarios()) {
        text.append("  - scenario ")
            .append(each.nameOf(scenario))
            .append(' ')
            .append(scenario.title());
        if (withSteps && seen.add(each.nameOf(scenario))) {
          text.append(": ")
              .append(
                  Strings.head(
                      Strings.oneLine(String.join("; ", scenario.steps())), LONGEST_SCENARIO));
        }
        text.append('\n');
      }
    }
    return text.toString();
  }

  private static String describePlan(TargetFeature feature) {
    return "- "
        + feature.name()
        + ": "
        + feature.title()
        + "\n"
        + Stream.concat(
                FeatureRequirements.of(feature).all().stream()
                    .map(stated -> stated.id() + " " + stated.text()),
                feature.plan().tasks().stream()
                    .map(task -> "task " + task.label() + " [" + task.status() + "]"))
            .map(line -> "  - " + line)
            .collect(joining("\n"));
  }
}
