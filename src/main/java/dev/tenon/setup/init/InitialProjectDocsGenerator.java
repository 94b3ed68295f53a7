package dev.tenon.setup.init;

import dev.tenon.detect.DetectedProject;
import dev.tenon.detect.DetectedProjectLayout;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.project.Project;
import dev.tenon.project.ProjectFiles;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.knowledge.AiFactoryPaths;
import dev.tenon.setup.agentfiles.GeneratedInstructionsBlock;
import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.FrontMatter;
import dev.tenon.text.markdown.MarkdownBuilder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Drafts the project's description, architecture, base rules and project map from what was
 * detected, without a model. A draft has a digest of its text in its front matter. If that digest
 * is missing or does not match, the file is no longer a draft and is left alone.
 */
final class InitialProjectDocsGenerator {
  static final String PROJECT = ".tenon/project.md";
  static final String ARCHITECTURE = ".tenon/architecture.md";
  static final String RULES = ".tenon/rules/base.md";

  private static final String DRAFT = "detected";
  private static final String DESCRIBED = "described";

  private InitialProjectDocsGenerator() {}

  static Optional<MarkdownDocument> readDocument(PendingFileEdits edits, String path) {
    return edits
        .read(path)
        .map(
            text ->
                new MarkdownDocument(edits.project(), edits.project().root().resolve(path), text));
  }

  static boolean isDraft(PendingFileEdits edits, String path) {
    return readDocument(edits, path)
        .filter(
            document ->
                document.frontMatter().string(DRAFT).equals(Optional.of(document.digest()))
                    && document.frontMatter().keys().stream()
                        .allMatch(List.of("tenon", DRAFT, DESCRIBED)::contains))
        .isPresent();
  }

  /**
   * Whether the user's description can be written to {@code project.md}. An earlier description is
   * never replaced.
   */
  static boolean wantsDescription(Project project, String text) {
    var edits = new PendingFileEdits(project);
    return !text.isEmpty()
        && (edits.read(PROJECT).isEmpty() || isDraft(edits, PROJECT))
        && !isDescribed(edits);
  }

  private static Optional<String> descriptionDigest(PendingFileEdits edits) {
    return readDocument(edits, PROJECT)
        .flatMap(document -> document.frontMatter().string(DESCRIBED));
  }

  static boolean isDescribed(PendingFileEdits edits) {
    return descriptionDigest(edits).isPresent();
  }

  private static String digestOf(String text) {
    return "d" + GeneratedInstructionsBlock.digest(text);
  }

  static void writeDrafts(PendingFileEdits edits, ProjectSurvey survey, InitChoices choices) {
    ProjectDescription projectDescription = choices.description();
    Map<String, Object> values = templateValues(survey, projectDescription);
    String text = choices.request().text();
    if (!text.isEmpty()
        && projectDescription.text().isEmpty()
        && !descriptionDigest(edits).equals(Optional.of(digestOf(text)))) {
      edits.addNote(
          edits.displayPath(PROJECT)
              + " is kept as it is, so your description is not in it. Add it there, or delete the file and run `tenon init` again.");
    }
    // A draft with the user's description is not regenerated, since detection cannot restore it.
    boolean keepsDescription = projectDescription.text().isEmpty() && isDescribed(edits);
    AiFactoryPaths aiFactory = survey.aiFactory().paths();
    Map<String, String> counterparts =
        Map.of(
            ARCHITECTURE,
            aiFactory.architecture(),
            RULES,
            aiFactory.areaRuleFiles().getOrDefault("base", ""));
    for (String path : List.of(PROJECT, ARCHITECTURE, RULES)) {
      // A guess would compete with the document that the project already has.
      if (ProjectFiles.read(edits.project(), counterparts.getOrDefault(path, "")).isPresent()) {
        continue;
      }

      if (edits.read(path).isEmpty()
          || (isDraft(edits, path) && !(keepsDescription && path.equals(PROJECT)))) {
        var document =
            new MarkdownDocument(
                edits.project(),
                edits.project().root().resolve(path),
                render(edits.project(), ProjectFiles.stem(path), values));
        if (!readDocument(edits, path)
            .map(MarkdownDocument::digest)
            .equals(Optional.of(document.digest()))) {
          document = document.with(DRAFT, document.digest());
          edits.write(
              path,
              (path.equals(PROJECT) && !projectDescription.text().isEmpty()
                      ? document.with(DESCRIBED, digestOf(projectDescription.text()))
                      : document)
                  .text());
        }
      }
    }
  }

  /**
   * Returns the file's content with a model's text as its body. The digest is dropped, so the file
   * is no longer a draft.
   */
  static String withModelText(MarkdownDocument draft, String body) {
    return FrontMatter.OPENING
        + draft
            .frontMatter()
            .string(DESCRIBED)
            .map(mark -> DESCRIBED + ": " + mark + "\n")
            .orElse("")
        + "---\n"
        + body.strip()
        + "\n";
  }

  static String renderProjectMap(PendingFileEdits edits, ProjectSurvey survey) {
    return render(edits.project(), "map", templateValues(survey, ProjectDescription.NONE));
  }

  private static String render(Project project, String name, Map<String, Object> values) {
    return new PromptRenderer(project, "templates").render("init-" + name, values);
  }

  private static Map<String, Object> templateValues(
      ProjectSurvey survey, ProjectDescription projectDescription) {
    DetectedProject detectedProject = survey.detected();
    DetectedProjectLayout layout = survey.layout();
    var stack = new ArrayList<String>();
    detectedProject
        .stack()
        .forEach((topic, names) -> stack.add(topic + ": " + String.join(", ", names)));
    projectDescription
        .stack()
        .forEach(
            choice ->
                stack.add(
                    choice.topic()
                        + ": "
                        + choice.name()
                        + (choice.why().isEmpty() ? "" : ". " + choice.why())));
    var values = new HashMap<String, Object>();
    values.put(
        "overview",
        MarkdownBuilder.block(
            projectDescription.text().isEmpty()
                ? detectedProject.description()
                : projectDescription.text()));
    values.put("features", MarkdownBuilder.list(projectDescription.features()));
    values.put("qualities", MarkdownBuilder.list(projectDescription.qualities()));
    values.put("stack", MarkdownBuilder.list(stack));
    values.put("base", survey.base().map(base -> Strings.codeSpan(base.name())).orElse(""));
    values.put(
        "commands",
        MarkdownBuilder.list(
            detectedProject.commands().stream()
                .map(command -> command.label() + ": " + Strings.codeSpan(command.text()))
                .toList()));
    values.put(
        "folders",
        MarkdownBuilder.list(
            layout.folders().entrySet().stream()
                .map(
                    folder ->
                        Strings.codeSpan(folder.getKey() + "/")
                            + (folder.getValue().isEmpty() ? "" : ": " + folder.getValue()))
                .toList()));
    values.put(
        "units",
        MarkdownBuilder.list(
            detectedProject.units().stream()
                .map(
                    unit ->
                        (unit.folder().isEmpty()
                                ? "The root"
                                : Strings.codeSpan(unit.folder() + "/"))
                            + " is built with "
                            + unit.tool()
                            + ".")
                .toList()));
    values.put(
        "entries",
        MarkdownBuilder.list(layout.entryPoints().stream().map(Strings::codeSpan).toList()));
    values.put(
        "documents",
        MarkdownBuilder.list(
            Stream.of(survey.instructions(), layout.documents(), survey.aiFactory().references())
                .flatMap(List::stream)
                .distinct()
                .map(Strings::codeSpan)
                .toList()));
    values.put("rules", MarkdownBuilder.list(survey.conventions()));
    return values;
  }
}
