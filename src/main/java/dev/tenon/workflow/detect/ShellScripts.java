package dev.tenon.workflow.detect;

import java.util.Optional;
import java.util.regex.MatchResult;

/**
 * The project's own scripts that CI runs, such as {@code scripts/test.sh}. Like Make, they wrap
 * other tools.
 */
final class ShellScripts implements Ecosystem {
  @Override
  public Optional<Part> read(Folder folder) {
    var part = new Part(folder, Make.FAMILY, "shell scripts");
    folder
        .inCi("(?:(?:ba)?sh |\\./|(?=\\w+/))((?:[\\w.-]+/)*([\\w-]+)(?:\\.sh)?)")
        .filter(call -> folder.has(file(call)))
        .forEach(
            call ->
                Scripts.offerFromCi(
                    part,
                    call.group(2),
                    folder.text(file(call)).replaceAll("(?m)^\\h*#.*", ""),
                    call.group()));
    return Optional.of(part).filter(unused -> !part.commands.isEmpty());
  }

  private static String file(MatchResult call) {
    return call.group(1).replaceFirst("^\\./", "");
  }
}
