package dev.tenon.setup.init;

import static dev.tenon.setup.agentfiles.InitRecord.Kind.DECLINED;

import dev.tenon.flow.ApprovalPrompt;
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

/** Offers the merge driver. Git's config is not cloned, so each clone is offered it anew. */
record MergeDriverOffer(Project project, InitRequest request) {
  static final String KEY = "merge-driver";

  /** What is to be done about it. */
  enum Answer {
    YES,
    NO,
    NOT_ASKED
  }

  /** The answer, if nobody need be asked. */
  private Optional<Answer> settled() {
    if (project.findRepository().isEmpty()) {
      return Optional.of(Answer.NOT_ASKED);
    }
    if (request.mergeDriver() != null) {
      return Optional.of(request.mergeDriver() ? Answer.YES : Answer.NO);
    }
    if (GitAttributesEditor.nameDriver(project)) {
      return Optional.of(Answer.YES).filter(yes -> new MergeDriverConfig(project).isSet());
    }
    return Optional.of(Answer.NO)
        .filter(no -> new InitRecord(new PendingFileEdits(project)).of(DECLINED).contains(KEY));
  }

  Answer recommended() {
    return settled().orElse(Answer.YES);
  }

  /** A project with no remote and no plan has nothing to merge yet, and is spared the question. */
  Optional<Question> question() {
    return settled().isPresent()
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

  /** After the first {@code init}, whose answers are the {@code opening}, no script has to wait. */
  Answer answer(FlowSession session, Map<String, String> opening, boolean mayAsk) {
    boolean answersAtOnce =
        (mayAsk && session.responders().isAttended()) || session.responders().isUnattended();
    return Optional.ofNullable(opening.get(KEY))
        .or(() -> question().filter(any -> answersAtOnce).map(it -> session.flow().ask(KEY, it)))
        .map(given -> ApprovalPrompt.isYes(given) ? Answer.YES : Answer.NO)
        .or(this::settled)
        .orElse(session.responders().isUnattended() ? Answer.YES : Answer.NOT_ASKED);
  }

  /** Works out the edits to files, and tells whether git's config needs one too. */
  static boolean plan(Answer answer, PendingFileEdits edits, InitRecord initRecord) {
    Project project = edits.project();
    if (answer == Answer.YES) {
      initRecord.of(DECLINED).remove(KEY);
      new GitAttributesEditor(edits, initRecord).add();
      return new MergeDriverConfig(project).needsSetting();
    }
    // One person's "no" is not the project's, once that has said yes.
    if (answer == Answer.NO && !GitAttributesEditor.nameDriver(project)) {
      initRecord.of(DECLINED).add(KEY);
    }
    if (answer == Answer.NOT_ASKED && project.findRepository().isPresent()) {
      edits.note("For git to merge plans by task: tenon init --merge-driver");
    }
    return false;
  }
}
