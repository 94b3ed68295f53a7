package dev.tenon.system;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds and starts programs on Windows, where Git for Windows provides {@code sh}. */
public record WindowsPrograms(EnvironmentVariables environment) {
  public static final boolean IS_WINDOWS = File.separatorChar == '\\';

  private static final List<String> ENDINGS = List.of(".exe", ".com", ".cmd", ".bat");

  /**
   * Returns the file names that a program name can mean, the preferred one first. A file with no
   * extension is a script for sh.
   */
  static Stream<String> fileNames(String name) {
    return ENDINGS.stream().anyMatch(name.toLowerCase(Locale.ROOT)::endsWith)
        ? Stream.of(name)
        : Stream.concat(ENDINGS.stream().map(ending -> name + ending), Stream.of(name));
  }

  /**
   * Rewrites a command for Windows. Windows passes all arguments as one line, which Java does not
   * escape and each program splits in its own way. The program also gets an absolute path, because
   * Windows would look first in the current folder, where a repository could put a fake program.
   */
  void adapt(ProcessBuilder call) {
    List<String> command = call.command();
    var line = new ArrayList<String>();
    if (command.get(0).equals("sh")) {
      // Git's sh garbles long arguments, so the script and the words of `sh -c SCRIPT NAME WORDS`
      // are passed in an environment variable.
      String words = command.stream().skip(4).map(SafeNames::shellQuote).collect(joining(" "));
      call.environment()
          .put("TENON_SCRIPT", "unset TENON_SCRIPT; set -- " + words + "; " + command.get(2));
      line.addAll(List.of(shell().toString(), "-c", "eval \\\"$TENON_SCRIPT\\\"", "sh"));
    } else {
      line.add(findExecutable(command.get(0)));
      // Java adds the outer quotes where they are needed.
      command.stream()
          .skip(1)
          .forEach(word -> line.add(word.replaceAll("(\\\\*)\"", "$1$1\\\\\"")));
    }
    call.command(line);
  }

  private String findExecutable(String name) {
    return Path.of(name).isAbsolute()
        ? name
        : environment.findProgram(name + ".exe").orElseThrow(() -> missing(name)).toString();
  }

  /** Finds sh. Git's own bin\sh.exe is preferred, as it puts grep, sed and others on the PATH. */
  public Path shell() {
    return environment.findProgram("git.exe").stream()
        .map(git -> FileOperations.parent(FileOperations.parent(git)))
        .flatMap(above -> Stream.of(above, FileOperations.parent(above)))
        .map(top -> top.resolve("bin/sh.exe"))
        .filter(Files::isRegularFile)
        .findFirst()
        .or(() -> environment.findProgram("sh.exe"))
        .orElseThrow(() -> missing("sh"));
  }

  /**
   * Returns the command and arguments with which sh can start a program. The shell does not find a
   * {@code .cmd} file by itself. Where possible, the program behind such a file is started
   * directly, because cmd.exe would interpret the arguments as commands.
   */
  List<String> shellArguments(String name, List<String> arguments) {
    var words = new ArrayList<>(List.of(name.replace('\\', '/')));
    Optional<Path> batch =
        (name.matches(".*[/\\\\].*") ? Optional.of(Path.of(name)) : environment.findProgram(name))
            .filter(file -> file.toString().matches("(?i).*\\.(cmd|bat)"));
    if (batch.isPresent()) {
      words = new ArrayList<>(programBehindBatchFile(batch.get(), arguments));
    }
    words.addAll(arguments);
    return words;
  }

  private static List<String> programBehindBatchFile(Path batch, List<String> arguments) {
    // npm, pnpm and Yarn write a script for sh beside each shim.
    Path script = Path.of(batch.toString().replaceFirst("\\.\\w+$", ""));
    if (Files.isRegularFile(script)) {
      return List.of(FileOperations.withForwardSlashes(script));
    }
    Matcher shim =
        Pattern.compile("\"%~?dp0%?\\\\?([^\"%*?<>|]+\\.(exe|[cm]?js))\" +%\\*")
            .matcher(FileOperations.read(batch).orElse(""));
    if (shim.find()) {
      String target =
          FileOperations.withForwardSlashes(
              batch.resolveSibling(shim.group(1).replace('\\', '/')).normalize());
      return shim.group(2).equals("exe") ? List.of(target) : List.of("node", target);
    }
    if (arguments.stream().anyMatch(word -> word.matches("(?s).*[\"%!^&|<>\r\n].*"))) {
      throw new InputException(
          ErrorCode.BATCH_FILE,
          batch + " would pass the agent's arguments through cmd.exe, which reads them as commands",
          "set the agent's `program` to the .exe file or the script that it starts");
    }
    return List.of(FileOperations.withForwardSlashes(batch));
  }

  private static InputException missing(String name) {
    return new InputException(
        name.equals("git") ? ErrorCode.NO_GIT : ErrorCode.NO_SH,
        name + ".exe is not on the PATH",
        "install Git for Windows (winget install Git.Git), which has both git and sh");
  }
}
