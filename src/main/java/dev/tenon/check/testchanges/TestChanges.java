package dev.tenon.check.testchanges;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.check.results.DeclaredTests;
import dev.tenon.git.FileChange;
import dev.tenon.git.Git;
import dev.tenon.git.GitObjects;
import dev.tenon.git.TreeEntry;
import dev.tenon.model.TestFiles;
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

/** Divides the changes between two commits into those to tests and those to the code. */
public final class TestChanges {
  private static final Pattern CASES =
      Pattern.compile(
          "[._-](?:test|spec)s?\\.(?:[cm]?[jt]sx?|py|go|rb)$|(?:^|/)test_[^/]*\\.py$|(?:^|/)tests/[^/]+\\.rs$|(?:Tests?|/Test\\w+)\\.(?:java|kt|groovy|scala)$");
  private static final Pattern SUPPORT =
      Pattern.compile(
          "(?:^|/)(?:testdata|__snapshots__|__mocks__|__fixtures__|t|cypress|\\w+Test)/|(?:^|/)tests?\\.\\w+$");
  private static final Pattern RUNNER_CONFIG =
      Pattern.compile(
          "(?:jest|vitest|ava|playwright|cypress|karma)\\.(?:config|conf|setup|workspace)\\..*|\\.mocharc.*|conftest\\.py|\\.?pytest\\.(?:ini|toml)|tox\\.ini|noxfile\\.py|phpunit\\.xml.*|\\.rspec|nextest\\.toml|maven\\.config");
  private static final Pattern DATA =
      Pattern.compile(
          "(?!.*(?:package|composer|config|lock)[^/]*$).*\\.(?:jsonl?|csv|tsv|ya?ml|golden|snap)");
  private static final int MOST_DATA_FILES = 20;
  static final Pattern NAMED_LIKE_A_TEST =
      Pattern.compile("(?i)(?:^|[^a-z])(?:t|tests?|checks?|verify|smoke|spec)[^a-z]");

  private enum Kind {
    /** A file of test cases, which a runner can be asked to run alone. */
    CASES,
    /** A helper, a fixture or a script, on which any test may depend. */
    SUPPORT,
    /** A file that says how tests are run. */
    CONFIG,
    /** A file of which only some {@link EmbeddedTestSections} concern tests. */
    MIXED
  }

  private record TestChange(FileChange change, Kind kind) {
    boolean isInlineTests() {
      return kind == Kind.MIXED && change.path().endsWith(".rs");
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
   * @param checkScripts those that tasks' checks execute. One of them may be the product itself
   */
  public TestChanges(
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
        Optional<Kind> kind = kind(change, gateScripts, checkScripts);
        kind.ifPresentOrElse(
            known -> tests.add(new TestChange(change, known)), () -> code.add(change));
        changesCode |= kind.isEmpty() || (kind.get() == Kind.MIXED && changesMoreThanTests(change));
      }
    }
    // Alone, a data file may well be the product.
    List<FileChange> data =
        code.stream()
            .filter(change -> change.before().isFile() && DATA.matcher(change.path()).matches())
            .toList();
    if (data.size() < code.size()) {
      data.stream()
          .limit(MOST_DATA_FILES)
          .filter(this::isReadOnlyByTests)
          .forEach(change -> tests.add(new TestChange(change, Kind.SUPPORT)));
    }
  }

  /** Leaves out the changes to old tests in all other files. */
  public void keepOnly(Collection<String> oldFiles) {
    tests.removeIf(
        test -> altersOldTests(test) && !oldFiles.contains(project.fromGit(test.change.path())));
  }

  /** The project's paths of all that has changed. */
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
                    && (test.kind == Kind.CASES
                        || test.kind == Kind.SUPPORT
                        || test.isInlineTests()));
  }

  /** Whether a changed file is a test by its path, and not only a script that a check runs. */
  public boolean hasTestFiles() {
    return tests.stream()
        .map(test -> project.fromGit(test.change.path()))
        .anyMatch(
            path ->
                TestFiles.has(path)
                    || CASES.matcher(path).find()
                    || SUPPORT.matcher(path).find()
                    || path.endsWith(".rs"));
  }

  /**
   * Whether a failed test's name, or a line of failure, points to a test that the work has added.
   */
  public boolean adds(String failure) {
    String name = failure.replaceFirst("^.*(?: > |::)", "").replaceFirst("(?<=\\w)[(\\[/].*", "");
    Pattern declared = Pattern.compile("(?<!\\w)" + Pattern.quote(name) + "(?!\\w)");
    return tests.stream()
        .filter(test -> test.kind != Kind.CONFIG && test.change.after().exists())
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
    return !place.equals(failure) && CASES.matcher(place).find() && !change.path().endsWith(place);
  }

  /** Whether some new tests stand inside a new source file, so that they cannot run without it. */
  public boolean hasTestsInNewCode() {
    return tests.stream().anyMatch(test -> test.isInlineTests() && !test.change.before().exists());
  }

  /** The project's paths of the existing tests that have changed, and of what configures them. */
  public List<String> changedOldFiles() {
    return tests.stream()
        .filter(this::altersOldTests)
        .map(test -> project.fromGit(test.change.path()))
        .toList();
  }

  /** The files that cover the changes to old tests; empty if any test may be affected. */
  public List<String> oldCaseFiles() {
    return caseFiles(tests.stream().filter(this::altersOldTests).toList());
  }

  /** The files that cover the new tests; empty if a runner cannot be asked for them alone. */
  public List<String> newCaseFiles() {
    return caseFiles(
        tests.stream()
            .filter(
                test ->
                    test.change.after().exists()
                        && (test.kind == Kind.CASES || test.isInlineTests()))
            .toList());
  }

  /** By their source, the tests that the work has deleted or switched off. */
  public List<String> lostTests() {
    List<FileChange> files =
        tests.stream()
            .filter(test -> test.kind == Kind.CASES || test.kind == Kind.SUPPORT)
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
      added.addAll(DeclaredTests.lost(after, before));
      DeclaredTests.lost(before, after)
          .forEach(name -> lost.add(Map.entry(project.fromGit(file.path()), name)));
    }
    return lost.stream()
        .filter(test -> !added.remove(test.getValue()))
        .map(test -> test.getKey() + " > " + test.getValue())
        .toList();
  }

  /** A commit with the work's code and the base's tests. */
  public String oldTestsOnNewCode() {
    // New files of cases may need the new helpers. Otherwise they stay, which keeps builds warm.
    // In Go they go too, since a test that has moved to a new file would be declared twice.
    boolean keepsNewFiles =
        !oldCaseFiles().isEmpty()
            && oldCaseFiles().stream().noneMatch(file -> file.endsWith(".go"));
    var entries = new HashMap<String, TreeEntry>();
    for (TestChange test : tests) {
      FileChange change = test.change;
      if (altersOldTests(test) || (!keepsNewFiles && test.kind != Kind.MIXED)) {
        entries.put(change.path(), combined(test, change.after(), change.before()));
      }
    }
    return commit(work, entries);
  }

  /** A commit with the base's code and the work's tests. */
  public String newTestsOnOldCode() {
    var entries = new HashMap<String, TreeEntry>();
    for (TestChange test : tests) {
      if (test.kind != Kind.CONFIG || isRunnerConfig(test.change.path())) {
        entries.put(test.change.path(), combined(test, test.change.before(), test.change.after()));
      }
    }
    return commit(base, entries);
  }

  private Optional<Kind> kind(
      FileChange change, Set<String> gateScripts, Set<String> checkScripts) {
    String path = project.fromGit(change.path());
    if (isRunnerConfig(path)) {
      return Optional.of(Kind.CONFIG);
    }
    boolean isScript = gateScripts.contains(path) || checkScripts.contains(path);
    if (!path.contains("src/main/") && CASES.matcher(path).find()) {
      return Optional.of(Kind.CASES);
    }
    if ((!path.contains("src/main/") && (TestFiles.has(path) || SUPPORT.matcher(path).find()))
        || (isScript && NAMED_LIKE_A_TEST.matcher(path).find())) {
      return Optional.of(Kind.SUPPORT);
    }
    if (gateScripts.contains(path)) {
      return Optional.of(Kind.CONFIG);
    }
    return Optional.of(Kind.MIXED)
        .filter(
            mixed ->
                EmbeddedTestSections.mayHave(path)
                    && !sections(change, change.before()).equals(sections(change, change.after()))
                    && isSmall(change));
  }

  /** Whether tests name the file, and no other code does. */
  private boolean isReadOnlyByTests(FileChange change) {
    List<String> naming =
        project
            .repository()
            .git()
            .attempt(
                "grep",
                "-z",
                "-l",
                "-I",
                "-F",
                "-e",
                EmbeddedTestSections.fileName(change.path()),
                base,
                "--",
                ":!*.md",
                ":!*.rst")
            .fields()
            .stream()
            .map(found -> found.substring(base.length() + 1))
            .toList();
    return !naming.isEmpty()
        && naming.stream().allMatch(path -> TestFiles.has(path) || CASES.matcher(path).find());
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
      case CONFIG -> change.before().exists() || isRunnerConfig(change.path());
      case MIXED ->
          change.before().exists()
              && change.after().exists()
              && !(test.isInlineTests() && sections(change, change.before()).isEmpty());
    };
  }

  private List<String> caseFiles(List<TestChange> changed) {
    return changed.stream().allMatch(test -> test.kind == Kind.CASES)
        ? changed.stream().map(test -> project.fromGit(test.change.path())).toList()
        : List.of();
  }

  private boolean changesMoreThanTests(FileChange change) {
    return !Strings.oneLine(
            EmbeddedTestSections.swap(change.path(), text(change.before(), false), ""))
        .equals(
            Strings.oneLine(
                EmbeddedTestSections.swap(change.path(), text(change.after(), false), "")));
  }

  private TreeEntry combined(TestChange test, TreeEntry code, TreeEntry ofTests) {
    if (test.kind != Kind.MIXED || !code.isFile()) {
      return ofTests;
    }
    String path = test.change.path();
    // This charset keeps every byte as it is. JSON is written anew, and so must be decoded.
    boolean isJson = path.endsWith(".json");
    String text = EmbeddedTestSections.swap(path, text(code, isJson), text(ofTests, isJson));
    return new TreeEntry(code.mode(), gitObjects.store(text.getBytes(isJson ? UTF_8 : ISO_8859_1)));
  }

  private String commit(String parent, Map<String, TreeEntry> entries) {
    Path index = FileOperations.folder(project.records()).resolve("index-" + Hashes.random(8));
    Git git = project.repository().git().withIndex(index);
    try {
      git.run("read-tree", parent);
      new GitObjects(git).stage(entries);
      return gitObjects.privateCommit(
          git.run("write-tree").text(), parent, "Tests and code of two commits");
    } finally {
      FileOperations.delete(index);
    }
  }

  private String sections(FileChange change, TreeEntry version) {
    return EmbeddedTestSections.of(change.path(), text(version, false));
  }

  private String text(TreeEntry entry, boolean decoded) {
    return new String(content(entry).orElseGet(() -> new byte[0]), decoded ? UTF_8 : ISO_8859_1);
  }

  // A file of many megabytes is generated, so nobody has written tests into it.
  private boolean isSmall(FileChange change) {
    return content(change.before()).isPresent() && content(change.after()).isPresent();
  }

  private Optional<byte[]> content(TreeEntry entry) {
    return entry.isFile() ? gitObjects.smallBlob(entry) : Optional.of(new byte[0]);
  }

  private static boolean isRunnerConfig(String path) {
    return RUNNER_CONFIG.matcher(EmbeddedTestSections.fileName(path)).matches();
  }
}
