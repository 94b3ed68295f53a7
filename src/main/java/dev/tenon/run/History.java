package dev.tenon.run;

import dev.tenon.git.Repository;
import dev.tenon.plan.Field;
import dev.tenon.plan.Task;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the trailers on the current branch say has become of a plan's tasks. */
public final class History {
  private static final Pattern REVERT = Pattern.compile("This reverts commit ([0-9a-f]{40,64})");

  /** The last commit that landed a task, or that undid it. */
  public record Mark(String commit, boolean landed) {}

  private final Map<String, Mark> marks = new HashMap<>();

  public History(Repository repository, String planId) {
    if (repository.commit("HEAD").isEmpty()) {
      return;
    }
    Pattern trailer =
        Pattern.compile(
            "(?m)^\\s*("
                + CommitMessage.TASK_TRAILER
                + "|"
                + CommitMessage.UNDO_TRAILER
                + "): "
                + Pattern.quote(planId)
                + "#(\\S+)$");
    var reverted = new HashSet<String>();
    for (String entry :
        repository
            .git()
            .run(
                "log",
                "-z",
                "--topo-order",
                "--no-show-signature",
                "--format=%H%n%B",
                "--grep=Tenon-",
                "--grep=^This reverts commit",
                "HEAD",
                "--")
            .fields()) {
      String commit = entry.substring(0, entry.indexOf('\n'));
      boolean stands = !reverted.contains(commit);
      if (stands) {
        REVERT.matcher(entry).results().forEach(found -> reverted.add(found.group(1)));
      }
      trailer
          .matcher(entry)
          .results()
          .forEach(
              found ->
                  marks.putIfAbsent(
                      found.group(2).toUpperCase(Locale.ROOT),
                      new Mark(
                          commit, stands == found.group(1).equals(CommitMessage.TASK_TRAILER))));
    }
  }

  /** Looks under the task's id, and then under those that it had before. */
  public Optional<Mark> of(Task task) {
    return Stream.concat(Stream.of(task.id()), task.all(Field.WAS).stream())
        .flatMap(id -> Stream.ofNullable(marks.get(id.toUpperCase(Locale.ROOT))))
        .findFirst();
  }

  public Set<String> ids() {
    return marks.keySet();
  }
}
