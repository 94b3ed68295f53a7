package dev.tenon.workflow.init;

import dev.tenon.agent.Client;
import dev.tenon.agent.Nesting;
import dev.tenon.os.Json;
import dev.tenon.os.Lock;
import dev.tenon.project.Project;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.connect.Attributes;
import dev.tenon.workflow.connect.Connection;
import dev.tenon.workflow.connect.Edits;
import dev.tenon.workflow.connect.MergeDriver;
import dev.tenon.workflow.connect.Receipt;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes out what {@code init} put into the agents' files. {@code diff} is there in a dry run. */
public record Removal(
    List<String> deleted, List<String> changed, List<String> notes, @Nullable String diff)
    implements Report {
  /** For the agents that the request names, or for all. */
  public static Removal of(Project project, InitRequest request, boolean dryRun) {
    var edits = new Edits(project);
    var receipt = new Receipt(edits);
    boolean disconnects =
        new Connection(edits, receipt, request.force())
            .disconnect(request.namesAgent() ? request.clients() : Client.ALL);
    var driver = new MergeDriver(project);
    boolean unsets = !request.namesAgent() && driver.isOurs();
    if (!request.namesAgent()) {
      new Attributes(edits, receipt).remove();
    }
    List<Edits.Change> changes = edits.changes();
    var removal =
        new Removal(
            changes.stream()
                .filter(change -> change.after() == null)
                .map(Edits.Change::name)
                .toList(),
            Stream.concat(
                    changes.stream()
                        .filter(change -> change.after() != null)
                        .map(Edits.Change::name),
                    Stream.of(
                            project
                                .findRepository()
                                .map(
                                    repository ->
                                        project.shown(repository.commonFolder().resolve("config")))
                                .orElse(""))
                        .filter(config -> unsets))
                .toList(),
            edits.notes(),
            dryRun ? Diffs.of(edits) : null);
    if (!dryRun && (unsets || disconnects || !changes.isEmpty())) {
      Nesting.refuseEdits(project);
      // The receipt follows, so that a removal which was cut off can be repeated.
      Lock.run(
          project.writeLock(),
          () -> {
            edits.apply();
            if (unsets) {
              driver.unset();
            }
            if (receipt.exists()) {
              receipt.save();
              edits.apply();
            }
          });
    }
    return removal;
  }

  @Override
  public Json json() {
    return new Json()
        .put("ok", true)
        .put("deleted", deleted)
        .put("changed", changed)
        .put("notes", notes)
        .put("diff", diff);
  }

  @Override
  public void describe(Page page) {
    if (diff != null) {
      page.diff(diff);
    } else {
      deleted.forEach(file -> page.line("deleted  " + file));
      changed.forEach(file -> page.line("changed  " + file));
    }
    notes.forEach(note -> page.line(Page.Tone.WARNING, note));
    page.line(
        deleted.isEmpty() && changed.isEmpty()
            ? "There is nothing to take out."
            : diff != null
                ? "Nothing was changed. Leave out --dry-run to do it."
                : "What is in .tenon stays. `tenon init` puts the rest back.");
  }
}
