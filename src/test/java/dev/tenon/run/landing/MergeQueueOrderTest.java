package dev.tenon.run.landing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.StopException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** The line of landings by itself, with no git. */
class MergeQueueOrderTest {
  private final InterruptFlag interruption = new InterruptFlag();
  private final MergeQueue queue = new MergeQueue(3, interruption);

  private MergeQueue.Place built(String task) {
    MergeQueue.Place place = queue.join(queue.nextTicket(), task, false);
    place.markBuilt("commit of " + task);
    return place;
  }

  /** Starts the call, and returns once it waits. */
  private static <T> CompletableFuture<T> waiting(Supplier<T> call) {
    var thread = new CompletableFuture<Thread>();
    CompletableFuture<T> result =
        BackgroundThreads.start(
            () -> {
              thread.complete(Thread.currentThread());
              return call.get();
            });
    while (thread.join().getState() != Thread.State.TIMED_WAITING && !result.isDone()) {
      InterruptFlag.sleep(1);
    }
    assertThat(result).isNotDone();
    return result;
  }

  private CompletableFuture<MergeQueue.Place> keptOut(String task, boolean alone) {
    long ticket = queue.nextTicket();
    return waiting(() -> queue.join(ticket, task, alone));
  }

  private static void land(MergeQueue.Place place) {
    assertThat(place.awaitTurn()).isTrue();
    place.landed();
    place.close();
  }

  @Test
  void eachBuildsOnTheOneBeforeAndLandsAfterIt() {
    MergeQueue.Place first = queue.join(queue.nextTicket(), "T1", false);
    var joining = keptOut("T2", false);
    first.markBuilt("one");
    MergeQueue.Place second = joining.join();
    assertThat(second.base()).contains("one");
    assertThat(second.tasksAhead()).containsExactly("T1");
    assertThat(first.tryToStayAlone() || second.tryToStayAlone()).isFalse();
    var turn = waiting(second::awaitTurn);
    land(first);
    assertThat(turn.join()).isTrue();
  }

  @Test
  void aFailureCallsOffThoseBehindAndNobodyBuildsOnThem() {
    MergeQueue.Place first = built("T1");
    MergeQueue.Place second = built("T2");
    MergeQueue.Place third = built("T3");
    var fourth = keptOut("T4", false);
    second.close();
    assertThat(first.isCancelled() || first.interruption().isRequested()).isFalse();
    assertThat(third.isCancelled() && third.interruption().isRequested()).isTrue();
    assertThat(third.awaitTurn()).isFalse();
    third.close();
    assertThat(fourth.join().base()).contains("commit of T1");
  }

  @Test
  void oneThatIsAloneHasNobodyBeforeOrBehindAndIsNotOvertaken() {
    MergeQueue.Place first = built("T1");
    var alone = keptOut("T2", true);
    var last = keptOut("T3", false);
    land(first);
    assertThat(alone.join().base()).isEmpty();
    alone.join().markBuilt("two");
    land(alone.join());
    assertThat(last.join().tasksAhead()).isEmpty();
  }

  @Test
  void oneThatHasHadTheLineToItselfKeepsIt() {
    assertThat(built("T1").tryToStayAlone()).isTrue();
    var second = keptOut("T2", false);
    var unused = interruption.request();
    assertThatThrownBy(() -> BackgroundThreads.join(second)).isInstanceOf(StopException.class);
  }

  @Test
  void aNarrowedLineTakesOneAtATime() {
    assertThat(queue.limitToOne()).isTrue();
    assertThat(queue.limitToOne()).isFalse();
    MergeQueue.Place first = built("T1");
    var second = keptOut("T2", false);
    land(first);
    assertThat(second.join().tasksAhead()).isEmpty();
  }
}
