package dev.tenon.check.testchanges;

import dev.tenon.git.FileChange;
import dev.tenon.model.TestFileRecognizer;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import java.util.List;
import java.util.regex.Pattern;

/** Finds the changed data files that only tests use, wherever those files lie. */
record FixtureFinder(Project project, String base) {
  private static final Pattern DATA =
      Pattern.compile(
          "(?!.*(?:package|composer|config|lock)[^/]*$).*\\.(?:jsonl?|csv|tsv|ya?ml|golden|snap)");
  private static final int MOST_DATA_FILES = 20;

  /** Returns the fixtures among changes that would otherwise count as code. */
  List<FileChange> among(List<FileChange> code) {
    List<FileChange> data =
        code.stream()
            .filter(change -> change.before().isFile() && DATA.matcher(change.path()).matches())
            .toList();
    // If only data files have changed, they may well be the product, so they are not taken for
    // fixtures.
    return data.size() == code.size()
        ? List.of()
        : data.stream().limit(MOST_DATA_FILES).filter(this::isUsedOnlyByTests).toList();
  }

  /** Whether the file's name appears in tests and in no other code. */
  private boolean isUsedOnlyByTests(FileChange change) {
    List<String> naming =
        project
            .repository()
            .git()
            .tryRun(
                "grep",
                "-z",
                "-l",
                "-I",
                "-F",
                "-e",
                FileOperations.fileName(change.path()),
                base,
                "--",
                ":!*.md",
                ":!*.rst")
            .fields()
            .stream()
            .map(found -> found.substring(base.length() + 1))
            .toList();
    return !naming.isEmpty()
        && naming.stream()
            .allMatch(path -> TestFileRecognizer.isTest(path) || TestFileKind.isCaseFile(path));
  }
}
