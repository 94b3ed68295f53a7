package dev.tenon.check.environment;

import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import dev.tenon.system.process.ShellJob;
import dev.tenon.text.ShellCommandSplitter;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Computes the environment variables that make commands in one worktree use that worktree's code
 * instead of the code in the user's checkout.
 */
public final class WorktreeEnvVariables {

  private static final String REMEDY =
      "create it with `worktree.setup` in .tenon/config.yaml, or add it to `worktree.copy`";
  private static final Pattern CODE_PATH_VARIABLES =
      Pattern.compile(
          "(?i)(?:|PYTHON|NODE_|CLASS|GO|(?:DY)?LD_LIBRARY_)PATH|RUBYLIB|PERL5LIB|VIRTUAL_ENV"
              + "|UV_PROJECT_ENVIRONMENT|GOWORK|CARGO_TARGET_DIR|BUNDLE_GEMFILE");
  // These variables describe how Tenon was started. No check needs the paths in them.
  private static final Pattern PER_INVOCATION_VARIABLES =
      Pattern.compile("_|OLDPWD|DIRENV_.*|npm_.*");

  private final Project project;
  private final WorktreeEnvVariablesFactory.UserEnvironment facts;
  private final CheckoutToWorktreePathMapper paths;
  private final Path files;

  /** {@code files} is a folder outside the worktree in which helper files are generated. */
  WorktreeEnvVariables(
      Project project,
      WorktreeEnvVariablesFactory.UserEnvironment facts,
      Path worktree,
      Path files) {
    this.project = project;
    this.facts = facts;
    this.paths = new CheckoutToWorktreePathMapper(facts.checkouts(), facts.shared(), worktree);
    this.files = files;
  }

  /** Returns the variables to override for a check, a gate or a scenario. */
  public Map<String, String> checkVariables() {
    return changes(true);
  }

  /**
   * Returns the variables to override for a set-up, a hook or an agent. These commands do not judge
   * the work, so only the variables that locate code are changed. A program that the worktree lacks
   * is still found in the checkout.
   */
  public Map<String, String> toolVariables() {
    return changes(false);
  }

  /** Rewrites a file or folder that was just copied from the checkout to refer to the worktree. */
  public void relocate(Path original, Path copy, boolean forChecks) {
    new CopiedPathRewriter(withoutVirtualEnvironments(), forChecks).apply(original, copy);
  }

  /** Throws if the command would use the checkout's code in a way that no variable can redirect. */
  public void requireIsolated(String command, Config config) {
    Optional<Path> named =
        withoutVirtualEnvironments()
            .findCheckoutPaths(command)
            .filter(
                path ->
                    (Files.isRegularFile(path) && Files.isExecutable(path))
                        || paths.toWorktreePath(path).filter(Files::exists).isPresent())
            .findFirst();
    if (named.isPresent()) {
      throw new StopException(
          ErrorCode.CHECKOUT_PATH,
          Strings.oneLineCodeSpan(command)
              + " names "
              + named.get()
              + ", so it would test your checkout and not the commit that lands.",
          "make that path relative to the project's root, in the task's `check` or in `gates` of .tenon/config.yaml");
    }
    PackagesLinkedToCheckout.findInWorktree(project.prefix(), paths)
        .ifPresent(
            link -> {
              throw linked(
                  link,
                  "make `worktree.setup` in .tenon/config.yaml install the packages instead of linking them");
            });
    PackagesLinkedToCheckout.findInParentFolders(project.worktreeHome(config), paths)
        .ifPresent(
            link -> {
              throw linked(
                  link,
                  "set `worktree.dir` in .tenon/config.yaml to a folder that has no node_modules above it");
            });
  }

  /**
   * Throws if one of the commands needs a program that exists only in the checkout. The worktree
   * must have been set up.
   */
  public void requirePrograms(Collection<String> commands) {
    var own = new EnvironmentVariables(facts.variables()).with(checkVariables());
    for (String command : commands) {
      for (String part : command.split("[;&|(\n]+", -1)) {
        String name = ShellCommandSplitter.program(part.strip());
        Optional<Path> program =
            name.contains("/") ? Optional.empty() : project.environment().findProgram(name);
        if (program.isPresent() && own.findProgram(name).isEmpty()) {
          throw new StopException(
              ErrorCode.CHECKOUT_PATH,
              Strings.oneLineCodeSpan(command)
                  + " needs "
                  + program.get()
                  + ". Checks cannot use your checkout's files, and this file is not in the worktree.",
              REMEDY);
        }
      }
    }
  }

  /**
   * Adds a hint to a failed command's output for each path in the environment that exists in the
   * checkout but not in the worktree.
   */
  public ShellJob.Result addMissingPathHints(ShellJob.Result result) {
    if (result.ok()) {
      return result;
    }
    var lines = new ArrayList<>(List.of(result.output().stripTrailing()));
    facts
        .variables()
        .forEach(
            (name, value) ->
                CheckoutToWorktreePathMapper.entries(value)
                    .filter(entry -> !PER_INVOCATION_VARIABLES.matcher(name).matches())
                    .flatMap(entry -> CheckoutToWorktreePathMapper.absolute(entry).stream())
                    .filter(Files::exists)
                    .flatMap(path -> paths.toWorktreePath(path).stream())
                    .filter(path -> !Files.exists(path))
                    .forEach(
                        path ->
                            lines.add(
                                name
                                    + " names "
                                    + FileOperations.relative(paths.worktree(), path)
                                    + " in your checkout, which is not in the worktree. If the command needs it, "
                                    + REMEDY
                                    + ".")));
    return lines.size() == 1 ? result : result.withOutput(String.join("\n", lines).strip());
  }

  private Map<String, String> changes(boolean forChecks) {
    var python = new PythonImportRedirect(paths, files.resolve("python"));
    var replaced = new HashMap<Path, Path>();
    for (PythonVirtualEnvironment active : facts.virtualEnvironments()) {
      Optional<Path> own = withoutVirtualEnvironments().toWorktreePath(active.folder());
      if (own.filter(PythonVirtualEnvironment::isAt).isPresent()) {
        replaced.put(active.folder(), own.get());
      } else if (own.isPresent() || facts.hasPython()) {
        active
            .createExtension(files, python)
            .ifPresent(made -> replaced.put(active.folder(), made));
      }
    }
    var changed = new HashMap<String, String>();
    facts
        .variables()
        .forEach(
            (name, value) -> {
              if (forChecks || CODE_PATH_VARIABLES.matcher(name).matches()) {
                changed.put(
                    name,
                    CheckoutToWorktreePathMapper.entries(value)
                        .map(entry -> translate(name, entry, replaced, forChecks))
                        .collect(Collectors.joining(File.pathSeparator)));
              }
            });
    if (facts.hasPython()) {
      changed.merge(
          "PYTHONPATH",
          python.write().toString(),
          (old, first) -> old.isEmpty() ? first : first + File.pathSeparator + old);
    }
    changed.entrySet().removeAll(facts.variables().entrySet());
    return changed;
  }

  private String translate(String name, String entry, Map<Path, Path> replaced, boolean forChecks) {
    Optional<Path> path = CheckoutToWorktreePathMapper.absolute(entry);
    if (path.isPresent()) {
      // The file name is not resolved, since an environment's `python` is a
      // link that leads out of it.
      Path real =
          Files.isDirectory(path.get())
              ? FileOperations.realPath(path.get())
              : FileOperations.realPath(FileOperations.parent(path.get()))
                  .resolve(String.valueOf(path.get().getFileName()));
      for (Map.Entry<Path, Path> one : replaced.entrySet()) {
        if (real.startsWith(one.getKey()) && (name.equals("PATH") || !name.endsWith("PATH"))) {
          return one.getValue().resolve(one.getKey().relativize(real)).toString();
        }
      }
    }
    String own = paths.translateValue(entry);
    if (own.equals(entry)) {
      return facts
          .links()
          .createReplacementFolder(name, entry, paths, files, forChecks)
          .map(folder -> folder + File.pathSeparator + entry)
          .orElse(entry);
    }
    return !forChecks && name.equalsIgnoreCase("PATH") ? own + File.pathSeparator + entry : own;
  }

  private CheckoutToWorktreePathMapper withoutVirtualEnvironments() {
    return paths.withoutShared(
        facts.virtualEnvironments().stream().map(PythonVirtualEnvironment::folder).toList());
  }

  private static StopException linked(Path link, String remedy) {
    return new StopException(
        ErrorCode.CHECKOUT_PATH,
        link
            + " links to "
            + FileOperations.realPath(link)
            + ", so checks would test your checkout and not the commit that lands.",
        remedy);
  }
}
