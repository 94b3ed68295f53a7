package dev.tenon.agent;

import dev.tenon.os.Job;
import dev.tenon.os.Shell;
import dev.tenon.project.Approvals;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A program that thinks or writes code when it is given a prompt. */
public interface Agent {
  /** Starts it afresh, and waits for it to end. */
  Reply call(Call call);

  /** What the repository's files make it run, which needs the user's approval. */
  List<Approvals.Item> commands();

  /** One use of an agent. {@code log} is the file that its output is appended to. */
  record Call(
      String role,
      String prompt,
      Path directory,
      Map<String, String> variables,
      @Nullable Path log,
      Shell shell) {}

  /**
   * What came of a call.
   *
   * @param failure how it ended if it failed, or ""
   * @param output the end of all that it printed
   */
  record Reply(String text, String failure, String output, boolean couldNotStart) {
    public static Reply of(String text) {
      return new Reply(text, "", text, false);
    }

    public static Reply of(Job.Result result) {
      return new Reply(
          result.reply(),
          result.ok() ? "" : result.ending(),
          result.output(),
          result.couldNotStart());
    }
  }
}
