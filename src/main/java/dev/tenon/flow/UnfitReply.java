package dev.tenon.flow;

import dev.tenon.os.ShortfallException;

/** A model's reply was still wrong after its corrections. */
final class UnfitReply extends ShortfallException {
  private final String key;

  UnfitReply(String key, String cause) {
    super(
        "invalid-reply",
        cause,
        "give the same command, perhaps with another agent; the other answers are kept");
    this.key = key;
  }

  String key() {
    return key;
  }
}
