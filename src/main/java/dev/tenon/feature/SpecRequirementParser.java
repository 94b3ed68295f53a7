package dev.tenon.feature;

import dev.tenon.feature.FeatureRequirements.Stated;
import dev.tenon.feature.SpecHeadingClassifier.Zone;
import dev.tenon.model.Requirement;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.FrontMatterPosition;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the requirements in one Markdown document, in any of the common styles. */
public final class SpecRequirementParser {
  /**
   * A requirement, and the kind of section that it was found in.
   *
   * @param sure false if it is outside a requirements section, where it may be only a mention
   */
  record Found(Stated stated, Zone zone, boolean sure) {}

  private static final Pattern STORY =
      Pattern.compile("(?i)\\W*user story\\W{0,3}(\\d+[a-z]?)\\b\\W*+(.*)");
  private static final Pattern NUMBERED =
      Pattern.compile(
          "(?iu)\\W*(?:requirement|requisito|требование|要件|需求)\\s*(\\d+(?:\\.\\d+)*)[\\s:：.*–—-]*+(.*)");
  private static final Pattern ONLY_NUMBER = Pattern.compile("(\\d+)\\.?\\s+(.*)");
  private static final Pattern NAMED = Pattern.compile("(?i)requirement\\s*[:：]\\s*(.+)");
  private static final Pattern STRUCK =
      Pattern.compile("(?i)(?:\\[.]\\s+)?~~.*~~.*|.*[(\\[](?:removed|withdrawn)[)\\]].*");

  private final TextLines lines;
  private final String file;
  private final boolean isPlan;
  private final SpecSection outline;
  private final Map<String, Long> stems;
  private final List<Found> found = new ArrayList<>();
  private final List<Stated> unnumbered = new ArrayList<>();

  /** In a plan, checkbox items are tasks, so only the Requirements section is read. */
  SpecRequirementParser(String text, String file, boolean isPlan) {
    this.file = file;
    this.isPlan = isPlan;
    this.lines = withBlankFrontMatter(new TextLines(text.replace('\u00A0', ' '), file), file);
    this.outline = SpecSection.outline(lines);
    this.stems =
        outline
            .descendants()
            .flatMap(
                node ->
                    RequirementIds.parseLeadingId(node.text.replaceFirst("^\\|\\s*", "")).stream())
            .collect(
                Collectors.groupingBy(
                    lead -> RequirementIds.prefix(lead.id()), Collectors.counting()));
    read(outline, Zone.OTHER);
  }

  /** Replaces the front matter with blank lines, so that line numbers stay the same. */
  private static TextLines withBlankFrontMatter(TextLines lines, String file) {
    return FrontMatterPosition.atTop(lines)
        .filter(FrontMatterPosition::startsWithKey)
        .map(block -> new TextLines("\n".repeat(block.bodyLine()) + block.body(), file))
        .orElse(lines);
  }

  /** Returns every requirement with an id in a spec's text, except those that were removed. */
  public static List<Stated> readRequirements(String text, String file) {
    return new SpecRequirementParser(text, file, false)
        .found().stream().filter(each -> each.zone != Zone.REMOVED).map(Found::stated).toList();
  }

  /** Returns the requirements in document order, without mere mentions of ids stated elsewhere. */
  List<Found> found() {
    var seen = new HashSet<String>();
    found.stream()
        .filter(Found::sure)
        .forEach(each -> seen.add(Requirement.normalizeId(each.stated.id())));
    return found.stream()
        .filter(each -> each.sure || seen.add(Requirement.normalizeId(each.stated.id())))
        .toList();
  }

  /** Returns the items of the Requirements section that have no id, numbered R1, R2 and so on. */
  List<Stated> unnumbered() {
    return unnumbered;
  }

  private void read(SpecSection parent, Zone zone) {
    List<SpecSection> parts = parent.children;
    for (int at = 0; at < parts.size() && zone != Zone.IGNORED; at++) {
      SpecSection node = parts.get(at);
      if (node.kind == SpecSection.Kind.HEADING) {
        heading(node, zone);
      } else if (isPlan && node.text.matches("\\[.].*")) {
        zone = Zone.OTHER;
      } else if (node.kind == SpecSection.Kind.ROW) {
        row(node, zone);
      } else if (leadingId(node.text, zone).isPresent()) {
        int end = node.end;
        while (node.kind == SpecSection.Kind.PARAGRAPH
            && at + 1 < parts.size()
            && belongsToLast(parts.get(at + 1), zone)) {
          end = parts.get(++at).end;
        }
        RequirementIds.LeadingId lead = leadingId(node.text, zone).orElseThrow();
        add(node, lead.id(), lead.rest(), body(node.body, end), zone);
        readInside(node, lead.id(), zone);
      } else if (node.kind == SpecSection.Kind.ITEM) {
        plainItem(node, zone);
      }
    }
  }

  private boolean belongsToLast(SpecSection next, Zone zone) {
    return next.kind == SpecSection.Kind.HEADING
        ? next.isLabel()
            && SpecHeadingClassifier.namesCriteria(next.text)
            && !hasRequirements(next, "", zone)
        : next.kind != SpecSection.Kind.ROW
            && leadingId(next.text, zone)
                .filter(
                    lead ->
                        RequirementIds.kind(lead.id()) != RequirementIds.Kind.CRITERION
                            || zone == Zone.OTHER)
                .isEmpty();
  }

  private void plainItem(SpecSection item, Zone zone) {
    // A label such as "Out of scope:" applies to its own item and to the items nested in it.
    String label = item.text.replaceFirst("[:：].*", "");
    Zone inside = label.length() <= 30 ? SpecHeadingClassifier.classify(label, zone, isPlan) : zone;
    int before = found.size();
    int plain = unnumbered.size();
    read(item, inside);
    unnumbered.subList(plain, unnumbered.size()).clear();
    if (zone == Zone.REQUIREMENTS
        && inside == zone
        && found.size() == before
        && !STRUCK.matcher(item.text).matches()) {
      unnumbered.add(
          new Stated(
              "R" + (plain + 1),
              item.text.replaceFirst("^\\[.]\\s+", ""),
              body(item.body, item.end),
              file,
              item.line + 1));
    }
  }

  private void row(SpecSection node, Zone zone) {
    RequirementRow.of(node)
        .filter(row -> leadingId(row.id() + ":", zone).isPresent())
        .ifPresent(
            row ->
                add(node, row.id(), row.text(), row.detail(), row.removed() ? Zone.REMOVED : zone));
  }

  private void heading(SpecSection heading, Zone zone) {
    Matcher story = STORY.matcher(heading.text);
    Matcher numbered = NUMBERED.matcher(heading.text);
    Matcher number = ONLY_NUMBER.matcher(heading.text);
    Matcher named = NAMED.matcher(heading.text);
    Zone effectiveZone = zone == Zone.OTHER && !isPlan ? Zone.REQUIREMENTS : zone;
    Optional<RequirementIds.LeadingId> lead =
        leadingId(heading.text, zone).filter(own -> !own.id().matches("[\\d.]+"));
    if (effectiveZone == Zone.OTHER) {
      read(heading, SpecHeadingClassifier.classify(heading.text, zone, isPlan));
    } else if (story.matches()) {
      section(heading, "US" + story.group(1), story.group(2), effectiveZone);
    } else if (named.matches()) {
      String name = named.group(1);
      section(
          heading,
          RequirementIds.idOf(name),
          RequirementIds.ownId(name).map(RequirementIds.LeadingId::rest).orElse(name),
          effectiveZone);
    } else if (numbered.matches()) {
      criteria(heading, numbered.group(1), numbered.group(2), effectiveZone);
    } else if (zone != Zone.OTHER
        && number.matches()
        && !hasRequirements(heading, "", zone)
        && heading.children.stream().anyMatch(SpecRequirementParser::headsCriteria)) {
      criteria(heading, number.group(1), number.group(2), zone);
    } else if (lead.isPresent()
        && (RequirementIds.kind(lead.get().id()) == RequirementIds.Kind.STORY
            || !isGroup(heading, lead.get(), zone))) {
      section(heading, lead.get().id(), lead.get().rest(), zone);
    } else {
      read(heading, SpecHeadingClassifier.classify(heading.text, zone, isPlan));
    }
  }

  /** Whether a heading such as "P1 Must have" only groups the requirements below it. */
  private boolean isGroup(SpecSection heading, RequirementIds.LeadingId lead, Zone zone) {
    return hasRequirements(heading, lead.id(), zone)
        && (!RequirementIds.isCommonId(lead.id())
            || heading.children.stream()
                .anyMatch(
                    child ->
                        child.kind == SpecSection.Kind.HEADING
                            && isRequirement(child, lead.id(), zone)));
  }

  private static boolean headsCriteria(SpecSection node) {
    return node.kind == SpecSection.Kind.HEADING && SpecHeadingClassifier.namesCriteria(node.text);
  }

  /** Adds a requirement that is a heading. If it has no title, its first paragraph is used. */
  private void section(SpecSection heading, String id, String title, Zone zone) {
    String text = title.replaceFirst("(?i)\\s*\\(priority\\b.*", "");
    Optional<SpecSection> opening =
        heading.children.stream()
            .limit(1)
            .filter(first -> text.isEmpty() && first.kind == SpecSection.Kind.PARAGRAPH)
            .findFirst();
    int end =
        heading.children.stream()
            .filter(
                child ->
                    child.kind == SpecSection.Kind.HEADING
                        && SpecHeadingClassifier.classify(child.text, Zone.OTHER, isPlan)
                            == Zone.REMOVED)
            .mapToInt(child -> child.line)
            .findFirst()
            .orElse(heading.end);
    add(
        heading,
        id,
        opening.map(first -> first.text).orElse(text),
        body(opening.orElse(heading).body, end),
        zone);
    readInside(heading, id, zone);
  }

  /** Reads the requirements nested in a user story. Other nested text counts only as detail. */
  private void readInside(SpecSection node, String id, Zone zone) {
    if (RequirementIds.kind(id) == RequirementIds.Kind.STORY
        && hasRequirements(node, id, Zone.OTHER)) {
      read(node, zone == Zone.REMOVED ? zone : Zone.OTHER);
    }
  }

  /** Adds each criterion as a requirement. Kiro cites Requirement 1's second criterion as 1.2. */
  private void criteria(SpecSection heading, String id, String title, Zone zone) {
    List<SpecSection> items =
        items(
                heading.children.stream()
                    .filter(SpecRequirementParser::headsCriteria)
                    .findFirst()
                    .orElse(heading))
            .filter(item -> item.number > 0 || ownNumber(item, id).isPresent())
            .toList();
    if (items.isEmpty() || id.contains(".")) {
      section(heading, id, title, zone);
      return;
    }
    int number = 0;
    for (SpecSection item : items) {
      // Gaps are kept, because tasks cite the written numbers. A repeated "1." counts upwards.
      number = Math.max(number + 1, item.number);
      Optional<RequirementIds.LeadingId> own = ownNumber(item, id);
      add(
          item,
          own.map(RequirementIds.LeadingId::id).orElse(id + "." + number),
          own.map(RequirementIds.LeadingId::rest).orElse(item.text),
          body(item.body, item.end),
          STRUCK.matcher(heading.text).matches() ? Zone.REMOVED : zone);
    }
  }

  private Stream<SpecSection> items(SpecSection heading) {
    return heading.children.stream()
        .flatMap(
            child ->
                child.kind != SpecSection.Kind.HEADING
                    ? Stream.of(child)
                    : SpecHeadingClassifier.classify(child.text, Zone.REQUIREMENTS, isPlan)
                            == Zone.REQUIREMENTS
                        ? items(child)
                        : Stream.empty());
  }

  private static Optional<RequirementIds.LeadingId> ownNumber(SpecSection item, String parent) {
    return RequirementIds.parseLeadingId(item.text)
        .filter(lead -> lead.id().startsWith(parent + "."));
  }

  private boolean hasRequirements(SpecSection node, String id, Zone zone) {
    return node.descendants().anyMatch(inner -> isRequirement(inner, id, zone));
  }

  private boolean isRequirement(SpecSection node, String parent, Zone zone) {
    return leadingId(node.text.replaceFirst("^\\|\\s*", ""), zone)
        .filter(
            lead ->
                RequirementIds.kind(lead.id()) != RequirementIds.Kind.CRITERION
                    && !lead.id().startsWith(parent + "."))
        .isPresent();
  }

  /** Parses a leading id. An unusual prefix needs more evidence: "S3 holds files" has no id. */
  private Optional<RequirementIds.LeadingId> leadingId(String text, Zone zone) {
    return RequirementIds.parseLeadingId(text)
        .filter(
            lead ->
                zone == Zone.OTHER
                    ? !isPlan && RequirementIds.isUnambiguous(lead.id())
                    : isPlan
                        || RequirementIds.isCommonId(lead.id())
                        || stems.getOrDefault(RequirementIds.prefix(lead.id()), 0L) > 1
                        || (lead.marked() && lead.id().matches("[A-Z][A-Z\\d._-]+")));
  }

  private void add(SpecSection node, String id, String text, String detail, Zone zone) {
    // In a chunked plan, each requirement ends with the chunks that cover it. Drop that part.
    String own = isPlan ? text.replaceFirst("(?i)\\s*(?:→|->)\\s*(?:chunk|task)s?\\b.*", "") : text;
    found.add(
        new Found(
            new Stated(id, own.replace("~~", "").strip(), detail, file, node.line + 1),
            STRUCK.matcher(node.text).matches() ? Zone.REMOVED : zone,
            zone != Zone.OTHER));
  }

  private String body(int from, int to) {
    return lines
        .between(from, Math.max(from, to))
        .stripTrailing()
        .stripIndent()
        .strip()
        .replaceFirst("(?:^|\n)(?:-{3,}|\\*{3,}|_{3,})$", "")
        .strip();
  }
}
