package dev.tenon.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import dev.tenon.system.FileOperations;
import dev.tenon.system.process.FreePorts;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Temporal's own server, on loopback and without its web page. Its database outlives a restart. */
public final class RealTemporalServer implements ClusterServer {
  private static final Path PROGRAM = Path.of("target/temporal/bin/temporal").toAbsolutePath();

  private final Path folder;
  private final int port = FreePorts.next();
  private ChildProcess process;

  /** Starts a server that keeps its files in a new folder below {@code parent}. */
  public RealTemporalServer(Path parent) {
    this.folder = FileOperations.createFolder(parent.resolve("temporal-" + port));
    this.process = launch();
  }

  public static boolean isInstalled() {
    return Files.isExecutable(PROGRAM);
  }

  private ChildProcess launch() {
    Path log = folder.resolve("log");
    var builder =
        new ProcessBuilder(
                List.of(
                    PROGRAM.toString(),
                    "server",
                    "start-dev",
                    "--headless",
                    "--ip=127.0.0.1",
                    "--port=" + port,
                    "--http-port=" + FreePorts.next(),
                    "--metrics-port=" + FreePorts.next(),
                    "--db-filename=" + folder.resolve("state.db"),
                    // The check for a newer version would report to Temporal's makers.
                    "--dynamic-config-value=frontend.enableServerVersionCheck=false"))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().clear();
    builder.environment().putAll(Map.of("HOME", folder.toString(), "USER", "tester"));
    var child = new ChildProcess(FileOperations.unchecked(builder::start), log, log);
    child.awaitError("Server: +\\S+:" + port);
    return child;
  }

  /** Starts the server again on the same port and database, after {@link #close}. */
  public void restart() {
    process = launch();
  }

  @Override
  public String address() {
    return "127.0.0.1:" + port;
  }

  /** Returns the bytes of the database, in which payloads are stored as plain text. */
  @Override
  public String heard() {
    return FileOperations.list(folder).stream()
        .filter(file -> file.getFileName().toString().startsWith("state.db"))
        .map(file -> FileOperations.unchecked(() -> Files.readString(file, ISO_8859_1)))
        .collect(joining());
  }

  /** Kills the server, as a crash would. */
  @Override
  public void close() {
    process.kill();
  }
}
