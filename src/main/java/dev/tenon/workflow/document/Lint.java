package dev.tenon.workflow.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.git.Repository;
import dev.tenon.os.Conflicts;
import dev.tenon.os.Disk;
import dev.tenon.os.Words;
import dev.tenon.plan.Problem;
import dev.tenon.plan.Validation;
import dev.tenon.project.Project;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.SpecReader;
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
 * Finds what is wrong in one document, with no model. What would mislead a later step is an error.
 */
public final class Lint {
  private static final List<String> WITH_REQUIREMENTS = List.of("spec", "spec.md");

  private final Paper paper;
  private final List<Node> nodes;
  private final List<String> prose;
  private final List<Problem> problems = new ArrayList<>();

  private Lint(Paper paper) {
    this.paper = paper;
    int skipped = (int) (paper.text().lines().count() - paper.body().lines().count());
    String body = "\n".repeat(skipped) + paper.body();
    this.nodes = Md.nodes(body);
    this.prose = new ArrayList<>(body.lines().toList());
    nodes.stream()
        .filter(node -> node instanceof FencedCodeBlock || node instanceof IndentedCodeBlock)
        .flatMap(node -> node.getSourceSpans().stream())
        .forEach(span -> prose.set(span.getLineIndex(), ""));
  }

  /** {@code unwritten} are files that are about to be saved with it, to which it may link. */
  public static List<Problem> of(Paper paper, Collection<Path> unwritten) {
    var lint = new Lint(paper);
    Conflicts.refuse(paper.text(), paper.name(), 1);
    lint.sections();
    // A record of what was said may well hold a "TBD".
    if (!paper.path().startsWith(paper.project().file("thinking"))
        && !paper.path().endsWith("notes.md")) {
      lint.placeholders();
    }
    lint.criteria();
    lint.loops();
    lint.links(unwritten);
    lint.problems.sort(Problem.IN_PLACE_ORDER);
    return lint.problems;
  }

  /** Its problems in words that a model can act on. */
  public static List<String> forModel(Paper paper, Collection<Path> unwritten) {
    return of(paper, unwritten).stream()
        .map(
            problem ->
                paper.path().getFileName() + ": " + problem.message() + "; " + problem.remedy())
        .distinct()
        .toList();
  }

  private void sections() {
    for (String heading :
        paper.kind().matches("[a-z-]+")
            ? new Templates(paper.project()).sections(paper.kind())
            : List.<String>of()) {
      if (paper.section(heading).isEmpty()) {
        int line = lineOf("## " + heading);
        problems.add(
            Problem.error(
                line,
                "missing-section",
                List.of(),
                "the section \"" + heading + "\" is " + (line == 1 ? "missing" : "empty"),
                "write it, or say there why it does not apply"));
      }
    }
    if (!Trail.isApproved(paper)) {
      problems.add(
          Problem.error(
              1,
              "unapproved",
              List.of(),
              Trail.whyUnapproved(paper),
              "approve it with `tenon spec " + Disk.parent(paper.path()).getFileName() + "`"));
    }
  }

  private void placeholders() {
    for (int at = 0; at < prose.size(); at++) {
      int line = at + 1;
      Validation.placeholder(prose.get(at))
          .ifPresent(
              found ->
                  problems.add(
                      Problem.warning(
                          line,
                          "placeholder",
                          List.of(),
                          found + " stands for text that is still to be written",
                          "write it, or list it as an open question")));
    }
  }

  private void criteria() {
    String success = paper.section("Success criteria");
    success.lines().forEach(criterion -> vague(criterion, List.of()));
    boolean isSpec =
        WITH_REQUIREMENTS.contains(
            paper.kind().isEmpty() ? String.valueOf(paper.path().getFileName()) : paper.kind());
    if (!isSpec && !paper.path().startsWith(paper.project().file("specs"))) {
      return;
    }
    List<Requirements.Stated> all = SpecReader.in(paper.text(), paper.name());
    if (all.isEmpty() && isSpec && paper.kind().isEmpty()) {
      problems.add(
          Problem.warning(
              1,
              "missing-section",
              List.of(),
              "this spec has no requirements with ids",
              "list them under `## Requirements`, as in `- R1 What must hold`"));
    }
    var seen = new HashMap<String, Integer>();
    for (Requirements.Stated stated : all) {
      Integer first = seen.putIfAbsent(stated.id().toUpperCase(Locale.ROOT), stated.line());
      if (first != null) {
        problems.add(
            Problem.error(
                stated.line(),
                "duplicate-id",
                List.of(stated.id()),
                stated.id() + " is the id of line " + first + " too",
                "give one of them an id that was never used"));
      }
      if (stated.detail().isBlank() && paper.kind().equals("spec")) {
        problems.add(
            Problem.warning(
                stated.line(),
                "untestable",
                List.of(stated.id()),
                stated.id() + " has no acceptance criterion",
                "say below it what a test would do and see"));
      }
      (stated.detail().isBlank() ? Stream.of(stated.text()) : stated.detail().lines())
          .forEach(criterion -> vague(criterion, List.of(stated.id())));
    }
  }

  private void loops() {
    List<String> bare =
        Building.components(paper.text()).stream()
            .filter(part -> part.checks().isEmpty())
            .map(Building.Part::name)
            .toList();
    String allowed =
        paper
            .front()
            .string(Building.LOOPLESS)
            .filter(count -> count.matches("\\d{1,6}"))
            .orElse("0");
    if (paper.section("Feedback").contains("The loops are ")
        && bare.size() > Integer.parseInt(allowed)) {
      problems.add(
          Problem.warning(
              lineOf("The loops are "),
              "no-loop",
              List.of(),
              "this rating no longer holds: there is no loop for " + Words.list(bare),
              "give the component a line with Check: and a command, or take the rating out"));
    }
  }

  private void vague(String criterion, List<String> ids) {
    Criteria.vagueWord(criterion)
        .ifPresent(
            word ->
                problems.add(
                    Problem.warning(
                        lineOf(criterion.strip()),
                        "vague",
                        ids,
                        "\""
                            + word
                            + "\" cannot be tested"
                            + (ids.isEmpty() ? "" : ", in " + ids.get(0)),
                        "give a number, or what must be seen")));
  }

  private void links(Collection<Path> unwritten) {
    for (Node node : nodes) {
      String target =
          node instanceof Link link
              ? link.getDestination()
              : node instanceof Image image ? image.getDestination() : "";
      if (!target.isEmpty()
          && !target.matches("(?s)(?:[a-zA-Z][\\w+.-]*:|//).*")
          && !leadsSomewhere(target, unwritten)) {
        problems.add(
            Problem.error(
                node.getSourceSpans().isEmpty()
                    ? 1
                    : node.getSourceSpans().get(0).getLineIndex() + 1,
                "broken-link",
                List.of(),
                "the link to " + target + " leads nowhere",
                "correct it, or take it out"));
      }
    }
  }

  private boolean leadsSomewhere(String target, Collection<Path> unwritten) {
    String[] parts = target.split("#", 2);
    try {
      String written =
          URLDecoder.decode(parts[0].replaceFirst("\\?.*", "").replace("+", "%2B"), UTF_8);
      Project project = paper.project();
      Path file =
          written.isEmpty()
              ? paper.path()
              : (written.startsWith("/")
                      ? project
                          .findRepository()
                          .map(Repository::top)
                          .orElse(project.root())
                          .resolve(written.substring(1))
                      : paper.path().resolveSibling(written))
                  .normalize();
      if (!file.equals(paper.path())
          && (unwritten.contains(file)
              || parts.length == 1
              || !written.endsWith(".md")
              || !Disk.real(file).startsWith(project.root()))) {
        return unwritten.contains(file) || Files.exists(file);
      }
      String anchor =
          parts.length == 1 ? "" : URLDecoder.decode(parts[1], UTF_8).toLowerCase(Locale.ROOT);
      return anchor.isEmpty()
          || (file.equals(paper.path()) ? Optional.of(paper) : Paper.at(project, file))
              .stream()
                  .flatMap(linked -> linked.text().lines())
                  .anyMatch(
                      line ->
                          line.contains("=\"" + anchor + "\"")
                              || (line.startsWith("#")
                                  && anchor.matches(Pattern.quote(anchorOf(line)) + "(?:-\\d+)?")));
    } catch (IllegalArgumentException noPath) {
      return false;
    }
  }

  private static String anchorOf(String heading) {
    return heading
        .replaceFirst("^#+", "")
        .strip()
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{M}\\p{N}_ -]", "")
        .replace(' ', '-');
  }

  private int lineOf(String text) {
    return IntStream.range(0, prose.size())
            .filter(at -> prose.get(at).contains(text))
            .findFirst()
            .orElse(0)
        + 1;
  }
}
