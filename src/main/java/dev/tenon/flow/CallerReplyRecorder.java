package dev.tenon.flow;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Validates the caller's replies to a flow's open requests, and records or queues them. */
record CallerReplyRecorder(String flow, FlowJournal journal) {
  /** Records a reply. The flow's lock must be held. */
  void record(String key, String answer) {
    var unused = record(requireOpen(key, answer), answer.strip());
  }

  /** Leaves a reply for whichever process runs the flow next. It needs no lock. */
  void queue(String key, String answer) {
    journal.inbox().queue(inboxKey(requireOpen(key, answer)), answer.strip());
  }

  /**
   * Whether this very reply has been recorded, and the caller has seen no later request with its
   * key. {@code wasShown} takes a request's hash.
   */
  boolean isRepeated(String key, String answer, Predicate<String> wasShown) {
    return answer.strip().equals(journal.lastAnswers().get(key))
        && findOpen(key).map(request -> request.string("hash")).filter(wasShown).isEmpty();
  }

  /** Records the queued replies, and returns whether there were any. */
  boolean takeQueued() {
    boolean any = false;
    for (Json request : journal.openRequests()) {
      any |= journal.inbox().take(inboxKey(request), answer -> record(request, answer)).isPresent();
    }
    return any;
  }

  private Json record(Json request, String answer) {
    return journal.recordResult(
        request.string("key"),
        request.string("hash"),
        JournalledFlow.text(answer)
            .put(
                FreshSubagentRequirement.LACKED,
                FreshSubagentRequirement.isLacking(request, answer) ? true : null));
  }

  // A key can be used again for another question, which a late reply must not answer. Only the key
  // of
  // work is never used again.
  private static String inboxKey(Json request) {
    return request.string("key") + (isWork(request) ? "" : "\0" + request.string("hash"));
  }

  private static boolean isWork(Json request) {
    return request.string("kind").equals(PendingFlowRequest.Kind.WORK.toString());
  }

  private Optional<Json> findOpen(String key) {
    return journal.openRequests().stream()
        .filter(request -> request.string("key").equals(key))
        .findFirst();
  }

  private Json requireOpen(String key, String answer) {
    List<String> keys =
        journal.openRequests().stream().map(request -> request.string("key")).toList();
    Json request =
        findOpen(key)
            .orElseThrow(
                () ->
                    new InputException(
                        ErrorCode.UNKNOWN_REQUEST,
                        flow + " has no open request " + key,
                        keys.isEmpty()
                            ? "continue it with `tenon resume " + flow + "`"
                            : "reply to one of: " + String.join(", ", keys)));
    if (answer.isBlank() && !isWork(request)) {
      throw new InputException(
          ErrorCode.EMPTY_REPLY,
          "the reply to " + key + " is empty",
          "send the answer on standard input");
    }
    return request;
  }
}
