package dev.tenon.verification.verify;

import static java.util.stream.Collectors.joining;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.git.Git;
import dev.tenon.project.config.AgentRole;
import dev.tenon.system.Strings;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The user's choice of what to do about failures: fix them, write feedback, both or neither. */
record FailureActionChoice(boolean fix, boolean feedback) {
  private static final String KEY = "verify-action";
  private static final String FEEDBACK = "feedback for the author";
  private static final String FIX = "fix them";
  private static final String BOTH = "both: fix, and give feedback";
  private static final String LEAVE = "leave them";
  private static final Pattern ACCEPT =
      Pattern.compile("(?is)accept\\s+" + AcceptedFailureLog.ID + "[\\s:,-]*(.*)");

  static FailureActionChoice choose(
      VerificationContext verification,
      VerificationEvidence evidence,
      boolean mayFix,
      VerificationMode verificationMode) {
    FlowSession session = verification.session();
    VerifyOptions options = verification.options();
    if (options.fix() != null
        || options.feedback()
        || !options.accept().isEmpty()
        || !options.retire().isEmpty()) {
      return new FailureActionChoice(
          mayFix && Boolean.TRUE.equals(options.fix()), options.feedback());
    }
    String key = KEY + (mayFix ? "" : "-2");
    boolean canWork = options.cluster() != null || session.responders().canWork(AgentRole.DEFAULT);
    boolean isOthersWork = !otherAuthors(verification).isEmpty();
    var known = new AcceptedFailureLog(verification.scope());
    while (true) {
      List<VerificationFailure> open = known.unacceptedFailures(evidence);
      if (open.isEmpty() || !(canWork || session.responders().isAttended())) {
        return new FailureActionChoice(false, isOthersWork && !open.isEmpty());
      }
      boolean fixable =
          mayFix
              && canWork
              && evidence.present().uncommitted().isEmpty()
              && open.stream().anyMatch(failure -> failure.repair() != null);
      if (fixable && !isOthersWork && verificationMode == VerificationMode.BUILD) {
        // A build repairs without asking. The user asked for a working feature, and has already
        // approved every command that a repair runs.
        return new FailureActionChoice(true, false);
      }
      String[] choices =
          Stream.of(isOthersWork ? FEEDBACK : fixable ? FIX : LEAVE, FIX, FEEDBACK, BOTH, LEAVE)
              .distinct()
              .filter(choice -> fixable || !(choice.equals(FIX) || choice.equals(BOTH)))
              .toArray(String[]::new);
      String answer =
          session
              .flow()
              .ask(
                  key,
                  Question.of(
                      (mayFix ? "These fail:\n" : "These still fail:\n")
                          + open.stream()
                              .map(failure -> "  " + Strings.head(failure.label(), 200) + "\n")
                              .collect(joining())
                          + "\nWhat should be done? To record one as a known issue, which still counts in the verdict, answer `accept "
                          + open.get(0).id()
                          + " why`.",
                      choices));
      String choice = CommandApprovalPrompt.isYes(answer) ? choices[0] : answer;
      if (List.of(choices).contains(choice)) {
        return new FailureActionChoice(
            choice.equals(FIX) || choice.equals(BOTH),
            choice.equals(FEEDBACK) || choice.equals(BOTH));
      }
      Matcher accepted = ACCEPT.matcher(answer);
      if (accepted.matches()) {
        VerificationFailure.findByName(accepted.group(1), open)
            .ifPresent(failure -> known.add(failure, accepted.group(2)));
      }
      session.history().forget(key);
    }
  }

  /**
   * Returns the names of the work's other authors, or an empty list if the user made the first
   * commit.
   */
  static List<String> otherAuthors(VerificationContext verification) {
    Git git = verification.project().repository().git();
    String me = git.find("var", "GIT_AUTHOR_IDENT").orElse("").replaceFirst("(?s).*<(.*)>.*", "$1");
    List<String[]> commits =
        git
            .run(
                "log",
                "-z",
                "--no-merges",
                "--no-show-signature",
                "--format=%ae %aN",
                "--invert-grep",
                CommitTrailer.NOTES.unindentedGrepOption(),
                CommitTrailer.PLAN.unindentedGrepOption(),
                verification.revisionRange(),
                "--")
            .fields()
            .stream()
            .map(line -> line.split(" ", 2))
            .toList();
    // The branch belongs to the author of its first commit. Later commits may be the user's fixes.
    return commits.isEmpty() || commits.get(commits.size() - 1)[0].equalsIgnoreCase(me)
        ? List.of()
        : commits.stream()
            .filter(commit -> !commit[0].equalsIgnoreCase(me))
            .map(commit -> commit[1])
            .distinct()
            .toList();
  }
}
