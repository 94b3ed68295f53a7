package dev.tenon.system;

/**
 * Something in the surroundings stands in the way. Once it is gone, the same command carries on.
 */
public final class StopException extends TenonException {
  public StopException(ErrorCode reason, String cause, String remedy) {
    super(reason, cause, remedy);
  }

  @Override
  public int exitCode() {
    return 4;
  }
}
