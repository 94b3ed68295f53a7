package dev.tenon.planning.drafting;

import static java.util.stream.Collectors.joining;

import dev.tenon.document.SourceDocument;
import dev.tenon.document.SourceDocumentFormatter;
import dev.tenon.format.BackgroundDocument;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.knowledge.ProjectPromptContextReader;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The project context that every planning prompt includes. It is captured once, so that editing the
 * project's notes does not make a waiting flow repeat all its requests.
 *
 * @param first the context with the full text of the documents
 * @param later the context for later prompts, in which a host agent gets only the paths of the
 *     documents that it has already read
 */
@StoredAs("Situation")
public record PlanningPromptContext(String first, String later) {
  /**
   * Returns the flow's stored context, capturing it on the first call. {@code command} selects
   * which of the project's guides is included.
   */
  public static PlanningPromptContext captureOnce(
      WorkflowContext context, String command, String request, List<SourceDocument> sources) {
    return context
        .flow()
        .once(
            "situation",
            PlanningPromptContext.class,
            () -> capture(context, command, request, sources));
  }

  /**
   * Returns the context for a model that reads a copy of the project, and so must not be sent to
   * the checkout.
   */
  public static String forCopy(WorkflowContext context, String command) {
    return capture(context, command, "", List.of(), "the folder that you are given to read").first;
  }

  public static PlanningPromptContext capture(
      WorkflowContext context, String command, String request, List<SourceDocument> sources) {
    return capture(context, command, request, sources, context.project().root().toString());
  }

  private static PlanningPromptContext capture(
      WorkflowContext context,
      String command,
      String request,
      List<SourceDocument> sources,
      String root) {
    Project project = context.project();
    var projectDocuments = new ProjectPromptContextReader(project);
    Map<Boolean, List<SourceDocument>> onDisk =
        sources.stream()
            .collect(
                Collectors.partitioningBy(
                    source ->
                        context.responders().isHosted()
                            && source.path() != null
                            && source.path().matches("(?i).*\\.(?:md|txt)")));
    var values =
        new HashMap<String, Object>(
            Map.of(
                "root", root,
                "request", request.strip(),
                "notes",
                    PromptRenderer.wrapAsMaterial(
                        projectDocuments.documents().stream()
                            .map(BackgroundDocument::text)
                            .collect(joining("\n\n"))),
                "rules", projectDocuments.rules(List.of()),
                "lessons",
                    PromptRenderer.wrapAsMaterial(
                        projectDocuments.lessons(
                            request + " " + SourceDocumentFormatter.joinTexts(sources), List.of())),
                "guide", projectDocuments.guide(command),
                "documents", SourceDocumentFormatter.formatForPrompt(sources),
                "paths", ""));
    var prompts = new PromptRenderer(project);
    String first = prompts.render("situation", values);
    values.put(
        "documents",
        SourceDocumentFormatter.formatForPrompt(onDisk.getOrDefault(false, List.of())));
    values.put(
        "paths",
        SourceDocumentFormatter.paths(onDisk.getOrDefault(true, List.of())).stream()
            .map(Strings::codeSpan)
            .collect(joining(", ")));
    return new PlanningPromptContext(first.strip(), prompts.render("situation", values).strip());
  }
}
