package dev.tenon.setup.init;

import static dev.tenon.setup.agentfiles.InitRecord.Kind.ADOPTED;
import static java.util.stream.Collectors.joining;

import dev.tenon.project.knowledge.TextSimilarity;
import dev.tenon.setup.agentfiles.AppendedPassage;
import dev.tenon.setup.agentfiles.InitRecord;
import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.system.FormatVersion;
import dev.tenon.system.Hashes;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.FrontMatter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Copies a project's AI Factory and Spec Kit documents into Tenon's files. Each source is imported
 * only once, so what the user deletes afterwards is not imported again.
 */
final class ForeignDocumentImport {
  private static final String FRONT = "---\ntenon: " + FormatVersion.CURRENT + "\n---\n";
  private static final List<String> CONSTITUTIONS =
      List.of(".specify/memory/constitution.md", "memory/constitution.md");
  private static final Map<String, String> GUIDES =
      Map.of(
          "aif", "init",
          "aif-plan", "plan",
          "aif-implement", "run",
          "aif-review", "review",
          "aif-rules", "rules",
          "aif-verify", "verify");

  private final PendingFileEdits edits;
  private final InitRecord initRecord;
  private final List<String> taken = new ArrayList<>();

  ForeignDocumentImport(PendingFileEdits edits, InitRecord initRecord) {
    this.edits = edits;
    this.initRecord = initRecord;
  }

  /** Imports the documents, and returns the sources that were imported for the first time. */
  List<String> take(AiFactoryProject aiFactory) {
    if (fresh(AiFactoryProject.CONFIG).isPresent()) {
      record(AiFactoryProject.CONFIG);
      tell("These settings of AI Factory were not taken over: ", aiFactory.leftBehind());
      tell(
          "AI Factory's config names rule files that are not in the project: ",
          aiFactory.areas().values().stream()
              .filter(path -> ProjectFiles.read(edits.project(), path).isEmpty())
              .toList());
    }
    aiFactory.description().ifPresent(path -> document(path, ".tenon/project.md"));
    aiFactory.architecture().ifPresent(path -> document(path, ".tenon/architecture.md"));
    aiFactory
        .rules()
        .ifPresent(path -> rules(path, ".tenon/rules.md", "Rules", ForeignRuleReader::listed));
    aiFactory
        .areas()
        .forEach(
            (area, path) ->
                rules(
                    path,
                    ".tenon/rules/" + area + ".md",
                    "Rules: " + area,
                    ForeignRuleReader::listed));
    aiFactory.patches().forEach(this::lesson);
    guides(aiFactory.skillContexts());
    CONSTITUTIONS.forEach(
        path ->
            rules(
                path,
                ".tenon/rules/constitution.md",
                "Constitution",
                ForeignRuleReader::principles));
    return taken;
  }

  private void guides(Map<String, String> contexts) {
    var left = new ArrayList<String>();
    contexts.forEach(
        (skill, path) -> {
          if (GUIDES.containsKey(skill)) {
            document(path, ".tenon/guides/" + GUIDES.get(skill) + ".md");
          } else if (!initRecord.exists()) {
            left.add(path);
          }
        });
    tell("These belong to no command of Tenon's, and were not taken over: ", left);
  }

  private void tell(String start, List<String> items) {
    if (!items.isEmpty()) {
      edits.note(start + Strings.list(items) + ".");
    }
  }

  private void document(String source, String target) {
    fresh(source)
        .map(text -> body(text, source))
        .ifPresent(
            body -> {
              boolean isFree =
                  edits
                      .read(target)
                      .filter(text -> !InitialDocuments.isDraft(edits, target))
                      .isEmpty();
              edits.write(
                  target,
                  isFree
                      ? FRONT + body + "\n"
                      : AppendedPassage.add(edits.read(target).orElseThrow(), body));
              record(source);
            });
  }

  private void rules(
      String source, String target, String title, Function<String, List<String>> reader) {
    List<String> rules =
        fresh(source).map(text -> reader.apply(body(text, source))).orElse(List.of());
    if (!rules.isEmpty()) {
      String text =
          edits
              .read(target)
              .filter(unused -> !InitialDocuments.isDraft(edits, target))
              .orElse(FRONT + "# " + title + "\n");
      Set<String> known =
          ForeignRuleReader.listed(body(text, target)).stream()
              .map(TextSimilarity::key)
              .collect(Collectors.toCollection(HashSet::new));
      String added =
          rules.stream()
              .filter(rule -> known.add(TextSimilarity.key(rule)))
              .map(rule -> "- " + rule)
              .collect(joining("\n"));
      edits.write(target, added.isEmpty() ? text : AppendedPassage.add(text, added));
      record(source);
    }
  }

  private void lesson(String source) {
    fresh(source)
        .map(text -> body(text, source))
        .filter(body -> !body.isEmpty())
        .ifPresent(
            body -> {
              String text =
                  body.startsWith("# ") ? body : "# " + ProjectFiles.stem(source) + "\n\n" + body;
              String name =
                  ".tenon/lessons/" + SafeNames.slug(text.lines().findFirst().orElseThrow(), 50);
              edits.write(
                  name
                      + (edits.read(name + ".md").isPresent()
                          ? "-" + Hashes.of(source).substring(0, 6)
                          : "")
                      + ".md",
                  FRONT + text + "\n");
              record(source);
            });
  }

  private Optional<String> fresh(String source) {
    return initRecord.of(ADOPTED).contains(source)
        ? Optional.empty()
        : ProjectFiles.read(edits.project(), source)
            .map(edits.project().environment().secrets()::asVariables);
  }

  private String body(String text, String path) {
    return FrontMatter.body(text, edits.shown(path)).strip();
  }

  private void record(String source) {
    initRecord.of(ADOPTED).add(source);
    taken.add(source);
  }
}
