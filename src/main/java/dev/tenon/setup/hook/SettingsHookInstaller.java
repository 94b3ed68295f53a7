package dev.tenon.setup.hook;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.text.TextSplice;
import dev.tenon.text.json.EditableJson;
import dev.tenon.text.json.JsonSource;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * Adds Tenon's stop hook to one agent's settings file, and removes it. The agents share a format,
 * in which {@code hooks.EVENT} lists groups and each group has a list of {@code hooks}.
 *
 * @param timeoutUnit the unit in which the agent reads a hook's time limit
 */
record SettingsHookInstaller(
    AgentFileLayout agent, String path, String event, TimeUnit timeoutUnit, String caveat)
    implements StopHookInstaller {
  private static final String PROGRAM = "tenon hook run";
  // Exit code 2 sends an agent back to work, and in Gemini CLI so does any higher code. Without
  // the `exit 1`, a missing Tenon or Java would therefore keep the agent from ever stopping.
  private static final String COMMAND = PROGRAM + " || exit 1";
  // The agents' own limits are 1 to 10 minutes, which many test suites exceed.
  private static final Duration TIMEOUT = Duration.ofHours(1);
  private static final String HOOKS = "hooks";

  /** Adds the hook after the user's own hooks, unless it is there already. */
  @Override
  public void add(PendingFileEdits edits) {
    EditableJson top =
        parse(edits, edits.read(path).filter(text -> !text.isBlank()).orElse("{}\n"));
    if (findGroup(top).isPresent()) {
      return;
    }
    Json group =
        new Json()
            .put(
                HOOKS,
                List.of(
                    new Json()
                        .put("type", "command")
                        .put("command", COMMAND)
                        .put("timeout", timeoutUnit.convert(TIMEOUT))));
    EditableJson events = top.object(HOOKS).orElse(null);
    if (events == null) {
      edits.write(path, top.textAfter(top.set(HOOKS, new Json().put(event, List.of(group)))));
    } else if (!events.has(event)) {
      edits.write(path, top.textAfter(events.set(event, List.of(group))));
    } else if (events.get(event).isList()) {
      edits.write(path, top.textAfter(events.get(event).append(group)));
    } else {
      throw events
          .get(event)
          .invalid(
              "`hooks." + event + "` must be a list",
              "correct it, then run the same command again");
    }
  }

  /** Removes the hook, along with any list, object or file that this leaves empty. */
  @Override
  public void remove(PendingFileEdits edits) {
    // A file that cannot hold the hook is not opened for editing. It may be invalid, or a link
    // that leaves the project, and neither is a reason to refuse a removal.
    if (FileOperations.read(edits.project().root().resolve(path))
        .filter(text -> text.contains(PROGRAM))
        .isEmpty()) {
      return;
    }
    EditableJson top = parse(edits, edits.read(path).orElse("{}"));
    for (Optional<EditableJson> group = findGroup(top); group.isPresent(); group = findGroup(top)) {
      String rest = top.textAfter(removal(top, group.get()));
      if (rest.strip().equals("{}")) {
        edits.delete(path);
      } else {
        edits.write(path, rest);
      }
      top = parse(edits, rest);
    }
  }

  /** Returns the edit that removes the largest value that holds nothing but Tenon's hook. */
  private TextSplice removal(EditableJson top, EditableJson group) {
    EditableJson hooks = group.get(HOOKS);
    EditableJson events = top.get(HOOKS);
    if (hooks.items().size() > 1) {
      return hooks.removeItem(findHook(group).orElseThrow());
    }
    if (events.get(event).items().size() > 1) {
      return events.get(event).removeItem(group);
    }
    return events.keys().size() > 1 ? events.remove(event) : top.remove(HOOKS);
  }

  private Optional<EditableJson> findGroup(EditableJson top) {
    return top.get(HOOKS).get(event).items().stream()
        .filter(group -> findHook(group).isPresent())
        .findFirst();
  }

  private static Optional<EditableJson> findHook(EditableJson group) {
    return group.get(HOOKS).items().stream()
        .filter(hook -> hook.get("command").text().startsWith(PROGRAM))
        .findFirst();
  }

  private EditableJson parse(PendingFileEdits edits, String text) {
    return EditableJson.of(JsonSource.settings(text, edits.displayPath(path)));
  }
}
