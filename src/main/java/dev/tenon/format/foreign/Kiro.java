package dev.tenon.format.foreign;

import static java.util.Objects.requireNonNull;

import dev.tenon.format.Fit;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.foreign.reading.Document;
import dev.tenon.format.foreign.reading.Found;
import dev.tenon.format.foreign.reading.Listing;
import dev.tenon.format.foreign.reading.MarkdownReading;
import dev.tenon.format.foreign.reading.Marks;
import dev.tenon.format.foreign.reading.Mentions;
import dev.tenon.format.foreign.reading.Passage;
import dev.tenon.format.foreign.reading.Title;
import dev.tenon.plan.Field;
import dev.tenon.plan.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Kiro and cc-sdd: numbered boxes, of which {@code 2.1} belongs to {@code 2}. */
final class Kiro extends ForeignFormat {
  private static final Pattern TASK =
      Pattern.compile(
          "(\\\\?\\*(?:\\s++|(?=\\d[^*]*+$)))?+[*_]*+(\\d++(?:\\.\\d++)*+[a-z]?)\\.?+(?:\\*\\*)?+(\\\\?\\*(?!\\*))?+(?![\\w%])(?:\\s*+\\(P\\))?+");
  private static final Pattern REQUIREMENTS =
      Pattern.compile(
          "(?imu)^\\W{0,40}(?:_|validates\\W+)?(?:requirements?|requisitos?|要件|需求|требования)[*:\\s]+([^\\n]*)");

  private static final Pattern CRITERIA =
      Pattern.compile(
          "(?<![\\p{Alnum}.-])((?:\\d++\\.(?=\\d))*)(\\d{1,4})(?:\\h*[-–—]\\h*\\1(\\d{1,2})(?![\\d.]*\\d))?");

  /** A numbered box, and those whose ids extend its own. */
  private record Box(
      String id,
      Document.Item item,
      int titleAt,
      Passage body,
      boolean optional,
      List<Box> children) {
    /** Where all its children may be left out, the work that it describes is its own. */
    boolean isTask() {
      return children.isEmpty()
          || (children.stream().allMatch(Box::optional) && !optional && !body.text().isBlank());
    }

    boolean isFinished() {
      List<Box> required = children.stream().filter(child -> !child.optional).toList();
      return isTask()
          ? item.isTicked()
          : (required.isEmpty() ? children : required).stream().allMatch(Box::isFinished);
    }

    boolean holds(int line) {
      return item.line() == line || children.stream().anyMatch(child -> child.holds(line));
    }
  }

  Kiro() {
    super("kiro", ".kiro/specs/*/tasks.md");
  }

  @Override
  public Fit fit(PlanFiles files) {
    boolean numbered = has(files, "\\[.]\\W{0,9}\\d++\\.");
    return Fit.of(
        numbered && isInPlace(files), numbered && has(files, "_Requirements:|\\[.]\\*\\s+\\d"));
  }

  @Override
  Listing list(PlanFiles files) {
    var reading = new MarkdownReading(files);
    var parents = new HashMap<Integer, Box>();
    var steps = new ArrayList<List<Found>>();
    String lastParallelGroup = null;
    for (Box box : boxes(reading)) {
      box.children.forEach(child -> parents.put(child.item.line(), box));
      reading.take(box.body.withOpening());
      if (!box.isTask()) {
        continue;
      }
      Found task = task(reading, box);
      Box parent = parents.get(box.item.line());
      if (parent != null) {
        MarkdownReading.describeGroup(
            task, title(reading.document, parent).text(), parent.body.text());
      } else {
        reading.nameGroup(task, box.item.line());
      }
      String group = box.item.text().contains("(P)") ? box.id.replaceFirst("\\.?[^.]*$", "") : null;
      if (group == null || !group.equals(lastParallelGroup)) {
        steps.add(new ArrayList<>());
      }
      steps.get(steps.size() - 1).add(task);
      lastParallelGroup = group;
    }
    if (!KiroWaves.order(reading)) {
      Listing.inSteps(steps);
    }
    return reading.finish("- [ ] 2.1 Title");
  }

  private static Found task(MarkdownReading reading, Box box) {
    Found task =
        reading.task(
            box.id, title(reading.document, box), Marks.boxes(List.of(box.item)), box.body);
    // Kiro's [~] only queues a task.
    task.status = box.item.mark() == '~' ? Status.TODO : task.status;
    task.optional = box.optional;
    task.add(Field.PRIORITY, box.optional ? List.of("P4") : List.of());
    REQUIREMENTS
        .matcher(box.body.prose())
        .results()
        .forEach(
            list ->
                task.add(
                    Field.COVERS,
                    CRITERIA.matcher(list.group(1)).results().flatMap(Kiro::criteria).toList()));
    task.glean(box.body.withOpening());
    task.stated =
        box.body.values(Passage.label("depends")).stream()
            .flatMap(ids -> Mentions.ids(ids, "\\d+(?:\\.\\d+)*").stream())
            .findFirst()
            .orElse(null);
    return task;
  }

  /** 1.2-1.4 stands for three criteria. */
  private static Stream<String> criteria(MatchResult written) {
    int from = Integer.parseInt(written.group(2));
    return IntStream.rangeClosed(
            from,
            written.group(3) == null ? from : Math.max(from, Integer.parseInt(written.group(3))))
        .mapToObj(number -> written.group(1) + number);
  }

  private static Title title(Document document, Box box) {
    return Title.from(document, box.item.line(), box.titleAt);
  }

  private static List<Box> boxes(MarkdownReading reading) {
    Map<Document.Item, MatchResult> lines =
        MarkdownReading.matching(reading.document.boxes(), TASK);
    var boxes = new ArrayList<Box>();
    var byId = new HashMap<String, Box>();
    reading
        .bodies(lines.keySet())
        .forEach(
            (item, body) -> {
              MatchResult line = requireNonNull(lines.get(item));
              String id = line.group(2);
              Box parent = null;
              for (String above = id;
                  parent == null && above.contains(".");
                  parent = byId.get(above)) {
                above = above.substring(0, above.lastIndexOf('.'));
              }
              var box =
                  new Box(
                      id,
                      item,
                      item.start() + line.end(),
                      body,
                      line.group(1) != null
                          || line.group(3) != null
                          || (parent != null && parent.optional),
                      new ArrayList<>());
              if (parent != null) {
                parent.children.add(box);
              }
              byId.put(id, box);
              boxes.add(box);
            });
    return boxes;
  }

  /** A parent is ticked with its last required child, and unticked when one opens again. */
  @Override
  void sumUp(PlanFiles files, Found changed) {
    var reading = new MarkdownReading(files);
    List<Box> around = boxes(reading).stream().filter(box -> box.holds(changed.line - 1)).toList();
    boolean opened =
        !changed.optional
            && around.stream()
                .anyMatch(box -> box.item.line() == changed.line - 1 && !box.item.isTicked());
    reading.document.edit(
        around.stream()
            .filter(box -> !box.isTask() && (box.item.isTicked() ? opened : box.isFinished()))
            .map(box -> Marks.set(box.item, box.item.isTicked() ? " " : "x"))
            .toList());
  }

  @Override
  void append(PlanFiles files, String id, String title) {
    var reading = new MarkdownReading(files);
    reading.appendBox(
        MarkdownReading.matching(reading.document.boxes(), TASK).keySet(),
        id + (id.contains(".") ? " " : ". ") + title);
  }
}
