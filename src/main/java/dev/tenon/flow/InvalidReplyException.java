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
        "give the same command, perhaps with another agent; the other answers are kept");
    this.key = key;
  }

  String key() {
    return key;
  }
}
