package dev.tenon.format.foreign;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.format.Background;
import dev.tenon.format.Fit;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.Splice;
import dev.tenon.format.foreign.reading.Document;
import dev.tenon.format.foreign.reading.Found;
import dev.tenon.format.foreign.reading.Listing;
import dev.tenon.format.foreign.reading.MarkdownReading;
import dev.tenon.format.foreign.reading.Marks;
import dev.tenon.format.foreign.reading.Mentions;
import dev.tenon.format.foreign.reading.Passage;
import dev.tenon.format.foreign.reading.Title;
import dev.tenon.os.Text;
import dev.tenon.os.Yaml;
import dev.tenon.plan.PathSet;
import dev.tenon.plan.Status;
import dev.tenon.plan.Tests;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** AI Factory: {@code Task N} as a box, a heading or both; or the numbered steps of a fix plan. */
final class AiFactory extends ForeignFormat {
  private static final String ID = "\\d+(?:\\.\\d+)*[a-z]?";
  private static final Pattern TASK =
      Pattern.compile(
          "(?iu)(?:✅\\s*)?[*_]*+(?:(?:task|задача)\\s*+#?("
              + ID
              + ")(?=[*_]*+(?:$|\\s*+[:(—–✅]|\\s++-|\\.\\s)|\\*\\*|\\s++\\p{L})|\\[#("
              + ID
              + ")](?:\\*\\*)?)");
  private static final String SAMPLE = "- [ ] Task 7: Title";

  /** The places where one task stands. */
  private static final class Spots {
    final String id;
    Document.@Nullable Heading heading;
    @Nullable Title headingTitle;
    Document.@Nullable Item item;
    @Nullable Title itemTitle;

    Spots(String id) {
      this.id = id;
    }

    int line() {
      return Math.min(
          heading == null ? Integer.MAX_VALUE : heading.line(),
          item == null ? Integer.MAX_VALUE : item.line());
    }
  }

  AiFactory() {
    super(
        "aif",
        ".ai-factory/PLAN.md",
        ".ai-factory/FIX_PLAN.md",
        ".ai-factory/plans/*.md",
        ".ai-factory/features/*.md");
  }

  /** Its config can move the plans. */
  @Override
  public List<String> places(Path root) {
    var places = new ArrayList<>(places());
    Path config = root.resolve(".ai-factory/config.yaml");
    if (Files.isRegularFile(config)) {
      Yaml paths =
          Yaml.parse(
                  Text.read(config, ".ai-factory/config.yaml").content(),
                  ".ai-factory/config.yaml",
                  1)
              .section("paths");
      Stream.of(
              paths.string("plan"),
              paths.string("fix_plan"),
              paths.string("plans").map(folder -> folder + "/*.md"))
          .flatMap(Optional::stream)
          .filter(PathSet::staysInside)
          .forEach(places::add);
    }
    return places;
  }

  @Override
  public Fit fit(PlanFiles files) {
    return Fit.of(
        isInPlace(files),
        has(files, "^#\\s+Fix Plan\\b")
            || (has(files, "^##\\s+Settings\\s*$") && has(files, "\\bTask\\s+\\d|\\[#\\d+]")));
  }

  @Override
  Listing list(PlanFiles files) {
    var reading = new MarkdownReading(files);
    Document document = reading.document;
    List<Spots> tasks = spots(reading);
    Map<Document.Item, Passage> bodies =
        reading.bodies(
            tasks.stream()
                .flatMap(spots -> Stream.ofNullable(spots.item))
                .sorted(Comparator.comparingInt(Document.Item::line))
                .toList());
    tasks.forEach(spots -> read(reading, spots, bodies));
    if (tasks.isEmpty()) {
      FixPlan.read(reading);
    }
    reading.listing.chain();
    if (document
        .heading("settings")
        .flatMap(heading -> document.under(heading).property("testing|tests"))
        .filter(answer -> answer.matches("(?isu)\\W*(?:no|none|нет)(?!\\p{L}).*"))
        .isPresent()) {
      reading.listing.tests = Tests.NONE;
    }
    reading.warnOfIds(
        Pattern.compile("(?i)\\s*(?:[-*+#]+\\s+\\**|\\*\\*)task\\s+(" + ID + ")\\**:"), SAMPLE);
    return reading.finish(SAMPLE);
  }

  private static void read(
      MarkdownReading reading, Spots spots, Map<Document.Item, Passage> bodies) {
    Document document = reading.document;
    Document.Item item = spots.item;
    Passage section = spots.heading == null ? null : document.under(spots.heading);
    boolean boxInSection = item != null && section != null && section.holds(item.line());
    List<Passage> parts =
        Stream.of(item == null || boxInSection ? null : bodies.get(item), section)
            .filter(Objects::nonNull)
            .toList();
    List<Title> titles =
        Stream.of(spots.headingTitle, spots.itemTitle)
            .filter(title -> title != null && !title.text().isBlank())
            .toList();
    Marks.Mark mark = mark(document, spots, boxInSection);
    Found task =
        reading.listing.add(
            new Found(
                spots.id,
                titles.isEmpty() ? "" : titles.get(0).text(),
                mark.status(),
                document.name(),
                spots.line(),
                Marks.editor(document, mark, titles)));
    for (Passage part : parts) {
      task.describe(
          (isOurBox(spots) && part.equals(section)
                  ? new Passage(document, part.from() + 1, part.to())
                  : part)
              .text());
      task.glean(part.withOpening());
      task.stated = Mentions.needs(part.withOpening().prose(), ID).orElse(task.stated);
      reading.take(part.withOpening());
    }
  }

  private static boolean isOurBox(Spots spots) {
    return spots.item != null
        && spots.heading != null
        && spots.item.line() == spots.heading.line() + 1
        && spots.item.text().equals("Task " + spots.id);
  }

  private static Marks.Mark mark(Document document, Spots spots, boolean boxInSection) {
    Document.Item item = spots.item;
    if (item != null && !item.hasBox()) {
      return Marks.sign(
          document,
          item.line(),
          item.start() + item.text().replaceFirst("(?<=])(\\*\\*)?.*", "$1").length());
    }
    if (item != null) {
      Marks.Mark box = Marks.boxes(List.of(item));
      return boxInSection && isOurBox(spots)
          ? new Marks.Mark(
              box.status(),
              box.tick(),
              List.of(Splice.removing(document.lines, item.line(), item.line())))
          : box;
    }
    Document.Heading heading = requireNonNull(spots.heading);
    List<Document.Item> boxes = document.under(heading).boxes();
    // Another task's box may stand under this heading, and is no step of it.
    List<Document.Item> own =
        boxes.stream().filter(box -> !TASK.matcher(box.text()).lookingAt()).toList();
    Marks.Mark steps =
        own.size() == boxes.size()
            ? Marks.section(document.under(heading))
            : own.isEmpty() ? new Marks.Mark(Status.TODO, List.of(), List.of()) : Marks.boxes(own);
    return own.isEmpty()
        ? new Marks.Mark(
            steps.status(),
            List.of(
                Splice.after(document.lines, heading.line(), List.of("- [x] Task " + spots.id))),
            steps.untick())
        : steps;
  }

  private static List<Spots> spots(MarkdownReading reading) {
    Document document = reading.document;
    var all = new ArrayList<Spots>();
    var withoutItem = new HashMap<String, Deque<Spots>>();
    reading
        .headings(TASK)
        .forEach(
            (heading, start) -> {
              var spots = new Spots(id(start));
              spots.heading = heading;
              spots.headingTitle =
                  Title.from(document, heading.line(), heading.start() + start.end());
              all.add(spots);
              withoutItem.computeIfAbsent(spots.id, unused -> new ArrayDeque<>()).add(spots);
            });
    items(document)
        .forEach(
            (item, start) -> {
              Spots spots = withoutItem.getOrDefault(id(start), new ArrayDeque<>()).poll();
              if (spots == null) {
                spots = new Spots(id(start));
                all.add(spots);
              }
              spots.item = item;
              spots.itemTitle = Title.from(document, item.line(), item.start() + start.end());
            });
    all.sort(Comparator.comparingInt(Spots::line));
    return all;
  }

  private static Map<Document.Item, MatchResult> items(Document document) {
    return MarkdownReading.matching(
        document.items.stream()
            .filter(item -> item.hasBox() || item.text().matches("(?:✅\\s*)?\\*\\*\\[#.*"))
            .toList(),
        TASK);
  }

  private static String id(MatchResult start) {
    return requireNonNullElse(start.group(1), start.group(2));
  }

  @Override
  List<Background> documents(PlanFiles files) {
    return ownProse(files);
  }

  @Override
  void append(PlanFiles files, String id, String title) {
    var reading = new MarkdownReading(files);
    Set<Document.Heading> headings = reading.headings(TASK).keySet();
    Set<Document.Item> items = items(reading.document).keySet();
    if (!headings.isEmpty()) {
      reading.appendSection(headings, 4, "Task " + id + ": " + title);
    } else if (items.isEmpty() && !FixPlan.steps(reading.document).isEmpty()) {
      reading.appendBox(FixPlan.steps(reading.document), title);
    } else {
      reading.appendBox(items, "Task " + id + ": " + title);
    }
  }
}
