package dev.tenon.system.process;

import dev.tenon.system.Json;
import java.time.Instant;
import java.util.Optional;

/** Identifies a process by its id and its start time, because the system reuses process ids. */
public record ProcessId(long pid, long started) {
  public static ProcessId of(ProcessHandle process) {
    return new ProcessId(
        process.pid(), process.info().startInstant().map(Instant::toEpochMilli).orElse(0L));
  }

  public static ProcessId from(Json json) {
    return new ProcessId(json.number("pid"), json.number("started"));
  }

  public Json json() {
    return new Json().put("pid", pid).put("started", started);
  }

  /**
   * Returns the process if it is still running. Start times may differ by up to a second, because
   * each JVM computes them slightly differently.
   */
  public Optional<ProcessHandle> find() {
    return pid <= 0
        ? Optional.empty()
        : ProcessHandle.of(pid)
            .filter(ProcessTree::isRunning)
            .filter(process -> Math.abs(of(process).started - started) <= 1000);
  }
}
