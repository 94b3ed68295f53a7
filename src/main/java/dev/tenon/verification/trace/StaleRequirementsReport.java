package dev.tenon.verification.trace;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.feature.FeatureRequirements.Stated;
import dev.tenon.git.CommitId;
import dev.tenon.system.EnumNames;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportPage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One plan's stale requirements. With {@code strict}, one that cannot be judged fails it too. */
record StaleRequirementsReport(StaleRequirements found, boolean strict) implements PlanTraceReport {
  @Override
  public boolean ok() {
    return found.stale().isEmpty() && (!strict || found.untold().isEmpty());
  }

  @Override
  public Json json() {
    RequirementLinks links = found.links();
    return new Json()
        .put("ok", ok())
        .put("plan", links.scope().hasPlan() ? links.scope().file().name() : Json.NULL)
        .put(
            "stale",
            Json.each(
                found.stale(),
                stale ->
                    new Json()
                        .put("id", stale.requirement().id())
                        .put("change", stale.change())
                        .put("old", json(stale.before()))
                        .put("new", json(stale.now()))
                        .put("tasks", stale.tasks())
                        .put("open", stale.open())
                        .put("commit", stale.commit())
                        .put("evidence", EnumNames.word(stale.evidence()).replace('_', '-'))))
        .put(
            "unknown",
            Json.each(
                found.untold(),
                untold ->
                    new Json().put("id", untold.requirement().id()).put("reason", untold.reason())))
        .put("unchanged", found.unchanged())
        .put("next", next().orElse(null));
  }

  private Object json(@Nullable Stated stated) {
    return stated == null ? Json.NULL : found.links().json(stated);
  }

  /** The planner is told which changed, since a finished task looks no different to it. */
  private Optional<String> next() {
    if (found.stale().isEmpty()) {
      return Optional.empty();
    }
    String plan = found.links().scope().argument();
    List<String> unplanned =
        found.stale().stream()
            .filter(stale -> stale.open().isEmpty())
            .map(stale -> stale.requirement().id())
            .toList();
    return Optional.of(
        unplanned.isEmpty()
            ? "tenon run" + plan
            : "tenon plan --update --plan"
                + plan
                + " "
                + SafeNames.quoted(String.join(", ", unplanned) + " changed since built"));
  }

  @Override
  public void describe(ReportPage page) {
    page.line(ReportPage.Tone.STRONG, WrappedText.cut("", found.links().scope().title(), ""));
    describeChanges(page);
    page.end().line(ok() ? ReportPage.Tone.GOOD : ReportPage.Tone.BAD, summary());
    describeNext(page);
  }

  @Override
  public void describeFaults(ReportPage page) {
    describeChanges(page);
    describeNext(page);
  }

  private void describeChanges(ReportPage page) {
    for (StaleRequirements.Stale stale : found.stale()) {
      Stated stated = stale.requirement();
      page.end();
      WrappedText.line(
          page,
          ReportPage.Tone.BAD,
          stated.id() + " ",
          "was "
              + stale.change()
              + " after "
              + Strings.list(stale.tasks())
              + " landed in "
              + CommitId.brief(stale.commit())
              + " ("
              + found.links().shown(stated.file())
              + (stale.now() == null ? "" : ":" + stated.line())
              + ")");
      describe(page, "  old: ", stale.before(), stale.now());
      describe(page, "  new: ", stale.now(), stale.before());
      if (stale.evidence() == RequirementBaselines.Evidence.LATER_COMMIT) {
        page.line(
            ReportPage.Tone.FAINT,
            "  The old text is that of the file's first commit, made after they landed.");
      }
      if (!stale.open().isEmpty()) {
        WrappedText.line(
            page, ReportPage.Tone.FAINT, "  still to do: ", Strings.list(stale.open()));
      }
    }
    found.untold().stream()
        .collect(
            Collectors.groupingBy(
                StaleRequirements.Untold::reason,
                LinkedHashMap::new,
                Collectors.mapping(untold -> untold.requirement().id(), Collectors.toList())))
        .forEach(
            (reason, ids) ->
                WrappedText.line(
                    page.end(),
                    ReportPage.Tone.WARNING,
                    "cannot tell: ",
                    Strings.list(ids) + ": " + reason));
  }

  /** Its text, and those of its criteria that the other wording lacks. */
  private static void describe(
      ReportPage page, String lead, @Nullable Stated stated, @Nullable Stated other) {
    if (stated == null) {
      return;
    }
    WrappedText.line(page, ReportPage.Tone.FAINT, lead, stated.text());
    List<String> shared =
        other == null ? List.of() : criteria(other).map(StaleRequirements::substance).toList();
    criteria(stated)
        .filter(criterion -> !shared.contains(StaleRequirements.substance(criterion)))
        .forEach(
            criterion ->
                WrappedText.line(
                    page, ReportPage.Tone.PLAIN, " ".repeat(lead.length()), criterion));
  }

  private static Stream<String> criteria(Stated stated) {
    return Stream.of(stated.detail().split("\n(?=\\h*(?:\n|[-*+|#]|\\d+[.)] ))"))
        .filter(part -> !part.isBlank());
  }

  private void describeNext(ReportPage page) {
    next()
        .ifPresent(
            command -> {
              page.line(
                  ReportPage.Tone.FAINT,
                  "If the code needs no change, commit the new wording with the trailer");
              page.line(
                  ReportPage.Tone.FAINT,
                  "  "
                      + CommitTrailer.REWORDED.line(found.links().scope().id())
                      + "#"
                      + found.stale().get(0).requirement().id());
              page.next(command);
            });
  }

  @Override
  public String summary() {
    return found.stale().isEmpty() && found.untold().isEmpty() && found.unchanged() == 0
        ? "no requirement has a finished task"
        : found.stale().size()
            + " stale, "
            + found.unchanged()
            + " unchanged"
            + (found.untold().isEmpty() ? "" : ", " + found.untold().size() + " unknown");
  }
}
