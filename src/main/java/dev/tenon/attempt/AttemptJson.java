package dev.tenon.attempt;

import dev.tenon.system.EnumNames;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.system.process.ProcessId;
import java.util.List;

/** Converts an {@link Attempt} to and from the JSON in which it is stored. */
public final class AttemptJson {
  private AttemptJson() {}

  public static Json of(Attempt attempt) {
    var start = attempt.start();
    var holder = attempt.holder();
    var baseline = attempt.baseline();
    var work = attempt.work();
    var ending = attempt.ending();
    return Json.withFormatVersion()
        .put("task", start.task())
        .put("number", start.number())
        .put("state", attempt.state())
        .put("branch", start.branch())
        .put("base", start.base())
        .put("worktree", start.worktree())
        .put("job", start.job())
        .put("started", start.at())
        .put(
            "holder",
            new Json()
                .put("flow", holder.flow())
                .put("process", holder.process().json())
                .put("leaseEnds", holder.leaseEnds()))
        .put(
            "carried",
            new Json()
                .put("from", attempt.carried().from())
                .put("commit", attempt.carried().commit())
                .put("conflicts", attempt.carried().conflicts()))
        .put(
            "baseline",
            new Json()
                .put("tree", baseline.tree())
                .put("copied", baseline.copied())
                .put("passing", baseline.passing()))
        .put(
            "work",
            new Json()
                .put("commit", work.commit())
                .put("ref", work.ref())
                .put("files", work.files())
                .put("summary", work.summary())
                .put("notes", work.notes())
                .put("weakChecks", Json.lazyList(work.weakChecks(), AttemptJson::of)))
        .put(
            "ending",
            new Json()
                .put("at", ending.at())
                .put("reason", ending.reason())
                .put("output", ending.output())
                .put("commit", ending.commit())
                .put("hopeless", ending.hopeless())
                .put("cause", ending.cause().name())
                .put("kind", ending.kind().name())
                .put("rule", ending.rule())
                .put("paths", ending.paths()));
  }

  private static Json of(WeakCheckNote note) {
    return new Json()
        .put("check", note.check())
        .put("kind", note.weakness().kind().name())
        .put("reason", note.weakness().reason());
  }

  /** Reads a record. {@code source} says where it came from, for an error message. */
  public static Attempt read(Json json, String source) {
    Json holder = json.object("holder");
    Json carried = json.object("carried");
    Json baseline = json.object("baseline");
    Json work = json.object("work");
    Attempt.State state = state(json.string("state"), source);
    return new Attempt(
        new Attempt.Start(
            json.string("task"),
            (int) json.number("number"),
            json.string("branch"),
            json.string("base"),
            json.string("worktree"),
            json.string("job"),
            json.number("started")),
        state,
        new Attempt.Holder(
            holder.string("flow"),
            ProcessId.from(holder.object("process")),
            holder.number("leaseEnds")),
        new Attempt.CarriedWork(
            (int) carried.number("from"), carried.string("commit"), carried.strings("conflicts")),
        new Attempt.Baseline(
            baseline.string("tree"), baseline.strings("copied"), baseline.strings("passing")),
        new Attempt.Work(
            work.string("commit"),
            work.string("ref"),
            work.strings("files"),
            work.string("summary"),
            work.strings("notes"),
            weakChecks(work)),
        ending(state, json.object("ending")));
  }

  // No state is a safe guess, since it decides whether the task is done, open or still running.
  private static Attempt.State state(String written, String source) {
    return EnumNames.parse(Attempt.State.class, written)
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.DAMAGED,
                    source,
                    1,
                    "this attempt has the unknown state " + Strings.codeSpan(written),
                    "upgrade Tenon if a newer version wrote the record; otherwise delete it"));
  }

  private static List<WeakCheckNote> weakChecks(Json work) {
    return work.has("weakChecks")
        ? work.objects("weakChecks").stream().map(AttemptJson::weakCheck).toList()
        : LegacyFailureParser.weakChecks(work.strings("notes"));
  }

  private static WeakCheckNote weakCheck(Json json) {
    WeakCheckReason.Kind kind =
        EnumNames.parse(WeakCheckReason.Kind.class, json.string("kind"))
            .orElse(WeakCheckReason.Kind.OTHER);
    return new WeakCheckNote(
        json.string("check"), new WeakCheckReason(kind, json.string("reason")));
  }

  private static Attempt.Ending ending(Attempt.State state, Json ending) {
    String reason = ending.string("reason");
    boolean hasKind = ending.has("kind");
    return new Attempt.Ending(
        ending.number("at"),
        reason,
        ending.string("output"),
        ending.string("commit"),
        ending.flag("hopeless"),
        // A worker with a newer Tenon may send a cause or a kind that this version does not know.
        EnumNames.parse(FailedWorkUsability.class, ending.string("cause"))
            .orElse(FailedWorkUsability.UNKNOWN),
        hasKind
            ? EnumNames.parse(AttemptFailureKind.class, ending.string("kind"))
                .orElse(AttemptFailureKind.OTHER)
            : LegacyFailureParser.kind(state, reason),
        hasKind ? ending.string("rule") : LegacyFailureParser.rule(reason),
        ending.strings("paths"));
  }
}
