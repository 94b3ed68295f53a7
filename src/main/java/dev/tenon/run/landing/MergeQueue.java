package dev.tenon.run.landing;

import dev.tenon.system.Interruption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The line of landings. Each builds its commit on that of the one before it, so all can be checked
 * at once, and the commit that lands is still the one that was checked. When one does not land,
 * those behind it are called off. This knows nothing of git or checks.
 */
public final class MergeQueue {
  private static final int LOOK_AGAIN_MILLIS = 100;

  private final Interruption interruption;
  private final List<Place> line = new ArrayList<>();
  private final TreeSet<Long> waiting = new TreeSet<>();
  private long tickets;
  private int longest;

  public MergeQueue(int longest, Interruption interruption) {
    this.longest = longest;
    this.interruption = interruption;
  }

  /** The order of arrival, which a landing keeps when it has to join again. */
  public synchronized long ticket() {
    return tickets++;
  }

  /** Waits for a place. One that is taken {@code alone} has nobody before or behind it. */
  public synchronized Place join(long ticket, String task, boolean alone) {
    waiting.add(ticket);
    try {
      await(() -> waiting.first() == ticket && (line.isEmpty() || (!alone && hasRoom())));
      var place = new Place(task, alone);
      line.forEach(other -> other.shared = true);
      line.add(place);
      return place;
    } finally {
      waiting.remove(ticket);
      notifyAll();
    }
  }

  /** From now on landings go one by one. False if they already did. */
  public synchronized boolean narrow() {
    boolean wide = longest > 1;
    longest = 1;
    return wide;
  }

  private boolean hasRoom() {
    Place last = line.get(line.size() - 1);
    return line.size() < longest && last.commit != null && !last.alone && !last.calledOff;
  }

  private void await(BooleanSupplier condition) {
    interruption.check();
    while (!condition.getAsBoolean()) {
      try {
        wait(LOOK_AGAIN_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw Interruption.stop();
      }
      interruption.check();
    }
  }

  /** One try at one landing. */
  public final class Place implements AutoCloseable {
    private final String task;
    private final List<String> before = line.stream().map(other -> other.task).toList();
    private final @Nullable String base = line.isEmpty() ? null : line.get(line.size() - 1).commit;
    private final Interruption stop = interruption.part();
    private boolean shared = !line.isEmpty();
    private boolean alone;
    private boolean calledOff;
    private boolean landed;
    private @Nullable String commit;

    private Place(String task, boolean alone) {
      this.task = task;
      this.alone = alone;
    }

    /** The commit to build on; empty for the branch's own tip. */
    public Optional<String> base() {
      return Optional.ofNullable(base);
    }

    /** The tasks that the base holds and the branch did not. */
    public List<String> before() {
      return before;
    }

    /** Stops this try's commands: on Ctrl-C, and when it is called off. */
    public Interruption interruption() {
      return stop;
    }

    /** Lets the next landing build on this commit. */
    public void built(String made) {
      synchronized (MergeQueue.this) {
        commit = made;
        MergeQueue.this.notifyAll();
      }
    }

    /** Whether this try has had the line to itself. If so, it keeps it to itself. */
    public boolean staysAlone() {
      synchronized (MergeQueue.this) {
        alone |= !shared;
        return !shared;
      }
    }

    /** Waits until all before it have landed. False if one has not. */
    public boolean awaitTurn() {
      synchronized (MergeQueue.this) {
        await(() -> calledOff || line.get(0) == this);
        return !calledOff;
      }
    }

    public boolean isCalledOff() {
      synchronized (MergeQueue.this) {
        return calledOff;
      }
    }

    public void landed() {
      landed = true;
    }

    @Override
    public void close() {
      synchronized (MergeQueue.this) {
        for (Place behind : line.subList(line.indexOf(this) + 1, line.size())) {
          if (!landed) {
            behind.calledOff = true;
            var unused = behind.stop.request();
          }
        }
        line.remove(this);
        MergeQueue.this.notifyAll();
      }
    }
  }
}
