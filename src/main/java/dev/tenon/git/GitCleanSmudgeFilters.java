package dev.tenon.git;

import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Makes git's clean and smudge filters, such as git-crypt, work in Tenon's worktrees. A filter
 * often looks for its key in the user's checkout or git folder, and would not find it from a
 * worktree.
 */
final class GitCleanSmudgeFilters {
  // Git LFS and git-annex are left out. They support worktrees, and read the file that git names.
  private static final Pattern SETTING =
      Pattern.compile(
          "(?s)filter\\.(?!(?:lfs|annex)\\.)([^=\\n]+)\\.(clean|smudge|process)\\n(.+)");

  private final Repository repository;
  private final List<MatchResult> settings;

  GitCleanSmudgeFilters(Repository repository) {
    this.repository = repository;
    this.settings =
        repository.git().tryRun("config", "-z", "--get-regexp", "^filter\\.").fields().stream()
            .map(SETTING::matcher)
            .filter(Matcher::matches)
            .map(Matcher::toMatchResult)
            .toList();
  }

  boolean isEmpty() {
    return settings.isEmpty();
  }

  /** Returns git options that run each filter in the user's checkout, where it is known to work. */
  List<String> options() {
    String top = SafeNames.shellQuote(FileOperations.withForwardSlashes(repository.topFolder()));
    var options = new ArrayList<String>();
    for (MatchResult setting : settings) {
      // Git expands %f in clean and smudge commands, so a % in the path must be escaped there.
      String folder = setting.group(2).equals("process") ? top : top.replace("%", "%%");
      options.add("-c");
      options.add(
          "filter.%s.%s=cd %s || exit; unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE; %s"
              .formatted(setting.group(1), setting.group(2), folder, setting.group(3)));
    }
    return options;
  }

  /**
   * Links the filters' key folders into a worktree's git folder, so that the filters also work when
   * an agent or a check runs git.
   */
  void shareKeys(Path gitFolder) {
    for (Path home :
        isEmpty() ? List.<Path>of() : List.of(repository.gitFolder(), repository.commonFolder())) {
      for (Path folder : FileOperations.list(home)) {
        String name = folder.getFileName().toString();
        if (Files.isDirectory(folder)
            && !name.matches("logs|refs|info|modules")
            && settings.stream()
                .anyMatch(setting -> (setting.group(1) + "-").startsWith(name + "-"))) {
          var unused =
              FileOperations.tryLink(gitFolder.resolve(name), FileOperations.realPath(folder));
        }
      }
    }
  }
}
