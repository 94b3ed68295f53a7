package dev.tenon.workflow.init;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.agent.Client;
import dev.tenon.os.Lock;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.connect.Block;
import dev.tenon.workflow.connect.Edits;
import dev.tenon.workflow.document.Md;
import dev.tenon.workflow.document.Paper;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Has a model improve the drafts, which are on disk by then. What the user has edited is left out.
 */
final class Improvement {
  private static final int LONGEST = 8000;
  private static final int MOST_RULES = 30;
  private static final String MAP = "map";
  private static final Map<String, String> PATHS =
      Map.of("project", Papers.PROJECT, "architecture", Papers.ARCHITECTURE, "rules", Papers.RULES);

  /**
   * Each draft's text by its field in the reply. It is taken once, so that the request stays the
   * same.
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
      texts.put("rules", Md.list(requireNonNullElse(rules, List.of())));
      texts.put(MAP, requireNonNullElse(map, ""));
      texts.replaceAll((name, text) -> Words.printable(text).strip());
      return texts;
    }

    List<String> problems(Map<String, String> drafts) {
      var problems = new ArrayList<String>();
      texts()
          .forEach(
              (name, text) -> {
                if (drafts.containsKey(name)
                    && text.length() > Math.max(LONGEST, 2 * drafts.get(name).length())) {
                  problems.add("`" + name + "` must have " + LONGEST + " characters at most");
                }
                if (text.contains("<!-- tenon:") || text.startsWith("---")) {
                  problems.add(
                      "`" + name + "` must have no front matter and none of Tenon's marks");
                }
              });
      if (rules != null && rules.size() > MOST_RULES) {
        problems.add("give " + MOST_RULES + " rules at most");
      }
      List<String> lost =
          Pattern.compile("`([^`\\n]+)`")
              .matcher(drafts.getOrDefault(MAP, ""))
              .results()
              .map(found -> found.group(1))
              .filter(code -> map != null && !map.isBlank() && !map.contains(code))
              .toList();
      if (!lost.isEmpty()) {
        problems.add("`map` has lost " + Words.list(lost));
      }
      return problems;
    }
  }

  private Improvement() {}

  /** Returns the files that were improved. */
  static List<String> make(Workbench bench, Model model, boolean hasCode) {
    Project project = bench.project();
    Drafts drafts = bench.flow().once("drafts", Drafts.class, () -> drafts(project, hasCode));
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
                    bench
                        .flow()
                        .once("improved", String[].class, () -> save(project, drafts, reply))))
        .orElse(List.of());
  }

  private static Drafts drafts(Project project, boolean hasCode) {
    var edits = new Edits(project);
    var texts = new TreeMap<String, String>();
    PATHS.forEach(
        (name, path) ->
            Papers.paper(edits, path)
                .filter(unused -> Papers.isDraft(edits, path))
                .ifPresent(paper -> texts.put(name, paper.body())));
    block(edits).ifPresent(block -> texts.put(MAP, block.body()));
    Optional<Paper> description = Papers.paper(edits, Papers.PROJECT);
    // With neither code nor a description, a model could only make things up.
    if (!hasCode && Papers.isDraft(edits, Papers.PROJECT) && !Papers.isDescribed(edits)) {
      texts.clear();
    }
    return new Drafts(
        texts,
        new Prompts(project)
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
                                    Prompts.material(draft.getValue())))
                        .toList(),
                    "project",
                    texts.containsKey("project")
                        ? ""
                        : Prompts.material(
                            Words.head(description.map(Paper::body).orElse(""), LONGEST)))));
  }

  private static Optional<Block> block(Edits edits) {
    return edits
        .read(Client.MAP)
        .flatMap(text -> Block.in(text, edits.shown(Client.MAP)))
        .filter(Block::isAsDetected);
  }

  /** The user may have edited a draft while the model was thinking. */
  private static String[] save(Project project, Drafts drafts, Reply reply) {
    var edits = new Edits(project);
    reply
        .texts()
        .forEach(
            (name, answer) -> {
              String text = project.environment().secrets().asVariables(answer);
              String path = PATHS.get(name);
              if (path == null) {
                block(edits)
                    .filter(unused -> drafts.texts.containsKey(name) && !text.isEmpty())
                    .ifPresent(
                        block ->
                            edits.write(
                                Client.MAP,
                                block.reworded(edits.read(Client.MAP).orElseThrow(), text)));
              } else if (drafts.texts.containsKey(name)
                  && Papers.isDraft(edits, path)
                  && (!text.isEmpty() || path.equals(Papers.RULES))) {
                Paper draft = Papers.paper(edits, path).orElseThrow();
                edits.write(
                    path,
                    Papers.improved(
                        draft,
                        text.isEmpty()
                            ? draft.body()
                            : text.startsWith("# ") ? text : "# " + draft.title() + "\n\n" + text));
              }
            });
    Lock.run(project.writeLock(), edits::apply);
    return edits.changes().stream().map(Edits.Change::name).toArray(String[]::new);
  }
}
