package dev.tenon.format.foreign;

import dev.tenon.format.Background;
import dev.tenon.format.Fit;
import dev.tenon.format.Numbering;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.foreign.reading.Document;
import dev.tenon.format.foreign.reading.Found;
import dev.tenon.format.foreign.reading.Listing;
import dev.tenon.format.foreign.reading.MarkdownReading;
import dev.tenon.format.foreign.reading.Marks;
import dev.tenon.format.foreign.reading.Mentions;
import dev.tenon.format.foreign.reading.Passage;
import dev.tenon.format.foreign.reading.Title;
import dev.tenon.os.Names;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Any Markdown with boxes. They go in file order, and a box under another is a step of that one.
 */
final class Checklist extends ForeignFormat {
  private static final String ID = "(?:[A-Za-z]{1,12}[-_]?)?\\d+(?:[._-]\\d+)*[a-z]?";
  private static final Pattern NUMBERED =
      Pattern.compile(
          "(?i)[*_`\\[]*+(?:(?:task|step)\\s++)?+#?(" + ID + ")(?![\\p{L}\\p{N}])[`\\]]?");

  Checklist() {
    super(
        "checklist",
        "TODO.md",
        "todo.md",
        "TASKS.md",
        "tasks.md",
        "PLAN.md",
        "tasks/todo.md",
        "docs/plans/*.md",
        "plans/*.md");
  }

  /** A box that is badly written counts too, so that it gets its warning. */
  @Override
  public Fit fit(PlanFiles files) {
    return has(
            files, "^\\h*+(?:[-*+•]|\\d+[.)])?\\h*+\\[(?:\\h*+x?\\h*+|[~/-])](?![(:\\[])\\h*+\\S")
        ? Fit.POSSIBLE
        : Fit.NONE;
  }

  @Override
  Listing list(PlanFiles files) {
    var reading = new MarkdownReading(files);
    Document document = reading.document;
    // A box with no text is a line of a template, and gets a warning.
    List<Document.Item> boxes =
        outermost(
            document, document.boxes().stream().filter(box -> !box.text().isBlank()).toList());
    Map<Document.Item, MatchResult> numbered = numbered(boxes);
    var slugs = new HashMap<String, Integer>();
    for (Document.Item item : boxes) {
      MatchResult number = numbered.get(item);
      Title title =
          Title.from(document, item.line(), item.start() + (number == null ? 0 : number.end()));
      Passage body = document.under(item);
      String id = number == null ? Slugs.of(item, title, slugs) : number.group(1);
      Marks.Mark all = Marks.boxes(body.withOpening().boxes());
      Found task =
          reading.task(
              id,
              title,
              new Marks.Mark(
                  Marks.boxes(List.of(item)).status(),
                  all.tick(),
                  item.isTicked() ? all.untick() : Marks.boxes(List.of(item)).untick()),
              body);
      task.glean(body.withOpening());
      task.stated =
          number == null ? null : Mentions.needs(body.withOpening().prose(), ID).orElse(null);
      reading.nameGroup(task, item.line());
      body.boxes().stream()
          .filter(step -> item.isTicked() && !step.isTicked())
          .forEach(
              step ->
                  reading.listing.warn(
                      document.name(),
                      step.line(),
                      "nested-box",
                      "this box is open, but the task above it is ticked, so it is not counted",
                      "tick it, or untick the task"));
    }
    reading.listing.chain();
    return reading.finish("- [ ] Title");
  }

  /** Ids count where most lines have one. Elsewhere "404 page" is only a title. */
  private static Map<Document.Item, MatchResult> numbered(List<Document.Item> boxes) {
    Map<Document.Item, MatchResult> numbered = MarkdownReading.matching(boxes, NUMBERED);
    return numbered.size() * 2 > boxes.size() ? numbered : Map.of();
  }

  static List<Document.Item> outermost(Document document, List<Document.Item> items) {
    var outermost = new ArrayList<Document.Item>();
    int free = 0;
    for (Document.Item item : items) {
      if (item.line() >= free) {
        outermost.add(item);
        free = document.under(item).to();
      }
    }
    return outermost;
  }

  @Override
  List<Background> documents(PlanFiles files) {
    var documents = new ArrayList<>(ownProse(files));
    documents.addAll(Background.beside(files));
    return documents;
  }

  @Override
  public String nextId(PlanFiles files, String title, Collection<String> used) {
    Document document = Document.of(files, files.entry());
    return numbered(outermost(document, document.boxes())).values().stream()
        .findFirst()
        .map(number -> Numbering.after(number.group(1), used))
        .orElseGet(() -> slugId(title, used));
  }

  @Override
  void append(PlanFiles files, String id, String title) {
    var reading = new MarkdownReading(files);
    List<Document.Item> boxes = outermost(reading.document, reading.document.boxes());
    boolean counted = !numbered(boxes).isEmpty() && id.matches(ID);
    reading.appendBox(
        boxes,
        counted
            ? id + " " + title
            : id.equals(Names.slug(title, 32)) ? title : title + Slugs.comment(id));
  }
}
