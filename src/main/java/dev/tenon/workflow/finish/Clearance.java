package dev.tenon.workflow.finish;

import dev.tenon.git.CommitId;
import dev.tenon.os.ShortfallException;
import dev.tenon.os.Words;
import dev.tenon.plan.Task;
import dev.tenon.run.landing.Trailer;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.Subject;
import dev.tenon.workflow.scope.Verdicts;
import dev.tenon.workflow.scope.Verdicts.Verdict;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Leave to finish: a ready verdict, or the user's word against what speaks against it.
 *
 * @param forced what was overruled and why, on one line; empty if nothing was
 */
record Clearance(Optional<Verdict> verdict, String forced) {

  static Clearance require(Work work, String tip, @Nullable String force) {
    Subject subject = work.subject();
    Optional<Verdict> given = new Verdicts(subject).of(tip);
    Optional<Verdict> verdict =
        given.filter(
            found ->
                found.asked().isEmpty() || found.asked().equals(Requirements.of(subject).digest()));
    List<String> open =
        subject.plan().tasks().stream()
            .filter(task -> !task.status().isClosed())
            .map(Task::id)
            .toList();
    var objections = new ArrayList<String>();
    if (!open.isEmpty()) {
      objections.add(
          "its plan has " + Words.count(open.size(), "open task") + ": " + Words.list(open));
    }
    if (verdict.isEmpty() && given.isPresent()) {
      objections.add("its requirements have changed since it was verified");
    } else if (verdict.isEmpty()) {
      objections.add(
          Files.exists(subject.document("verify.md"))
              ? "verify.md is of another commit or clone, and "
                  + CommitId.brief(tip)
                  + " has no verdict"
              : "it has no verdict for commit " + CommitId.brief(tip));
    } else if (!verdict.get().ready()) {
      objections.add(
          "the verdict is not-ready"
              + (verdict.get().reasons().isEmpty()
                  ? ""
                  : ": " + String.join("; ", verdict.get().reasons())));
    }
    if (objections.isEmpty()) {
      return new Clearance(verdict, "");
    }
    if (force == null) {
      throw new ShortfallException(
          !open.isEmpty() ? "open-tasks" : verdict.isEmpty() ? "not-verified" : "not-ready",
          subject.name() + " cannot be finished:\n- " + String.join("\n- ", objections),
          "give "
              + (open.isEmpty() ? "" : "`" + work.command("run") + "` and ")
              + "`"
              + work.command("verify")
              + "`; or pass --force='REASON', which is recorded");
    }
    String reason = force.isBlank() ? "No reason was given" : "Reason: " + force;
    String wanted =
        Words.oneLine(reason + " (" + Words.head(String.join("; ", objections), 600) + ")");
    return new Clearance(
        verdict,
        recorded(work)
            .filter(earlier -> force.isBlank() || earlier.startsWith(Words.oneLine(reason) + " ("))
            .orElse(wanted));
  }

  boolean isForced() {
    return !forced.isEmpty();
  }

  /** Whether the branch's last commit says all that there is to record. */
  boolean isRecorded(Work work) {
    return !isForced() || recorded(work).equals(Optional.of(forced));
  }

  List<String> trailers(Work work) {
    return isForced() ? List.of(prefix(work) + forced) : List.of();
  }

  private static Optional<String> recorded(Work work) {
    String prefix = prefix(work);
    return work.repository()
        .git()
        .run("log", "-1", "--no-show-signature", "--format=%B", work.tip(), "--")
        .text()
        .lines()
        .filter(line -> line.startsWith(prefix))
        .map(line -> line.substring(prefix.length()))
        .findFirst();
  }

  private static String prefix(Work work) {
    return Trailer.FORCED.line(work.subject().id() + ": ");
  }
}
