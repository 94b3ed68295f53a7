package dev.tenon.pipeline.build;

import dev.tenon.model.Plan;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.StoredReport;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The result of a build: its run, followed by its review and verification unless they were skipped.
 *
 * @param folder the feature's own worktree, if it has one
 */
public record BuildReport(
    StoredReport run, @Nullable Report review, @Nullable Report verify, @Nullable String folder)
    implements Report {
  /**
   * Combines the report of a build's main run with the report of its repair run. The repair run
   * counts the earlier tasks too, but it may list a repair as unfinished that has since been
   * cancelled. Such repairs are removed from the result.
   */
  static StoredReport afterRepairs(StoredReport tasks, StoredReport repairs, Plan plan) {
    Json json = repairs.json();
    Json reasons = new Json();
    Predicate<String> cancelled =
        id -> plan.task(id).filter(task -> task.status() == TaskStatus.CANCELLED).isPresent();
    json.object("reasons").names().stream()
        .filter(cancelled.negate())
        .forEach(id -> reasons.put(id, json.object("reasons").string(id)));
    boolean outdated = reasons.names().size() < json.object("reasons").names().size();
    for (String list : List.of("failed", "blocked")) {
      json.put(list, json.strings(list).stream().filter(cancelled.negate()).toList());
    }
    json.put("reasons", reasons)
        .put("worktree", tasks.json().optional("worktree"))
        .put(
            "notes",
            Stream.concat(tasks.json().strings("notes").stream(), json.strings("notes").stream())
                .distinct()
                .toList());
    return new StoredReport(json.toString(), (outdated ? tasks : repairs).pieces(), tasks.next());
  }

  @Override
  public boolean ok() {
    // The verification has already considered the review's findings, and may have fixed them.
    return verify != null ? verify.ok() : review == null || review.ok();
  }

  @Override
  public Json json() {
    return run.json()
        .put("ok", ok())
        .put("review", review == null ? null : review.json().put("next", next()))
        .put("verify", verify == null ? null : verify.json())
        .put("verdict", verify == null ? null : verify.json().string("verdict"))
        .put("next", next());
  }

  public String next() {
    String next =
        verify != null
            ? verify.json().string("next")
            : review != null ? review.json().string("next") : "";
    return next.isEmpty()
        ? run.json().string("next")
        : folder == null
            ? next
            : next.replaceFirst(
                "^tenon ",
                Matcher.quoteReplacement("tenon -C " + SafeNames.shellQuote(folder) + " "));
  }
}
