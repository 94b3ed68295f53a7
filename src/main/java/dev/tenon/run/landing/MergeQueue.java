package dev.tenon.run.landing;

import dev.tenon.system.InterruptFlag;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The queue of landings. Each landing builds its commit on the commit of the landing ahead of it.
 * All landings can therefore be checked in parallel, and the commit that lands is still the commit
 * that was checked. If a landing fails, those behind it are cancelled. This class knows nothing
 * about git or checks.
 */
public final class MergeQueue {
  private static final int LOOK_AGAIN_MILLIS = 100;

  private final InterruptFlag interruption;
  private final List<Place> line = new ArrayList<>();
  private final TreeSet<Long> waiting = new TreeSet<>();
  private long tickets;
  private int maxLength;

  public MergeQueue(int longest, InterruptFlag interruption) {
    this.maxLength = longest;
    this.interruption = interruption;
  }

  /** Returns a number in order of arrival. A landing keeps its number when it has to join again. */
  public synchronized long nextTicket() {
    return tickets++;
  }

  /**
   * Waits for a place in the queue. A place that is taken {@code alone} has the queue to itself.
   */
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

  /** Allows only one landing at a time from now on. Returns false if that was already so. */
  public synchronized boolean limitToOne() {
    boolean wide = maxLength > 1;
    maxLength = 1;
    return wide;
  }

  private boolean hasRoom() {
    Place last = line.get(line.size() - 1);
    return line.size() < maxLength && last.commit != null && !last.alone && !last.cancelled;
  }

  private void await(BooleanSupplier condition) {
    interruption.throwIfRequested();
    while (!condition.getAsBoolean()) {
      try {
        wait(LOOK_AGAIN_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw InterruptFlag.stopException();
      }
      interruption.throwIfRequested();
    }
  }

  /** The place in the queue of one try at a landing. */
  public final class Place implements AutoCloseable {
    private final String task;
    private final List<String> tasksAhead = line.stream().map(other -> other.task).toList();
    private final @Nullable String base = line.isEmpty() ? null : line.get(line.size() - 1).commit;
    private final InterruptFlag stop = interruption.newChild();
    private boolean shared = !line.isEmpty();
    private boolean alone;
    private boolean cancelled;
    private boolean landed;
    private @Nullable String commit;

    private Place(String task, boolean alone) {
      this.task = task;
      this.alone = alone;
    }

    /**
     * Returns the commit to build on. It is empty if the landing should build on the branch's tip.
     */
    public Optional<String> base() {
      return Optional.ofNullable(base);
    }

    /** Returns the tasks that were ahead in the queue, whose work the base already contains. */
    public List<String> tasksAhead() {
      return tasksAhead;
    }

    /** Returns the interruption for this try's commands. It fires on Ctrl-C and on cancellation. */
    public InterruptFlag interruption() {
      return stop;
    }

    /** Lets the next landing build on this commit. */
    public void markBuilt(String made) {
      synchronized (MergeQueue.this) {
        commit = made;
        MergeQueue.this.notifyAll();
      }
    }

    /**
     * Whether this try has been alone in the queue so far. If so, no other landing may join it from
     * now on.
     */
    public boolean tryToStayAlone() {
      synchronized (MergeQueue.this) {
        alone |= !shared;
        return !shared;
      }
    }

    /**
     * Waits until all landings ahead have landed. Returns false if one of them has failed to land.
     */
    public boolean awaitTurn() {
      synchronized (MergeQueue.this) {
        await(() -> cancelled || line.get(0) == this);
        return !cancelled;
      }
    }

    public boolean isCancelled() {
      synchronized (MergeQueue.this) {
        return cancelled;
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
            behind.cancelled = true;
            var unused = behind.stop.request();
          }
        }
        line.remove(this);
        MergeQueue.this.notifyAll();
      }
    }
  }
}
