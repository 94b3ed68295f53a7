package dev.tenon.detect;

import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.ProposedGates;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds the product's test, build and lint commands that none of the configured gates runs. */
public final class MissingGateFinder {
  private static final Map<DetectedCommandPurpose, Set<String>> WORDS =
      Map.of(
          DetectedCommandPurpose.TEST,
              Set.of(
                  "test",
                  "tests",
                  "jest",
                  "vitest",
                  "mocha",
                  "pytest",
                  "unittest",
                  "tox",
                  "nox",
                  "rspec",
                  "phpunit",
                  "nextest"),
          DetectedCommandPurpose.LINT,
              Set.of(
                  "lint", "eslint", "biome", "clippy", "ruff", "flake8", "pylint", "vet",
                  "rubocop"),
          DetectedCommandPurpose.TYPES, Set.of("tsc", "types", "typecheck", "mypy", "pyright"),
          DetectedCommandPurpose.BUILD, Set.of("build", "compile"));
  // A gate such as `make check` or `mvn verify` is assumed to run everything.
  private static final Pattern RUNS_EVERYTHING =
      Pattern.compile("(?<![\\w-])(?:check|ci|verify|all)\\b");
  private static final Pattern SHELL_TEST = Pattern.compile("(?:^|[;&|]\\s*)test\\s");
  private static final Pattern FOLDER = Pattern.compile("^cd (\\S+) &&");

  private MissingGateFinder() {}

  /**
   * Returns the gates to propose, or none if the config turns proposals off. It only reads files.
   */
  public static ProposedGates find(Project project) {
    Config config = project.config();
    if (!config.checks().proposeGates()) {
      return ProposedGates.NONE;
    }
    DetectedProject detectedProject = ProjectDetector.detect(ProjectTree.of(project));
    List<String> own =
        config.gates().stream().filter(gate -> !detectedProject.gates().contains(gate)).toList();
    List<String> missing =
        detectedProject.commands().stream()
            .filter(
                command ->
                    command.purpose().isGate()
                        && command.sideProject() == null
                        && !config.gates().contains(command.text()))
            .filter(command -> own.stream().noneMatch(gate -> doesSameJob(gate, command)))
            .map(DetectedProject.Command::text)
            .distinct()
            .toList();
    // A user who has configured gates or worktrees has already decided how packages are installed,
    // so a set-up command is proposed only if neither is configured.
    boolean undecided =
        config.gates().isEmpty()
            && config.worktree().setup() == null
            && config.worktree().copy().isEmpty();
    return missing.isEmpty()
        ? ProposedGates.NONE
        : new ProposedGates(
            missing, detectedProject.setupCommand().filter(any -> undecided).orElse(null));
  }

  /** Guesses from the words in a configured gate whether it does the same job as the command. */
  private static boolean doesSameJob(String gate, DetectedProject.Command command) {
    if (gate.contains(command.text())) {
      return true;
    }
    if (folder(gate).isPresent() && !folder(gate).equals(folder(command.text()))) {
      return false;
    }
    List<String> words =
        List.of(
            SHELL_TEST.matcher(gate).replaceAll(" ").toLowerCase(Locale.ROOT).split("[^a-z0-9]+"));
    List<DetectedCommandPurpose> named =
        WORDS.entrySet().stream()
            .filter(purpose -> !Collections.disjoint(purpose.getValue(), words))
            .map(Map.Entry::getKey)
            .toList();
    return named.isEmpty()
        ? RUNS_EVERYTHING.matcher(gate).find()
        : named.contains(command.purpose());
  }

  private static Optional<String> folder(String command) {
    return FOLDER.matcher(command).results().findFirst().map(found -> found.group(1));
  }
}
