package dev.tenon.workflow.trace;

import dev.tenon.git.CommitId;
import dev.tenon.os.Enums;
import dev.tenon.os.Json;
import dev.tenon.os.Names;
import dev.tenon.os.Words;
import dev.tenon.run.landing.Trailer;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.scope.Requirements.Stated;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One plan's stale requirements. With {@code strict}, one that cannot be judged fails it too. */
record StaleReport(Staleness found, boolean strict) implements PlanReport {
  @Override
  public boolean ok() {
    return found.stale().isEmpty() && (!strict || found.untold().isEmpty());
  }

  @Override
  public Json json() {
    Links links = found.links();
    return new Json()
        .put("ok", ok())
        .put("plan", links.subject().hasPlan() ? links.subject().file().name() : Json.NULL)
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
                        .put("evidence", Enums.word(stale.evidence()).replace('_', '-'))))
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
    String plan = found.links().subject().argument();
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
                + Names.quoted(String.join(", ", unplanned) + " changed since built"));
  }

  @Override
  public void describe(Page page) {
    page.line(Page.Tone.STRONG, Wrapped.cut("", found.links().subject().title(), ""));
    describeChanges(page);
    page.end().line(ok() ? Page.Tone.GOOD : Page.Tone.BAD, summary());
    describeNext(page);
  }

  @Override
  public void describeFaults(Page page) {
    describeChanges(page);
    describeNext(page);
  }

  private void describeChanges(Page page) {
    for (Staleness.Stale stale : found.stale()) {
      Stated stated = stale.requirement();
      page.end();
      Wrapped.line(
          page,
          Page.Tone.BAD,
          stated.id() + " ",
          "was "
              + stale.change()
              + " after "
              + Words.list(stale.tasks())
              + " landed in "
              + CommitId.brief(stale.commit())
              + " ("
              + found.links().shown(stated.file())
              + (stale.now() == null ? "" : ":" + stated.line())
              + ")");
      describe(page, "  old: ", stale.before(), stale.now());
      describe(page, "  new: ", stale.now(), stale.before());
      if (stale.evidence() == Baselines.Evidence.LATER_COMMIT) {
        page.line(
            Page.Tone.FAINT,
            "  The old text is that of the file's first commit, made after they landed.");
      }
      if (!stale.open().isEmpty()) {
        Wrapped.line(page, Page.Tone.FAINT, "  still to do: ", Words.list(stale.open()));
      }
    }
    found.untold().stream()
        .collect(
            Collectors.groupingBy(
                Staleness.Untold::reason,
                LinkedHashMap::new,
                Collectors.mapping(untold -> untold.requirement().id(), Collectors.toList())))
        .forEach(
            (reason, ids) ->
                Wrapped.line(
                    page.end(),
                    Page.Tone.WARNING,
                    "cannot tell: ",
                    Words.list(ids) + ": " + reason));
  }

  /** Its text, and those of its criteria that the other wording lacks. */
  private static void describe(
      Page page, String lead, @Nullable Stated stated, @Nullable Stated other) {
    if (stated == null) {
      return;
    }
    Wrapped.line(page, Page.Tone.FAINT, lead, stated.text());
    List<String> shared =
        other == null ? List.of() : criteria(other).map(Staleness::substance).toList();
    criteria(stated)
        .filter(criterion -> !shared.contains(Staleness.substance(criterion)))
        .forEach(
            criterion -> Wrapped.line(page, Page.Tone.PLAIN, " ".repeat(lead.length()), criterion));
  }

  private static Stream<String> criteria(Stated stated) {
    return Stream.of(stated.detail().split("\n(?=\\h*(?:\n|[-*+|#]|\\d+[.)] ))"))
        .filter(part -> !part.isBlank());
  }

  private void describeNext(Page page) {
    next()
        .ifPresent(
            command -> {
              page.line(
                  Page.Tone.FAINT,
                  "If the code needs no change, commit the new wording with the trailer");
              page.line(
                  Page.Tone.FAINT,
                  "  "
                      + Trailer.REWORDED.line(found.links().subject().id())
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
