package dev.tenon.discovery.idea;

import dev.tenon.feature.documents.IdeaState;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import java.util.List;
import java.util.Optional;

/**
 * Where an idea stands.
 *
 * @param missing what keeps the command from succeeding, each with its remedy
 */
record IdeaReport(IdeaFolder idea, List<String> notes, boolean ok, List<String> missing)
    implements Report {
  IdeaReport(IdeaFolder idea, List<String> notes, boolean ok) {
    this(idea, notes, ok, List.of());
  }

  static Json brief(IdeaFolder idea) {
    var readiness = new IdeaReadiness(idea);
    return new Json()
        .put("idea", idea.name())
        .put("title", idea.title())
        .put("state", idea.state())
        .put("verdict", readiness.verdict())
        .put("met", readiness.checklist().stream().filter(IdeaReadiness.Item::met).count())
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
          DerivedDocuments.of(idea).stream()
                      .filter(work -> work.path().endsWith("design.md"))
                      .count()
                  == DerivedDocuments.of(idea).size()
              ? "tenon plan"
              : "tenon status";
      case READY ->
          "tenon spec"
              + idea.target()
                  .filter(path -> path.endsWith("idea.md"))
                  .map(path -> " " + FileOperations.parent(path).getFileName())
                  .orElse("");
      case EXPLORING, RESEARCHING, REFINING ->
          "tenon idea "
              + new IdeaReadiness(idea).next().word()
              + " "
              + SafeNames.quoted(idea.name());
    };
  }

  private List<Json> forced() {
    return idea.sittings().stream().filter(sitting -> sitting.has("forced")).toList();
  }

  @Override
  public Json json() {
    IdeaDraftEditor draft = idea.draft();
    return new Json()
        .put("ok", ok)
        .putAll(brief(idea))
        .put("parked", parked().orElse(null))
        .put("summary", String.join(" ", draft.items(IdeaSection.SUMMARY.heading)))
        .put("draft", idea.document().name())
        .put("target", idea.target().map(idea.project()::shown).orElse(null))
        .put(
            "validation",
            Json.each(
                ValidationPoint.VALIDATION,
                point -> new Json().put("id", point.key()).putAll(idea.rating(point).json())))
        .put(
            "checklist",
            Json.each(
                new IdeaReadiness(idea).checklist(),
                item ->
                    new Json()
                        .put("id", item.id())
                        .put("title", item.title())
                        .put("met", item.met())))
        .put("missing", missing)
        .put("forced", !forced().isEmpty())
        .put("open", draft.items(IdeaSection.OPEN))
        .put("research", draft.items(IdeaSection.BACKLOG))
        .put("sittings", idea.sittings())
        .put("notes", notes)
        .put("next", next());
  }

  @Override
  public void describe(ReportPage page) {
    var readiness = new IdeaReadiness(idea);
    IdeaDraftEditor draft = idea.draft();
    page.add(Tone.STRONG, idea.name() + ": " + idea.state())
        .line(
            Tone.FAINT,
            "  "
                + Strings.count(idea.sittings().size(), "sitting")
                + (idea.sittings().isEmpty()
                    ? ""
                    : ", last on " + idea.stored().string("updated")));
    draft.items(IdeaSection.SUMMARY.heading).forEach(page::line);
    page.line(
        Tone.FAINT,
        idea.document().name()
            + idea.target()
                .map(target -> ", copied to " + idea.project().shown(target))
                .orElse(""));
    page.end()
        .add("Validation: ")
        .line(readiness.isValidated() ? Tone.GOOD : Tone.WARNING, readiness.verdict());
    if (idea.hasHad(IdeaWorkflow.Step.VALIDATE) || !missing.isEmpty()) {
      ValidationPoint.VALIDATION.forEach(
          point ->
              page.line(
                  "  " + ReportPage.padded(idea.rating(point).level().word(), 10) + point.title));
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
                        + Strings.count(sitting.strings("forced").size(), "point")
                        + " missing"));
    list(page, IdeaSection.OPEN, ok ? draft.items(IdeaSection.OPEN) : List.of());
    list(page, IdeaSection.BACKLOG, ok ? draft.items(IdeaSection.BACKLOG) : List.of());
    list(page, "Missing", missing);
    page.end();
    notes.forEach(note -> page.line(Strings.wrapped("", note)));
    parked()
        .ifPresent(
            reason ->
                page.line("Parked: " + reason)
                    .line(
                        Tone.FAINT,
                        "`tenon idea explore "
                            + SafeNames.quoted(idea.name())
                            + "` takes it up again."));
    page.next(next());
  }

  private static void list(ReportPage page, String heading, List<String> items) {
    if (!items.isEmpty()) {
      page.line(heading + ":");
      items.forEach(item -> page.line("  - " + item));
    }
  }
}
