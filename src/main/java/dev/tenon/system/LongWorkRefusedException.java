package dev.tenon.system;

/**
 * Thrown in place of starting work that may take long, when that work must run in another process.
 * See {@link InterruptFlag#refusingLongWork}.
 */
public final class LongWorkRefusedException extends RuntimeException {
  LongWorkRefusedException() {
    super(null, null, false, false);
  }
}
