package dev.tenon.delivery.issues;

import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import org.jspecify.annotations.Nullable;

/**
 * The input of a push or a pull.
 *
 * @param repository the value of {@code --repo}, if given
 * @param force for a push, whether to replace text that people edited and to refile lost issues
 * @param timeoutMillis for a pull, the time limit for each check
 */
@StoredAs("SyncRequest")
public record IssueSyncArguments(
    PlanRef plan, @Nullable String repository, boolean force, @Nullable Long timeoutMillis) {

  String command(String verb, PlanFile file) {
    return "tenon github "
        + verb
        + " "
        + file.argument()
        + (repository == null ? "" : " --repo " + SafeNames.shellQuote(repository));
  }
}
