package dev.tenon.run.schedule;

import dev.tenon.system.process.FreePorts;
import java.util.BitSet;
import java.util.Map;

/**
 * Gives each attempt that runs at the same time its own slot number and port, so that the attempts
 * can avoid sharing resources.
 */
public final class PortSlotAllocator {
  private final BitSet taken = new BitSet();

  /** Takes the lowest free slot number, starting from 1. */
  public int take() {
    int slot = taken.nextClearBit(1);
    taken.set(slot);
    return slot;
  }

  public void release(int slot) {
    taken.clear(slot);
  }

  /**
   * Returns the environment variables for a slot. Slot 0 is for commands that belong to no attempt.
   */
  public static Map<String, String> variables(int slot) {
    return Map.of(
        "TENON_SLOT", String.valueOf(slot), "TENON_PORT", String.valueOf(FreePorts.next()));
  }
}
