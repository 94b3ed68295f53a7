package dev.tenon.system;

/**
 * Reports an outside obstacle, such as a usage limit or a held lock. Once the obstacle is gone, the
 * same command continues the work. The exit code is 4.
 */
public non-sealed class StopException extends TenonException {
  public StopException(ErrorCode reason, String cause, String remedy) {
    super(reason, cause, remedy);
  }

  @Override
  public int exitCode() {
    return 4;
  }
}
