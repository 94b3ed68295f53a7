package dev.tenon.flow;

import dev.tenon.project.Project;
import java.util.List;
import java.util.Optional;
import tools.jackson.core.JacksonException;

/** A read-only view of a flow's journal. Reading it takes no lock. */
public final class ReadOnlyFlowJournal {
  private final String id;
  private final FlowJournal journal;

  ReadOnlyFlowJournal(String id, FlowJournal journal) {
    this.id = id;
    this.journal = journal;
  }

  public String id() {
    return id;
  }

  /** Returns the name of the flow's workflow. */
  public String workflow() {
    return journal.startEntry().string("workflow");
  }

  /**
   * Whether the flow was started in this checkout, and not in another worktree of the repository.
   */
  public boolean belongsTo(Project project) {
    return journal.startEntry().string("root").equals(project.root().toString());
  }

  public AnswerMode answerMode() {
    return AnswerMode.from(journal.startEntry().object("driver"));
  }

  /** Returns the keys of the requests that wait for an answer. */
  public List<String> openKeys() {
    return journal.openRequests().stream().map(request -> request.string("key")).toList();
  }

  public boolean isWaiting() {
    return !journal.openRequests().isEmpty();
  }

  /**
   * Returns the flow's input. The result is empty if the input does not fit the type, for example
   * because a later version of Tenon wrote it.
   */
  public <I> Optional<I> input(Class<I> type) {
    try {
      return Optional.ofNullable(JsonBinding.load(journal.startEntry().object("input"), type));
    } catch (JacksonException unreadable) {
      return Optional.empty();
    }
  }

  /** Returns the result of a {@link Flow#once} that the flow has already run. */
  public <T> Optional<T> findResult(String key, Class<T> type) {
    return new FlowHistory(journal).findResult(key, type);
  }
}
