package dev.tenon.workflow.finish;

import dev.tenon.flow.Approval;
import dev.tenon.flow.Binding;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.git.Change;
import dev.tenon.git.Entry;
import dev.tenon.git.Trees;
import dev.tenon.os.CrashPoint;
import dev.tenon.os.Disk;
import dev.tenon.os.Json;
import dev.tenon.os.Names;
import dev.tenon.os.ShortfallException;
import dev.tenon.os.StopException;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.project.config.FinishSettings.Way;
import dev.tenon.run.landing.Assembly;
import dev.tenon.run.landing.Trailer;
import dev.tenon.run.site.Site;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.finish.Revision.Summary;
import dev.tenon.workflow.scope.Subject;
import dev.tenon.workflow.scope.Verdicts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Brings the documents up to date in one commit on the feature's branch, which inherits the
 * verdict.
 */
final class Paperwork {
  private static final String COMMIT = "commit them";
  private static final String WITHOUT = "only the specs and ticks";
  private static final String STOP = "stop";

  /**
   * What a flow did to arrive at a tree; {@code read} if a model has been through its documents.
   */
  @StoredAs("Done")
  record Done(String flow, boolean read, Summary summary) {}

  /** The commit to deliver, and whether the user was shown its diff. */
  record Result(String tip, Summary summary, boolean seen) {}

  private final Work work;
  private final FinishRequest request;
  private final Clearance clearance;
  private final WayChoice choice;
  private final Workbench bench;
  private final Flow flow;
  private boolean proved;

  Paperwork(
      Work work, FinishRequest request, Clearance clearance, WayChoice choice, Workbench bench) {
    this.choice = choice;
    this.work = work;
    this.request = request;
    this.clearance = clearance;
    this.bench = bench;
    this.flow = bench.flow();
  }

  /** {@code tip} is the commit that was cleared. One that is made meanwhile does not ride along. */
  Result run(Site site, String tip) {
    Result result = revise(site, tip);
    if (request.fresh() && !proved) {
      proveAgain(site, result.tip());
    }
    return result;
  }

  /** With no new documents the verdict would do, but {@code --fresh} trusts no earlier run. */
  private void proveAgain(Site site, String tip) {
    bench.listener().note("Running the checks and gates again.");
    try (var assembly = new Assembly(site, flow, Work.HEADS + work.branch(), tip)) {
      assembly
          .prove(work.subject().plan(), clearance.isForced() ? tip : null)
          .ifPresent(
              failure -> {
                throw new ShortfallException(
                    "gate-failed",
                    "on " + work.branch() + ", " + failure + "\nNothing was delivered.",
                    "mend it and commit; then give `"
                        + work.command("verify")
                        + "` and the same command");
              });
    }
  }

  private Result revise(Site site, String tip) {
    Optional<Done> earlier = Json.load(record(tip)).map(json -> Binding.load(json, Done.class));
    boolean wasRead = earlier.filter(Done::read).isPresent();
    boolean thinks = flow.canThink(Writer.role(flow));
    boolean reads = thinks && request.docs() && !wasRead;
    boolean joint = thinks && asksJointly();
    if (!joint || flow.isUnattended()) {
      var unused = choice.way();
    }
    var wishes = new ArrayList<String>();
    for (boolean asking = true; ; ) {
      var revision = new Revision(work, tip, request.area());
      var writer = new Writer(flow, work.subject(), List.copyOf(wishes));
      boolean proposes = thinks && revision.consult(writer, reads, !asking, joint);
      if (!wasRead && !(reads && asking)) {
        revision.leaveDocuments(
            thinks || !request.docs() ? "as you asked" : "since no agent is named");
      }
      Summary summary = revision.make();
      // A question that is asked anyway, or has been handed out, still shows the records.
      boolean asks =
          proposes
              && asking
              && !summary.files().isEmpty()
              && (revision.needsApproval()
                  || choice.isOpen()
                  || flow.hasAsked("changes")
                  || !wishes.isEmpty());
      String answer = asks ? ask(writer, summary, revision.hasEdits()) : COMMIT;
      if (answer.equals(COMMIT)) {
        // Nothing is committed before the way is known to be possible.
        var unused = choice.way();
      }
      if (answer.equals(WITHOUT)) {
        asking = false;
      } else if (!answer.equals(COMMIT)) {
        wishes.add(answer);
      } else if (summary.files().isEmpty() && clearance.isRecorded(work)) {
        // A reply or a stop brings the same flow here again, after its commit.
        Summary own =
            earlier
                .filter(done -> done.flow.equals(flow.id()))
                .map(Done::summary)
                .orElseGet(
                    () -> summary.with(earlier.map(Done::summary).orElse(summary).clashes()));
        return new Result(tip, keep(tip, reads || wasRead, own), false);
      } else {
        Summary saved = save(site, tip, revision.desk, summary, reads || wasRead);
        return new Result(
            saved.commit().isEmpty() ? tip : saved.commit(), saved, asks && !flow.isUnattended());
      }
    }
  }

  /**
   * Whether the model gets one request and the user one question. A flow that an earlier version
   * began carries on with the separate ones that it has handed out.
   */
  private boolean asksJointly() {
    return flow.once(
        "joint",
        Boolean.class,
        () -> Stream.of(FinishWorkflow.WAY, "specs", "documents").noneMatch(flow::hasAsked));
  }

  private String ask(Writer writer, Summary summary, boolean hasEdits) {
    List<String> refusals = hasEdits ? List.of(WITHOUT, STOP) : List.of(STOP);
    String diff = Words.printable(summary.diff());
    String key = writer.key(choice.isOpen() ? FinishWorkflow.WAY : "changes");
    String answer =
        choice.isOpen()
            ? askWithTheWay(key, diff, refusals)
            : flow.ask(
                key,
                Question.of(
                    diff
                        + "\nCommit these changes to the documents? Or type what should be different.",
                    Stream.concat(Stream.of(COMMIT), refusals.stream()).toArray(String[]::new)));
    if (answer.equals(STOP) || Approval.isNo(answer)) {
      flow.forget(key);
      throw new StopException(
          "not-approved",
          "Stopped, so nothing was changed.",
          "give the same command to see the changes again");
    }
    return Approval.isYes(answer) ? COMMIT : answer;
  }

  /**
   * To choose a way is to accept the documents too. A mere yes, or a way that is not on offer, is
   * asked again.
   */
  private String askWithTheWay(String key, String diff, List<String> refusals) {
    while (true) {
      Optional<String> other =
          choice.ask(
              key,
              diff + "\nThese changes to the documents are committed first. ",
              " Or type what should be different in them.",
              refusals);
      if (other
          .filter(
              answer ->
                  Approval.isYes(answer) || answer.equals(COMMIT) || Way.named(answer).isPresent())
          .isEmpty()) {
        return other.orElse(COMMIT);
      }
      flow.forget(key);
    }
  }

  private Summary save(Site site, String tip, Desk desk, Summary proposed, boolean read) {
    Map<String, Entry> entries = desk.store();
    if (entries.isEmpty() && clearance.isRecorded(work)) {
      return keep(tip, read, saved(proposed, desk, ""));
    }
    try (var assembly = new Assembly(site, flow, Work.HEADS + work.branch(), tip)) {
      new Trees(assembly.git()).stage(entries);
      String commit =
          assembly.commit(assembly.git().run("write-tree").text(), List.of(tip), wording());
      requireDocumentsOnly(tip, commit, entries.keySet());
      if (!entries.isEmpty()) {
        bench.listener().note("Checking the new documents.");
        proved = true;
        assembly
            .prove(work.subject().plan(), clearance.isForced() ? tip : null)
            .ifPresent(
                failure -> {
                  throw new ShortfallException(
                      "gate-failed",
                      "with the changes to "
                          + Words.list(new TreeSet<>(entries.keySet()))
                          + ", "
                          + failure
                          + "\nNothing was committed.",
                      "give the same command for new edits, or pass --no-docs to leave out the model's");
                });
      }
      Summary summary = keep(commit, read, saved(proposed, desk, commit));
      clearance.verdict().ifPresent(verdict -> new Verdicts(work.subject()).keep(commit, verdict));
      CrashPoint.pass("finish.documents");
      if (!Branches.move(work.home(), work.subject().file().ref(), work.branch(), tip, commit)) {
        throw new StopException(
            "branch-changed",
            work.branch() + " has got new commits meanwhile, so nothing was committed.",
            "give `" + work.command("verify") + "`, then the same command");
      }
      assembly.announce("post-commit", "", work.repository().top());
      return summary;
    }
  }

  /** Writes the files that git ignores, and returns the summary as it then stands. */
  private static Summary saved(Summary proposed, Desk desk, String commit) {
    var notes = new ArrayList<>(proposed.notes());
    List<String> ignored = desk.saveIgnored();
    if (!ignored.isEmpty()) {
      notes.add("Written but not committed, since git ignores them: " + Words.list(ignored) + ".");
    }
    return new Summary(
        proposed.files(), proposed.folded(), proposed.clashes(), notes, proposed.diff(), commit);
  }

  private Assembly.Wording wording() {
    Subject subject = work.subject();
    var trailers = new ArrayList<>(clearance.trailers(work));
    trailers.add(Trailer.NOTES.line(subject.id()));
    return new Assembly.Wording(
        "docs",
        "finish",
        "Finish " + subject.title() + (clearance.isForced() ? " by force" : ""),
        "",
        trailers);
  }

  private void requireDocumentsOnly(String tip, String commit, Set<String> edited) {
    List<String> others =
        work.repository().trees().changes(tip, commit).stream()
            .map(Change::path)
            .filter(path -> !edited.contains(path))
            .toList();
    if (!others.isEmpty()) {
      throw new StopException(
          "hook-failed",
          "A commit hook changes "
              + Words.list(others)
              + ", which nobody has verified so. Nothing was committed.",
          "commit what the hook makes, and give `"
              + work.command("verify")
              + "`; then the same command");
    }
  }

  private Summary keep(String commit, boolean read, Summary summary) {
    Disk.write(
        record(commit),
        Json.stored().putAll(Binding.store(new Done(flow.id(), read, summary))).toString());
    return summary;
  }

  private Path record(String commit) {
    return work.project()
        .records()
        .resolve("documents")
        .resolve(Names.key(work.project().prefix() + work.subject().name()))
        .resolve(work.repository().tree(commit) + ".json");
  }
}
