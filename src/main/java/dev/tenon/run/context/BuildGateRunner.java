package dev.tenon.run.context;

import static java.util.Objects.requireNonNull;

import dev.tenon.attempt.FailureMessages;
import dev.tenon.model.CheckCommandAnalysis;
import dev.tenon.model.PathSet;
import dev.tenon.project.Project;
import dev.tenon.project.config.BuildGates;
import dev.tenon.project.config.Config;
import dev.tenon.system.Strings;
import dev.tenon.system.process.ShellJob;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Runs the {@link BuildGates} in one folder before the commands that need them, and each only once.
 */
public final class BuildGateRunner {
  private static final Pattern READS_FILES =
      Pattern.compile("[! ]*(?:test|\\[|grep|cat|ls|cmp|diff) [^`$]*");

  private final Project project;
  private final BuildGates gates;
  private final Map<String, ShellJob.Result> built = new HashMap<>();
  private final Set<String> asked = new HashSet<>();

  public BuildGateRunner(Project project, Config config) {
    this.project = project;
    this.gates = new BuildGates(config);
  }

  /**
   * Runs a command after its builds. It runs even if one fails, since that gate may be waived. A
   * build that has run early is not repeated when its own turn comes.
   *
   * @param execute runs a command, which it is given after its kind
   */
  public ShellJob.Result run(
      String kind, String command, BiFunction<String, String, ShellJob.Result> execute) {
    boolean again = !asked.add(command);
    if (again) {
      // A second try is worth nothing on top of a build that failed by chance.
      built.values().removeIf(result -> !result.ok());
    } else if (built.containsKey(command)) {
      return built.get(command);
    }
    List<String> builds = gates.before(command);
    List<String> needed = builds.isEmpty() || onlyReadsSources(command) ? List.of() : builds;
    runMissing(needed, execute);
    ShellJob.Result result = execute.apply(kind, command);
    if (gates.commands().contains(command)) {
      built.put(command, result);
    }
    return result.ok() ? result : withFailedBuild(result, needed);
  }

  /** Builds for what is no check, such as a scenario. Tells whether there was anything to run. */
  boolean runAll(BiFunction<String, String, ShellJob.Result> execute) {
    return runMissing(gates.ofWholeProject(), execute);
  }

  /** For when the folder's code has changed, or its build output is gone. */
  public void forget() {
    built.clear();
    asked.clear();
  }

  private boolean runMissing(
      List<String> builds, BiFunction<String, String, ShellJob.Result> execute) {
    List<String> missing = builds.stream().filter(build -> !built.containsKey(build)).toList();
    missing.forEach(build -> built.put(build, execute.apply("build", build)));
    return !missing.isEmpty();
  }

  // Git ignores build output, so a look at other files is the same with and without it.
  private boolean onlyReadsSources(String command) {
    if (project.findRepository().isEmpty()
        || !Stream.of(command.split("&&|\\|\\|?|[;\\n]"))
            .allMatch(READS_FILES.asMatchPredicate())) {
      return false;
    }
    List<String> paths =
        CheckCommandAnalysis.words(command).stream()
            .filter(word -> !word.isEmpty() && !word.startsWith("-") && PathSet.staysInside(word))
            .flatMap(word -> Stream.of(word, word + "/"))
            .map(path -> project.prefix() + path)
            .toList();
    return project.repository().ignored(paths).isEmpty();
  }

  private ShellJob.Result withFailedBuild(ShellJob.Result result, List<String> builds) {
    for (String build : builds) {
      ShellJob.Result ended = requireNonNull(built.get(build));
      if (!ended.ok()) {
        return result.withOutput(
            result.output().stripTrailing()
                + "\n\nBefore this, the "
                + FailureMessages.checkFailed("build", build, ended.ending())
                + ":\n"
                + Strings.tail(ended.output(), 1200));
      }
    }
    return result;
  }
}
