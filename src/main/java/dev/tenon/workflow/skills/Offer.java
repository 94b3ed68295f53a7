package dev.tenon.workflow.skills;

import dev.tenon.workflow.Workbench;
import java.util.List;

/** Offers the user skills from the registries. */
public final class Offer {
  private Offer() {}

  /** Returns what to tell the user afterwards. */
  public static List<String> make(Workbench bench, String key, List<String> keywords) {
    return List.of();
  }
}
