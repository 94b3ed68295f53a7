package dev.tenon.feature.documents;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.SpecRequirementParser;
import dev.tenon.git.Repository;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.PlanValidator;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.text.ConflictMarkerGuard;
import dev.tenon.text.markdown.MarkdownLines;
import dev.tenon.text.markdown.MarkdownParser;
import dev.tenon.text.markdown.MarkdownParser.Option;
import dev.tenon.text.markdown.MarkdownSections;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Image;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.node.Link;
import org.commonmark.node.Node;

/**
 * Finds problems in one document without using a model. A problem that would mislead a later step
 * is an error, and any other is a warning.
 */
public final class DocumentLinter {
  /** How the templates of a spec and of a phase begin their rating, in the user's documents. */
  private static final String LOOP_RATING = "The loops are ";

  private static final List<String> WITH_REQUIREMENTS = List.of("spec", "spec.md");

  private final MarkdownDocument document;
  private final List<Node> nodes;
  private final List<String> prose;
  private final List<PlanProblem> problems = new ArrayList<>();

  private DocumentLinter(MarkdownDocument document) {
    this.document = document;
    int skipped = (int) (document.text().lines().count() - document.body().lines().count());
    String body = "\n".repeat(skipped) + document.body();
    this.nodes = MarkdownParser.descendants(MarkdownParser.parse(body, Option.INLINES));
    this.prose = new ArrayList<>(body.lines().toList());
    nodes.stream()
        .filter(node -> node instanceof FencedCodeBlock || node instanceof IndentedCodeBlock)
        .flatMap(node -> node.getSourceSpans().stream())
        .forEach(span -> prose.set(span.getLineIndex(), ""));
  }

  /**
   * Returns the document's problems. {@code unwritten} lists files that are about to be saved with
   * the document, so links to them are not broken.
   */
  public static List<PlanProblem> findProblems(
      MarkdownDocument document, Collection<Path> unwritten) {
    var linter = new DocumentLinter(document);
    ConflictMarkerGuard.refuse(document.text(), document.name(), 1);
    linter.checkSections();
    // Notes of a discussion may legitimately contain "TBD".
    if (!document.path().startsWith(document.project().file("thinking"))
        && !document.path().endsWith("notes.md")) {
      linter.checkPlaceholders();
    }
    linter.checkCriteria();
    linter.checkFeedbackLoops();
    linter.checkLinks(unwritten);
    linter.problems.sort(PlanProblem.BY_LOCATION);
    return linter.problems;
  }

  /** Returns the document's problems as messages that tell a model what to correct. */
  public static List<String> problemsForModel(
      MarkdownDocument document, Collection<Path> unwritten) {
    return findProblems(document, unwritten).stream()
        .map(
            problem ->
                document.path().getFileName() + ": " + problem.message() + "; " + problem.remedy())
        .distinct()
        .toList();
  }

  private void checkSections() {
    for (String heading :
        document.kind().matches("[a-z-]+")
            ? new DocumentTemplates(document.project()).sections(document.kind())
            : List.<String>of()) {
      if (document.section(heading).isEmpty()) {
        int line = lineOf("## " + heading);
        problems.add(
            PlanProblem.error(
                line,
                ErrorCode.MISSING_SECTION,
                List.of(),
                "the section \"" + heading + "\" is " + (line == 1 ? "missing" : "empty"),
                "write it, or say there why it does not apply"));
      }
    }
    if (!FeatureDocumentFinder.isApproved(document)) {
      problems.add(
          PlanProblem.error(
              1,
              ErrorCode.UNAPPROVED,
              List.of(),
              FeatureDocumentFinder.whyUnapproved(document),
              "approve it with `tenon spec "
                  + FileOperations.parent(document.path()).getFileName()
                  + "`"));
    }
  }

  private void checkPlaceholders() {
    for (int at = 0; at < prose.size(); at++) {
      int line = at + 1;
      PlanValidator.firstPlaceholder(prose.get(at))
          .ifPresent(
              found ->
                  problems.add(
                      PlanProblem.warning(
                          line,
                          ErrorCode.PLACEHOLDER,
                          List.of(),
                          found + " is a placeholder for text that is still to be written",
                          "write it, or list it as an open question")));
    }
  }

  private void checkCriteria() {
    String success = document.section("Success criteria");
    success.lines().forEach(criterion -> checkVagueWording(criterion, List.of()));
    boolean isSpec =
        WITH_REQUIREMENTS.contains(
            document.kind().isEmpty()
                ? String.valueOf(document.path().getFileName())
                : document.kind());
    if (!isSpec && !document.path().startsWith(document.project().file("specs"))) {
      return;
    }
    List<FeatureRequirements.Stated> all =
        SpecRequirementParser.readRequirements(document.text(), document.name());
    if (all.isEmpty() && isSpec && document.kind().isEmpty()) {
      problems.add(
          PlanProblem.warning(
              1,
              ErrorCode.MISSING_SECTION,
              List.of(),
              "this spec has no requirements with ids",
              "list them under `## Requirements`, as in `- R1 What must hold`"));
    }
    var seen = new HashMap<String, Integer>();
    for (FeatureRequirements.Stated stated : all) {
      Integer first = seen.putIfAbsent(stated.id().toUpperCase(Locale.ROOT), stated.line());
      if (first != null) {
        problems.add(
            PlanProblem.error(
                stated.line(),
                ErrorCode.DUPLICATE_ID,
                List.of(stated.id()),
                stated.id() + " is also used on line " + first,
                "give one of them an id that was never used"));
      }
      if (stated.detail().isBlank() && document.kind().equals("spec")) {
        problems.add(
            PlanProblem.warning(
                stated.line(),
                ErrorCode.UNTESTABLE,
                List.of(stated.id()),
                stated.id() + " has no acceptance criterion",
                "add a line below it that says what a test would do and expect"));
      }
      (stated.detail().isBlank() ? Stream.of(stated.text()) : stated.detail().lines())
          .forEach(criterion -> checkVagueWording(criterion, List.of(stated.id())));
    }
  }

  private void checkFeedbackLoops() {
    List<String> withoutChecks =
        SpecBuildDetailsReader.components(document.text()).stream()
            .filter(part -> part.checks().isEmpty())
            .map(SpecBuildDetailsReader.SpecComponent::name)
            .toList();
    String allowed =
        document
            .frontMatter()
            .string(SpecBuildDetailsReader.LOOPLESS)
            .filter(count -> count.matches("\\d{1,6}"))
            .orElse("0");
    if (document.section("Feedback").contains(LOOP_RATING)
        && withoutChecks.size() > Integer.parseInt(allowed)) {
      problems.add(
          PlanProblem.warning(
              lineOf(LOOP_RATING),
              ErrorCode.NO_LOOP,
              List.of(),
              "this rating is out of date, because there is no feedback loop for "
                  + Strings.list(withoutChecks),
              "give the component a line with Check: and a command, or remove the rating"));
    }
  }

  private void checkVagueWording(String criterion, List<String> ids) {
    VagueCriterionDetector.vagueWord(criterion)
        .ifPresent(
            word ->
                problems.add(
                    PlanProblem.warning(
                        lineOf(criterion.strip()),
                        ErrorCode.VAGUE,
                        ids,
                        "\""
                            + word
                            + "\" cannot be tested"
                            + (ids.isEmpty() ? "" : ", in " + ids.get(0)),
                        "give a number or an observable result")));
  }

  private void checkLinks(Collection<Path> unwritten) {
    for (Node node : nodes) {
      String target =
          node instanceof Link link
              ? link.getDestination()
              : node instanceof Image image ? image.getDestination() : "";
      if (!target.isEmpty()
          && !target.matches("(?s)(?:[a-zA-Z][\\w+.-]*:|//).*")
          && !targetExists(target, unwritten)) {
        problems.add(
            PlanProblem.error(
                node.getSourceSpans().isEmpty()
                    ? 1
                    : node.getSourceSpans().get(0).getLineIndex() + 1,
                ErrorCode.BROKEN_LINK,
                List.of(),
                "the link to " + target + " is broken",
                "correct or remove the link"));
      }
    }
  }

  private boolean targetExists(String target, Collection<Path> unwritten) {
    String[] parts = target.split("#", 2);
    try {
      String written =
          URLDecoder.decode(parts[0].replaceFirst("\\?.*", "").replace("+", "%2B"), UTF_8);
      Project project = document.project();
      Path file =
          written.isEmpty()
              ? document.path()
              : (written.startsWith("/")
                      ? project
                          .findRepository()
                          .map(Repository::topFolder)
                          .orElse(project.root())
                          .resolve(written.substring(1))
                      : document.path().resolveSibling(written))
                  .normalize();
      if (!file.equals(document.path())
          && (unwritten.contains(file)
              || parts.length == 1
              || !written.endsWith(".md")
              || !FileOperations.realPath(file).startsWith(project.root()))) {
        return unwritten.contains(file) || Files.exists(file);
      }
      String anchor =
          parts.length == 1 ? "" : URLDecoder.decode(parts[1], UTF_8).toLowerCase(Locale.ROOT);
      return anchor.isEmpty()
          || (file.equals(document.path())
                  ? Optional.of(document)
                  : MarkdownDocument.read(project, file))
              .stream().anyMatch(linked -> hasAnchor(linked.text(), anchor));
    } catch (IllegalArgumentException noPath) {
      return false;
    }
  }

  private static boolean hasAnchor(String text, String anchor) {
    return text.contains("=\"" + anchor + "\"")
        || new MarkdownLines(text)
            .outerHeadings()
            .anyMatch(
                heading ->
                    anchor.matches(
                        Pattern.quote(MarkdownSections.anchorOf(heading.text())) + "(?:-\\d+)?"));
  }

  private int lineOf(String text) {
    return IntStream.range(0, prose.size())
            .filter(at -> prose.get(at).contains(text))
            .findFirst()
            .orElse(0)
        + 1;
  }
}
