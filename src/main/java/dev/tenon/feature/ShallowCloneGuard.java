package dev.tenon.feature;

import dev.tenon.git.Repository;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;

/** Stops a command that needs history which a shallow clone lacks. CI often makes such clones. */
public final class ShallowCloneGuard {
  private ShallowCloneGuard() {}

  /** Throws if the clone is shallow. {@code missing} describes what could not be found. */
  public static void requireFullHistory(Repository repository, String missing) {
    if (repository.git().run("rev-parse", "--is-shallow-repository").text().equals("true")) {
      throw new StopException(
          ErrorCode.SHALLOW_CLONE,
          "This clone is shallow, so it cannot show " + missing + ".",
          "run `git fetch --unshallow`, or set `fetch-depth: 0` for actions/checkout");
    }
  }
}
