package dev.tenon.testing;

import java.nio.file.Path;

/** A Temporal server on loopback, for the runs and workers of one test. */
public interface ClusterServer extends AutoCloseable {
  /** Starts a real server if one is installed, and otherwise the test server of the SDK. */
  static ClusterServer start(Path folder) {
    return RealTemporalServer.isInstalled() ? new RealTemporalServer(folder) : new TemporalServer();
  }

  String address();

  /** What clients have told the server, as text. */
  String heard();

  @Override
  void close();
}
