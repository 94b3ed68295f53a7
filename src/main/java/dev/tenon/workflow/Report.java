package dev.tenon.workflow;

import dev.tenon.system.Json;
import java.util.List;

/** The result of a command, for programs and for people. */
public interface Report {
  Json json();

  void describe(ReportPage page);

  /** Warnings for people that must stay out of a text that is meant to be piped. */
  default List<String> asides() {
    return List.of();
  }

  /** False if the work fell short, which is exit 1. */
  default boolean ok() {
    return true;
  }
}
