package dev.tenon.system;

/** Reports wrong usage of a command, or input that cannot be read. The exit code is 2. */
public final class InputException extends TenonException {
  public InputException(ErrorCode code, String cause, String remedy) {
    super(code, cause, remedy);
  }

  public InputException(ErrorCode code, String file, int line, String cause, String remedy) {
    super(code, file + ":" + line + ": " + cause, remedy);
  }

  @Override
  public int exitCode() {
    return 2;
  }
}
