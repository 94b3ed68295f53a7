package dev.tenon.workflow.github;

import dev.tenon.agent.Nesting;
import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.github.Tracker;
import dev.tenon.os.Interruption;
import dev.tenon.os.Lock;
import dev.tenon.os.StopException;
import dev.tenon.project.Approvals;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.site.Publisher;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** Files a plan's tasks as issues, once the user has confirmed where. */
public final class PushWorkflow implements Workflow<SyncRequest> {
  private static final String KEY = "confirm";

  /** Says what a push would do. It opens no flow, since even a journal would be a write. */
  public static Report preview(PlanFile file, SyncRequest request, Interruption interruption) {
    Pairing pairing = Pairing.read(file, request, false, interruption, note -> {});
    return new Push(pairing, request, true, note -> {}).run();
  }

  @Override
  public String name() {
    return "github-push";
  }

  @Override
  public Class<SyncRequest> inputType() {
    return SyncRequest.class;
  }

  @Override
  public String subject(SyncRequest request) {
    return request.plan().subject();
  }

  @Override
  public Report run(SyncRequest request, Workbench bench) {
    PlanFile file = bench.plan(request.plan());
    Nesting.refuseEdits(file.project());
    Publisher.recover(file.project());
    Consumer<String> progress = bench.listener()::note;
    // Two worktrees that list the issues at the same moment would both find them missing.
    Path lock = file.project().records().resolve("github.lock");
    try (Lock unused = Lock.attempt(lock).orElseThrow(() -> busy(lock))) {
      Pairing pairing = Pairing.read(file, request, true, bench.interruption(), progress);
      confirm(bench.flow(), pairing, request);
      return new Push(pairing, request, false, progress).run();
    }
  }

  /** Asks once for each plan and repository. */
  private static void confirm(Flow flow, Pairing pairing, SyncRequest request) {
    // Written as a shell comment, so that no command is approved along with it.
    String target =
        "# push " + pairing.file().id(pairing.plan()) + " to " + pairing.tracker().address();
    List<Approvals.Item> item = List.of(new Approvals.Item("github", target));
    var approvals = new Approvals(pairing.file().project());
    if (approvals.missing(item).isEmpty()) {
      return;
    }
    SyncReport preview = new Push(pairing, request, true, note -> {}).run();
    if (!preview.changesAnything()) {
      return;
    }
    Question question = Question.of(prompt(flow, pairing, preview), "yes", "no");
    for (String answer = flow.ask(KEY, question);
        !answer.equals("yes");
        answer = flow.ask(KEY, question)) {
      flow.forget(KEY);
      if (Approval.opensWithNo(answer)) {
        throw new StopException(
            "not-approved",
            "Not confirmed, so nothing was filed.",
            "name the right repository with --repo OWNER/NAME");
      }
    }
    approvals.grant(item);
  }

  private static String prompt(Flow flow, Pairing pairing, SyncReport preview) {
    Tracker tracker = pairing.tracker();
    return "Tenon would push "
        + pairing.file().name()
        + " to the issues of "
        + tracker.address()
        + (tracker.isPublic() ? ", which is public" : "")
        + ": "
        + preview.tally()
        + "."
        + tracker.movedFrom().map(old -> " " + old + " has moved there.").orElse("")
        + (tracker.isTemplate() ? " That repository is a template, so it may not be yours." : "")
        + (flow.isHosted() ? "\nPut this to your user, and reply with their answer." : "")
        + "\nIs that the right repository? Answer yes or no.";
  }

  private static StopException busy(Path lock) {
    return new StopException(
        "locked",
        "Another push is under way, by " + Lock.holder(lock) + ".",
        "give the same command when it has ended");
  }
}
