package dev.tenon.detect;

import dev.tenon.system.FileOperations;
import java.util.List;
import java.util.Optional;

/** Detects Godot projects, whose tests use GUT or gdUnit4. */
final class GodotBuildDetector implements BuildDetector {
  private static final String GUT = "addons/gut/gut_cmdln.gd";
  private static final String GD_UNIT = "addons/gdUnit4/bin/GdUnitCmdTool.gd";

  @Override
  public Optional<BuildUnit> read(BuildDetectionFolder folder) {
    if (!folder.has("project.godot")) {
      return Optional.empty();
    }
    var buildUnit =
        new BuildUnit(folder, "godot", "Godot")
            .addDependencies(List.of("godot"))
            .addDependencies(
                folder
                    .find("addons/[^/]+/plugin\\.cfg")
                    .map(file -> FileOperations.fileName(ProjectTree.parent(file)))
                    .toList());
    buildUnit.description =
        folder.findInFile("project.godot", "config/description=\"([^\"]*)").stream()
            .findFirst()
            .orElse("");
    Optional<String> tests =
        folder
            .find("tests?/.*\\.gd")
            .map(file -> "res://" + file.replaceFirst("/.*", ""))
            .findFirst();
    String godot = "godot --headless ";
    return Optional.of(
        buildUnit
            .offer(DetectedCommandPurpose.SETUP, godot + "--import")
            .offerIf(folder.has("gdlintrc", ".gdlintrc"), DetectedCommandPurpose.LINT, "gdlint .")
            .offerIf(
                folder.has(GUT) && folder.has(".gutconfig.json"),
                DetectedCommandPurpose.TEST,
                godot + "-s " + GUT + " -gexit")
            .offer(
                DetectedCommandPurpose.TEST,
                tests
                    .filter(unused -> folder.has(GUT))
                    .map(
                        place ->
                            godot + "-s " + GUT + " -gdir=" + place + " -ginclude_subdirs -gexit"))
            .offer(
                DetectedCommandPurpose.TEST,
                tests
                    .filter(unused -> folder.has(GD_UNIT))
                    .map(place -> godot + "-s " + GD_UNIT + " --ignoreHeadlessMode -a " + place))
            .offerIf(
                folder.text("project.godot").contains("run/main_scene"),
                DetectedCommandPurpose.BUILD,
                godot + "--quit"));
  }
}
