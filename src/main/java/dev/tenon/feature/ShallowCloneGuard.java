package dev.tenon.feature;

import dev.tenon.git.Repository;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;

/** A clone with only the last commits, as CI makes, cannot say what is not in its history. */
public final class ShallowCloneGuard {
  private ShallowCloneGuard() {}

  /** Stops if the clone is shallow. {@code missing} is what was looked for in vain. */
  public static void refuse(Repository repository, String missing) {
    if (repository.git().run("rev-parse", "--is-shallow-repository").text().equals("true")) {
      throw new StopException(
          ErrorCode.SHALLOW_CLONE,
          "This clone is shallow, so it cannot show " + missing + ".",
          "run `git fetch --unshallow`, or give actions/checkout `fetch-depth: 0`");
    }
  }
}
