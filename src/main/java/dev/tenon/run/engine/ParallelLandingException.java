package dev.tenon.run.engine;

import java.util.Optional;

/**
 * Ends a {@link LandingTry} that failed while other landings were being checked, so that it can be
 * repeated alone. {@code command} is the failed command, or "" if no command was the cause.
 */
final class ParallelLandingException extends RuntimeException {
  final String command;
  final Optional<String> base;

  ParallelLandingException(String command, Optional<String> base) {
    super(null, null, false, false);
    this.command = command;
    this.base = base;
  }
}
