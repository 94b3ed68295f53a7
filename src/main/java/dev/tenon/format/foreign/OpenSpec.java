package dev.tenon.format.foreign;

import dev.tenon.format.Background;
import dev.tenon.format.Fit;
import dev.tenon.format.Numbering;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.foreign.reading.Found;
import dev.tenon.format.foreign.reading.Listing;
import dev.tenon.format.foreign.reading.MarkdownReading;
import dev.tenon.format.foreign.reading.Marks;
import dev.tenon.format.foreign.reading.Title;
import dev.tenon.os.Disk;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** OpenSpec: every box of a change's {@code tasks.md}, at any depth, in file order. */
final class OpenSpec extends ForeignFormat {
  private static final Pattern ID =
      Pattern.compile("[*_]*+(\\d++[a-z]?(?:\\.\\d++[a-z]?)++|\\d++(?=\\.))(?![\\w%])");

  OpenSpec() {
    super("openspec", "openspec/changes/*/tasks.md", "openspec/changes/archive/*/tasks.md");
  }

  @Override
  public Fit fit(PlanFiles files) {
    return Fit.of(
        isInPlace(files), has(files, "^##\\s+\\d+\\.") && has(files, "\\[.]\\s+\\**\\d+\\.\\d"));
  }

  @Override
  Listing list(PlanFiles files) {
    var reading = new MarkdownReading(files);
    var slugs = new HashMap<String, Integer>();
    reading
        .bodies(reading.document.boxes())
        .forEach(
            (item, body) -> {
              Matcher id = ID.matcher(item.text());
              boolean numbered = id.lookingAt();
              Title title =
                  Title.from(
                      reading.document, item.line(), item.start() + (numbered ? id.end() : 0));
              Found task =
                  reading.task(
                      numbered ? id.group(1) : Slugs.of(item, title, slugs),
                      title,
                      Marks.boxes(List.of(item)),
                      body);
              task.glean(body.withOpening());
              reading.nameGroup(task, item.line());
            });
    reading.listing.chain();
    return reading.finish("- [ ] 1.2 Title");
  }

  @Override
  List<Background> documents(PlanFiles files) {
    var documents = new ArrayList<>(Background.beside(files));
    documents.addAll(
        Background.of(
            files,
            Disk.list(files.entry().resolveSibling("specs")).stream()
                .map(area -> area.resolve("spec.md"))
                .toList()));
    return documents;
  }

  @Override
  public String nextId(PlanFiles files, String title, Collection<String> used) {
    return Numbering.next(
        list(files).tasks.stream()
            .map(task -> task.id)
            .filter(id -> id.matches("\\d+\\..*"))
            .reduce("1.1", (earlier, later) -> later)
            .replaceFirst("\\..*", "."),
        1,
        used);
  }

  @Override
  void append(PlanFiles files, String id, String title) {
    var reading = new MarkdownReading(files);
    reading.appendBox(reading.document.boxes(), id + " " + title);
  }
}
