package dev.tenon.check.environment;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Rewrites files that were copied from the checkout so that they refer to the worktree. This is
 * needed because the links, scripts and editable installs of an installed environment contain
 * absolute paths.
 *
 * @param forChecks whether {@code .env} files are rewritten too. In an agent's worktree, that
 *     change would look like an edit by the agent.
 */
record CopiedPathRewriter(CheckoutToWorktreePathMapper paths, boolean forChecks) {
  private static final Pattern HOLDS_PATHS =
      Pattern.compile(
          "/(?:node_modules/\\.bin/[^/]+|site-packages/(?:[^/]+\\.(?:pth|egg-link)|[^/]*editable[^/]*\\.py))$");
  private static final Pattern DOTENV = Pattern.compile("/(?:\\.env[^/]*|[^/]+\\.env)$");

  void apply(Path original, Path copy) {
    if (Files.isSymbolicLink(copy)) {
      relink(original, copy);
    } else if (Files.isDirectory(copy, NOFOLLOW_LINKS)) {
      FileOperations.list(copy)
          .forEach(entry -> apply(original.resolve(entry.getFileName()), entry));
    } else {
      String path = FileOperations.withForwardSlashes(copy);
      Path environment = FileOperations.parent(FileOperations.parent(copy));
      if (FileOperations.parent(copy).endsWith("bin")
          && PythonVirtualEnvironment.isAt(environment)) {
        ScriptAndSymlinkFiles.readText(copy)
            .ifPresent(
                text ->
                    ScriptAndSymlinkFiles.write(
                        copy,
                        PythonVirtualEnvironment.rewriteShebang(
                            environment, paths.translateText(text))));
      } else if (HOLDS_PATHS.matcher(path).find() || (forChecks && DOTENV.matcher(path).find())) {
        ScriptAndSymlinkFiles.readText(copy)
            .ifPresent(text -> ScriptAndSymlinkFiles.write(copy, paths.translateText(text)));
      }
    }
  }

  // A relative link that leads out of the checkout would be broken in the
  // copy, so it is made absolute.
  private void relink(Path original, Path copy) {
    Path linkTarget = FileOperations.unchecked(() -> Files.readSymbolicLink(copy));
    Optional<Path> inWorktree = paths.toWorktreePath(original);
    boolean staysInside =
        FileOperations.parent(copy).resolve(linkTarget).normalize().startsWith(paths.worktree());
    if (!staysInside
        && Files.exists(original)
        && (inWorktree.isPresent() || !linkTarget.isAbsolute())) {
      ScriptAndSymlinkFiles.createLink(
          copy, inWorktree.orElseGet(() -> FileOperations.realPath(original)));
    }
  }
}
