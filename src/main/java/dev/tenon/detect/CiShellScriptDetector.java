package dev.tenon.detect;

import java.util.Optional;
import java.util.regex.MatchResult;

/**
 * Detects the project's own shell scripts that CI runs, such as {@code scripts/test.sh}. Like Make,
 * they count as wrappers around other build tools.
 */
final class CiShellScriptDetector implements BuildDetector {
  @Override
  public Optional<BuildUnit> read(BuildDetectionFolder folder) {
    var buildUnit = new BuildUnit(folder, MakeBuildDetector.FAMILY, "shell scripts");
    folder
        .ciCommands("(?:(?:ba)?sh |\\./|(?=\\w+/))((?:[\\w.-]+/)*([\\w-]+)(?:\\.sh)?)")
        .filter(call -> folder.has(file(call)))
        .forEach(
            call ->
                GateScriptSuitability.offerFromCi(
                    buildUnit,
                    call.group(2),
                    folder.text(file(call)).replaceAll("(?m)^\\h*#.*", ""),
                    call.group()));
    return Optional.of(buildUnit).filter(unused -> !buildUnit.commands.isEmpty());
  }

  private static String file(MatchResult call) {
    return call.group(1).replaceFirst("^\\./", "");
  }
}
