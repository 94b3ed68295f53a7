package dev.tenon.workflow.scope;

import dev.tenon.os.Lines;
import dev.tenon.os.Names;
import dev.tenon.plan.Requirement;
import dev.tenon.workflow.scope.Headings.Zone;
import dev.tenon.workflow.scope.Requirements.Stated;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the requirements in one Markdown document, in any of the ways that people write them. */
public final class SpecReader {
  /**
   * A requirement, and how the document has it.
   *
   * @param sure false if it stands outside the requirements, where it may be only a mention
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
  private static final Pattern FRONT_MATTER =
      Pattern.compile("(?s)\\A\\s*+---\\h*+\\R(?=[\\w-]+:).*?\\R---");

  private final Lines lines;
  private final String file;
  private final boolean isPlan;
  private final Part outline;
  private final Map<String, Long> stems;
  private final List<Found> found = new ArrayList<>();
  private final List<Stated> unnumbered = new ArrayList<>();

  /** In a plan, boxes are tasks, and only its Requirements section counts. */
  SpecReader(String text, String file, boolean isPlan) {
    this.file = file;
    this.isPlan = isPlan;
    this.lines =
        new Lines(
            FRONT_MATTER
                .matcher(text.replace('\u00A0', ' '))
                .replaceFirst(matter -> matter.group().replaceAll("[^\r\n]", "")),
            file);
    this.outline = Part.outline(lines);
    this.stems =
        outline
            .descendants()
            .flatMap(part -> Ids.lead(part.text.replaceFirst("^\\|\\s*", "")).stream())
            .collect(Collectors.groupingBy(lead -> Ids.stem(lead.id()), Collectors.counting()));
    read(outline, Zone.OTHER);
  }

  /** Every requirement with an id in a spec's text, of whatever kind, except removed ones. */
  public static List<Stated> in(String text, String file) {
    return new SpecReader(text, file, false)
        .found().stream().filter(each -> each.zone != Zone.REMOVED).map(Found::stated).toList();
  }

  /** The id of a heading "Requirement: NAME". */
  public static String idOf(String name) {
    return ownId(name).map(Ids.Lead::id).orElseGet(() -> Names.slug(name, 100));
  }

  /** A requirement's words, without its id if they begin with that. */
  public static String withoutId(String id, String text) {
    return ownId(text)
        .filter(own -> own.id().equals(id) && !own.rest().isEmpty())
        .map(Ids.Lead::rest)
        .orElse(text);
  }

  private static Optional<Ids.Lead> ownId(String name) {
    return Ids.lead(name).filter(each -> each.id().matches("R\\d+") || Ids.isTelling(each.id()));
  }

  /** In the document's order, without what only mentions an id that is stated elsewhere. */
  List<Found> found() {
    var seen = new HashSet<String>();
    found.stream()
        .filter(Found::sure)
        .forEach(each -> seen.add(Requirement.fold(each.stated.id())));
    return found.stream()
        .filter(each -> each.sure || seen.add(Requirement.fold(each.stated.id())))
        .toList();
  }

  /** The items of the Requirements section that have no id, as R1, R2 and so on. */
  List<Stated> unnumbered() {
    return unnumbered;
  }

  private void read(Part parent, Zone zone) {
    List<Part> parts = parent.children;
    for (int at = 0; at < parts.size() && zone != Zone.IGNORED; at++) {
      Part part = parts.get(at);
      if (part.kind == Part.Kind.HEADING) {
        heading(part, zone);
      } else if (isPlan && part.text.matches("\\[.].*")) {
        zone = Zone.OTHER;
      } else if (part.kind == Part.Kind.ROW) {
        row(part, zone);
      } else if (lead(part.text, zone).isPresent()) {
        int end = part.end;
        while (part.kind == Part.Kind.PARAGRAPH
            && at + 1 < parts.size()
            && belongsToLast(parts.get(at + 1), zone)) {
          end = parts.get(++at).end;
        }
        Ids.Lead lead = lead(part.text, zone).orElseThrow();
        add(part, lead.id(), lead.rest(), body(part.body, end), zone);
        readInside(part, lead.id(), zone);
      } else if (part.kind == Part.Kind.ITEM) {
        plainItem(part, zone);
      }
    }
  }

  private boolean belongsToLast(Part next, Zone zone) {
    return next.kind == Part.Kind.HEADING
        ? next.isLabel() && Headings.namesCriteria(next.text) && !holdsDemands(next, "", zone)
        : next.kind != Part.Kind.ROW
            && lead(next.text, zone)
                .filter(lead -> Ids.kind(lead.id()) != Ids.Kind.CRITERION || zone == Zone.OTHER)
                .isEmpty();
  }

  private void plainItem(Part item, Zone zone) {
    // "- Out of scope:" heads the items below it, and "- Out of scope: export" is one itself.
    String label = item.text.replaceFirst("[:：].*", "");
    Zone inside = label.length() <= 30 ? Headings.zone(label, zone, isPlan) : zone;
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

  private void row(Part part, Zone zone) {
    Row.of(part)
        .filter(row -> lead(row.id() + ":", zone).isPresent())
        .ifPresent(
            row ->
                add(part, row.id(), row.text(), row.detail(), row.removed() ? Zone.REMOVED : zone));
  }

  private void heading(Part heading, Zone zone) {
    Matcher story = STORY.matcher(heading.text);
    Matcher numbered = NUMBERED.matcher(heading.text);
    Matcher number = ONLY_NUMBER.matcher(heading.text);
    Matcher named = NAMED.matcher(heading.text);
    Zone stating = zone == Zone.OTHER && !isPlan ? Zone.REQUIREMENTS : zone;
    Optional<Ids.Lead> lead = lead(heading.text, zone).filter(own -> !own.id().matches("[\\d.]+"));
    if (stating == Zone.OTHER) {
      read(heading, Headings.zone(heading.text, zone, isPlan));
    } else if (story.matches()) {
      section(heading, "US" + story.group(1), story.group(2), stating);
    } else if (named.matches()) {
      String name = named.group(1);
      section(heading, idOf(name), ownId(name).map(Ids.Lead::rest).orElse(name), stating);
    } else if (numbered.matches()) {
      criteria(heading, numbered.group(1), numbered.group(2), stating);
    } else if (zone != Zone.OTHER
        && number.matches()
        && !holdsDemands(heading, "", zone)
        && heading.children.stream().anyMatch(SpecReader::headsCriteria)) {
      criteria(heading, number.group(1), number.group(2), zone);
    } else if (lead.isPresent()
        && (Ids.kind(lead.get().id()) == Ids.Kind.STORY || !isGroup(heading, lead.get(), zone))) {
      section(heading, lead.get().id(), lead.get().rest(), zone);
    } else {
      read(heading, Headings.zone(heading.text, zone, isPlan));
    }
  }

  /** "P1 Must have" only groups the requirements below it. */
  private boolean isGroup(Part heading, Ids.Lead lead, Zone zone) {
    return holdsDemands(heading, lead.id(), zone)
        && (!isUsual(lead.id())
            || heading.children.stream()
                .anyMatch(
                    child -> child.kind == Part.Kind.HEADING && isDemand(child, lead.id(), zone)));
  }

  private static boolean headsCriteria(Part part) {
    return part.kind == Part.Kind.HEADING && Headings.namesCriteria(part.text);
  }

  /** A requirement that is a heading. With no title, its first paragraph says what it is. */
  private void section(Part heading, String id, String title, Zone zone) {
    String text = title.replaceFirst("(?i)\\s*\\(priority\\b.*", "");
    Optional<Part> opening =
        heading.children.stream()
            .limit(1)
            .filter(first -> text.isEmpty() && first.kind == Part.Kind.PARAGRAPH)
            .findFirst();
    int end =
        heading.children.stream()
            .filter(
                child ->
                    child.kind == Part.Kind.HEADING
                        && Headings.zone(child.text, Zone.OTHER, isPlan) == Zone.REMOVED)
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

  /** A story may hold the requirements that it leads to. What any other holds is its detail. */
  private void readInside(Part part, String id, Zone zone) {
    if (Ids.kind(id) == Ids.Kind.STORY && holdsDemands(part, id, Zone.OTHER)) {
      read(part, zone == Zone.REMOVED ? zone : Zone.OTHER);
    }
  }

  /** Kiro's tasks cite 1.2, the second criterion of Requirement 1. */
  private void criteria(Part heading, String id, String title, Zone zone) {
    List<Part> items =
        items(
                heading.children.stream()
                    .filter(SpecReader::headsCriteria)
                    .findFirst()
                    .orElse(heading))
            .filter(item -> item.number > 0 || ownNumber(item, id).isPresent())
            .toList();
    if (items.isEmpty() || id.contains(".")) {
      section(heading, id, title, zone);
      return;
    }
    int number = 0;
    for (Part item : items) {
      // A gap is kept, since tasks cite what is written; a list of "1." counts up as it is shown.
      number = Math.max(number + 1, item.number);
      Optional<Ids.Lead> own = ownNumber(item, id);
      add(
          item,
          own.map(Ids.Lead::id).orElse(id + "." + number),
          own.map(Ids.Lead::rest).orElse(item.text),
          body(item.body, item.end),
          STRUCK.matcher(heading.text).matches() ? Zone.REMOVED : zone);
    }
  }

  private Stream<Part> items(Part heading) {
    return heading.children.stream()
        .flatMap(
            child ->
                child.kind != Part.Kind.HEADING
                    ? Stream.of(child)
                    : Headings.zone(child.text, Zone.REQUIREMENTS, isPlan) == Zone.REQUIREMENTS
                        ? items(child)
                        : Stream.empty());
  }

  private static Optional<Ids.Lead> ownNumber(Part item, String parent) {
    return Ids.lead(item.text).filter(lead -> lead.id().startsWith(parent + "."));
  }

  private boolean holdsDemands(Part part, String id, Zone zone) {
    return part.descendants().anyMatch(inner -> isDemand(inner, id, zone));
  }

  private boolean isDemand(Part part, String parent, Zone zone) {
    return lead(part.text.replaceFirst("^\\|\\s*", ""), zone)
        .filter(
            lead ->
                Ids.kind(lead.id()) != Ids.Kind.CRITERION && !lead.id().startsWith(parent + "."))
        .isPresent();
  }

  /** Unusual letters make an id only where they cannot be a name, as in "S3 holds the files". */
  private Optional<Ids.Lead> lead(String text, Zone zone) {
    return Ids.lead(text)
        .filter(
            lead ->
                zone == Zone.OTHER
                    ? !isPlan && Ids.isTelling(lead.id())
                    : isPlan
                        || isUsual(lead.id())
                        || stems.getOrDefault(Ids.stem(lead.id()), 0L) > 1
                        || (lead.marked() && lead.id().matches("[A-Z][A-Z\\d._-]+")));
  }

  private static boolean isUsual(String id) {
    return Ids.isTelling(id) || Ids.stem(id).equalsIgnoreCase("R");
  }

  private void add(Part part, String id, String text, String detail, Zone zone) {
    // A chunked plan follows each requirement with the chunks that cover it.
    String own = isPlan ? text.replaceFirst("(?i)\\s*(?:→|->)\\s*(?:chunk|task)s?\\b.*", "") : text;
    found.add(
        new Found(
            new Stated(id, own.replace("~~", "").strip(), detail, file, part.line + 1),
            STRUCK.matcher(part.text).matches() ? Zone.REMOVED : zone,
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
