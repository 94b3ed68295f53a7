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
 * What a document says about itself.
 *
 * @param title its name, or empty
 * @param body its chapters, taken out from under the title
 */
record OutlineHeader(String title, @Nullable String goal, List<OutlineNode> body) {
  private static final int MAX_GOAL = 700;
  private static final String GENRE =
      "(?:(?:product|software|project|game|technical|functional|feature) )?"
          + "(?:requirements? (?:document|specification|doc)|design (?:document|doc)|specification|spec"
          + "|requirements|proposal|roadmap|wish ?list|backlog|user stories|implementation plan)"
          + "|prd|gdd|srs|(?:rfc|adr)(?:[ -]?\\d+)?";
  private static final Pattern BOILERPLATE =
      Pattern.compile(
          "(?i)^(?:(?:"
              + GENRE
              + ")(?: \\(\\w+\\))?(?: for |\\s*[-–—:|]\\s+|$)|(?:feature|project|title): )|[\\s–—:|(-]+(?:"
              + GENRE
              + ")\\)?(?: \\(\\w+\\))?$");

  /** "Acme is a ...", "A tool for X that ...", or an opening name such as `acme` or AcmeSync. */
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
              : OutlineTitles.capitalised(subject.group(2));
    }
    return new OutlineHeader(
        OutlineTitles.clip(title), goal.map(OutlineHeader::shortened).orElse(null), body);
  }

  /** A title has the whole document under it, or nothing, or says what kind of document this is. */
  private static boolean isTitle(OutlineNode heading, boolean alone) {
    var text = heading.text();
    boolean chapters = heading.children().stream().anyMatch(child -> child.kind() == Kind.SECTION);
    var topic = OutlineTopic.exactly(text);
    if (topic != OutlineTopic.OTHER && !BOILERPLATE.matcher(text).find()) {
      return alone && chapters && !topic.listsWork();
    }
    if (topic.listsWork()) {
      return alone
          && heading.children().stream().anyMatch(c -> c.isHeading() && c.topic().isNeverWork());
    }
    return (OutlineIds.leading(text).isEmpty() && (alone || heading.children().isEmpty()))
        || BOILERPLATE.matcher(text).find();
  }

  private static String name(String heading) {
    return BOILERPLATE.matcher(OutlineTitles.unnumbered(heading)).replaceAll("").strip();
  }

  /** The summary's first paragraph, else that of a part of it, else the one under the title. */
  private static Optional<OutlineNode> goal(List<OutlineNode> body) {
    var summaries =
        body.stream()
            .flatMap(node -> Stream.concat(Stream.of(node), node.children().stream()))
            .filter(
                node ->
                    node.kind() == Kind.SECTION
                        && OutlineTopic.loosely(node) == OutlineTopic.SUMMARY)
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
