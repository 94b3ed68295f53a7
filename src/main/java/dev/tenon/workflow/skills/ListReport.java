package dev.tenon.workflow.skills;

import static java.util.stream.Collectors.toSet;

import dev.tenon.os.Disk;
import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.skills.store.Receipt;
import dev.tenon.workflow.skills.store.Shelf;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * {@code skills list}: what Tenon installed and how it stands now, then the project's other skills.
 */
public record ListReport(
    Map<Receipt, Shelf.State> recorded, Map<String, Shelf.Present> others, Project project)
    implements Report {
  public static ListReport of(Project project) {
    var shelf = new Shelf(project);
    var recorded = new LinkedHashMap<Receipt, Shelf.State>();
    shelf.receipts().forEach(receipt -> recorded.put(receipt, shelf.state(receipt)));
    Set<Path> known =
        recorded.keySet().stream()
            .flatMap(receipt -> receipt.copies().keySet().stream())
            .map(place -> Disk.real(project.root().resolve(place)))
            .collect(toSet());
    var others = new TreeMap<String, Shelf.Present>();
    shelf.present().stream()
        .filter(each -> !known.contains(Disk.real(each.path())))
        .forEach(each -> others.put(project.shown(each.path()), each));
    return new ListReport(recorded, others, project);
  }

  @Override
  public Json json() {
    return new Json()
        .put(
            "skills",
            recorded.entrySet().stream()
                .map(
                    each ->
                        each.getKey()
                            .json()
                            .put("state", each.getValue())
                            .put("paths", paths(each.getKey())))
                .toList())
        .put(
            "others",
            others.entrySet().stream()
                .map(
                    each ->
                        new Json()
                            .put("name", each.getValue().name())
                            .put("kind", each.getValue().kind())
                            .put("path", each.getKey()))
                .toList());
  }

  private List<String> paths(Receipt receipt) {
    return receipt.copies().keySet().stream()
        .map(place -> project.shown(project.root().resolve(place)))
        .toList();
  }

  @Override
  public void describe(Page page) {
    int width =
        recorded.keySet().stream().mapToInt(receipt -> receipt.name().length()).max().orElse(0) + 2;
    recorded.forEach(
        (receipt, state) -> {
          page.add(Tone.STRONG, Page.padded(receipt.name(), width))
              .add(receipt.kind() + "  " + receipt.origin())
              .line(
                  Tone.FAINT,
                  "  " + receipt.scan() + (receipt.readByModel() ? "" : ", read by no model"));
          if (state != Shelf.State.UNCHANGED) {
            page.line(
                Tone.WARNING,
                state == Shelf.State.CHANGED
                    ? "  changed since it was scanned: `tenon skills scan "
                        + receipt.name()
                        + "` looks again"
                    : "  a copy is missing: add it again, or give `tenon skills remove "
                        + receipt.name()
                        + "`");
          }
        });
    if (!others.isEmpty()) {
      page.line(
          Tone.FAINT,
          "With no record of their origin: "
              + Words.list(others.values().stream().map(Shelf.Present::name).distinct().toList()));
    }
    if (recorded.isEmpty()) {
      page.line("No skill has been added.").next("tenon skills find");
    }
  }
}
