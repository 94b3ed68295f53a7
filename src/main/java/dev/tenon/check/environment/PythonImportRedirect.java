package dev.tenon.check.environment;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import java.nio.file.Path;
import java.util.List;

/**
 * Installs a Python module that redirects imports from the checkout to the worktree. Editable
 * installs take many forms and may belong to any interpreter, so the redirection is done inside
 * Python when it starts.
 */
record PythonImportRedirect(CheckoutToWorktreePathMapper paths, Path folder) {
  /** Writes the module, and returns the folder to put first on PYTHONPATH. */
  Path write() {
    var settings =
        new Json()
            .put("worktree", paths.worktree().toString())
            .put("checkouts", names(paths.checkouts()))
            .put("shared", names(paths.shared()));
    ScriptAndSymlinkFiles.write(
        folder.resolve("tenon_imports.py"),
        FileOperations.readResource("python/tenon_imports.py") + "\n\ninstall(" + settings + ")\n");
    ScriptAndSymlinkFiles.write(
        folder.resolve("sitecustomize.py"), FileOperations.readResource("python/sitecustomize.py"));
    return folder;
  }

  /**
   * Returns the text of a {@code .pth} file that adds another environment's packages. That file
   * also loads the redirecting module, which covers commands that set PYTHONPATH themselves.
   */
  String pthFileContent(Path sitePackages) {
    return "import site, sys; site.addsitedir(%s); sys.path.append(%s); import tenon_imports; tenon_imports.redirect()\n"
        .formatted(literal(sitePackages), literal(write()));
  }

  private static List<String> names(List<Path> folders) {
    return folders.stream().map(Path::toString).toList();
  }

  // Python reads a `.pth` file in the locale's encoding, so the text has to be ASCII.
  private static String literal(Path path) {
    var text = new StringBuilder("'");
    path.toString()
        .codePoints()
        .forEach(
            point ->
                text.append(
                    point < ' ' || point > '~' || point == '\'' || point == '\\'
                        ? "\\U%08x".formatted(point)
                        : Character.toString(point)));
    return text.append("'").toString();
  }
}
