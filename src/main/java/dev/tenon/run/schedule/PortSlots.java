package dev.tenon.run.schedule;

import dev.tenon.system.process.FreePorts;
import java.util.BitSet;
import java.util.Map;

/** Gives attempts that run at one time different numbers and ports, for what they cannot share. */
public final class PortSlots {
  private final BitSet taken = new BitSet();

  /** The lowest free number, from 1. */
  public int take() {
    int slot = taken.nextClearBit(1);
    taken.set(slot);
    return slot;
  }

  public void release(int slot) {
    taken.clear(slot);
  }

  /** Slot 0 is for commands that belong to no attempt. */
  public static Map<String, String> variables(int slot) {
    return Map.of(
        "TENON_SLOT", String.valueOf(slot), "TENON_PORT", String.valueOf(FreePorts.free()));
  }
}
