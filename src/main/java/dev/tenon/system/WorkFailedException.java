package dev.tenon.system;

/** Work that fell short, so that the command has nothing to go on with. */
public non-sealed class WorkFailedException extends TenonException {
  public WorkFailedException(ErrorCode code, String cause, String remedy) {
    super(code, cause, remedy);
  }

  @Override
  public int exitCode() {
    return 1;
  }
}
