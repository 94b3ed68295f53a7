package dev.tenon.setup.init;

import static dev.tenon.setup.agentfiles.InitRecord.Kind.ADOPTED;

import dev.tenon.project.ProjectFiles;
import dev.tenon.project.knowledge.AiFactoryPaths;
import dev.tenon.project.knowledge.ForeignKnowledgeFiles;
import dev.tenon.setup.agentfiles.InitRecord;
import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.setup.agentfiles.ReversibleTextAppender;
import dev.tenon.system.Hashes;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.FrontMatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Copies a project's AI Factory patches and skill contexts into Tenon's lessons and guides. Each
 * source is imported only once, so what the user deletes afterwards is not imported again.
 */
final class ForeignDocumentImporter {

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
    if (readIfNotImported(AiFactoryPaths.CONFIG).isPresent()) {
      markImported(AiFactoryPaths.CONFIG);
      noteIfAny(
          "These settings of AI Factory were not imported: ", aiFactory.unsupportedSettings());
      noteIfAny(
          "AI Factory's config names rule files that are not in the project: ",
          aiFactory.paths().areaRuleFiles().values().stream()
              .filter(path -> ProjectFiles.read(edits.project(), path).isEmpty())
              .toList());
    }
    aiFactory.patches().forEach(this::importLesson);
    importGuides(aiFactory.skillContexts());
    if (!initRecord.exists()) {
      noteIfAny(
          "Tenon reads these files in place, so keep editing them there: ",
          new ForeignKnowledgeFiles(edits.project()).paths());
    }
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
    noteIfAny("These files match no Tenon command, so they were not imported: ", left);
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
                      ? FrontMatter.MINIMAL + body + "\n"
                      : ReversibleTextAppender.add(edits.read(target).orElseThrow(), body));
              markImported(source);
            });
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
                  FrontMatter.MINIMAL + text + "\n");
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
