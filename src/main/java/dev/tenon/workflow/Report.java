package dev.tenon.workflow;

import dev.tenon.system.Json;
import java.util.List;

/**
 * The result of a command, as data. Its text for people comes from a printer in {@code cli.report}.
 */
public interface Report {
  Json json();

  /** Warnings for people that must stay out of a text that is meant to be piped. */
  default List<String> asides() {
    return List.of();
  }

  /** False if the work fell short, which is exit 1. */
  default boolean ok() {
    return true;
  }
}
