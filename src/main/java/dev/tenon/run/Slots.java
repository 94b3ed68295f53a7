package dev.tenon.run;

import dev.tenon.os.Disk;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.Map;

/** Gives attempts that run at one time different numbers and ports, for what they cannot share. */
public final class Slots {
  private static final Deque<Integer> RECENT_PORTS = new ArrayDeque<>();

  private final BitSet taken = new BitSet();

  /** The lowest free number, from 1. */
  int take() {
    int slot = taken.nextClearBit(1);
    taken.set(slot);
    return slot;
  }

  void release(int slot) {
    taken.clear(slot);
  }

  /** Slot 0 is for commands that belong to no attempt. */
  public static Map<String, String> variables(int slot) {
    return Map.of("TENON_SLOT", String.valueOf(slot), "TENON_PORT", String.valueOf(freePort()));
  }

  // A port that was handed out but is not in use yet looks free to the system.
  private static synchronized int freePort() {
    while (true) {
      int port =
          Disk.unchecked(
              () -> {
                try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                  return socket.getLocalPort();
                }
              });
      if (!RECENT_PORTS.contains(port)) {
        RECENT_PORTS.add(port);
        if (RECENT_PORTS.size() > 1000) {
          RECENT_PORTS.remove();
        }
        return port;
      }
    }
  }
}
