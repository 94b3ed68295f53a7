package dev.tenon.system.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.FileOperations;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated("It listens on so many ports that it would take one meant for another test's server")
class FreePortsTest {
  @Test
  void aPortIsNotHandedOutTwiceInARow() {
    assertThat(IntStream.generate(FreePorts::next).limit(1000).boxed()).doesNotHaveDuplicates();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aPortIsFreeAtOnceWhileOtherProcessesStart() {
    var starter =
        BackgroundThreads.start(
            () -> {
              for (int count = 0; count < 500; count++) {
                FileOperations.unchecked(() -> new ProcessBuilder("true").start()).onExit().join();
              }
              return true;
            });
    int refused = 0;
    while (!starter.isDone()) {
      refused += canListenOn(FreePorts.next()) ? 0 : 1;
    }
    assertThat(BackgroundThreads.join(starter)).isTrue();
    assertThat(refused).isZero();
  }

  private static boolean canListenOn(int port) {
    try (var server = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return server.isBound();
    } catch (IOException taken) {
      return false;
    }
  }
}
