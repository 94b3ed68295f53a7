package dev.tenon.setup.init;

import static dev.tenon.setup.agentfiles.InitRecord.Kind.DECLINED;

import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.setup.agentfiles.GitAttributesEditor;
import dev.tenon.setup.agentfiles.InitRecord;
import dev.tenon.setup.agentfiles.MergeDriverConfig;
import dev.tenon.setup.agentfiles.PendingFileEdits;
import java.util.Map;
import java.util.Optional;

/**
 * Offers to set up the merge driver. Git's config is not cloned, so the offer is made in each
 * clone.
 */
record MergeDriverOffer(Project project, InitCommandArguments request) {
  static final String KEY = "merge-driver";

  /** Whether the merge driver is to be set up. */
  enum Answer {
    YES,
    NO,
    NOT_ASKED
  }

  /** Returns the answer if it is known without asking the user. */
  private Optional<Answer> knownAnswer() {
    if (project.findRepository().isEmpty()) {
      return Optional.of(Answer.NOT_ASKED);
    }
    if (request.mergeDriver() != null) {
      return Optional.of(request.mergeDriver() ? Answer.YES : Answer.NO);
    }
    if (GitAttributesEditor.namesMergeDriver(project)) {
      return Optional.of(Answer.YES).filter(yes -> new MergeDriverConfig(project).isSet());
    }
    return Optional.of(Answer.NO)
        .filter(
            no -> new InitRecord(new PendingFileEdits(project)).entries(DECLINED).contains(KEY));
  }

  Answer recommended() {
    return knownAnswer().orElse(Answer.YES);
  }

  /**
   * Returns the question, unless the answer is known. A project with no remote and no plan is not
   * asked either, because it has nothing to merge yet.
   */
  Optional<Question> question() {
    return knownAnswer().isPresent()
            || (project.repository().git().run("remote").text().isEmpty()
                && new PlanResolver(project).all().isEmpty())
        ? Optional.empty()
        : Optional.of(
            Question.closed(
                "Should git merge plans by task, so that neighbouring ticks and new tasks do not conflict? This adds lines to .gitattributes, and "
                    + MergeDriverConfig.KEY
                    + " to this clone's git config.",
                "yes",
                "no"));
  }

  /**
   * Decides whether to set up the driver. {@code firstAnswers} holds the answers to the questions
   * of a project's first {@code init}. Apart from those, the question is asked only if it gets an
   * immediate answer, so a script never has to wait for it.
   */
  Answer decide(FlowSession session, Map<String, String> firstAnswers, boolean mayAsk) {
    boolean answersAtOnce =
        (mayAsk && session.responders().isAttended()) || session.responders().isUnattended();
    return Optional.ofNullable(firstAnswers.get(KEY))
        .or(() -> question().filter(any -> answersAtOnce).map(it -> session.flow().ask(KEY, it)))
        .map(given -> CommandApprovalPrompt.isYes(given) ? Answer.YES : Answer.NO)
        .or(this::knownAnswer)
        .orElse(session.responders().isUnattended() ? Answer.YES : Answer.NOT_ASKED);
  }

  /**
   * Adds the file changes to {@code edits}, and returns whether git's config must be changed too.
   */
  static boolean stageEdits(Answer answer, PendingFileEdits edits, InitRecord initRecord) {
    Project project = edits.project();
    if (answer == Answer.YES) {
      initRecord.entries(DECLINED).remove(KEY);
      new GitAttributesEditor(edits, initRecord).add();
      return new MergeDriverConfig(project).needsSetting();
    }
    // If .gitattributes already names the driver, one user's "no" is not recorded for the project.
    if (answer == Answer.NO && !GitAttributesEditor.namesMergeDriver(project)) {
      initRecord.entries(DECLINED).add(KEY);
    }
    if (answer == Answer.NOT_ASKED && project.findRepository().isPresent()) {
      edits.addNote("To make git merge plans by task: tenon init --merge-driver");
    }
    return false;
  }
}
