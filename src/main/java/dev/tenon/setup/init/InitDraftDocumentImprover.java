package dev.tenon.setup.init;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.agent.AgentFileLayout;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.setup.agentfiles.GeneratedInstructionsBlock;
import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.CodeSpans;
import dev.tenon.text.markdown.MarkdownBuilder;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Has a model improve the documents that {@code init} has drafted and already saved. Documents that
 * the user has edited are left alone.
 */
final class InitDraftDocumentImprover {
  private static final int MAX_LENGTH = 8000;
  private static final int MAX_RULES = 30;
  private static final String MAP = "map";
  private static final Map<String, String> PATHS =
      Map.of(
          "project",
          InitialProjectDocsGenerator.PROJECT,
          "architecture",
          InitialProjectDocsGenerator.ARCHITECTURE,
          "rules",
          InitialProjectDocsGenerator.RULES);

  /**
   * The drafts' texts, by their field names in the reply, and the prompt. They are journalled, so
   * that a resumed flow sends the same request.
   */
  @StoredAs("Drafts")
  record Drafts(Map<String, String> texts, String prompt) {}

  @StoredAs("Reply")
  record Reply(
      @JsonPropertyDescription("Markdown: purpose, users, main features, stack, integrations")
          @Nullable String project,
      @JsonPropertyDescription(
              "Markdown: the pattern, each part's job, which part may use which, where new code goes")
          @Nullable String architecture,
      @JsonPropertyDescription(
              "Conventions of naming, modules, errors, logging and tests, one short imperative each")
          @Nullable List<String> rules,
      @JsonPropertyDescription(
              "Markdown: the draft, with a few words on each folder, file and document. Keep every code span")
          @Nullable String map) {
    Map<String, String> texts() {
      var texts = new TreeMap<String, String>();
      texts.put("project", requireNonNullElse(project, ""));
      texts.put("architecture", requireNonNullElse(architecture, ""));
      texts.put("rules", MarkdownBuilder.list(requireNonNullElse(rules, List.of())));
      texts.put(MAP, requireNonNullElse(map, ""));
      texts.replaceAll((name, text) -> Strings.printable(text).strip());
      return texts;
    }

    List<String> problems(Map<String, String> drafts) {
      var problems = new ArrayList<String>();
      texts()
          .forEach(
              (name, text) -> {
                if (drafts.containsKey(name)
                    && text.length() > Math.max(MAX_LENGTH, 2 * drafts.get(name).length())) {
                  problems.add("`" + name + "` must have " + MAX_LENGTH + " characters at most");
                }
                if (text.contains("<!-- tenon:") || text.startsWith("---")) {
                  problems.add(
                      "`" + name + "` must have no front matter and none of Tenon's markers");
                }
              });
      if (rules != null && rules.size() > MAX_RULES) {
        problems.add("give " + MAX_RULES + " rules at most");
      }
      List<String> lost =
          CodeSpans.in(drafts.getOrDefault(MAP, ""))
              .filter(code -> map != null && !map.isBlank() && !map.contains(code))
              .toList();
      if (!lost.isEmpty()) {
        problems.add("`map` has lost " + Strings.list(lost));
      }
      return problems;
    }
  }

  private InitDraftDocumentImprover() {}

  /** Improves the drafts, and returns the files that were changed. */
  static List<String> improve(
      WorkflowContext context, BestEffortModelCaller model, boolean hasCode) {
    Project project = context.project();
    Drafts drafts =
        context.flow().once("drafts", Drafts.class, () -> collectDrafts(project, hasCode));
    if (drafts.texts.isEmpty()) {
      return List.of();
    }
    return model
        .think(
            "documents",
            "writer-deep",
            drafts.prompt,
            Reply.class,
            reply -> reply.problems(drafts.texts))
        .map(
            reply ->
                List.of(
                    context
                        .flow()
                        .once("improved", String[].class, () -> save(project, drafts, reply))))
        .orElse(List.of());
  }

  private static Drafts collectDrafts(Project project, boolean hasCode) {
    var edits = new PendingFileEdits(project);
    var texts = new TreeMap<String, String>();
    PATHS.forEach(
        (name, path) ->
            InitialProjectDocsGenerator.readDocument(edits, path)
                .filter(unused -> InitialProjectDocsGenerator.isDraft(edits, path))
                .ifPresent(document -> texts.put(name, document.body())));
    uneditedBlock(edits).ifPresent(block -> texts.put(MAP, block.body()));
    Optional<MarkdownDocument> description =
        InitialProjectDocsGenerator.readDocument(edits, InitialProjectDocsGenerator.PROJECT);
    // With neither code nor a description, a model could only make things up.
    if (!hasCode
        && InitialProjectDocsGenerator.isDraft(edits, InitialProjectDocsGenerator.PROJECT)
        && !InitialProjectDocsGenerator.isDescribed(edits)) {
      texts.clear();
    }
    return new Drafts(
        texts,
        new PromptRenderer(project)
            .render(
                "init-documents",
                Map.of(
                    "root",
                    project.root().toString(),
                    "hasCode",
                    hasCode,
                    "drafts",
                    texts.entrySet().stream()
                        .map(
                            draft ->
                                Map.of(
                                    "name",
                                    draft.getKey(),
                                    "text",
                                    PromptRenderer.wrapAsMaterial(draft.getValue())))
                        .toList(),
                    "project",
                    texts.containsKey("project")
                        ? ""
                        : PromptRenderer.wrapAsMaterial(
                            Strings.head(
                                description.map(MarkdownDocument::body).orElse(""), MAX_LENGTH)))));
  }

  private static Optional<GeneratedInstructionsBlock> uneditedBlock(PendingFileEdits edits) {
    return edits
        .read(AgentFileLayout.AGENTS_FILE)
        .flatMap(
            text ->
                GeneratedInstructionsBlock.find(
                    text, edits.displayPath(AgentFileLayout.AGENTS_FILE)))
        .filter(GeneratedInstructionsBlock::isAsGenerated);
  }

  /**
   * Saves the model's texts. Each draft is checked again first, because the user may have edited it
   * while the model was working.
   */
  static String[] save(Project project, Drafts drafts, Reply reply) {
    return ProcessLock.with(project.writeLock(), () -> replaceDrafts(project, drafts, reply));
  }

  private static String[] replaceDrafts(Project project, Drafts drafts, Reply reply) {
    var edits = new PendingFileEdits(project);
    reply
        .texts()
        .forEach(
            (name, answer) -> {
              String text = project.environment().secrets().replaceWithVariables(answer);
              String path = PATHS.get(name);
              if (path == null) {
                uneditedBlock(edits)
                    .filter(unused -> drafts.texts.containsKey(name) && !text.isEmpty())
                    .ifPresent(
                        block ->
                            edits.write(
                                AgentFileLayout.AGENTS_FILE,
                                block.withModelWording(
                                    edits.read(AgentFileLayout.AGENTS_FILE).orElseThrow(), text)));
              } else if (drafts.texts.containsKey(name)
                  && InitialProjectDocsGenerator.isDraft(edits, path)
                  && (!text.isEmpty() || path.equals(InitialProjectDocsGenerator.RULES))) {
                MarkdownDocument draft =
                    InitialProjectDocsGenerator.readDocument(edits, path).orElseThrow();
                edits.write(
                    path,
                    InitialProjectDocsGenerator.withModelText(
                        draft,
                        text.isEmpty()
                            ? draft.body()
                            : text.startsWith("# ") ? text : "# " + draft.title() + "\n\n" + text));
              }
            });
    edits.apply();
    return edits.changes().stream().map(PendingFileEdits.Change::name).toArray(String[]::new);
  }
}
