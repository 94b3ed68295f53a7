package dev.tenon.testing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Replaces what differs between two runs of a transcript with placeholders. Ids are numbered as
 * they appear, so that a reader can tell them apart and a later command can name one.
 */
final class TranscriptPlaceholders {
  private static final Pattern CHANGE_ID = Pattern.compile("(?<=\\bdo-)[0-9a-f]{10}\\b");
  private static final Pattern FLOW_ID = Pattern.compile("(?<=[a-z]-)[0-9a-f]{10}\\b");
  private static final Pattern WORKTREE_ID = Pattern.compile("(?<=/job-)[0-9a-f]{8}\\b");
  private static final Pattern OBJECT_ID = Pattern.compile("\\b[0-9a-f]{7,40}\\b");
  private static final Pattern NUMBERED = Pattern.compile("<(change|flow|worktree|commit)-(\\d+)>");

  // Only measured times vary. Whole minutes are estimates, and "such as 90s" is an example.
  private static final Pattern DURATION =
      Pattern.compile("(?<!such as )\\b(?:\\d+m ?)?\\d+(?:\\.\\d+)?m?s\\b|(?<=\"millis\":)\\d+");

  private final Sandbox sandbox;
  private final String temporaryFolder;
  private final Map<String, List<String>> idsByKind = new HashMap<>();

  TranscriptPlaceholders(Sandbox sandbox) {
    this.sandbox = sandbox;
    this.temporaryFolder = sandbox.root().resolve("..").normalize().toString();
  }

  String toPlaceholders(String output) {
    String text = output.replace(temporaryFolder, "<tmp>");
    text = CHANGE_ID.matcher(text).replaceAll(id -> numbered("change", id.group()));
    text = FLOW_ID.matcher(text).replaceAll(id -> numbered("flow", id.group()));
    text = WORKTREE_ID.matcher(text).replaceAll(id -> numbered("worktree", id.group()));
    text = OBJECT_ID.matcher(text).replaceAll(id -> commitPlaceholder(id.group()));
    return DURATION.matcher(text).replaceAll("<duration>");
  }

  /** A placeholder that no output has shown stays, so that its command fails in the transcript. */
  String toValues(String command) {
    return NUMBERED
        .matcher(command.replace("<tmp>", temporaryFolder))
        .replaceAll(
            placeholder -> {
              List<String> ids = ids(placeholder.group(1));
              int index = Integer.parseInt(placeholder.group(2)) - 1;
              return index < ids.size() ? ids.get(index) : "'" + placeholder.group() + "'";
            });
  }

  /** Leaves a word alone unless git knows it as a commit. */
  private String commitPlaceholder(String word) {
    String id = sandbox.sh("git rev-parse -q --verify '" + word + "^{commit}' || true");
    return id.isEmpty() ? word : numbered("commit", id);
  }

  private String numbered(String kind, String id) {
    List<String> ids = ids(kind);
    if (!ids.contains(id)) {
      ids.add(id);
    }
    return "<" + kind + "-" + (ids.indexOf(id) + 1) + ">";
  }

  private List<String> ids(String kind) {
    return idsByKind.computeIfAbsent(kind, unused -> new ArrayList<>());
  }
}
