package dev.tenon.planning.plan;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.feature.SpecRequirementParser;
import dev.tenon.format.nativeplan.ParentBacklogEntryRef;
import dev.tenon.model.PlanDraft;
import dev.tenon.model.PlanningDepth;
import dev.tenon.model.Requirement;
import dev.tenon.planning.drafting.CodebaseResearchFindings;
import dev.tenon.planning.drafting.PlanningPromptContext;
import dev.tenon.planning.outline.OutlinePlanner;
import dev.tenon.project.PromptRenderer;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.WorkflowContext;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that is decided before the work is divided into tasks.
 *
 * @param leftOut the ids of the documents' requirements that are not planned
 * @param situation the prompt text that describes the project and the request
 * @param direct whether the planner chose its own steps, and may leave out fields that the plan
 *     does not need
 * @param draft the plan, if it came with the planner's first reply
 */
record PlanningDecisions(
    PlanningDepth depth,
    List<String> signals,
    String situation,
    List<Requirement> requirements,
    List<String> leftOut,
    CodebaseResearchFindings research,
    ChosenApproach chosenApproach,
    boolean direct,
    @Nullable PlanDraft draft) {

  /** Runs each step that the planning depth requires, as a separate request to the model. */
  static PlanningDecisions gather(PlanRequest request, WorkflowContext context) {
    return gather(
        request,
        context,
        () -> new RequestAnalyzer(request, context).analyze(situation(request, context)));
  }

  /** Runs the steps, but takes the analysis of the request from {@code analyzer}. */
  static PlanningDecisions gather(
      PlanRequest request, WorkflowContext context, Supplier<RequestAnalysis> analyzer) {
    PlanningDepth given = request.options().depth();
    RequestRiskKeywords signals = RequestRiskKeywords.detect(request);
    PlanningDepth depth = given != null ? given : signals.chooseDepth(context);
    List<String> signs = given != null ? List.of() : signals.signalsFor(depth);
    PlanningPromptContext promptContext = situation(request, context);
    boolean narrowed = !request.text().isBlank();
    if (depth == PlanningDepth.FAST) {
      return new PlanningDecisions(
          depth,
          signs,
          promptContext.first(),
          narrowed ? List.of() : statedRequirements(request),
          List.of(),
          explore(request, context, depth, List.of()),
          ChosenApproach.NONE,
          false,
          null);
    }
    RequestAnalysis requestAnalysis = analyzer.get();
    List<String> leftOut = requireNonNullElse(requestAnalysis.leftOut(), List.of());
    if (requestAnalysis.complexity() == RequestAnalysis.Complexity.TRIVIAL
        && given == null
        && depth == PlanningDepth.NORMAL) {
      return new PlanningDecisions(
          PlanningDepth.FAST,
          List.of("it is a few lines"),
          promptContext.later(),
          narrowed ? List.of() : specRequirements(request),
          leftOut,
          explore(request, context, PlanningDepth.FAST, List.of()),
          ChosenApproach.NONE,
          false,
          null);
    }
    CodebaseResearchFindings research =
        explore(request, context, depth, requestAnalysis.explorers());
    Function<ChosenApproach, PlanningDecisions> withApproach =
        chosenApproach ->
            new PlanningDecisions(
                depth,
                signs,
                promptContext.later(),
                requestAnalysis.requirements(),
                leftOut,
                research,
                chosenApproach,
                false,
                null);
    return withApproach.apply(
        ChosenApproach.choose(
            context,
            depth,
            request.isDesigned(),
            withApproach.apply(ChosenApproach.NONE).promptValues(),
            List.of()));
  }

  private static PlanningPromptContext situation(PlanRequest request, WorkflowContext context) {
    return PlanningPromptContext.captureOnce(
        context, "plan", request.text(), request.sourcesForPrompt(context));
  }

  /** Returns the research that the user's flags ask for, in addition to the planner's questions. */
  static List<CodebaseResearchFindings.ResearchQuestion> requestedResearch(PlanRequest request) {
    return request.options().research() ? List.of(CodebaseResearchFindings.LIBRARIES) : List.of();
  }

  static CodebaseResearchFindings explore(
      PlanRequest request,
      WorkflowContext context,
      PlanningDepth depth,
      List<CodebaseResearchFindings.ResearchQuestion> asked) {
    CodebaseResearchFindings research =
        CodebaseResearchFindings.run(
            context,
            Stream.concat(requestedResearch(request).stream(), asked.stream())
                .limit(
                    CodebaseResearchFindings.MAX_QUESTIONS - (depth == PlanningDepth.HARD ? 1 : 0))
                .toList(),
            request.topic());
    return depth == PlanningDepth.HARD
        ? withBlastRadius(research, context, request.topic())
        : research;
  }

  PlanningDecisions asDirect() {
    return new PlanningDecisions(
        depth, signals, situation, requirements, leftOut, research, chosenApproach, true, draft);
  }

  /**
   * Researches what the change could break. This is a second round of research, because it starts
   * from the files that the first round found.
   */
  private static CodebaseResearchFindings withBlastRadius(
      CodebaseResearchFindings first, WorkflowContext context, String topic) {
    List<String> files =
        first.answers().stream().flatMap(answer -> answer.files().stream()).distinct().toList();
    return files.isEmpty()
        ? first
        : new CodebaseResearchFindings(
            Stream.concat(
                    first.answers().stream(),
                    CodebaseResearchFindings.blastRadius(context, files, topic).answers().stream())
                .toList());
  }

  /** The requirements that have ids in the documents. */
  static List<Requirement> statedRequirements(PlanRequest request) {
    List<Requirement> specified = specRequirements(request);
    if (!specified.isEmpty()) {
      return specified;
    }
    var byId = new LinkedHashMap<String, Requirement>();
    for (PlanDraft.Item item :
        request.sources().isEmpty()
            ? List.<PlanDraft.Item>of()
            : OutlinePlanner.draft(request.documents(), "").tasks()) {
      requireNonNullElse(item.covers(), List.<String>of())
          .forEach(id -> byId.putIfAbsent(id, new Requirement(id, item.title(), false)));
    }
    // The other workstreams of a list are only background, and each gets a plan of its own.
    ParentBacklogEntryRef.of(request.of())
        .ifPresent(
            own ->
                byId.keySet()
                    .removeIf(
                        id ->
                            id.matches(ParentBacklogEntryRef.WORKSTREAM_ID)
                                && !id.equals(own.id())));
    return List.copyOf(byId.values());
  }

  /** Returns the requirements of the feature's spec, if it has one. */
  static List<Requirement> specRequirements(PlanRequest request) {
    return request.spec().stream()
        .flatMap(spec -> SpecRequirementParser.readRequirements(spec.text(), spec.name()).stream())
        .map(stated -> new Requirement(stated.id(), stated.text(), false))
        .toList();
  }

  /** Returns notes for the user on the chosen depth and on the research. */
  List<String> notes() {
    return Stream.concat(
            signals.isEmpty()
                ? Stream.empty()
                : Stream.of(
                    "Planned at depth "
                        + depth
                        + " ("
                        + String.join(", ", signals)
                        + "). --depth overrides that."),
            research.notes().stream())
        .toList();
  }

  /** Returns the values for the planning prompt templates. */
  Map<String, Object> promptValues() {
    return new HashMap<>(
        Map.of(
            "situation", situation,
            "fast", depth == PlanningDepth.FAST,
            "hard", depth == PlanningDepth.HARD,
            "requirements", MarkdownSections.list(requirements.stream().map(Requirement::line)),
            "findings", PromptRenderer.wrapAsMaterial(research.markdown()),
            "approach", (chosenApproach.approach() + "\n\n" + chosenApproach.critique()).strip(),
            "decisions", MarkdownSections.list(chosenApproach.decisions().stream())));
  }
}
