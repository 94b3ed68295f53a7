package dev.tenon.check.testchanges;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.check.results.TestSourceNameScanner;
import dev.tenon.git.FileChange;
import dev.tenon.git.Git;
import dev.tenon.git.GitObjects;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Divides the changes between two commits into test changes and code changes, and builds commits
 * that combine the tests of one commit with the code of the other.
 */
public final class TestAndCodeChangeSplitter {

  private record TestChange(FileChange change, TestFileKind kind) {
    boolean isInlineTests() {
      return kind == TestFileKind.MIXED && change.path().endsWith(".rs");
    }
  }

  private final Project project;
  private final GitObjects gitObjects;
  private final String base;
  private final String work;
  private final List<TestChange> tests = new ArrayList<>();
  private final List<String> paths = new ArrayList<>();
  private boolean changesCode;

  /**
   * Compares two commits.
   *
   * @param gateScripts the project's files that the gates execute
   * @param checkScripts the project's files that the tasks' checks execute. One of them may be the
   *     product itself.
   */
  public TestAndCodeChangeSplitter(
      Project project,
      String base,
      String work,
      Set<String> gateScripts,
      Set<String> checkScripts,
      Predicate<String> isRecord) {
    this.project = project;
    this.gitObjects = project.repository().gitObjects();
    this.base = base;
    this.work = work;
    var code = new ArrayList<FileChange>();
    for (FileChange change : gitObjects.changes(base, work)) {
      if (!isRecord.test(change.path())) {
        paths.add(project.fromGit(change.path()));
        Optional<TestFileKind> kind = kind(change, gateScripts, checkScripts);
        kind.ifPresentOrElse(
            known -> tests.add(new TestChange(change, known)), () -> code.add(change));
        changesCode |=
            kind.isEmpty() || (kind.get() == TestFileKind.MIXED && changesMoreThanTests(change));
      }
    }
    new FixtureFinder(project, base)
        .among(code)
        .forEach(change -> tests.add(new TestChange(change, TestFileKind.SUPPORT)));
  }

  /** Ignores the changes to existing tests, except those in the given files. */
  public void keepOnly(Collection<String> oldFiles) {
    tests.removeIf(
        test -> altersOldTests(test) && !oldFiles.contains(project.fromGit(test.change.path())));
  }

  /** Returns the paths of all changed files, relative to the project's root. */
  public List<String> paths() {
    return paths;
  }

  /** Whether anything but tests and their configuration has changed. */
  public boolean changesCode() {
    return changesCode;
  }

  /** Whether the work adds a test or changes one. */
  public boolean hasNewTests() {
    return tests.stream()
        .anyMatch(
            test ->
                test.change.after().exists()
                    && (test.kind == TestFileKind.CASES
                        || test.kind == TestFileKind.SUPPORT
                        || test.isInlineTests()));
  }

  /**
   * Whether any changed file is a test judging by its path, and not only a script that a check
   * runs.
   */
  public boolean hasTestFiles() {
    return tests.stream()
        .map(test -> project.fromGit(test.change.path()))
        .anyMatch(
            path ->
                TestFileKind.isInTests(path)
                    || TestFileKind.isCaseFile(path)
                    || path.endsWith(".rs"));
  }

  /** Whether a failed test's name, or a failure line, refers to a test that the work has added. */
  public boolean addsFailedTest(String failure) {
    String name = failure.replaceFirst("^.*(?: > |::)", "").replaceFirst("(?<=\\w)[(\\[/].*", "");
    Pattern declared = Pattern.compile("(?<!\\w)" + Pattern.quote(name) + "(?!\\w)");
    return tests.stream()
        .filter(test -> test.kind != TestFileKind.CONFIG && test.change.after().exists())
        .map(TestChange::change)
        .anyMatch(
            change ->
                (!change.before().exists() && failure.contains(project.fromGit(change.path())))
                    || (name.length() > 2
                        && declared.matcher(text(change.after(), true)).results().count()
                            > declared.matcher(text(change.before(), true)).results().count()
                        && !isInOtherFile(failure, change)));
  }

  // A new test may share its name with an old one in another file.
  private static boolean isInOtherFile(String failure, FileChange change) {
    String place = failure.split(" > |::", 2)[0];
    return !place.equals(failure)
        && TestFileKind.isCaseFile(place)
        && !change.path().endsWith(place);
  }

  /**
   * Whether some new tests are inside a new source file, so that they cannot run without that file.
   */
  public boolean hasTestsInNewCode() {
    return tests.stream().anyMatch(test -> test.isInlineTests() && !test.change.before().exists());
  }

  /** Returns the project paths of the existing tests and test configuration that have changed. */
  public List<String> changedOldFiles() {
    return tests.stream()
        .filter(this::altersOldTests)
        .map(test -> project.fromGit(test.change.path()))
        .toList();
  }

  /**
   * Returns the test files to run for the changes to existing tests. The list is empty if any test
   * may be affected.
   */
  public List<String> oldCaseFiles() {
    return caseFiles(tests.stream().filter(this::altersOldTests).toList());
  }

  /**
   * Returns the test files to run for the new tests. The list is empty if a runner cannot be
   * limited to those tests.
   */
  public List<String> newCaseFiles() {
    return caseFiles(
        tests.stream()
            .filter(
                test ->
                    test.change.after().exists()
                        && (test.kind == TestFileKind.CASES || test.isInlineTests()))
            .toList());
  }

  /** Returns the tests that the work has deleted or disabled, judging by their source code. */
  public List<String> removedOrDisabledTests() {
    List<FileChange> files =
        tests.stream()
            .filter(test -> test.kind == TestFileKind.CASES || test.kind == TestFileKind.SUPPORT)
            .map(TestChange::change)
            .filter(change -> change.path().matches(".*\\.(?:[cm]?[jt]sx?|py|go)"))
            .toList();
    // A test that has moved to another file is not lost.
    var added = new ArrayList<String>();
    var lost = new ArrayList<Map.Entry<String, String>>();
    for (FileChange file : files) {
      String before = text(file.before(), true);
      String after = text(file.after(), true);
      if (after.isEmpty() && !isSmall(file)) {
        continue;
      }
      added.addAll(TestSourceNameScanner.findRemovedOrDisabled(after, before));
      TestSourceNameScanner.findRemovedOrDisabled(before, after)
          .forEach(name -> lost.add(Map.entry(project.fromGit(file.path()), name)));
    }
    return lost.stream()
        .filter(test -> !added.remove(test.getValue()))
        .map(test -> test.getKey() + " > " + test.getValue())
        .toList();
  }

  /** Creates a commit with the work's code and the base's tests. */
  public String commitOldTestsOnNewCode() {
    // New test files are removed if they may need new helpers. Otherwise they stay, so that build
    // output can be reused. In Go they are always removed, because a test that has moved to a new
    // file would be declared twice.
    boolean keepsNewFiles =
        !oldCaseFiles().isEmpty()
            && oldCaseFiles().stream().noneMatch(file -> file.endsWith(".go"));
    var entries = new HashMap<String, GitTreeEntry>();
    for (TestChange test : tests) {
      FileChange change = test.change;
      if (altersOldTests(test) || (!keepsNewFiles && test.kind != TestFileKind.MIXED)) {
        entries.put(change.path(), combined(test, change.after(), change.before()));
      }
    }
    return commit(work, entries);
  }

  /** Creates a commit with the base's code and the work's tests. */
  public String commitNewTestsOnOldCode() {
    var entries = new HashMap<String, GitTreeEntry>();
    for (TestChange test : tests) {
      if (test.kind != TestFileKind.CONFIG || TestFileKind.isRunnerConfig(test.change.path())) {
        entries.put(test.change.path(), combined(test, test.change.before(), test.change.after()));
      }
    }
    return commit(base, entries);
  }

  private Optional<TestFileKind> kind(
      FileChange change, Set<String> gateScripts, Set<String> checkScripts) {
    String path = project.fromGit(change.path());
    return TestFileKind.ofPath(path, gateScripts, checkScripts)
        .or(
            () ->
                changesTestSections(path, change)
                    ? Optional.of(TestFileKind.MIXED)
                    : Optional.empty());
  }

  private boolean changesTestSections(String path, FileChange change) {
    return BuildFileTestSectionSwapper.mayContainTests(path)
        && !sections(change, change.before()).equals(sections(change, change.after()))
        && isSmall(change);
  }

  private boolean altersOldTests(TestChange test) {
    FileChange change = test.change;
    return switch (test.kind) {
      // In Go, a new file with TestMain decides how all the tests of its package run.
      case CASES ->
          change.before().exists()
              || (change.path().endsWith(".go")
                  && text(change.after(), false).contains("func TestMain("));
      // A new mock replaces a module for the old tests too.
      case SUPPORT -> change.before().exists() || change.path().contains("__mocks__/");
      case CONFIG -> change.before().exists() || TestFileKind.isRunnerConfig(change.path());
      case MIXED ->
          change.before().exists()
              && change.after().exists()
              && !(test.isInlineTests() && sections(change, change.before()).isEmpty());
    };
  }

  private List<String> caseFiles(List<TestChange> changed) {
    return changed.stream().allMatch(test -> test.kind == TestFileKind.CASES)
        ? changed.stream().map(test -> project.fromGit(test.change.path())).toList()
        : List.of();
  }

  private boolean changesMoreThanTests(FileChange change) {
    return !Strings.oneLine(
            BuildFileTestSectionSwapper.replaceTests(
                change.path(), text(change.before(), false), ""))
        .equals(
            Strings.oneLine(
                BuildFileTestSectionSwapper.replaceTests(
                    change.path(), text(change.after(), false), "")));
  }

  private GitTreeEntry combined(TestChange test, GitTreeEntry code, GitTreeEntry ofTests) {
    if (test.kind != TestFileKind.MIXED || !code.isFile()) {
      return ofTests;
    }
    String path = test.change.path();
    // ISO-8859-1 preserves every byte. JSON is parsed and written again, so
    // it must be read as UTF-8.
    boolean isJson = path.endsWith(".json");
    String text =
        BuildFileTestSectionSwapper.replaceTests(path, text(code, isJson), text(ofTests, isJson));
    return new GitTreeEntry(
        code.mode(), gitObjects.store(text.getBytes(isJson ? UTF_8 : ISO_8859_1)));
  }

  private String commit(String parent, Map<String, GitTreeEntry> entries) {
    Path index =
        FileOperations.createFolder(project.recordsFolder()).resolve("index-" + Hashes.random(8));
    Git git = project.repository().git().withIndex(index);
    try {
      git.run("read-tree", parent);
      new GitObjects(git).stage(entries);
      return gitObjects.commitAsTenon(
          git.run("write-tree").text(), parent, "Tests and code of two commits");
    } finally {
      FileOperations.delete(index);
    }
  }

  private String sections(FileChange change, GitTreeEntry version) {
    return BuildFileTestSectionSwapper.extract(change.path(), text(version, false));
  }

  private String text(GitTreeEntry entry, boolean decoded) {
    return new String(content(entry).orElseGet(() -> new byte[0]), decoded ? UTF_8 : ISO_8859_1);
  }

  // A file of many megabytes is generated, so it is assumed to contain no tests.
  private boolean isSmall(FileChange change) {
    return content(change.before()).isPresent() && content(change.after()).isPresent();
  }

  private Optional<byte[]> content(GitTreeEntry entry) {
    return entry.isFile() ? gitObjects.smallBlob(entry) : Optional.of(new byte[0]);
  }
}
