package dev.tenon.workflow;

import dev.tenon.os.Json;

/** The result of a command, for programs and for people. */
public interface Report {
  Json json();

  void describe(Page page);

  /** False if the work fell short, which is exit 1. */
  default boolean ok() {
    return true;
  }
}
