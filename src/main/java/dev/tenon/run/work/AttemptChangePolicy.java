package dev.tenon.run.work;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.detect.PackageJsonScripts;
import dev.tenon.git.FileChange;
import dev.tenon.git.GitObjects;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.model.CheckCommandAnalyzer;
import dev.tenon.model.PathSet;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TestFileRecognizer;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.text.ShellCommandSplitter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Inspects an attempt's changes for things that must not land, and for things that the user should
 * be told.
 */
final class AttemptChangePolicy {
  private static final Pattern SWITCHED_OFF =
      Pattern.compile(
          "@(?:Disabled|Ignore)\\b|\\b(?:it|test|describe|context|suite)\\.(?:skip|only|todo)\\b|\\bx(?:it|test|describe)\\s*\\(|mark\\.(?:skip|xfail)|\\b(?:unittest|pytest)\\.skip|\\bt\\.Skip|#\\[ignore|\\[Ignore|\\bskip\\s*[:=]\\s*(?:true|[\"'])|markTestSkipped");
  private static final Pattern TEST_CASE =
      Pattern.compile(
          "@(?:Parameterized)?Test\\b|\\b(?:it|test)\\s*\\(\\s*[\"'`]|\\bdef test|\\bfunc Test|#\\[(?:tokio::)?test|\\[(?:Fact|Test)]|\\bit\\s+[\"']");
  private static final Pattern ASSERTION =
      Pattern.compile("(?:\\b|_)(?:[aA]ssert|expect|require\\.)\\w*[ .(!]|\\bt\\.(?:Error|Fatal)");
  private static final Pattern HOOK_FILE =
      Pattern.compile(
          "^\\.(?:husky|githooks)/|^\\.?(?:pre-commit-config|lefthook|lintstagedrc|commitlint)");
  // For each program that a gate may call, the file that defines what the program does.
  private static final Map<String, String> DEFINITIONS =
      Map.of(
          "npm",
          "package.json",
          "pnpm",
          "package.json",
          "yarn",
          "package.json",
          "bun",
          "package.json",
          "make",
          "Makefile",
          "just",
          "justfile",
          "mvn",
          "pom.xml",
          "pytest",
          "conftest.py",
          "tox",
          "tox.ini");

  private final Project project;
  private final Config config;
  private final Task task;
  private final List<FileChange> changes;
  private final GitObjects gitObjects;

  AttemptChangePolicy(Project project, Config config, Task task, List<FileChange> changes) {
    this.project = project;
    this.config = config;
    this.task = task;
    this.changes = changes;
    this.gitObjects = project.repository().gitObjects();
  }

  Optional<AttemptFailure> findViolation() {
    List<String> touched = paths(new PathSet(config.protect())::contains);
    if (!touched.isEmpty()) {
      return Optional.of(
          AttemptFailure.breach(
              "it changed " + Strings.list(touched) + ", which `protect` forbids", ""));
    }
    // Through a link that leads out of the repository, checks could see
    // files that are in no commit.
    return changes.stream()
        .filter(this::leadsOutside)
        .findFirst()
        .map(
            link ->
                AttemptFailure.breach(
                    "it made "
                        + project.fromGit(link.path())
                        + " a link that points outside the repository",
                    ""));
  }

  private boolean leadsOutside(FileChange change) {
    if (!change.after().isLink()) {
      return false;
    }
    Path target =
        Path.of(change.path())
            .resolveSibling(new String(gitObjects.blob(change.after()), UTF_8))
            .normalize();
    return target.isAbsolute() || target.startsWith("..");
  }

  List<String> notes() {
    var notes = new ArrayList<String>();
    var declared = new PathSet(task.all(TaskField.FILES, Task.Basis.STATED));
    // A repair's `files` only says where the fault was seen, and the repair
    // is expected to add a test.
    List<String> outside =
        declared.isEmpty()
            ? List.of()
            : paths(
                path ->
                    !declared.contains(path)
                        && !(task.isRepair() && TestFileRecognizer.isTest(path)));
    if (!outside.isEmpty()) {
      notes.add("it changed files outside its `files`: " + Strings.list(outside));
    }
    for (FileChange change : changes) {
      String path = project.fromGit(change.path());
      if (TestFileRecognizer.isTest(path)) {
        weakenedTests(change).ifPresent(how -> notes.add("it " + how + " " + path));
      }
      if (change.before().isFile() && HOOK_FILE.matcher(change.path()).find()) {
        notes.add("it changed " + path + ", which is used by your commit hooks");
      }
      if (change.before().isFile()) {
        List<String> gates =
            config.gates().stream()
                .filter(gate -> definesGate(change, path, gate))
                .map(Strings::codeSpan)
                .toList();
        if (!gates.isEmpty()) {
          notes.add(
              "it changed "
                  + path
                  + ", which is used by the "
                  + (gates.size() == 1 ? "gate " : "gates ")
                  + Strings.list(gates));
        }
      }
    }
    return notes;
  }

  private Optional<String> weakenedTests(FileChange change) {
    if (!change.after().exists()) {
      return changes.stream().anyMatch(moved -> moved.after().equals(change.before()))
          ? Optional.empty()
          : Optional.of("deleted the test file");
    }
    String before = text(change.before()).orElse(null);
    String after = text(change.after()).orElse(null);
    if (before == null || after == null) {
      return Optional.empty();
    }
    if (SWITCHED_OFF.matcher(after).results().count()
        > SWITCHED_OFF.matcher(before).results().count()) {
      return Optional.of("disabled tests in");
    }
    return TEST_CASE.matcher(after).results().count() < TEST_CASE.matcher(before).results().count()
        ? Optional.of("removed tests from")
        : Optional.of("removed assertions from")
            .filter(
                how ->
                    ASSERTION.matcher(after).results().count()
                        < ASSERTION.matcher(before).results().count());
  }

  private boolean definesGate(FileChange change, String path, String gate) {
    if (CheckCommandAnalyzer.mentions(gate, path)) {
      return true;
    }
    String definition = DEFINITIONS.get(ShellCommandSplitter.program(gate));
    if (definition == null) {
      return false;
    }
    if (path.equals(definition)) {
      return !path.equals("package.json")
          || !scriptsOf(gate, text(change.before()).orElse(""))
              .equals(scriptsOf(gate, text(change.after()).orElse("")));
    }
    // The file may also be a script that the package's scripts or the Makefile call.
    return !TestFileRecognizer.isTest(path)
        && path.matches(".*\\.(?:sh|bash)|scripts/.*")
        && FileOperations.read(project.root().resolve(definition))
            .map(
                text ->
                    definition.equals("package.json")
                        ? String.join("\n", scriptsOf(gate, text).values())
                        : text)
            .filter(text -> CheckCommandAnalyzer.mentions(text, path))
            .isPresent();
  }

  private static Map<String, String> scriptsOf(String gate, String packageJson) {
    return PackageJsonScripts.of(packageJson).scriptsReachedBy(gate);
  }

  /**
   * Reads a file as text. The result is empty for a file that is too large to be anything but data.
   */
  private Optional<String> text(GitTreeEntry entry) {
    return entry.isFile()
        ? gitObjects.smallBlob(entry).map(bytes -> new String(bytes, UTF_8))
        : Optional.of("");
  }

  private List<String> paths(Predicate<String> wanted) {
    return changes.stream().map(change -> project.fromGit(change.path())).filter(wanted).toList();
  }
}
