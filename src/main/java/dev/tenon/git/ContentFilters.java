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
 * Makes clean and smudge filters, such as git-crypt, work in Tenon's worktrees. A filter often
 * looks for its key in the checkout or its git folder, and a worktree has neither.
 */
final class ContentFilters {
  // These two support worktrees, and read the file that they are given.
  private static final Pattern SETTING =
      Pattern.compile(
          "(?s)filter\\.(?!(?:lfs|annex)\\.)([^=\\n]+)\\.(clean|smudge|process)\\n(.+)");

  private final Repository repository;
  private final List<MatchResult> settings;

  ContentFilters(Repository repository) {
    this.repository = repository;
    this.settings =
        repository.git().attempt("config", "-z", "--get-regexp", "^filter\\.").fields().stream()
            .map(SETTING::matcher)
            .filter(Matcher::matches)
            .map(Matcher::toMatchResult)
            .toList();
  }

  boolean isEmpty() {
    return settings.isEmpty();
  }

  /** Git's options that have each filter run in the user's checkout, where it is known to work. */
  List<String> options() {
    String top = SafeNames.quoted(FileOperations.slashed(repository.top()));
    var options = new ArrayList<String>();
    for (MatchResult setting : settings) {
      // Git expands %f in the commands that it starts once for each file.
      String folder = setting.group(2).equals("process") ? top : top.replace("%", "%%");
      options.add("-c");
      options.add(
          "filter.%s.%s=cd %s || exit; unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE; %s"
              .formatted(setting.group(1), setting.group(2), folder, setting.group(3)));
    }
    return options;
  }

  /**
   * Links the filters' own folders into a worktree's git folder, for the git that an agent or a
   * check calls.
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
              TemporaryBranchHead.tryLink(gitFolder.resolve(name), FileOperations.real(folder));
        }
      }
    }
  }
}
