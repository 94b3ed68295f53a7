package dev.tenon.delivery.feedback;

import static java.util.stream.Collectors.joining;

import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.Question;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.git.Git;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Asks the user to approve a push and the replies, whose words they can change. */
final class PushApprovalPrompt {
  private static final String ONLY_PUSH = "only push";
  private static final Pattern REWORDING = Pattern.compile("(?s)(\\d{1,4}):\\s*(\\S.*)");
  private static final int MOST_COMMITS = 20;

  /**
   * What Tenon may send to GitHub.
   *
   * @param commit the commit to push, or ""
   */
  @StoredAs("Delivery")
  record Delivery(String commit, List<FeedbackReply> replies) {}

  private PushApprovalPrompt() {}

  /**
   * Returns what the user has approved, or nothing if they refuse.
   *
   * @param failures why the verification speaks against pushing. If there are any, "no" is the
   *     recommended answer.
   */
  static Optional<Delivery> ask(
      WorkflowContext context,
      String key,
      PullRequestReader.Snapshot snapshot,
      Delivery proposed,
      List<String> failures) {
    var replies = new ArrayList<>(proposed.replies);
    var options = new ArrayList<>(failures.isEmpty() ? List.of("yes", "no") : List.of("no", "yes"));
    if (!proposed.commit.isEmpty() && !replies.isEmpty()) {
      options.add(ONLY_PUSH);
    }
    String problem = "";
    for (int round = 1; ; round++) {
      String prompt =
          problem
              + describePush(context, snapshot, proposed.commit)
              + describeReplies(snapshot, replies)
              + (failures.isEmpty()
                  ? ""
                  : "The verification has failed:\n"
                      + failures.stream().map(reason -> "  " + reason + "\n").collect(joining())
                      + "\n")
              + (context.responders().isHosted()
                  ? "Put this to your user, and reply with their answer.\n"
                  : "")
              + "Go ahead?"
              + (replies.isEmpty()
                  ? ""
                  : " To change a reply, write its number and the new text, as in `1: Good point, done.`");
      String answer =
          context
              .flow()
              .ask(
                  key + (round == 1 ? "" : "-" + round),
                  Question.of(prompt, options.toArray(String[]::new)).asApproval());
      // An "ok" may mean the recommended option, so after a failure only a plain yes approves.
      if (answer.equals("yes") || answer.equals(ONLY_PUSH)) {
        return Optional.of(
            new Delivery(proposed.commit, answer.equals(ONLY_PUSH) ? List.of() : replies));
      }
      if (CommandApprovalPrompt.startsWithNo(answer)) {
        return Optional.empty();
      }
      Matcher rewording = REWORDING.matcher(answer);
      int index = rewording.matches() ? Integer.parseInt(rewording.group(1)) - 1 : -1;
      boolean rewords = index >= 0 && index < replies.size();
      if (rewords) {
        replies.set(index, new FeedbackReply(replies.get(index).items(), rewording.group(2)));
      }
      problem =
          rewords
              ? ""
              : Strings.codeSpan(Strings.head(Strings.oneLine(answer), 60))
                  + " is not one of the options.\n\n";
    }
  }

  private static String describePush(
      WorkflowContext context, PullRequestReader.Snapshot snapshot, String commit) {
    if (commit.isEmpty()) {
      return "";
    }
    Git git = context.project().repository().git();
    List<String> commits =
        git.run(
                "log",
                "--reverse",
                "--topo-order",
                "--no-show-signature",
                "--format=  %h %s",
                snapshot.tip() + ".." + commit,
                "--")
            .text()
            .lines()
            .toList();
    return "Tenon would push "
        + Strings.count(commits.size(), "commit")
        + " to "
        + snapshot.connection().remote()
        + ", for "
        + snapshot.pull().url()
        + ":\n"
        + Strings.printable(commits.stream().limit(MOST_COMMITS).collect(joining("\n")))
        + (commits.size() > MOST_COMMITS
            ? "\n  and " + (commits.size() - MOST_COMMITS) + " more"
            : "")
        + "\nTo see the changes: git diff "
        + CommitIdAbbreviator.forCommand(snapshot.tip())
        + " "
        + CommitIdAbbreviator.forCommand(commit)
        + "\n\n";
  }

  private static String describeReplies(
      PullRequestReader.Snapshot snapshot, List<FeedbackReply> replies) {
    return replies.isEmpty()
        ? ""
        : IntStream.range(0, replies.size())
            .mapToObj(
                at ->
                    "  "
                        + (at + 1)
                        + ". To "
                        + replies.get(at).first().label()
                        + ", \""
                        + Strings.head(Strings.oneLine(replies.get(at).first().text()), 50)
                        + "\":\n"
                        + Strings.printable(replies.get(at).text()).indent(5))
            .collect(
                joining(
                    "",
                    "Tenon would post these replies on #"
                        + snapshot.pull().number()
                        + ", in your name:\n",
                    "\n"));
  }
}
