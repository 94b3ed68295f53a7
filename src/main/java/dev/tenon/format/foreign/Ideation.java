package dev.tenon.format.foreign;

import static java.util.stream.Collectors.joining;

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
import dev.tenon.format.foreign.reading.StatedChecks;
import dev.tenon.format.foreign.reading.Title;
import dev.tenon.os.Disk;
import dev.tenon.plan.Field;
import dev.tenon.plan.Task;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Ideation: a {@code contract.md}, and beside it a spec for each phase. A spec is one task. */
final class Ideation extends ForeignFormat {
  private static final Pattern SPEC = Pattern.compile("(?i)spec(?:-(?!template)(.+))?\\.md");
  private static final Pattern PREFIX = Pattern.compile("(?i)(?:(?:implementation )?spec\\s*:)?");

  Ideation() {
    super("ideation", "docs/ideation/*/contract.md");
  }

  @Override
  public Fit fit(PlanFiles files) {
    return Fit.of(
        isInPlace(files), files.entry().endsWith("contract.md") && !specs(files).isEmpty());
  }

  private static List<Path> specs(PlanFiles files) {
    return files.list(Disk.parent(files.entry())).stream()
        .filter(file -> SPEC.matcher(file.getFileName().toString()).matches())
        .sorted(
            Comparator.comparing(
                Ideation::id,
                Comparator.comparing((String id) -> !id.equals("spec"))
                    .thenComparing(Numbering.ORDER)))
        .toList();
  }

  private static String id(Path spec) {
    return spec.getFileName()
        .toString()
        .toLowerCase(Locale.ROOT)
        .replaceAll("^spec-|(?<=phase-\\d{1,4})-.*|\\.md$", "");
  }

  @Override
  Listing list(PlanFiles files) {
    var contract = new MarkdownReading(files);

    Listing listing = contract.summarize();
    for (Path spec : specs(files)) {
      Document document = Document.of(files, spec);
      Optional<Document.Heading> top = document.headings.stream().findFirst();
      int line = top.map(Document.Heading::line).orElse(-1);
      List<Title> title =
          top
              .map(
                  heading ->
                      Title.from(
                          document,
                          line,
                          heading.start()
                              + PREFIX
                                  .matcher(heading.text())
                                  .results()
                                  .findFirst()
                                  .map(MatchResult::end)
                                  .orElse(0)))
              .stream()
              .toList();
      Passage body = new Passage(document, line + 1, document.lines.count());
      Marks.Mark mark = Marks.withoutBoxes(body);
      Found task =
          listing.add(
              new Found(
                  id(spec),
                  title.isEmpty() ? id(spec) : title.get(0).text(),
                  mark.status(),
                  document.name(),
                  Math.max(0, line),
                  Marks.editor(document, mark, title)));
      task.describe(body.text().replaceFirst("^" + Pattern.quote(Marks.DONE_LINE) + "\\s*", ""));
      document
          .heading("file changes")
          .ifPresent(
              heading ->
                  task.add(
                      Field.FILES,
                      Mentions.listed(
                          document
                              .under(heading)
                              .prose()
                              .lines()
                              .filter(row -> row.matches("\\s*[|*+-].*"))
                              .collect(joining("\n")))));
      document
          .heading("validation commands")
          .or(() -> document.heading("validation\\s*$"))
          .ifPresent(
              heading -> task.add(Field.CHECK, StatedChecks.inFences(document.under(heading))));
      task.add(
          Field.COVERS,
          Mentions.requirements(files.peek(prd(files, task.id)).orElse(body.prose())));
    }
    listing.chain();
    return listing;
  }

  private static Path prd(PlanFiles files, String id) {
    return files.entry().resolveSibling(id.equals("spec") ? "prd.md" : "prd-" + id + ".md");
  }

  @Override
  public Function<Task, List<Background>> background(PlanFiles files) {
    List<Path> templates =
        files.list(Disk.parent(files.entry())).stream()
            .filter(file -> file.getFileName().toString().startsWith("spec-template"))
            .toList();
    return task ->
        Background.of(
            files,
            Stream.concat(
                    Stream.of(prd(files, task.id()), files.entry()),
                    templates.stream()
                        .filter(file -> task.description().contains(file.getFileName().toString())))
                .toList());
  }

  @Override
  public String nextId(PlanFiles files, String title, Collection<String> used) {
    return Numbering.next(
        "phase-",
        1,
        Stream.concat(used.stream(), Stream.of("phase-" + specs(files).size())).toList());
  }

  @Override
  void append(PlanFiles files, String id, String title) {
    files.write(
        files.entry().resolveSibling("spec-" + id + ".md"),
        "# Implementation Spec: " + title + "\n");
  }
}
