package dev.tenon.workflow.build;

import dev.tenon.os.Json;
import dev.tenon.os.Names;
import dev.tenon.workflow.KeptReport;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Report;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/**
 * A run, with the review and the verification that followed it. Either may have been left out.
 *
 * @param folder the feature's own worktree, if it has one
 */
record BuildReport(
    KeptReport run, @Nullable Report review, @Nullable Report verify, @Nullable String folder)
    implements Report {
  @Override
  public boolean ok() {
    // The verdict has taken the review's findings into account, and perhaps had them fixed.
    return verify != null ? verify.ok() : review == null || review.ok();
  }

  @Override
  public Json json() {
    return run.json()
        .put("ok", ok())
        .put("review", review == null ? null : review.json())
        .put("verify", verify == null ? null : verify.json())
        .put("verdict", verify == null ? null : verify.json().string("verdict"))
        .put("next", next());
  }

  @Override
  public void describe(Page page) {
    run.describe(page);
    if (review != null) {
      KeptReport.of(review).describe(page.end());
    }
    if (verify != null) {
      KeptReport.of(verify).describe(page);
    }
    page.next(next());
  }

  private String next() {
    String next =
        verify != null
            ? verify.json().string("next")
            : review != null ? review.json().string("next") : "";
    return next.isEmpty()
        ? run.json().string("next")
        : folder == null
            ? next
            : next.replaceFirst(
                "^tenon ", Matcher.quoteReplacement("tenon -C " + Names.quoted(folder) + " "));
  }
}
