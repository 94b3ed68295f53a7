package dev.tenon.workflow.init;

import dev.tenon.os.FormatVersion;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.connect.Block;
import dev.tenon.workflow.connect.Edits;
import dev.tenon.workflow.detect.Findings;
import dev.tenon.workflow.detect.Layout;
import dev.tenon.workflow.document.Md;
import dev.tenon.workflow.document.Paper;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The project's description, architecture, base rules and map, as detection alone can write them.
 * Such a draft carries a digest of its text. Once that is gone or wrong, the file is left alone.
 */
final class Papers {
  static final String PROJECT = ".tenon/project.md";
  static final String ARCHITECTURE = ".tenon/architecture.md";
  static final String RULES = ".tenon/rules/base.md";

  private static final String DRAFT = "detected";
  private static final String DESCRIBED = "described";

  private Papers() {}

  static Optional<Paper> paper(Edits edits, String path) {
    return edits
        .read(path)
        .map(text -> new Paper(edits.project(), edits.project().root().resolve(path), text));
  }

  static boolean isDraft(Edits edits, String path) {
    return paper(edits, path)
        .filter(
            paper ->
                paper.front().string(DRAFT).equals(Optional.of(paper.digest()))
                    && paper.front().keys().stream()
                        .allMatch(List.of("tenon", DRAFT, DESCRIBED)::contains))
        .isPresent();
  }

  /** Whether the text has a place to go. It never replaces an earlier description. */
  static boolean wantsDescription(Project project, String text) {
    var edits = new Edits(project);
    return !text.isEmpty()
        && (edits.read(PROJECT).isEmpty() || isDraft(edits, PROJECT))
        && !isDescribed(edits);
  }

  private static Optional<String> described(Edits edits) {
    return paper(edits, PROJECT).flatMap(paper -> paper.front().string(DESCRIBED));
  }

  static boolean isDescribed(Edits edits) {
    return described(edits).isPresent();
  }

  private static String mark(String text) {
    return "d" + Block.digest(text);
  }

  static void draft(Edits edits, Survey survey, Choices choices) {
    Idea idea = choices.idea();
    Map<String, Object> values = values(survey, idea);
    String text = choices.request().text();
    if (!text.isEmpty()
        && idea.text().isEmpty()
        && !described(edits).equals(Optional.of(mark(text)))) {
      edits.note(
          edits.shown(PROJECT)
              + " is kept as it is, so your description is not in it. Add it there, or delete the file and run this again.");
    }
    // What the user has described cannot be detected again.
    boolean keepsDescription = idea.text().isEmpty() && isDescribed(edits);
    for (String path : List.of(PROJECT, ARCHITECTURE, RULES)) {
      if (edits.read(path).isEmpty()
          || (isDraft(edits, path) && !(keepsDescription && path.equals(PROJECT)))) {
        var paper =
            new Paper(
                edits.project(),
                edits.project().root().resolve(path),
                render(edits.project(), ProjectFiles.stem(path), values));
        if (!paper(edits, path).map(Paper::digest).equals(Optional.of(paper.digest()))) {
          paper = paper.with(DRAFT, paper.digest());
          edits.write(
              path,
              (path.equals(PROJECT) && !idea.text().isEmpty()
                      ? paper.with(DESCRIBED, mark(idea.text()))
                      : paper)
                  .text());
        }
      }
    }
  }

  /** A draft's file with a model's text, which makes it a draft no longer. */
  static String improved(Paper draft, String body) {
    return "---\ntenon: "
        + FormatVersion.CURRENT
        + "\n"
        + draft.front().string(DESCRIBED).map(mark -> DESCRIBED + ": " + mark + "\n").orElse("")
        + "---\n"
        + body.strip()
        + "\n";
  }

  static String map(Edits edits, Survey survey) {
    return render(edits.project(), "map", values(survey, Idea.NONE));
  }

  private static String render(Project project, String name, Map<String, Object> values) {
    return new Prompts(project, "templates").render("init-" + name, values);
  }

  private static Map<String, Object> values(Survey survey, Idea idea) {
    Findings findings = survey.findings();
    Layout layout = survey.layout();
    var stack = new ArrayList<String>();
    findings.stack().forEach((topic, names) -> stack.add(topic + ": " + String.join(", ", names)));
    idea.stack()
        .forEach(
            choice ->
                stack.add(
                    choice.topic()
                        + ": "
                        + choice.name()
                        + (choice.why().isEmpty() ? "" : ". " + choice.why())));
    var values = new HashMap<String, Object>();
    values.put("overview", Md.block(idea.text().isEmpty() ? findings.description() : idea.text()));
    values.put("features", Md.list(idea.features()));
    values.put("qualities", Md.list(idea.qualities()));
    values.put("stack", Md.list(stack));
    values.put("base", survey.base().map(base -> Words.code(base.name())).orElse(""));
    values.put(
        "commands",
        Md.list(
            findings.commands().stream()
                .map(command -> command.label() + ": " + Words.code(command.text()))
                .toList()));
    values.put(
        "folders",
        Md.list(
            layout.folders().entrySet().stream()
                .map(
                    folder ->
                        Words.code(folder.getKey() + "/")
                            + (folder.getValue().isEmpty() ? "" : ": " + folder.getValue()))
                .toList()));
    values.put(
        "units",
        Md.list(
            findings.units().stream()
                .map(
                    unit ->
                        (unit.folder().isEmpty() ? "The root" : Words.code(unit.folder() + "/"))
                            + " is built with "
                            + unit.tool()
                            + ".")
                .toList()));
    values.put("entries", Md.list(layout.entryPoints().stream().map(Words::code).toList()));
    values.put(
        "documents",
        Md.list(
            Stream.of(survey.instructions(), layout.documents(), survey.aiFactory().references())
                .flatMap(List::stream)
                .distinct()
                .map(Words::code)
                .toList()));
    values.put("rules", Md.list(survey.conventions()));
    return values;
  }
}
