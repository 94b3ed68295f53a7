package dev.tenon.pipeline.change;

import dev.tenon.agent.AgentFactory;
import dev.tenon.agent.RecursionGuard;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.planning.drafting.SaveQuestion;
import dev.tenon.project.FileTransaction;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import dev.tenon.workflow.QuestionTextBuilder;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Has a model carry one change through the product's documents, and saves them after one approval.
 */
public final class ChangeWorkflow extends Workflow<ChangeWorkflow.Input> {
  private static final String APPROVED = "approved";

  @StoredAs("Input")
  public record Input(String text, boolean dryRun) {
    public Input {
      if (text.isBlank()) {
        throw new InputException(
            ErrorCode.NO_REQUEST,
            "there is nothing to change",
            "say what should be different, as in `tenon change \"reservations need the owner's approval\"`");
      }
    }
  }

  /**
   * The product as the model is shown it. A later edit of a document does not cost a new request.
   */
  @StoredAs("ShownProduct")
  record ShownProduct(String prompt, Map<String, String> digests) {}

  /**
   * An approved change. It is journalled before the first write, after which its edits no longer
   * apply.
   */
  @StoredAs("ApprovedChange")
  record ApprovedChange(ChangeReport report, List<FileTransaction.Write> writes) {}

  public ChangeWorkflow() {
    super("change", Input.class);
  }

  @Override
  public String subject(Input input) {
    return Hashes.of(input.text.strip()) + (input.dryRun ? " dry" : "");
  }

  @Override
  public String topic(Input input) {
    return input.text;
  }

  @Override
  public boolean isDryRun(Input input) {
    return input.dryRun;
  }

  @Override
  public boolean reportsStaleDocuments() {
    return true;
  }

  @Override
  public Report run(Input input, WorkflowContext context) {
    RecursionGuard.rejectPlanEdits(context.project());
    if (!input.dryRun) {
      LandingBranchUpdater.recover(context.project());
    }
    while (true) {
      if (context.history().findResult(APPROVED, ApprovedChange.class).isEmpty()) {
        Optional<ChangeReport> unsaved = proposeUntilApproved(input, context);
        if (unsaved.isPresent()) {
          return unsaved.get();
        }
      }
      ApprovedChange approved =
          context.history().findResult(APPROVED, ApprovedChange.class).orElseThrow();
      if (new FileTransaction(context.project()).commit(approved.writes)) {
        return approved.report.asWritten();
      }
      context.history().forget(APPROVED);
      context
          .listener()
          .note("A document was edited in the meantime, so the change starts from its new text.");
    }
  }

  /** Journals the approved change. Returns a report instead if there is nothing to save. */
  private static Optional<ChangeReport> proposeUntilApproved(Input input, WorkflowContext plain) {
    ProductBeforeChange atStart = ProductBeforeChange.read(plain);
    if (atStart.documents().isEmpty()
        && atStart.built().isEmpty()
        && atStart.openFeatures().isEmpty()) {
      throw new InputException(
          ErrorCode.NO_CONCEPT,
          "this project has no concept, spec, backlog or built requirement to change",
          "build it with `tenon build \"what to build\"`, or make a small change with `tenon do`");
    }
    if (!plain.responders().canThink("planner")) {
      throw AgentFactory.noAgentError("applying a change to the documents needs a model");
    }
    WorkflowContext context =
        plain.withDecisions(
            "change",
            new DecisionScope(new FeatureDocumentFinder(plain.project()).features(), null));
    ShownProduct shown =
        context
            .flow()
            .once(
                "product",
                ShownProduct.class,
                () ->
                    new ShownProduct(
                        ChangePromptBuilder.describe(atStart, input.text, context),
                        atStart.digests()));
    for (var wish = DocumentApprovalPrompt.ChangeRequest.FIRST; ; ) {
      String request = (input.text + "\n" + wish.words().replaceAll("(?m)^- (.*)", "($1)")).strip();
      var values = new HashMap<>(wish.promptValues());
      values.put("product", shown.prompt.strip());
      ChangeProposal proposal =
          context
              .flow()
              .think(
                  DocumentApprovalPrompt.key("change", wish.round()),
                  "planner",
                  new PromptRenderer(context.project()).render("change", values),
                  ChangeProposal.class,
                  reply -> problems(reply, request, shown, context));
      var changes =
          new ProposedDocumentEdits(context, ProductBeforeChange.read(context), proposal, request);
      ChangeReport report = changes.report(request, shown.digests);
      if (input.dryRun || changes.isEmpty()) {
        return Optional.of(report);
      }
      // The files' bytes are taken before the question, so that an edit during it is noticed.
      var approved = new ApprovedChange(report, changes.writes(shown.digests));
      String view =
          new QuestionTextBuilder()
              .line(report.summary())
              .line()
              .lines(report.impactLines())
              .line()
              .line(report.diff())
              .toString();
      String answer = SaveQuestion.ask(context.session(), wish.round(), view, "change", false);
      if (answer.isEmpty()) {
        var unused = context.flow().once(APPROVED, ApprovedChange.class, () -> approved);
        return Optional.empty();
      }
      wish = wish.next(answer, view);
    }
  }

  private static List<String> problems(
      ChangeProposal reply, String request, ShownProduct shown, WorkflowContext context) {
    ProductBeforeChange state = ProductBeforeChange.read(context);
    var problems = new ArrayList<String>();
    try {
      problems.addAll(new ProposedDocumentEdits(context, state, reply, request).problems());
    } catch (InputException unreadable) {
      problems.add("after the edits, " + unreadable.explanation());
    }
    if (!problems.isEmpty()) {
      state.digests().entrySet().stream()
          .filter(now -> !now.getValue().equals(shown.digests.get(now.getKey())))
          .map(Map.Entry::getKey)
          .sorted()
          .forEach(
              path ->
                  problems.add(
                      "the user has edited "
                          + path
                          + " since you were shown it, so read it again"));
    }
    return problems;
  }
}
