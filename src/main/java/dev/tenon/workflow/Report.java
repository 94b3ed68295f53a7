package dev.tenon.workflow;

import dev.tenon.system.Json;
import java.util.List;

/**
 * The result of a command, as data. Its text for people comes from a printer in {@code cli.report}.
 */
public interface Report {
  Json json();

  /** Returns warnings that are printed separately, so that they stay out of piped output. */
  default List<String> asides() {
    return List.of();
  }

  /** Returns false if the work did not succeed, which makes the command exit with 1. */
  default boolean ok() {
    return true;
  }
}
