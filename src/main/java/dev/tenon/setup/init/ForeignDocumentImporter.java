package dev.tenon.setup.init;

import static dev.tenon.setup.agentfiles.InitRecord.Kind.ADOPTED;
import static java.util.stream.Collectors.joining;

import dev.tenon.project.knowledge.TextSimilarity;
import dev.tenon.setup.agentfiles.InitRecord;
import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.setup.agentfiles.ReversibleTextAppender;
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
final class ForeignDocumentImporter {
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
  private final List<String> imported = new ArrayList<>();

  ForeignDocumentImporter(PendingFileEdits edits, InitRecord initRecord) {
    this.edits = edits;
    this.initRecord = initRecord;
  }

  /** Imports the documents, and returns the sources that were imported for the first time. */
  List<String> importAll(AiFactoryProjectReader aiFactory) {
    if (readIfNotImported(AiFactoryProjectReader.CONFIG).isPresent()) {
      markImported(AiFactoryProjectReader.CONFIG);
      noteIfAny(
          "These settings of AI Factory were not taken over: ", aiFactory.unsupportedSettings());
      noteIfAny(
          "AI Factory's config names rule files that are not in the project: ",
          aiFactory.areaRuleFiles().values().stream()
              .filter(path -> ProjectFiles.read(edits.project(), path).isEmpty())
              .toList());
    }
    aiFactory.description().ifPresent(path -> importDocument(path, ".tenon/project.md"));
    aiFactory.architecture().ifPresent(path -> importDocument(path, ".tenon/architecture.md"));
    aiFactory
        .rules()
        .ifPresent(
            path -> importRules(path, ".tenon/rules.md", "Rules", ForeignRuleReader::readRules));
    aiFactory
        .areaRuleFiles()
        .forEach(
            (area, path) ->
                importRules(
                    path,
                    ".tenon/rules/" + area + ".md",
                    "Rules: " + area,
                    ForeignRuleReader::readRules));
    aiFactory.patches().forEach(this::importLesson);
    importGuides(aiFactory.skillContexts());
    CONSTITUTIONS.forEach(
        path ->
            importRules(
                path,
                ".tenon/rules/constitution.md",
                "Constitution",
                ForeignRuleReader::readPrinciples));
    return imported;
  }

  private void importGuides(Map<String, String> contexts) {
    var left = new ArrayList<String>();
    contexts.forEach(
        (skill, path) -> {
          if (GUIDES.containsKey(skill)) {
            importDocument(path, ".tenon/guides/" + GUIDES.get(skill) + ".md");
          } else if (!initRecord.exists()) {
            left.add(path);
          }
        });
    noteIfAny("These belong to no command of Tenon's, and were not taken over: ", left);
  }

  private void noteIfAny(String start, List<String> items) {
    if (!items.isEmpty()) {
      edits.addNote(start + Strings.list(items) + ".");
    }
  }

  private void importDocument(String source, String target) {
    readIfNotImported(source)
        .map(text -> body(text, source))
        .ifPresent(
            body -> {
              boolean isFree =
                  edits
                      .read(target)
                      .filter(text -> !InitialProjectDocsGenerator.isDraft(edits, target))
                      .isEmpty();
              edits.write(
                  target,
                  isFree
                      ? FRONT + body + "\n"
                      : ReversibleTextAppender.add(edits.read(target).orElseThrow(), body));
              markImported(source);
            });
  }

  private void importRules(
      String source, String target, String title, Function<String, List<String>> reader) {
    List<String> rules =
        readIfNotImported(source).map(text -> reader.apply(body(text, source))).orElse(List.of());
    if (!rules.isEmpty()) {
      String text =
          edits
              .read(target)
              .filter(unused -> !InitialProjectDocsGenerator.isDraft(edits, target))
              .orElse(FRONT + "# " + title + "\n");
      Set<String> known =
          ForeignRuleReader.readRules(body(text, target)).stream()
              .map(TextSimilarity::key)
              .collect(Collectors.toCollection(HashSet::new));
      String added =
          rules.stream()
              .filter(rule -> known.add(TextSimilarity.key(rule)))
              .map(rule -> "- " + rule)
              .collect(joining("\n"));
      edits.write(target, added.isEmpty() ? text : ReversibleTextAppender.add(text, added));
      markImported(source);
    }
  }

  private void importLesson(String source) {
    readIfNotImported(source)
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
              markImported(source);
            });
  }

  private Optional<String> readIfNotImported(String source) {
    return initRecord.entries(ADOPTED).contains(source)
        ? Optional.empty()
        : ProjectFiles.read(edits.project(), source)
            .map(edits.project().environment().secrets()::replaceWithVariables);
  }

  private String body(String text, String path) {
    return FrontMatter.body(text, edits.displayPath(path)).strip();
  }

  private void markImported(String source) {
    initRecord.entries(ADOPTED).add(source);
    imported.add(source);
  }
}
