package dev.tenon.flow;

import java.util.List;
import java.util.Optional;
import tools.jackson.core.JacksonException;

/** An open flow as its journal shows it. Reading one takes no lock and changes nothing. */
public final class FlowSummary {
  private final String id;
  private final FlowJournal journal;

  FlowSummary(String id, FlowJournal journal) {
    this.id = id;
    this.journal = journal;
  }

  public String id() {
    return id;
  }

  /** The name of the workflow that it runs. */
  public String workflow() {
    return journal.start().string("workflow");
  }

  /** The keys of the requests that it has handed out and that have no answer yet. */
  public List<String> openKeys() {
    return journal.open().stream().map(request -> request.string("key")).toList();
  }

  public boolean waiting() {
    return !journal.open().isEmpty();
  }

  /**
   * What it was started with. Empty if that does not fit the type, as when a later version wrote
   * it.
   */
  public <I> Optional<I> input(Class<I> type) {
    try {
      return Optional.ofNullable(JsonBinding.load(journal.start().object("input"), type));
    } catch (JacksonException unreadable) {
      return Optional.empty();
    }
  }

  /** The result of a {@link Flow#once} that it has run. */
  public <T> Optional<T> recall(String key, Class<T> type) {
    return new FlowHistory(journal).recall(key, type);
  }
}
