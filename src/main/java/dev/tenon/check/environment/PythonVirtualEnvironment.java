package dev.tenon.check.environment;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.SafeNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One of the user's Python virtual environments, identified by its real path. */
record PythonVirtualEnvironment(Path folder) {
  static final String CONFIG = "pyvenv.cfg";

  // pip and uv write the second form when the path is long or contains a space.
  private static final Pattern PYTHON_SHEBANG =
      Pattern.compile(
          "\\A#!(?:/.*/(?:python|pypy)[\\d.]*( -\\w+)?|/bin/sh\n'{3}exec' .*\n' '{3})\n");

  /** Returns the activated environment and the environments whose programs are on the PATH. */
  static List<PythonVirtualEnvironment> activeIn(EnvironmentVariables environment) {
    Stream<Path> onPath =
        CheckoutToWorktreePathMapper.entries(environment.get("PATH").orElse(""))
            .flatMap(entry -> CheckoutToWorktreePathMapper.absolute(entry).stream())
            .map(FileOperations::parent);
    return Stream.concat(
            environment.get("VIRTUAL_ENV").flatMap(CheckoutToWorktreePathMapper::absolute).stream(),
            onPath)
        .filter(PythonVirtualEnvironment::isAt)
        .map(FileOperations::realPath)
        .distinct()
        .map(PythonVirtualEnvironment::new)
        .toList();
  }

  static boolean isAt(Path folder) {
    return Files.isRegularFile(folder.resolve(CONFIG));
  }

  /**
   * Creates a new environment that sees this environment's packages without copying them. Commands
   * install into the new environment, so the user's environment does not change. The result is
   * empty for the Windows layout, whose programs cannot be redirected.
   */
  Optional<Path> createExtension(Path files, PythonImportRedirect imports) {
    List<Path> sites =
        FileOperations.list(folder.resolve("lib")).stream()
            .map(version -> version.resolve("site-packages"))
            .filter(Files::isDirectory)
            .toList();
    if (sites.isEmpty() || !Files.isDirectory(folder.resolve("bin"))) {
      return Optional.empty();
    }
    Path extension = files.resolve("venv-" + Hashes.of(folder.toString()).substring(0, 8));
    ScriptAndSymlinkFiles.write(
        extension.resolve(CONFIG), FileOperations.read(folder.resolve(CONFIG)).orElse(""));
    for (Path site : sites) {
      ScriptAndSymlinkFiles.write(
          extension.resolve(folder.relativize(site)).resolve("tenon.pth"),
          imports.pthFileContent(site));
    }
    for (Path program : FileOperations.list(folder.resolve("bin"))) {
      Path here = extension.resolve(folder.relativize(program));
      // An existing program is kept, because the set-up may have installed a newer version.
      if (!Files.exists(here, NOFOLLOW_LINKS)) {
        ScriptAndSymlinkFiles.readText(program)
            .filter(text -> !Files.isSymbolicLink(program))
            .ifPresentOrElse(
                text ->
                    ScriptAndSymlinkFiles.writeScript(
                        here,
                        rewriteShebang(
                            extension, text.replace(folder.toString(), extension.toString()))),
                () -> ScriptAndSymlinkFiles.createLink(here, FileOperations.realPath(program)));
      }
    }
    // Some systems' Python looks in lib64. Tools such as Jupyter keep their data in share and etc.
    for (String name : List.of("lib64", "share", "etc")) {
      if (Files.exists(folder.resolve(name))
          && !Files.exists(extension.resolve(name), NOFOLLOW_LINKS)) {
        ScriptAndSymlinkFiles.createLink(
            extension.resolve(name), name.equals("lib64") ? Path.of("lib") : folder.resolve(name));
      }
    }
    return Optional.of(extension);
  }

  /**
   * Rewrites the shebang of a Python script so that it starts the Python of the given environment.
   * Any other text is returned unchanged.
   */
  static String rewriteShebang(Path environment, String script) {
    Matcher shebang = PYTHON_SHEBANG.matcher(script);
    if (!shebang.find()) {
      return script;
    }
    String python = environment.resolve("bin/python").toString();
    String options = shebang.group(1) == null ? "" : shebang.group(1);
    String start =
        python.length() < 120 && !python.contains(" ")
            ? "#!" + python + options
            : "#!/bin/sh\n'''exec' "
                + SafeNames.shellQuote(python)
                + options
                + " \"$0\" \"$@\"\n' '''";
    return start + "\n" + script.substring(shebang.end());
  }
}
