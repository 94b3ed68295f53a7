package dev.tenon.flow;

import dev.tenon.agent.Agent;
import dev.tenon.system.StoredNames;
import java.util.Map;
import java.util.Optional;

/** Lets a workflow read, or drop, what its flow has recorded so far. Nothing here asks anyone. */
public final class FlowHistory {
  private final FlowJournal journal;

  FlowHistory(FlowJournal journal) {
    this.journal = journal;
  }

  /** Whether a request with this key has been handed out or answered, in whatever wording. */
  public boolean hasAsked(String key) {
    return journal.mentions(key);
  }

  /** The last answer that was given under each key, whatever the request said at the time. */
  public Map<String, String> lastAnswers() {
    return journal.lastAnswers();
  }

  /** The result of a {@link Flow#once} that has been run already. */
  public <T> Optional<T> recall(String key, Class<T> type) {
    return journal.result(key, StoredNames.of(type)).map(result -> JsonBinding.load(result, type));
  }

  /** The result of a {@link Flow#work} that has been answered already. */
  public Optional<Agent.Reply> finishedWork(String key) {
    return journal.resultOrPosted(key, JournalledFlow.WORK).map(JournalledFlow::reply);
  }

  /** Drops a result, so that the call is made again. */
  public void forget(String key) {
    journal.forget(key);
  }

  /** Like {@link #forget}, and takes the result's text out of the journal's file too. */
  public void erase(String key) {
    journal.erase(key);
  }
}
