package dev.tenon.cluster;

import dev.tenon.os.Interruption;
import dev.tenon.os.TenonException;
import dev.tenon.run.remote.Errand;
import dev.tenon.run.remote.Station;
import dev.tenon.run.site.Parcel;
import io.temporal.activity.Activity;
import io.temporal.failure.ApplicationFailure;
import java.util.Optional;
import java.util.Set;

/**
 * Takes one repository's jobs from Temporal, and their orders from the remote that the owner named.
 */
final class OnDuty implements Protocol.Duties {
  // These say nothing about the worker's next job.
  private static final Set<String> PASSING = Set.of("interrupted", "git", "remote-failed");

  private final Shift shift;
  private final Station station;
  private final Courier courier;
  private final String name = Shift.processName();

  OnDuty(Shift shift, Station station, Courier courier) {
    this.shift = shift;
    this.station = station;
    this.courier = courier;
  }

  @Override
  public String answer() {
    return name;
  }

  @Override
  public String carryOut(String job) {
    Interruption stop = shift.forJob();
    try (var pulse = new Pulse(Activity.getExecutionContext(), name, stop)) {
      int slot = shift.takeSlot(stop);
      boolean done = false;
      try {
        String result = carryOut(job, slot, stop, pulse);
        done = !stop.requested();
        return result;
      } finally {
        shift.release(slot, done);
      }
    } catch (TenonException fault) {
      if (fault.code().equals(Courier.GONE)) {
        throw ApplicationFailure.newNonRetryableFailure("its order has left the remote", "Tenon");
      }
      if (!PASSING.contains(fault.code())) {
        shift.giveUp(fault);
      } else if (!stop.requested()) {
        shift.note(fault.explanation());
      }
      // Only the code: a message may quote an agent's output, which must not reach Temporal.
      throw ApplicationFailure.newFailure(name + " handed it back (" + fault.code() + ")", "Tenon");
    } catch (RuntimeException fault) {
      shift.note("A job has failed here: " + fault);
      throw ApplicationFailure.newFailure(name + " has a fault", "Tenon");
    }
  }

  private String carryOut(String job, int slot, Interruption stop, Pulse pulse) {
    Parcel order = courier.receive(job, "order", job);
    courier.remember(job);
    Errand errand = station.accept(order, slot, stop);
    shift.note(errand + " begun");
    if (errand.isAttempt()) {
      pulse.share(errand::logs, logs -> send(job, "logs", logs));
    }
    Parcel result = errand.carryOut();
    pulse.stopSharing();
    if (shift.isOver() || pulse.isDisowned()) {
      shift.note(errand + " passes to another worker");
      throw Interruption.stop();
    }
    // Under its own id, so that a late result can never take the place of the one that counts.
    String commit = courier.pack(result);
    courier.send(job, commit, commit);
    // The run may be gone, or the server, and then nobody fetches this.
    Optional<String> kept = errand.savedWork().filter(ref -> stop.requested());
    if (kept.isEmpty()) {
      errand.clearAway();
    }
    shift.note(
        errand
            + (stop.requested() ? " called off, by the run or for want of the server" : " finished")
            + errand.failure().map(why -> ", and has failed: " + why).orElse("")
            + kept.map(ref -> ". Its work is also kept here, at " + ref).orElse(""));
    return commit;
  }

  private String send(String job, String ref, Parcel parcel) {
    String commit = courier.pack(parcel);
    courier.send(job, ref, commit);
    return commit;
  }
}
