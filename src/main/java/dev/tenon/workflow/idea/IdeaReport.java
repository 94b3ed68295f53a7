package dev.tenon.workflow.idea;

import dev.tenon.os.Disk;
import dev.tenon.os.Json;
import dev.tenon.os.Names;
import dev.tenon.os.Words;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.document.IdeaState;
import java.util.List;
import java.util.Optional;

/**
 * Where an idea stands.
 *
 * @param missing what keeps the command from succeeding, each with its remedy
 */
record IdeaReport(Idea idea, List<String> notes, boolean ok, List<String> missing)
    implements Report {
  IdeaReport(Idea idea, List<String> notes, boolean ok) {
    this(idea, notes, ok, List.of());
  }

  static Json brief(Idea idea) {
    var readiness = new Readiness(idea);
    return new Json()
        .put("idea", idea.name())
        .put("title", idea.title())
        .put("state", idea.state())
        .put("verdict", readiness.verdict())
        .put("met", readiness.checklist().stream().filter(Readiness.Item::met).count())
        .put("updated", idea.stored().string("updated"));
  }

  /** Why it was set aside, while it is. */
  private Optional<String> parked() {
    return idea.sittings().stream()
        .filter(
            sitting -> idea.state() == IdeaState.PARKED && sitting.string("kind").equals("park"))
        .map(sitting -> sitting.string("summary"))
        .reduce((first, last) -> last);
  }

  private String next() {
    return switch (idea.state()) {
      case PARKED -> "tenon idea list";
      case GRADUATED ->
          Offspring.of(idea).stream().filter(work -> work.path().endsWith("design.md")).count()
                  == Offspring.of(idea).size()
              ? "tenon plan"
              : "tenon status";
      case READY ->
          "tenon spec"
              + idea.target()
                  .filter(path -> path.endsWith("idea.md"))
                  .map(path -> " " + Disk.parent(path).getFileName())
                  .orElse("");
      case EXPLORING, RESEARCHING, REFINING ->
          "tenon idea " + new Readiness(idea).next().word() + " " + Names.quoted(idea.name());
    };
  }

  private List<Json> forced() {
    return idea.sittings().stream().filter(sitting -> sitting.has("forced")).toList();
  }

  @Override
  public Json json() {
    Draft draft = idea.draft();
    return new Json()
        .put("ok", ok)
        .putAll(brief(idea))
        .put("parked", parked().orElse(null))
        .put("summary", String.join(" ", draft.items(Part.SUMMARY.heading)))
        .put("draft", idea.paper().name())
        .put("target", idea.target().map(idea.project()::shown).orElse(null))
        .put(
            "validation",
            Json.each(
                Point.VALIDATION,
                point -> new Json().put("id", point.key()).putAll(idea.rating(point).json())))
        .put(
            "checklist",
            Json.each(
                new Readiness(idea).checklist(),
                item ->
                    new Json()
                        .put("id", item.id())
                        .put("title", item.title())
                        .put("met", item.met())))
        .put("missing", missing)
        .put("forced", !forced().isEmpty())
        .put("open", draft.items(Part.OPEN))
        .put("research", draft.items(Part.BACKLOG))
        .put("sittings", idea.sittings())
        .put("notes", notes)
        .put("next", next());
  }

  @Override
  public void describe(Page page) {
    var readiness = new Readiness(idea);
    Draft draft = idea.draft();
    page.add(Tone.STRONG, idea.name() + ": " + idea.state())
        .line(
            Tone.FAINT,
            "  "
                + Words.count(idea.sittings().size(), "sitting")
                + (idea.sittings().isEmpty()
                    ? ""
                    : ", last on " + idea.stored().string("updated")));
    draft.items(Part.SUMMARY.heading).forEach(page::line);
    page.line(
        Tone.FAINT,
        idea.paper().name()
            + idea.target()
                .map(target -> ", copied to " + idea.project().shown(target))
                .orElse(""));
    page.end()
        .add("Validation: ")
        .line(readiness.isValidated() ? Tone.GOOD : Tone.WARNING, readiness.verdict());
    if (idea.hasHad(IdeaWorkflow.Step.VALIDATE) || !missing.isEmpty()) {
      Point.VALIDATION.forEach(
          point ->
              page.line("  " + Page.padded(idea.rating(point).level().word(), 10) + point.title));
    }
    page.line("Readiness: " + brief(idea).number("met") + " of " + readiness.checklist().size());
    readiness
        .checklist()
        .forEach(
            item ->
                page.add(item.met() ? Tone.GOOD : Tone.FAINT, item.met() ? "  [x] " : "  [ ] ")
                    .line(item.title()));
    forced()
        .forEach(
            sitting ->
                page.line(
                    Tone.WARNING,
                    "Forced: "
                        + sitting.string("kind")
                        + " on "
                        + sitting.string("date")
                        + ", with "
                        + Words.count(sitting.strings("forced").size(), "point")
                        + " missing"));
    list(page, Part.OPEN, ok ? draft.items(Part.OPEN) : List.of());
    list(page, Part.BACKLOG, ok ? draft.items(Part.BACKLOG) : List.of());
    list(page, "Missing", missing);
    page.end();
    notes.forEach(note -> page.line(Words.wrapped("", note)));
    parked()
        .ifPresent(
            reason ->
                page.line("Parked: " + reason)
                    .line(
                        Tone.FAINT,
                        "`tenon idea explore "
                            + Names.quoted(idea.name())
                            + "` takes it up again."));
    page.next(next());
  }

  private static void list(Page page, String heading, List<String> items) {
    if (!items.isEmpty()) {
      page.line(heading + ":");
      items.forEach(item -> page.line("  - " + item));
    }
  }
}
