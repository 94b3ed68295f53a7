package dev.tenon.system.process;

import dev.tenon.system.FileOperations;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.util.ArrayDeque;
import java.util.Deque;

/** Finds loopback ports for the servers that Tenon's child processes start. */
public final class FreePorts {
  private static final int REMEMBERED = 1000;

  // Recent ports are remembered, because a port looks free until its server has bound it.
  private static final Deque<Integer> RECENT = new ArrayDeque<>();

  private FreePorts() {}

  public static synchronized int next() {
    while (true) {
      int port = FileOperations.unchecked(FreePorts::probe);
      if (!RECENT.contains(port)) {
        RECENT.add(port);
        if (RECENT.size() > REMEMBERED) {
          RECENT.remove();
        }
        return port;
      }
    }
  }

  // A process that another thread is starting keeps a copy of this socket for a moment after it is
  // closed. The socket therefore never listens and allows reuse, so a server can still bind.
  private static int probe() throws IOException {
    try (var socket = new Socket(Proxy.NO_PROXY)) {
      socket.setReuseAddress(true);
      socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      return socket.getLocalPort();
    }
  }
}
