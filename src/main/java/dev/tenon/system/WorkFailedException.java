package dev.tenon.system;

/** Reports that the work failed, so that the command cannot continue. The exit code is 1. */
public non-sealed class WorkFailedException extends TenonException {
  public WorkFailedException(ErrorCode code, String cause, String remedy) {
    super(code, cause, remedy);
  }

  @Override
  public int exitCode() {
    return 1;
  }
}
