package dev.tenon.delivery.issues;

import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import org.jspecify.annotations.Nullable;

/**
 * A plan to push or pull.
 *
 * @param repository as {@code --repo} gave it
 * @param force for a push: replace text that people edited, and file lost issues anew
 * @param timeoutMillis for a pull: the limit for each check
 */
@StoredAs("SyncRequest")
public record IssueSyncRequest(
    PlanRef plan, @Nullable String repository, boolean force, @Nullable Long timeoutMillis) {

  String command(String verb, PlanFile file) {
    return "tenon github "
        + verb
        + " "
        + file.argument()
        + (repository == null ? "" : " --repo " + SafeNames.quoted(repository));
  }
}
