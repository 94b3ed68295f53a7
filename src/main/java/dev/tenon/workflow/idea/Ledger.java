package dev.tenon.workflow.idea;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.os.Disk;
import dev.tenon.os.FormatVersion;
import dev.tenon.os.Json;
import dev.tenon.os.Lines;
import dev.tenon.os.Lock;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.document.IdeaState;
import dev.tenon.workflow.document.Md;
import dev.tenon.workflow.document.Paper;
import java.nio.file.Files;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Stream;

/**
 * Writes a sitting to an idea's folder. The state goes last, and each write before it can be
 * repeated, so a sitting that was cut off is recorded once.
 */
record Ledger(Workbench bench, String name) {
  Idea record(Sitting sitting) {
    Project project = bench.project();
    String id = bench.flow().id();
    String date =
        bench
            .flow()
            .once("date", String.class, () -> LocalDate.now(ZoneId.systemDefault()).toString());
    return Lock.with(
        project.writeLock(),
        () -> {
          Idea old = Idea.read(project, name);
          if (isRecorded(old, id)) {
            return old;
          }
          Idea idea = advanced(old, sitting, id, date);
          Paper draft = revised(idea, sitting);
          String heading = "## " + date + " " + sitting.step.word() + "\n<!-- " + id + " -->";
          append(
              idea,
              "notes.md",
              "Notes",
              heading,
              Stream.concat(sitting.notes.stream(), sitting.remarks.stream().map(Sitting::markdown))
                  .toList());
          append(idea, "competitors.md", "Competitors", heading, sitting.competitors);
          append(idea, "market.md", "Market", heading, sitting.market);
          if (!Files.exists(draft.path()) || !draft.text().equals(old.paper().text())) {
            draft.replace();
          }
          overview(idea);
          Disk.write(
              project.writable(idea.file(Idea.STATE)),
              idea.stored().map(project.environment().secrets()::asVariables) + "\n");
          return idea;
        });
  }

  private static boolean isRecorded(Idea idea, String flow) {
    return idea.sittings().stream().anyMatch(sitting -> sitting.string("id").equals(flow));
  }

  private static Idea advanced(Idea old, Sitting sitting, String id, String date) {
    Json ratings = new Json().putAll(old.stored().object("ratings"));
    sitting.ratings.forEach((point, rating) -> ratings.put(point.key(), rating.json()));
    Json entry =
        new Json()
            .put("id", id)
            .put("date", date)
            .put("kind", sitting.step.word())
            .put("summary", Words.head(Words.oneLine(sitting.summary), 160))
            .put("forced", sitting.forced.isEmpty() ? null : sitting.forced);
    Json stored =
        new Json()
            .putAll(old.stored())
            .putAll(sitting.state)
            .put("created", requireNonNullElse(old.stored().optional("created"), date))
            .put("updated", date)
            .put("ratings", ratings)
            .put(
                "findings",
                Stream.concat(old.stored().strings("findings").stream(), sitting.findings.stream())
                    .distinct()
                    .toList())
            .put("sittings", Stream.concat(old.sittings().stream(), Stream.of(entry)).toList());
    var idea = new Idea(old.project(), old.name(), stored);
    var readiness = new Readiness(idea);
    if (sitting.step == IdeaWorkflow.Step.VALIDATE) {
      entry.put("summary", "Verdict: " + readiness.verdict());
    }
    stored.put(
        "state",
        switch (sitting.step) {
          case NEW, EXPLORE -> IdeaState.EXPLORING;
          case RESEARCH -> IdeaState.RESEARCHING;
          case VALIDATE ->
              !readiness.isValidated()
                  ? IdeaState.RESEARCHING
                  : IdeaState.in(old.stored()) == IdeaState.READY
                      ? IdeaState.READY
                      : IdeaState.REFINING;
          case REFINE -> IdeaState.REFINING;
          case PARK -> IdeaState.PARKED;
          case GRADUATE -> IdeaState.READY;
        });
    return idea;
  }

  /** The draft after the sitting. The idea's state learns which sections are still Tenon's own. */
  private static Paper revised(Idea idea, Sitting sitting) {
    Paper paper =
        Files.exists(idea.file(Idea.DRAFT)) || sitting.title.isBlank()
            ? idea.paper()
            : idea.blank(sitting.title);
    var draft = new Draft(paper.text());
    Json written = new Json().putAll(idea.stored().object("written"));
    var rewritten = new LinkedHashMap<String, String>();
    sitting.rewritten.forEach((part, text) -> rewritten.put(part.heading, text));
    if (!sitting.ratings.isEmpty()) {
      rewritten.put(
          Part.EVIDENCE,
          Md.list(
              Stream.of(Point.values())
                  .filter(point -> point != Point.SIMPLICITY && idea.rating(point).passes())
                  .map(
                      point ->
                          point.title
                              + " ("
                              + idea.rating(point).level().word()
                              + "): "
                              + idea.rating(point).basis())
                  .toList()));
    }
    var added = new HashMap<String, String>();
    sitting.added.forEach((part, text) -> added.put(part.heading, text));
    for (String heading : Part.HEADINGS) {
      if (rewritten.containsKey(heading) || added.containsKey(heading)) {
        boolean edited = idea.isEdited(draft, heading);
        String body = rewritten.getOrDefault(heading, draft.get(heading));
        draft =
            (edited ? draft.adding(heading, body) : draft.with(heading, body))
                .adding(heading, added.getOrDefault(heading, ""));
        written.put(heading, edited ? "" : draft.digest(heading));
      }
    }
    idea.stored().put("written", written);
    draft =
        draft
            .without(Part.OPEN, sitting.settled)
            .adding(Part.OPEN, Md.list(sitting.open.stream().distinct().toList()))
            .without(Part.BACKLOG, sitting.settled)
            .adding(Part.BACKLOG, Md.list(sitting.backlog));
    return new Paper(idea.project(), paper.path(), draft.text());
  }

  private static void append(
      Idea idea, String file, String title, String heading, List<String> paragraphs) {
    String old = textOf(idea, file, title);
    String end = new Lines(old, file).lineEnd(0);
    if (!paragraphs.isEmpty() && !old.contains(heading.replace("\n", end))) {
      String entry =
          (old.endsWith(end) ? "\n" : "\n\n")
              + heading
              + "\n\n"
              + String.join("\n\n", paragraphs)
              + "\n";
      new Paper(idea.project(), idea.file(file), old + entry.replace("\n", end)).save();
    }
  }

  private static void overview(Idea idea) {
    var readiness = new Readiness(idea);
    Draft overview =
        new Draft(textOf(idea, "overview.md", "Overview"))
            .with(
                "Validation",
                "Verdict: "
                    + readiness.verdict()
                    + "\n\n"
                    + Md.table(
                        List.of("Question", "Rating", "Rated by"),
                        Point.VALIDATION.stream()
                            .map(
                                point ->
                                    List.of(
                                        point.title,
                                        idea.rating(point).level().word(),
                                        idea.rating(point).by()))))
            .with(
                "Readiness",
                readiness.checklist().stream()
                    .map(item -> (item.met() ? "- [x] " : "- [ ] ") + item.title())
                    .collect(joining("\n")))
            .with(
                "Sittings",
                Md.table(
                    List.of("Date", "Kind", "Summary"),
                    idea.sittings().stream()
                        .map(
                            sitting ->
                                List.of(
                                    sitting.string("date"),
                                    sitting.string("kind")
                                        + (sitting.has("forced") ? " --force" : ""),
                                    sitting.string("summary")))));
    new Paper(idea.project(), idea.file("overview.md"), overview.text()).save();
  }

  private static String textOf(Idea idea, String file, String title) {
    return Paper.at(idea.project(), idea.file(file))
        .map(Paper::text)
        .orElse(
            "---\ntenon: "
                + FormatVersion.CURRENT
                + "\n---\n# "
                + title
                + ": "
                + Md.line(idea.name())
                + "\n");
  }
}
