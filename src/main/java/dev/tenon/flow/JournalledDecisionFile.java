package dev.tenon.flow;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.project.Project;
import dev.tenon.project.decisions.DecisionEntry;
import dev.tenon.project.decisions.DecisionFile;
import dev.tenon.project.decisions.DecisionKind;
import dev.tenon.project.decisions.DecisionMarkdown;
import dev.tenon.project.decisions.DecisionRecord;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the decision record for one step of a flow. The text is read once and
 * journalled. Otherwise a resumed flow would find the answers that it has saved itself, and would
 * skip questions that it asked before.
 */
final class JournalledDecisionFile {
  private final FlowSession session;
  private final FlowUserChannels channels;
  private final Project project;
  private final String step;
  private final DecisionScope scope;
  private final String key;
  private @Nullable String textAtStart;

  JournalledDecisionFile(FlowSession.Shared shared, String step, DecisionScope scope) {
    this.session = new FlowSession(shared, FlowCallOptions.NONE);
    this.channels = shared.environment();
    this.project = shared.project();
    this.step = step;
    this.scope = scope;
    this.key = "decisions-before-" + Hashes.of(step, scope.feature()).substring(0, 12);
  }

  /** Returns the file as it was when the step first read it. */
  DecisionMarkdown read() {
    // A missing file is journalled only when the step saves. A flow that fails at once then has no
    // result, and ends.
    textAtStart =
        session
            .history()
            .findResult(key, String.class)
            .orElseGet(
                () -> {
                  String text = DecisionRecord.readText(project, scope);
                  return text.isEmpty() ? "" : session.flow().once(key, String.class, () -> text);
                });
    return new DecisionMarkdown(textAtStart);
  }

  /**
   * Writes the changes once, so that a resumed flow does not bring back an entry that the user has
   * deleted.
   */
  void save(List<DecisionEntry> added, List<String> removed, DecisionScope owner, Path document) {
    String from = step + ", " + Strings.codeSpan(FileOperations.relative(project.root(), document));
    var unusedText =
        session.flow().once(key, String.class, () -> requireNonNullElse(textAtStart, ""));
    String version =
        Hashes.of(added.stream().map(DecisionEntry::id).toList().toString(), removed.toString());
    var unused =
        session
            .flow()
            .once(
                "decisions-saved-" + version.substring(0, 12),
                Boolean.class,
                () -> {
                  DecisionFile file = owner.file(project);
                  file.edit(
                      text -> {
                        var edited = new DecisionMarkdown(text);
                        for (String id : removed) {
                          edited = edited.without(id);
                        }
                        for (DecisionEntry entry : added) {
                          edited =
                              edited.with(
                                  entry
                                      .withFeature(entry.feature().isEmpty() ? "" : owner.feature())
                                      .withOrigin(from));
                        }
                        return edited.text();
                      });
                  added.stream()
                      .filter(entry -> entry.kind() == DecisionKind.CONSTRAINT)
                      .map(entry -> entry.id() + " in " + file.name() + ": " + entry.statement())
                      .distinct()
                      .forEach(line -> channels.notes().accept("Recorded the constraint " + line));
                  return true;
                });
  }
}
