package dev.tenon.delivery.finish;

import dev.tenon.feature.specs.EditableRequirementsDocument;
import dev.tenon.project.config.FinishSettings.FinishMethod;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of {@code tenon finish}. An option that was not given is null.
 *
 * @param standingOn the ref that the user's checkout was on
 * @param force the reason given with {@code --force}, which may be empty
 * @param docs whether a model may edit documents
 * @param fresh whether checks and gates run again even if their results are cached
 */
@StoredAs("FinishRequest")
public record FinishCommandArguments(
    @Nullable String plan,
    String standingOn,
    @Nullable FinishMethod way,
    @Nullable String base,
    boolean push,
    @Nullable String force,
    @Nullable String area,
    boolean docs,
    @Nullable String repository,
    boolean fresh) {
  public FinishCommandArguments {
    if (push && way == FinishMethod.KEEP) {
      throw new InputException(
          ErrorCode.USAGE,
          "--push pushes the base after a merge, and --keep merges nothing",
          "pass only one of them");
    }
    if (area != null && !area.matches(EditableRequirementsDocument.AREA)) {
      throw new InputException(
          ErrorCode.USAGE,
          "`" + area + "` is not a valid name for an area",
          "use letters, digits and hyphens, as in --area sign-in");
    }
  }
}
