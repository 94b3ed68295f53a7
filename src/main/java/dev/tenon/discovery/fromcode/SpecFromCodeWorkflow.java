package dev.tenon.discovery.fromcode;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Hashes;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StopException;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Path;
import java.util.List;

/** The workflow of {@code tenon spec --from-code}. */
public final class SpecFromCodeWorkflow extends Workflow<SpecFromCodeArguments> {
  public SpecFromCodeWorkflow() {
    super("spec-from-code", SpecFromCodeArguments.class);
  }

  @Override
  public String subject(SpecFromCodeArguments arguments) {
    return String.join("\n", arguments.paths());
  }

  @Override
  public String topic(SpecFromCodeArguments arguments) {
    return String.join(" ", arguments.paths());
  }

  @Override
  public Report run(SpecFromCodeArguments arguments, WorkflowContext context) {
    RecursionGuard.rejectPlanEdits(context.project());
    // The approved texts are journalled, so that a crash between two files does not lose them.
    SpecUpdateFromCode.Approved approved =
        context
            .flow()
            .once(
                "approved",
                SpecUpdateFromCode.Approved.class,
                () -> new SpecUpdateFromCode(arguments, context).propose());
    if (!approved.files().isEmpty()) {
      ProcessLock.run(context.project().writeLock(), () -> save(approved.files(), context));
    }
    return approved.report();
  }

  private static void save(List<SpecUpdateFromCode.NewText> files, WorkflowContext context) {
    Project project = context.project();
    for (SpecUpdateFromCode.NewText file : files) {
      Path path = project.root().resolve(file.path());
      String now = MarkdownDocument.read(project, path).map(MarkdownDocument::text).orElse("");
      if (!Hashes.of(now).equals(file.replacedHash()) && !now.equals(file.text())) {
        context.history().forget("approved");
        throw new StopException(
            ErrorCode.FILE_IN_THE_WAY,
            project.displayPath(path) + " was edited in the meantime, so nothing was saved.",
            "run the same command again to start from the edited text");
      }
    }
    files.forEach(
        file ->
            new MarkdownDocument(project, project.root().resolve(file.path()), file.text()).save());
  }
}
