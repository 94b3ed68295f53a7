package dev.tenon.system.process;

import dev.tenon.system.Json;
import java.time.Instant;
import java.util.Optional;

/** A process, told apart from a later one with the same number by its start time. */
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
   * The process, if it still runs. Start times are computed, and differ a little between readers.
   */
  public Optional<ProcessHandle> find() {
    return pid <= 0
        ? Optional.empty()
        : ProcessHandle.of(pid)
            .filter(ProcessTree::runs)
            .filter(process -> Math.abs(of(process).started - started) <= 1000);
  }
}
