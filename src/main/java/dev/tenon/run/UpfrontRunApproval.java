package dev.tenon.run;

import dev.tenon.detect.MissingGateFinder;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.git.Repository;
import dev.tenon.model.Plan;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.assembly.WorktreeExecutionServices;
import dev.tenon.run.cluster.GitJobTransport;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.engine.GateOffer;
import dev.tenon.run.engine.LocalTaskExecutor;
import dev.tenon.run.engine.RunApprovalPrompt;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Collects everything that a run would ask before its first task, for a plan that is not saved yet:
 * where the commits go, and which commands may run.
 */
public final class UpfrontRunApproval {
  private static final String REUSE = "reuse";
  private static final String WITHOUT_UPDATE = "without update";

  private final Project project;
  private final RunCommandArguments.Place place;
  private final FeatureBranchSwitcher branch;
  private final FeatureBranchSwitcher.@Nullable Choices choices;
  private final GateOffer offer;
  private final List<ApprovedCommandStore.Item> commands;

  /** {@code file} is where the plan will be saved. */
  public UpfrontRunApproval(
      PlanFile file,
      Plan plan,
      RunOptions options,
      RunCommandArguments.Place place,
      boolean onWorkers,
      RunHooks hooks,
      WorkflowContext context) {
    this.project = file.project();
    this.place = place;
    this.branch = new FeatureBranchSwitcher(file, context);
    this.choices =
        place != RunCommandArguments.Place.HERE || project.config().branch().always()
            ? branch.choices(plan)
            : null;
    project.config().rejectMisspeltSafeguards();
    var approval =
        new RunApprovalPrompt(
            new PlanBranch(file, plan),
            WorktreeExecutionServices.forPlan(file, plan, options, context.interruption()).config(),
            new LocalTaskExecutor(),
            context.session(),
            ProjectRules.of(project),
            hooks.preLandingChecks(file, options, context),
            task -> true);
    List<ApprovedCommandStore.Item> needed =
        onWorkers
            ? approval.commands(
                plan, open -> List.of(new GitJobTransport(project.repository()).approval()))
            : approval.commands(plan);
    this.offer = new GateOffer(project, MissingGateFinder.find(project));
    this.commands =
        new ApprovedCommandStore(project)
            .unapproved(Stream.concat(needed.stream(), offer.commands().stream()).toList());
  }

  /** Returns the text that must be shown to the user before {@link #accept} is called. */
  public String describe() {
    return ((describeBranch() + "\n\n" + offer.describe()).strip()
            + "\n\n"
            + CommandApprovalPrompt.formatItems(commands))
        .strip();
  }

  private String describeBranch() {
    if (choices == null) {
      return "The work lands on " + Repository.shortName(project.repository().headRef()) + ".";
    }
    var text =
        new StringBuilder("The work lands on the branch " + choices.free())
            .append(place == RunCommandArguments.Place.WORKTREE ? ", in its own worktree." : ".");
    if (nameIsTaken()) {
      text.append(
          " To approve but work on the existing branch "
              + choices.usual()
              + ", answer \""
              + REUSE
              + "\".");
    }
    choices
        .remote()
        .ifPresent(
            remote ->
                text.append(
                    " It starts from "
                        + choices.base()
                        + ", which is first updated from "
                        + remote
                        + ". To approve but skip the update, answer \""
                        + WITHOUT_UPDATE
                        + "\"."));
    return text.toString();
  }

  private boolean nameIsTaken() {
    return choices != null && !choices.free().equals(choices.usual());
  }

  /** Whether the answer is a yes, or one of the other approvals that {@link #describe} offers. */
  public boolean isApprovedBy(String answer) {
    return CommandApprovalPrompt.isYes(answer)
        || (answerMatches(answer, REUSE) && nameIsTaken())
        || (answerMatches(answer, WITHOUT_UPDATE)
            && choices != null
            && choices.remote().isPresent());
  }

  /** Approves the commands that were shown, and records the branch choice that the answer makes. */
  public void accept(String answer) {
    new ApprovedCommandStore(project).grant(commands);
    offer.accept();
    if (choices != null) {
      branch.recordChoices(
          answerMatches(answer, REUSE) ? choices.usual() : choices.free(),
          !answerMatches(answer, WITHOUT_UPDATE));
    }
  }

  private static boolean answerMatches(String answer, String words) {
    return answer.toLowerCase(Locale.ROOT).matches("(?:yes\\W+(?:but )?)?" + words + "\\.?");
  }
}
