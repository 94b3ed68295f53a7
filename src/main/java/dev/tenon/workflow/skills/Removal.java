package dev.tenon.workflow.skills;

import dev.tenon.os.InputException;
import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.skills.store.Installer;
import dev.tenon.workflow.skills.store.Receipt;
import dev.tenon.workflow.skills.store.Shelf;
import java.util.List;

/** {@code skills remove}. It takes out only what Tenon has a record of. */
public record Removal(List<String> removed, List<String> kept, List<String> names)
    implements Report {
  public static Removal of(Project project, List<String> names) {
    var shelf = new Shelf(project);
    List<Receipt> receipts = shelf.receipts();
    List<String> known = receipts.stream().map(Receipt::name).toList();
    for (String name : names) {
      if (!known.contains(name)) {
        throw shelf.present().stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .map(
                own ->
                    new InputException(
                        "not-recorded",
                        name + " did not come from `tenon skills add` or `new`",
                        "delete " + project.shown(own.path()) + " yourself"))
            .orElseGet(
                () ->
                    new InputException(
                        "no-skill",
                        "this project has no skill named " + name,
                        Words.closest(name, known, 2)
                            .map(meant -> "did you mean " + meant + "?")
                            .orElse("see `tenon skills list`")));
      }
    }
    List<Installer.Removed> done =
        receipts.stream()
            .filter(receipt -> names.contains(receipt.name()))
            .map(new Installer(project)::remove)
            .toList();
    return new Removal(
        done.stream().flatMap(each -> each.paths().stream()).toList(),
        done.stream().flatMap(each -> each.kept().stream()).toList(),
        names);
  }

  @Override
  public Json json() {
    return new Json().put("ok", true).put("removed", removed).put("kept", kept);
  }

  @Override
  public void describe(Page page) {
    page.line("Removed " + Words.list(names) + ".");
    removed.forEach(path -> page.line(Tone.FAINT, "  " + path));
    if (!kept.isEmpty()) {
      page.line("What you edited, or could not fetch again, is kept in:");
      kept.forEach(path -> page.line("  " + path));
    }
  }
}
