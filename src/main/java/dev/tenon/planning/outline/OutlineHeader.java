package dev.tenon.planning.outline;

import dev.tenon.planning.outline.OutlineNode.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The title and goal of a document, and the rest of its content.
 *
 * @param title the document's name, or empty
 * @param body the top-level nodes, with the title heading replaced by its children
 */
record OutlineHeader(String title, @Nullable String goal, List<OutlineNode> body) {
  private static final int MAX_GOAL = 700;
  private static final String DOCUMENT_TYPE =
      "(?:(?:product|software|project|game|technical|functional|feature) )?"
          + "(?:requirements? (?:document|specification|doc)|design (?:document|doc)|specification|spec"
          + "|requirements|proposal|roadmap|wish ?list|backlog|user stories|implementation plan)"
          + "|prd|gdd|srs|(?:rfc|adr)(?:[ -]?\\d+)?";
  private static final Pattern BOILERPLATE =
      Pattern.compile(
          "(?i)^(?:(?:"
              + DOCUMENT_TYPE
              + ")(?: \\(\\w+\\))?(?: for |\\s*[-–—:|]\\s+|$)|(?:feature|project|title): )|[\\s–—:|(-]+(?:"
              + DOCUMENT_TYPE
              + ")\\)?(?: \\(\\w+\\))?$");

  /**
   * Finds a product name in "Acme is a ...", "A tool for X that ...", or at the start of the text,
   * as in `acme` or AcmeSync.
   */
  private static final Pattern SUBJECT =
      Pattern.compile(
          "^(?!This|It|The|There|Our)(\\S+(?: \\S+){0,5}?) (?:is|will be) an? |^An? (\\S+(?: \\S+){1,5}?) (?:that|which) "
              + "|^`([\\w-]+)` |^(\\p{Lu}\\p{Ll}+\\p{Lu}\\w+) ");

  static OutlineHeader of(String statedTitle, List<OutlineNode> document) {
    var body = new ArrayList<>(document);
    var title = name(statedTitle);
    var sections = document.stream().filter(node -> node.kind() == Kind.SECTION).toList();
    if (!sections.isEmpty() && isTitle(sections.get(0), sections.size() == 1)) {
      var heading = sections.get(0);
      int at = body.indexOf(heading);
      body.remove(at);
      body.addAll(at, heading.children());
      title = title.isEmpty() ? name(heading.text()) : title;
    }
    var goal = goal(body);
    var subject = SUBJECT.matcher(goal.map(OutlineNode::text).orElse(""));
    if (title.isEmpty() && subject.find()) {
      title =
          subject.group(2) == null
              ? Stream.of(1, 3, 4)
                  .map(subject::group)
                  .filter(Objects::nonNull)
                  .findFirst()
                  .orElse("")
              : OutlineTaskTitleExtractor.capitalised(subject.group(2));
    }
    return new OutlineHeader(
        OutlineTaskTitleExtractor.clip(title),
        goal.map(OutlineHeader::shortened).orElse(null),
        body);
  }

  /**
   * Whether the heading is the document's title. A title contains the whole document, has no
   * content of its own, or names the kind of document (such as "PRD").
   */
  private static boolean isTitle(OutlineNode heading, boolean alone) {
    var text = heading.text();
    boolean chapters = heading.children().stream().anyMatch(child -> child.kind() == Kind.SECTION);
    var topic = OutlineSectionKind.matchExactly(text);
    if (topic != OutlineSectionKind.OTHER && !BOILERPLATE.matcher(text).find()) {
      return alone && chapters && !topic.listsWork();
    }
    if (topic.listsWork()) {
      return alone
          && heading.children().stream().anyMatch(c -> c.isHeading() && c.topic().isNeverWork());
    }
    return (OutlineRequirementIdParser.leadingId(text).isEmpty()
            && (alone || heading.children().isEmpty()))
        || BOILERPLATE.matcher(text).find();
  }

  private static String name(String heading) {
    return BOILERPLATE
        .matcher(OutlineTaskTitleExtractor.unnumbered(heading))
        .replaceAll("")
        .strip();
  }

  /**
   * Returns the first paragraph of the summary section, or else of one of its subsections, or else
   * the first paragraph under the title.
   */
  private static Optional<OutlineNode> goal(List<OutlineNode> body) {
    var summaries =
        body.stream()
            .flatMap(node -> Stream.concat(Stream.of(node), node.children().stream()))
            .filter(
                node ->
                    node.kind() == Kind.SECTION
                        && OutlineSectionKind.matchLoosely(node) == OutlineSectionKind.SUMMARY)
            .toList();
    return Stream.of(
            summaries.stream().flatMap(summary -> summary.children().stream()),
            summaries.stream().flatMap(OutlineNode::descendants),
            body.stream().filter(node -> !node.text().matches("[^.]{1,20}:.*")))
        .flatMap(nodes -> nodes)
        .filter(node -> node.kind() == Kind.PARAGRAPH && node.text().length() >= 20)
        .findFirst();
  }

  private static String shortened(OutlineNode paragraph) {
    var text = paragraph.text();
    if (paragraph.lead().endsWith(":")) {
      text = text.substring(paragraph.lead().length()).strip();
    }
    if (text.length() <= MAX_GOAL) {
      return text;
    }
    int end = text.lastIndexOf(". ", MAX_GOAL);
    return end > 0 ? text.substring(0, end + 1) : text.substring(0, MAX_GOAL) + "…";
  }
}
