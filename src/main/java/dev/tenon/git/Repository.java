package dev.tenon.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.StopException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The user's git checkout, which is either the main working tree or a linked one. */
public final class Repository {
  /** The start of a branch's full ref. */
  public static final String HEADS = "refs/heads/";

  private final Path topFolder;
  private final Path gitFolder;
  private final Path commonFolder;
  private final Git unboundGit;
  private final LooseRefReader refs;
  private @Nullable GitCleanSmudgeFilters filters;
  private volatile @Nullable String configThatIsNotBare;

  private Repository(Path top, Path gitFolder, Path commonFolder, Git unbound) {
    this.topFolder = top;
    this.gitFolder = gitFolder;
    this.commonFolder = commonFolder;
    this.unboundGit = unbound;
    this.refs = new LooseRefReader(gitFolder, commonFolder);
  }

  /** Returns the checkout that contains {@code directory}, if there is one. */
  public static Optional<Repository> find(EnvironmentVariables environment, Path directory) {
    Git.Result found =
        Git.from(environment, directory)
            .tryRun("rev-parse", "--show-toplevel", "--absolute-git-dir", "--git-common-dir");
    if (!found.ok()) {
      if (found.error().contains("not a git repository")) {
        return Optional.empty();
      }
      throw new InputException(
          ErrorCode.NO_CHECKOUT,
          "git cannot work in " + directory + ": " + found.error(),
          "go to a checkout that git accepts; if this is one, check that `core.bare` is false");
    }
    List<Path> paths =
        found.text().lines().map(directory::resolve).map(FileOperations::realPath).toList();
    return Optional.of(
        new Repository(
            paths.get(0), paths.get(1), paths.get(2), Git.from(environment, paths.get(0))));
  }

  public Path topFolder() {
    return topFolder;
  }

  public Path gitFolder() {
    return gitFolder;
  }

  /** Returns the git folder that all of the repository's worktrees share. */
  public Path commonFolder() {
    return commonFolder;
  }

  public Git git() {
    return unboundGit.boundTo(topFolder, gitFolder);
  }

  Git git(Path workTree, Path workTreeGitFolder) {
    return unboundGit.boundTo(workTree, workTreeGitFolder).withOptions(filters().options());
  }

  /** Returns a git that is not bound to this repository, for creating other repositories. */
  Git unboundGit() {
    return unboundGit;
  }

  /** Returns a git that is bound to another repository, such as a submodule. */
  Git gitOf(Path folder) {
    return unboundGit.boundTo(folder, folder.resolve(".git"));
  }

  synchronized GitCleanSmudgeFilters filters() {
    if (filters == null) {
      filters = new GitCleanSmudgeFilters(this);
    }
    return filters;
  }

  /**
   * Returns a file's content as it would be checked out at this path. That differs from the blob if
   * a filter such as git-crypt applies.
   */
  public byte[] content(String path, GitTreeEntry file) {
    return git().run(contentArguments(path, file)).bytes();
  }

  /** Like {@link #content}, but streams the content, so the file may be of any size. */
  public <T> T readContent(String path, GitTreeEntry file, Git.OutputReader<T> reader) {
    return git().read(reader, contentArguments(path, file));
  }

  private String[] contentArguments(String path, GitTreeEntry file) {
    return filters().isEmpty()
        ? new String[] {"cat-file", "blob", file.object()}
        : new String[] {"cat-file", "--filters", "--path=" + path, file.object()};
  }

  /**
   * Stores a file's content after applying the path's filters, and returns the blob's id. This is
   * the reverse of {@link #content}.
   */
  public String store(String path, byte[] content) {
    return filters().isEmpty()
        ? gitObjects().store(content)
        : git().run(content, "hash-object", "-w", "--stdin", "--path=" + path).text();
  }

  public GitObjects gitObjects() {
    return new GitObjects(git());
  }

  /**
   * Returns the ref that a new commit would move: the current branch, or HEAD if it is detached.
   */
  public String headRef() {
    return refs.headBranch().or(() -> git().find("symbolic-ref", "-q", "HEAD")).orElse("HEAD");
  }

  public static String shortName(String ref) {
    return ref.replaceFirst("^refs/heads/", "");
  }

  /**
   * Resolves a name to a commit id. The result is empty for an unknown name, and for a branch that
   * has no commit yet.
   */
  public Optional<String> resolveCommit(String name) {
    return refs.commit(name)
        .or(
            () ->
                git().find("rev-parse", "-q", "--verify", "--end-of-options", name + "^{commit}"));
  }

  /** Returns a commit's whole message. */
  public String message(String commit) {
    return git().run("log", "-1", "--no-show-signature", "--format=%B", commit, "--").text();
  }

  public String tree(String commit) {
    return git().run("rev-parse", commit + "^{tree}").text();
  }

  /**
   * Returns the difference between two commits as a patch. It is cut off after {@link
   * GitObjects#MAX_TEXT_BYTES} bytes.
   */
  public String diff(String from, String to) {
    return git()
        .read(
            output ->
                new String(output.readNBytes(GitObjects.MAX_TEXT_BYTES), UTF_8)
                        .replaceFirst("\\n\\z", "")
                    + (output.read() < 0
                        ? ""
                        : "\n(The rest is left out. See `git diff " + from + " " + to + "`.)"),
            "diff-tree",
            "-p",
            "-M",
            from,
            to);
  }

  /** Whether no local or remote-tracking branch has a commit yet. */
  public boolean hasNoCommits() {
    return resolveCommit(headRef()).isEmpty()
        && git().run("for-each-ref", "--count=1", "refs/heads", "refs/remotes").text().isEmpty();
  }

  public String requireHead() {
    return resolveCommit("HEAD")
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.NO_COMMIT, "this branch has no commit yet", "commit the work first"));
  }

  public void requireIdentity() {
    if (git().find("var", "GIT_COMMITTER_IDENT").isEmpty()
        || git().find("var", "GIT_AUTHOR_IDENT").isEmpty()) {
      throw new InputException(
          ErrorCode.NO_IDENTITY,
          "git does not know whose name to put on commits",
          "run `git config user.name \"Your Name\"` and `git config user.email you@example.com`");
    }
  }

  public boolean hasAncestor(String commit, String ancestor) {
    return git().tryRun("merge-base", "--is-ancestor", ancestor, commit).ok();
  }

  public boolean booleanConfig(String setting, boolean byDefault) {
    return git().find("config", "--type=bool", setting).map("true"::equals).orElse(byDefault);
  }

  /**
   * Whether {@code core.bare} has been set on the main checkout. Git is asked again only when the
   * config file has changed.
   */
  public boolean hasTurnedBare() {
    String config = FileOperations.read(commonFolder.resolve("config")).orElse("");
    if (!gitFolder.equals(commonFolder) || config.equals(configThatIsNotBare)) {
      return false;
    }
    boolean bare = booleanConfig("core.bare", false);
    configThatIsNotBare = bare ? null : config;
    return bare;
  }

  /** Whether git ignores the path. A tracked path never counts as ignored. */
  public boolean ignores(String path) {
    return git().tryRun("check-ignore", "-q", "--", "./" + path).ok();
  }

  /** Returns the paths among these that git ignores. */
  public List<String> ignoredAmong(Collection<String> paths) {
    byte[] input =
        paths.stream().map(path -> "./" + path + "\0").collect(joining()).getBytes(UTF_8);
    return paths.isEmpty()
        ? List.of()
        : git()
            .tryRun(input, Duration.ofMinutes(2), "check-ignore", "-z", "--stdin")
            .fields()
            .stream()
            .map(path -> path.substring(2))
            .toList();
  }

  /**
   * Returns the checkout's hooks folder. It is also used for worktrees, because they lack hooks
   * that git ignores, such as husky's.
   */
  public Path hooksFolder() {
    return topFolder.resolve(
        unboundGit.run("--git-dir=" + gitFolder, "rev-parse", "--git-path", "hooks").text());
  }

  /**
   * One of the repository's working trees. {@code branch} is a full ref, or "" if HEAD is detached.
   */
  public record Checkout(Path folder, String commit, String branch) {}

  public List<Checkout> checkouts() {
    var checkouts = new ArrayList<Checkout>();
    for (String entry : git().run("worktree", "list", "--porcelain").text().split("\n\n")) {
      var facts = new HashMap<String, String>();
      entry
          .lines()
          .map(line -> line.split(" ", 2))
          .forEach(fact -> facts.put(fact[0], fact[fact.length - 1]));
      if (!facts.containsKey("bare")) {
        checkouts.add(
            new Checkout(
                FileOperations.realPath(Path.of(facts.getOrDefault("worktree", ""))),
                facts.getOrDefault("HEAD", ""),
                facts.getOrDefault("branch", "")));
      }
    }
    return checkouts;
  }

  /** Returns the working tree in which a branch is checked out, given the branch's short name. */
  public Optional<Checkout> findCheckout(String branch) {
    return checkouts().stream()
        .filter(
            each -> each.branch.equals("refs/heads/" + branch) && Files.isDirectory(each.folder))
        .findFirst();
  }

  public List<String> remotes() {
    return git().run("remote").text().lines().toList();
  }

  /** Returns the name of the rebase, merge or similar operation that the user has not finished. */
  public Optional<String> operationUnderWay() {
    return Stream.of(
            "rebase-merge:rebase",
            "rebase-apply:rebase",
            "MERGE_HEAD:merge",
            "CHERRY_PICK_HEAD:cherry-pick",
            "REVERT_HEAD:revert",
            "BISECT_LOG:bisect")
        .map(pair -> pair.split(":"))
        .filter(pair -> Files.exists(gitFolder.resolve(pair[0])))
        .map(pair -> pair[1])
        .findFirst();
  }

  /**
   * Throws a {@link StopException} if the user is in the middle of a rebase, merge or similar
   * operation.
   */
  public void requireNoOperationUnderWay() {
    operationUnderWay()
        .ifPresent(
            operation -> {
              throw new StopException(
                  ErrorCode.GIT_BUSY,
                  "A " + operation + " is in progress in your checkout.",
                  "finish or abort it, then run the same command again");
            });
  }

  /**
   * Returns the changed and untracked paths, each with its two-letter code from {@code git status}.
   */
  public Map<String, String> uncommittedPaths() {
    var paths = new TreeMap<String, String>();
    for (String line :
        git()
            .run("status", "--porcelain", "-z", "--no-renames", "--untracked-files=all")
            .fields()) {
      paths.put(line.substring(3), line.substring(0, 2));
    }
    return paths;
  }

  /**
   * Returns the tracked files and the untracked files that are not ignored, as paths from the top
   * folder.
   */
  public List<String> files() {
    return git().run("ls-files", "-z", "--cached", "--others", "--exclude-standard").fields();
  }
}
