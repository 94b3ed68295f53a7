package dev.tenon.delivery.finish;

import static java.util.stream.Collectors.joining;

import dev.tenon.feature.TargetFeature;
import dev.tenon.git.Repository;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.model.TestFileRecognizer;
import dev.tenon.system.Strings;
import dev.tenon.verification.verify.EvidenceSummary;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Writes the summary at the start of a pull request: what changed, the evidence, and what deserves
 * a close look. It asks no model.
 */
record PullRequestSummary(TargetFeature scope, String tip, String base) {
  private static final int LONGEST_GOAL = 400;
  private static final int MOST_FILES = 4;
  private static final int MOST_CONCERNS = 8;
  private static final int HIGH_RISK = 4;
  private static final Pattern BUILD_FILE =
      Pattern.compile(
          "(?:^|/)(?:\\.github/workflows/.+|\\.gitlab-ci\\.yml|Dockerfile|package\\.json|pyproject\\.toml|requirements[^/]*\\.txt|go\\.mod|Cargo\\.toml|Gemfile|composer\\.json|pom\\.xml|build\\.gradle(?:\\.kts)?|[^/]+\\.csproj|migrations?/.+|\\.tenon/config\\.yaml)$");

  private record ChangedFile(String path, int added, int removed) {}

  /** Returns the goal's first paragraph, shortened if it is long. */
  static String shortGoal(String goal) {
    return Strings.head(Strings.oneLine(goal.strip().split("\\R\\s*\\R", 2)[0]), LONGEST_GOAL);
  }

  String render(String verdict) {
    List<ChangedFile> files = changedFiles();
    Optional<EvidenceSummary> evidence = EvidenceSummary.of(scope, tip);
    List<String> concerns =
        Stream.concat(
                evidence.stream().flatMap(found -> found.concerns().stream()),
                concernsInPlanAndDiff(files))
            .map(text -> "- " + Strings.head(Strings.oneLine(text), 300))
            .toList();
    return "## Summary\n\n**What changed.** "
        + (Strings.firstNonBlank(shortGoal(scope.plan().header().goal()), scope.title())
                    .replaceFirst("(?<![.!?…])$", ".")
                + " "
                + size(files))
            .strip()
        + "\n\n**Evidence.** "
        + (verdict + " " + evidence.map(EvidenceSummary::counts).orElse("")).strip()
        + "\n\n**What deserves a close look.**"
        + (concerns.isEmpty()
            ? " Tenon's checks point to nothing in particular."
            : "\n\n"
                + concerns.stream().limit(MOST_CONCERNS).collect(joining("\n"))
                + (concerns.size() > MOST_CONCERNS
                    ? "\n- And "
                        + (concerns.size() - MOST_CONCERNS)
                        + " more. The reports below have the details."
                    : ""));
  }

  private static String size(List<ChangedFile> files) {
    if (files.isEmpty()) {
      return "";
    }
    long tests = files.stream().filter(file -> TestFileRecognizer.isTest(file.path)).count();
    List<String> largest =
        files.stream()
            .filter(file -> !file.path.matches(".*(?:[.-]lock(?:\\.\\w+)?|go\\.sum)"))
            .sorted(
                Comparator.comparing((ChangedFile file) -> TestFileRecognizer.isTest(file.path))
                    .thenComparing(file -> -file.added - file.removed))
            .limit(MOST_FILES)
            .map(file -> Strings.codeSpan(file.path))
            .toList();
    return "It changes "
        + Strings.count(files.size(), "file")
        + " (+"
        + files.stream().mapToInt(ChangedFile::added).sum()
        + " −"
        + files.stream().mapToInt(ChangedFile::removed).sum()
        + ")"
        + (tests == 0
            ? ""
            : ", of which " + tests + (tests == 1 ? " contains" : " contain") + " tests")
        + (largest.isEmpty()
            ? ""
            : (largest.size() < files.size() ? ", mainly " : ": ") + Strings.list(largest))
        + ".";
  }

  private Stream<String> concernsInPlanAndDiff(List<ChangedFile> files) {
    List<Task> done = scope.plan().tasksWithStatus(TaskStatus.DONE);
    Stream<String> risky =
        done.stream()
            .filter(
                task ->
                    task.get(TaskField.RISK)
                        .filter(risk -> risk.matches("\\d") && Integer.parseInt(risk) >= HIGH_RISK)
                        .isPresent())
            .map(task -> "The plan rates this task as risky: " + task.label() + ".");
    return Stream.of(
            risky,
            listing(
                "These tasks have no check of their own: ",
                done.stream()
                    .filter(task -> !task.hasCheckOrScenario() && !task.isCheckpoint())
                    .map(Task::id)),
            listing(
                "These files affect dependencies, the build, CI or stored data: ",
                files.stream()
                    .map(ChangedFile::path)
                    .filter(BUILD_FILE.asPredicate())
                    .map(Strings::codeSpan)))
        .flatMap(lines -> lines);
  }

  private static Stream<String> listing(String lead, Stream<String> names) {
    return Stream.of(names.toList())
        .filter(all -> !all.isEmpty())
        .map(all -> lead + Strings.list(all) + ".");
  }

  /** Returns the files that the pull request shows, without Tenon's own documents. */
  private List<ChangedFile> changedFiles() {
    Repository repository = scope.project().repository();
    // The local base may lag behind the remote one, or be missing. The newest fork point is what
    // GitHub uses.
    List<String> bases =
        Stream.concat(
                repository.remotes().stream().map(remote -> "refs/remotes/" + remote + "/"),
                Stream.of(Repository.HEADS))
            .flatMap(prefix -> repository.resolveCommit(prefix + base).stream())
            .toList();
    return repository
        .git()
        .find(Stream.concat(Stream.of("merge-base", tip), bases.stream()).toArray(String[]::new))
        .stream()
        .flatMap(
            fork ->
                repository
                    .git()
                    .run("diff-tree", "-r", "-z", "--numstat", "--no-renames", fork, tip)
                    .fields()
                    .stream())
        .map(line -> line.split("\t", 3))
        .map(fields -> new ChangedFile(fields[2], lineCount(fields[0]), lineCount(fields[1])))
        .filter(file -> !file.path.matches("(?:.*/)?\\.tenon/(?!config\\.yaml$).*"))
        .toList();
  }

  /** Git writes "-" for a binary file. */
  private static int lineCount(String field) {
    return field.equals("-") ? 0 : Integer.parseInt(field);
  }
}
