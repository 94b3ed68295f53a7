package dev.tenon.flow;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.WorkFailedException;

/** A model's reply was still wrong after its corrections. */
final class InvalidReplyException extends WorkFailedException {
  private final String key;

  InvalidReplyException(String key, String cause) {
    super(
        ErrorCode.INVALID_REPLY,
        cause,
        "run the same command again, perhaps with another agent; Tenon keeps the other answers");
    this.key = key;
  }

  String key() {
    return key;
  }
}
