package dev.tenon.format.foreign;

import dev.tenon.format.Background;
import dev.tenon.format.Fit;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.foreign.reading.Found;
import dev.tenon.format.foreign.reading.MarkdownReading;
import dev.tenon.format.foreign.reading.Mentions;
import dev.tenon.format.foreign.reading.Passage;
import dev.tenon.format.foreign.reading.StatedChecks;
import dev.tenon.plan.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Superpowers: a {@code ### Task N:} heading, whose boxes are its steps. */
final class Superpowers extends SectionFormat {
  Superpowers() {
    super(
        "superpowers",
        "task\\s++(\\d++(?:\\.\\d++)*+[a-z]?|[a-z]\\d*+(?=\\s*+:))(?!\\w)",
        3,
        "docs/superpowers/plans/*.md",
        "docs/plans/*.md");
  }

  @Override
  public Fit fit(PlanFiles files) {
    if (!has(files, "^#{2,4}\\h++\\W{0,9}Task\\s+\\d")) {
      return Fit.NONE;
    }
    return isInPlace(files)
        ? Fit.PLACE
        : has(files, "superpowers:|^\\*\\*Files:") ? Fit.CONTENT : Fit.POSSIBLE;
  }

  @Override
  String opening(String id) {
    return "Task " + id + ":";
  }

  @Override
  void read(Found task, Passage section, MarkdownReading reading) {
    section
        .values(Passage.label("create|modify|test|delete"))
        .forEach(files -> task.add(Field.FILES, Mentions.listed(files)));
    task.gleanNames(section);
    task.add(Field.CHECK, StatedChecks.expectedToPass(section));
  }

  /** The design lies in a file of its own, named like the plan. */
  @Override
  List<Background> documents(PlanFiles files) {
    String design =
        files
            .entry()
            .getFileName()
            .toString()
            .replaceFirst("(?:-implementation)?(?:-plan)?\\.md$", "-design.md");
    var documents = new ArrayList<>(ownProse(files));
    documents.addAll(
        Background.of(
            files,
            Stream.of(design, "../specs/" + design)
                .map(path -> files.entry().resolveSibling(path).normalize())
                .filter(path -> !path.equals(files.entry()))
                .toList()));
    return documents;
  }
}
