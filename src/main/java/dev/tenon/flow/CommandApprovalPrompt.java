package dev.tenon.flow;

import static java.util.stream.Collectors.joining;

import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.project.config.BuildGates;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.NotifyCommandSetting;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Asks the user for approval before Tenon runs commands that come from the repository's files. */
public final class CommandApprovalPrompt {
  public static final String KEY = "approve";

  /** Ends an approval that takes only yes or no. The board looks for it in the stored question. */
  static final String YES_OR_NO = "Approve? Answer yes or no.";

  private static final Pattern YES =
      Pattern.compile(
          "(?i)(?:(?:y|yes|yeah|yep|ok(?:ay)?|sure|approved?|go ahead|proceed|lgtm|looks (?:good|fine))\\b[\\s,.!]*)+(?:please|thanks)?[.!]?");
  private static final Pattern NO =
      Pattern.compile(
          "(?i)(?:n|no|nope|not|never|stop|cancel|abort|decline|don't|do not)\\b(?:[\\s,]+(?:thanks|thank you))?[.!]?");

  private CommandApprovalPrompt() {}

  public static boolean isYes(String answer) {
    return YES.matcher(answer).matches();
  }

  /**
   * Whether the answer is a plain no. An answer such as "no, shorter" is a change request instead.
   */
  public static boolean isNo(String answer) {
    return NO.matcher(answer).matches();
  }

  /**
   * Whether the answer begins with a no. Use it where the user cannot ask for changes, so that any
   * further words are only a reason.
   */
  public static boolean startsWithNo(String answer) {
    return NO.matcher(answer).lookingAt();
  }

  /**
   * Returns the project's settings that change how every command is started, as items to approve.
   */
  public static List<ApprovedCommandStore.Item> wrapperItems(Config config) {
    var items = new ArrayList<ApprovedCommandStore.Item>();
    if (!config.wrap().isEmpty() && !config.wrapFromUserConfig()) {
      items.add(new ApprovedCommandStore.Item("wrap", config.wrap()));
    }
    items.addAll(sandboxItems(config));
    return items;
  }

  /** Returns the configured commands that prepare a worktree for checks, as items to approve. */
  public static List<ApprovedCommandStore.Item> setupItems(Config config) {
    var items = new ArrayList<>(wrapperItems(config));
    if (config.worktree().setup() != null) {
      items.add(new ApprovedCommandStore.Item("set-up", config.worktree().setup()));
    }
    items.addAll(ApprovedCommandStore.Item.gates(new BuildGates(config).commands()));
    return items;
  }

  /** Returns the commands that prepare a worktree and then these gates, as items to approve. */
  public static List<ApprovedCommandStore.Item> setupAndGateItems(
      Config config, List<String> gates) {
    var items = new ArrayList<>(setupItems(config));
    items.addAll(ApprovedCommandStore.Item.gates(gates));
    return items;
  }

  public static List<ApprovedCommandStore.Item> sandboxItems(Config config) {
    return config.sandbox().changesToApprove().stream()
        .map(change -> new ApprovedCommandStore.Item("sandbox", change))
        .toList();
  }

  public static List<ApprovedCommandStore.Item> notifyItems(NotifyCommandSetting notify) {
    return notify.isSet() && !notify.fromUserConfig()
        ? List.of(new ApprovedCommandStore.Item("notify", notify.command()))
        : List.of();
  }

  public static void require(
      FlowSession session, Project project, List<ApprovedCommandStore.Item> items) {
    require(session, project, "", items);
  }

  /** Asks about the items that are not approved yet, and throws if the user declines. */
  public static void require(
      FlowSession session, Project project, String summary, List<ApprovedCommandStore.Item> items) {
    var approvals = new ApprovedCommandStore(project);
    List<ApprovedCommandStore.Item> missing = approvals.unapproved(items);
    if (missing.isEmpty()) {
      return;
    }
    var prompt =
        new StringBuilder(summary.isEmpty() ? "" : summary + "\n\n").append(formatItems(missing));
    prompt.append(
        session.responders().isHosted()
            ? "\nPut this to your user, and reply with their answer. " + YES_OR_NO
            : "\n" + YES_OR_NO);
    if (!confirm(
        session,
        KEY,
        Question.of(prompt.toString(), "yes", "no").asApproval(),
        CommandApprovalPrompt::isYes)) {
      throw new StopException(
          ErrorCode.NOT_APPROVED,
          "Not approved, so none of the commands was run.",
          "change the commands if necessary, then run the same command again");
    }
    approvals.grant(missing);
  }

  /**
   * Repeats a question until the answer is a clear yes or no, and returns whether it was yes. A no
   * is not kept in the journal, so the same command asks again.
   */
  public static boolean confirm(
      FlowSession session, String key, Question question, Predicate<String> isYes) {
    while (true) {
      String answer = session.flow().ask(key, question);
      if (isYes.test(answer)) {
        return true;
      }
      session.history().forget(key);
      if (startsWithNo(answer)) {
        return false;
      }
    }
  }

  /**
   * Lists the commands as the user must see them before approving. Returns "" if there are none.
   */
  public static String formatItems(List<ApprovedCommandStore.Item> items) {
    return items.isEmpty()
        ? ""
        : items.stream()
            .map(
                item ->
                    "  "
                        + escapeControlCharacters(item.purpose())
                        + ": "
                        + escapeControlCharacters(item.command())
                        + "\n")
            .collect(joining("", "Tenon would run this on your machine, with your rights:\n", ""));
  }

  // Control characters are shown as code points, so that the user sees exactly what is approved.
  private static String escapeControlCharacters(String command) {
    return Pattern.compile("[\\p{Cc}\\p{Cf}]")
        .matcher(command)
        .replaceAll(
            found ->
                found.group().equals("\n")
                    ? "\n      "
                    : String.format("<U+%04X>", found.group().codePointAt(0)));
  }
}
