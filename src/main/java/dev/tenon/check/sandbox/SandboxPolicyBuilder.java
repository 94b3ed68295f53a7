package dev.tenon.check.sandbox;

import dev.tenon.check.WorktreePool;
import dev.tenon.check.sandbox.SandboxPolicy.Access;
import dev.tenon.git.SimulatedBranchForHooks;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.SandboxSettings;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.PackageCaches;
import dev.tenon.system.StopException;
import dev.tenon.system.UserPathExpander;
import dev.tenon.system.process.Confinement;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out the policy for one job, from its purpose, its directory and the settings. */
final class SandboxPolicyBuilder {
  // The last line has the sockets of services that would act for a job outside the sandbox.
  private static final String CREDENTIALS =
      """
      ~/.ssh ~/.gnupg $GNUPGHOME ~/.netrc ~/.git-credentials $XDG_CONFIG_HOME/git/credentials
      $XDG_CONFIG_HOME/gh $GH_CONFIG_DIR $XDG_CONFIG_HOME/hub $XDG_CONFIG_HOME/glab-cli
      ~/.aws ~/.azure $XDG_CONFIG_HOME/gcloud ~/.kube ~/.docker ~/.terraform.d ~/.vault-token
      ~/.pypirc ~/.gem/credentials $CARGO_HOME/credentials $CARGO_HOME/credentials.toml ~/.pgpass
      ~/.password-store $XDG_CONFIG_HOME/op $XDG_DATA_HOME/keyrings ~/Library/Keychains
      ~/.mozilla $XDG_CONFIG_HOME/google-chrome $XDG_CONFIG_HOME/chromium
      $SSH_AUTH_SOCK $XDG_RUNTIME_DIR /run/docker.sock /run/podman /run/containerd /run/dbus
      """;
  private static final Pattern IN_TMP = Pattern.compile("(?<![\\w./-])/tmp/[^\\s'\";&|<>()]+");

  private final Project project;
  private final SandboxSettings settings;
  private final UserPathExpander userPaths;
  private final SandboxWriteProtectedPaths protectedPaths;
  private final List<Path> namedProtected;
  private final List<Path> realProtected;
  private final boolean onMacOs;
  private final Confinement.Use use;
  private final SandboxPolicy policy;
  private final List<Path> writableByAnyJob = new ArrayList<>();

  /** {@code hooksFolder} is null outside a repository. */
  SandboxPolicyBuilder(
      Project project,
      Config config,
      @Nullable Path hooksFolder,
      boolean onMacOs,
      Confinement.Use use) {
    this.project = project;
    this.settings = config.sandbox();
    this.userPaths = new UserPathExpander(project.environment());
    this.protectedPaths = new SandboxWriteProtectedPaths(project, config);
    this.namedProtected =
        Stream.concat(protectedPaths.all().stream(), Stream.ofNullable(hooksFolder)).toList();
    this.realProtected = namedProtected.stream().map(FileOperations::realPath).toList();
    this.onMacOs = onMacOs;
    this.use = use;
    this.policy =
        new SandboxPolicy(
            new TreeMap<>(), settings.network() || use.purpose() != Confinement.Purpose.CHECK);
  }

  /** Builds the policy. If two steps name the same path, the later one decides. */
  SandboxPolicy build(ShellJob job, Map<String, String> variables) {
    List<Path> caches = PackageCaches.find(project.environment(), job.directory(), onMacOs);
    Stream.of(
            caches.stream(),
            resolve(settings.write()).stream(),
            Stream.of(AgentHome.values()).flatMap(agent -> agent.folders(userPaths).stream()))
        .flatMap(paths -> paths)
        .map(FileOperations::realPath)
        .forEach(writableByAnyJob::add);
    hideCredentials(variables);
    caches.forEach(cache -> allowWriting(cache, true));
    allowAgentState();
    applySettings();
    protect();
    allowWorktree(job, variables);
    if (!onMacOs) {
      showNamedFilesInTmp(job, variables);
    }
    // A variable may name /dev/null to turn a file off. The sandbox program sets devices up itself.
    policy.rules().keySet().removeIf(path -> path.startsWith("/dev") && !Files.isDirectory(path));
    return policy;
  }

  private void hideCredentials(Map<String, String> variables) {
    userPaths.all(CREDENTIALS).forEach(path -> set(path, Access.HIDDEN));
    for (AgentHome agent : AgentHome.values()) {
      agent.state(userPaths).forEach(path -> set(path, Access.HIDDEN));
    }
    // Some version managers for Node.js put their programs into the runtime folder.
    userPaths
        .resolve("$XDG_RUNTIME_DIR")
        .ifPresent(
            runtime ->
                entries(variables.getOrDefault("PATH", ""))
                    .filter(
                        entry ->
                            entry.startsWith(runtime)
                                && entry.getNameCount() > runtime.getNameCount())
                    .forEach(
                        entry ->
                            set(
                                runtime.resolve(entry.getName(runtime.getNameCount())),
                                Access.READ_ONLY)));
  }

  private void allowAgentState() {
    for (AgentHome agent : AgentHome.values()) {
      if (agent.isStartedBy(use.agent())) {
        agent.state(userPaths).forEach(path -> allowWriting(path, true));
        agent.settings(userPaths).stream()
            .filter(path -> Files.exists(path) && !Files.isSymbolicLink(path))
            .forEach(path -> set(path, Access.READ_ONLY));
      }
    }
  }

  private void applySettings() {
    for (Path path : resolve(settings.read())) {
      if (!policy.isWritable(FileOperations.realPath(path)) && !mayBePlanted(path)) {
        set(path, Access.READ_ONLY);
      }
    }
    // Only a final slash shows that a missing path is meant as a folder, and not as a file.
    List<Path> folders =
        resolve(settings.write().stream().filter(path -> path.endsWith("/")).toList());
    resolve(settings.write()).forEach(path -> allowWriting(path, folders.contains(path)));
    for (Path path : resolve(settings.hide())) {
      Path real = FileOperations.realPath(path);
      List<Path> named =
          resolve(Stream.concat(settings.read().stream(), settings.write().stream()).toList())
              .stream()
              .map(FileOperations::realPath)
              .toList();
      // A cache inside a hidden folder is hidden too. Only a path that the settings name is not.
      policy
          .rules()
          .keySet()
          .removeIf(other -> other.startsWith(real) && named.stream().noneMatch(other::startsWith));
      set(path, Access.HIDDEN);
    }
  }

  private void protect() {
    // A folder that does not exist cannot be made read-only, and a job could create it.
    protectedPaths.tenonFolders().stream()
        .map(FileOperations::realPath)
        .filter(policy::isWritable)
        .forEach(FileOperations::createFolder);
    for (Path path : realProtected) {
      boolean hidden = policy.ruleFor(path).equals(Optional.of(Access.HIDDEN));
      // Git does not work without the shared git folder.
      if (!hidden
          || project
              .findRepository()
              .filter(repository -> repository.commonFolder().equals(path))
              .isPresent()) {
        policy.rules().put(path, Access.READ_ONLY);
      }
    }
    for (Path path : namedProtected) {
      SandboxWriteProtectedPaths.linksOnTheWayTo(path).stream()
          .filter(link -> policy.isWritable(link.getParent()))
          .findFirst()
          .ifPresent(
              link -> {
                throw new StopException(
                    ErrorCode.NO_SANDBOX,
                    "The sandbox cannot protect "
                        + path
                        + ", because a command could replace the link "
                        + link
                        + " in a writable folder.",
                    "name narrower folders in `sandboxOptions.write`, or replace the link with the folder itself");
              });
    }
  }

  private void allowWorktree(ShellJob job, Map<String, String> variables) {
    Path worktree = protectedPaths.worktreeOf(job.directory());
    if (use.purpose() == Confinement.Purpose.THINK) {
      set(worktree, Access.READ_ONLY);
      return;
    }
    set(worktree, Access.WRITABLE);
    if (use.purpose() == Confinement.Purpose.HOOK) {
      // While hooks run, `.git` leads to a temporary copy. Tenon restores it afterwards.
      protectedPaths
          .gitFolderOf(worktree)
          .map(SimulatedBranchForHooks::folderIn)
          .ifPresent(copy -> set(copy, Access.WRITABLE));
    } else {
      set(worktree.resolve(".git"), Access.READ_ONLY);
    }
    // Tenon makes a Python environment for each worktree, which the set-up installs into.
    WorktreePool.environmentFolder(project, worktree)
        .ifPresent(
            own ->
                entries(variables.getOrDefault("VIRTUAL_ENV", ""))
                    .filter(path -> own.equals(path.getParent()))
                    .forEach(path -> set(path, Access.WRITABLE)));
  }

  /**
   * A job has its own empty /tmp. This method adds, read-only, the folders of the real one that
   * hold the project, a path in the environment, or a program that the command names.
   */
  private void showNamedFilesInTmp(ShellJob job, Map<String, String> variables) {
    Stream<Path> inVariables =
        variables.entrySet().stream()
            .filter(variable -> !variable.getKey().matches("TMPDIR|TE?MP|OLDPWD"))
            .flatMap(variable -> entries(variable.getValue()))
            .filter(path -> Files.isDirectory(path) || Files.isRegularFile(path));
    Stream<Path> programs =
        IN_TMP
            .matcher(job.command())
            .results()
            .flatMap(word -> entries(word.group()))
            .filter(path -> Files.isRegularFile(path) && Files.isExecutable(path));
    Stream.of(inVariables, programs, namedProtected.stream(), Stream.of(job.directory()))
        .flatMap(paths -> paths)
        .flatMap(path -> Stream.of(path.normalize(), FileOperations.realPath(path)))
        .filter(path -> path.startsWith(Bubblewrap.TMP) && path.getNameCount() > 1)
        .map(path -> Bubblewrap.TMP.resolve(path.getName(1)))
        .filter(top -> !Files.isSymbolicLink(top) && !policy.rules().containsKey(Bubblewrap.TMP))
        .forEach(top -> policy.rules().putIfAbsent(top, Access.READ_ONLY));
  }

  private void allowWriting(Path path, boolean createsFolder) {
    Path real = FileOperations.realPath(path);
    boolean isProtected =
        Stream.concat(namedProtected.stream(), realProtected.stream())
            .anyMatch(other -> path.startsWith(other) || real.startsWith(other));
    if (!isProtected && !mayBePlanted(path)) {
      if (createsFolder) {
        var unused = real.toFile().mkdirs();
      }
      set(real, Access.WRITABLE);
    }
  }

  /** Whether the path leads through a link that an earlier job could have made. */
  private boolean mayBePlanted(Path path) {
    return SandboxWriteProtectedPaths.linksOnTheWayTo(path).stream()
        .anyMatch(link -> writableByAnyJob.stream().anyMatch(link::startsWith));
  }

  private void set(Path path, Access access) {
    policy.rules().put(FileOperations.realPath(path), access);
  }

  private List<Path> resolve(List<String> paths) {
    return paths.stream().flatMap(path -> userPaths.resolve(path).stream()).sorted().toList();
  }

  private static Stream<Path> entries(String value) {
    return Stream.of(value.split(":"))
        .filter(entry -> entry.startsWith("/"))
        .flatMap(entry -> FileOperations.tryResolve(Path.of("/"), entry).stream());
  }
}
