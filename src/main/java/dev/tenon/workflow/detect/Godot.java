package dev.tenon.workflow.detect;

import java.util.List;
import java.util.Optional;

/** The Godot engine, with GUT or gdUnit4 for tests. */
final class Godot implements Ecosystem {
  private static final String GUT = "addons/gut/gut_cmdln.gd";
  private static final String GD_UNIT = "addons/gdUnit4/bin/GdUnitCmdTool.gd";

  @Override
  public Optional<Part> read(Folder folder) {
    if (!folder.has("project.godot")) {
      return Optional.empty();
    }
    var part =
        new Part(folder, "godot", "Godot")
            .needs(List.of("godot"))
            .needs(
                folder
                    .find("addons/[^/]+/plugin\\.cfg")
                    .map(file -> Tree.name(Tree.parent(file)))
                    .toList());
    part.description =
        folder.matches("project.godot", "config/description=\"([^\"]*)").stream()
            .findFirst()
            .orElse("");
    Optional<String> tests =
        folder
            .find("tests?/.*\\.gd")
            .map(file -> "res://" + file.replaceFirst("/.*", ""))
            .findFirst();
    String godot = "godot --headless ";
    return Optional.of(
        part.offer(Purpose.SETUP, godot + "--import")
            .offerIf(folder.has("gdlintrc", ".gdlintrc"), Purpose.LINT, "gdlint .")
            .offerIf(
                folder.has(GUT) && folder.has(".gutconfig.json"),
                Purpose.TEST,
                godot + "-s " + GUT + " -gexit")
            .offer(
                Purpose.TEST,
                tests
                    .filter(unused -> folder.has(GUT))
                    .map(
                        place ->
                            godot + "-s " + GUT + " -gdir=" + place + " -ginclude_subdirs -gexit"))
            .offer(
                Purpose.TEST,
                tests
                    .filter(unused -> folder.has(GD_UNIT))
                    .map(place -> godot + "-s " + GD_UNIT + " --ignoreHeadlessMode -a " + place))
            .offerIf(
                folder.text("project.godot").contains("run/main_scene"),
                Purpose.BUILD,
                godot + "--quit"));
  }
}
