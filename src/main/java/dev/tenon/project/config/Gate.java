package dev.tenon.project.config;

import dev.tenon.model.PathSet;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import dev.tenon.text.UnknownYamlKey;
import dev.tenon.text.Yaml;
import java.util.Collection;
import java.util.List;

/**
 * A command of the config that all work must pass, such as the tests or a linter.
 *
 * @param paths the files that it depends on, or none if it depends on all code
 * @param atEnd whether it runs once after the last task, instead of at each landing
 * @param first whether the user has said that it builds what other commands need
 */
@StoredAs("Gate")
public record Gate(String command, List<String> paths, boolean atEnd, boolean first) {
  public static Gate of(String command) {
    return new Gate(command, List.of(), false, false);
  }

  /**
   * Whether this gate must run after a change to these files. Paths are from the project's root.
   */
  public boolean appliesTo(Collection<String> files) {
    return paths.isEmpty() || files.stream().anyMatch(new PathSet(paths)::contains);
  }

  /**
   * Whether this gate runs the other gate's command in every case in which the other gate would.
   */
  public boolean includes(Gate other) {
    return command.equals(other.command)
        && (!atEnd || other.atEnd)
        && (paths.isEmpty() || (!other.paths.isEmpty() && paths.containsAll(other.paths)));
  }

  static List<Gate> read(Yaml config) {
    return config.items("gates", Gate::of, Gate::fromMapping);
  }

  private static Gate fromMapping(Yaml gate) {
    String command = gate.string("run").orElse("");
    List<String> paths = Config.paths(gate, "paths");
    String when = gate.choice("when", "each", "first", "end");
    for (UnknownYamlKey unknown : gate.unknownKeys()) {
      throw new InputException(
          ErrorCode.BAD_VALUE,
          unknown.file(),
          unknown.line(),
          "a gate has the keys `run`, `paths` and `when`, but not `" + unknown.key() + "`",
          unknown.suggestion() != null
              ? unknown.remedy()
              : "if this is a command that contains `: `, put it in quotes");
    }
    if (command.isBlank()) {
      throw gate.invalid("run", "this gate has no command", "add `run: COMMAND`");
    }
    if (gate.has("paths") && (paths.isEmpty() || paths.stream().anyMatch(String::isBlank))) {
      throw gate.invalid(
          "paths",
          "this gate's `paths` is empty",
          "name the files that it depends on, or remove `paths`");
    }
    // People write `*.sh` as in .gitignore. Matching only the root would silently skip the gate.
    List<String> atAnyDepth =
        paths.stream().map(path -> path.matches("\\*[^*/][^/]*") ? "**/" + path : path).toList();
    return new Gate(command, atAnyDepth, when.equals("end"), when.equals("first"));
  }

  public boolean runsOnEveryTask() {
    return paths.isEmpty() && !atEnd;
  }
}
