package dev.tenon.planning.drafting;

import dev.tenon.flow.Question;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.text.TextFile;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BinaryOperator;

/**
 * Lets the user edit a draft in a temporary file, until it has no errors.
 *
 * @param faults takes the file's name and its edited text, and returns one line for each error
 */
record ManualDraftEditor(WorkflowContext context, BinaryOperator<String> faults) {
  /** Returns the edited text. */
  String edit(int round, String text) {
    Project project = context.project();
    String version = Hashes.of(text, String.valueOf(round)).substring(0, 8);
    Path file = project.localFolder().resolve("draft-" + version + ".md");
    String result =
        context
            .flow()
            .once(
                "edited-" + version,
                String.class,
                () -> {
                  String fault = "";
                  for (int tries = 1; ; tries++) {
                    if (!Files.exists(file)) {
                      FileOperations.write(file, text);
                    }
                    var unused =
                        context
                            .flow()
                            .ask(
                                DocumentApprovalPrompt.key("edit", tries),
                                Question.editing(
                                    fault
                                        + "Edit "
                                        + project.displayPath(file)
                                        + ", then answer done.",
                                    file));
                    String found =
                        context
                            .flow()
                            .once(
                                "fault-" + version + "-" + tries,
                                String.class,
                                () -> describeErrorsIn(file));
                    if (found.isEmpty()) {
                      return TextFile.read(file, project.displayPath(file)).content();
                    }
                    fault = found;
                  }
                });
    FileOperations.delete(file);
    return result;
  }

  private String describeErrorsIn(Path file) {
    String name = context.project().displayPath(file);
    try {
      return faults.apply(name, TextFile.read(file, name).content());
    } catch (InputException unreadable) {
      return unreadable.explanation() + "\n";
    }
  }
}
