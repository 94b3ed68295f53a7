package dev.tenon.bench;

import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A workplace in which every call of Tenon is a process, as it is for a real host. */
final class ProcessBenchWorkspace implements BenchWorkspace {
  private final Path base;
  private final String launcher;
  private final Map<String, String> variables = new HashMap<>();

  ProcessBenchWorkspace(Path base, String launcher, Map<String, String> more) {
    this.base = FileOperations.createFolder(base);
    this.launcher = launcher;
    Path home = base.resolve("home");
    FileOperations.write(
        home.resolve(".gitconfig"), "[user]\nname = Bench\nemail = bench@example.com\n");
    variables.putAll(more);
    variables.putAll(
        Map.of(
            "PATH", System.getenv("PATH"),
            "JAVA_HOME", System.getProperty("java.home"),
            "HOME", home.toString(),
            "LANG", "C.UTF-8",
            "GIT_CONFIG_NOSYSTEM", "1",
            "LEDGER_LOG", log().toString()));
  }

  @Override
  public Path root() {
    return FileOperations.createFolder(base.resolve("repo"));
  }

  @Override
  public Path log() {
    return base.resolve("log");
  }

  @Override
  public Result tenon(String input, String... arguments) {
    return run(input, Stream.concat(Stream.of(launcher), Stream.of(arguments)).toList());
  }

  @Override
  public String sh(String command) {
    Result result = run("", List.of("sh", "-c", command));
    if (result.exit() != 0) {
      throw new IllegalStateException(command + " failed: " + result.out() + result.err());
    }
    return result.out().strip();
  }

  private Result run(String input, List<String> command) {
    Path streams = FileOperations.unchecked(() -> Files.createTempDirectory(base, "call"));
    FileOperations.writeWithoutSync(streams.resolve("in"), input);
    var builder =
        new ProcessBuilder(command)
            .directory(root().toFile())
            .redirectInput(streams.resolve("in").toFile())
            .redirectOutput(streams.resolve("out").toFile())
            .redirectError(streams.resolve("err").toFile());
    builder.environment().clear();
    builder.environment().putAll(variables);
    int exit = FileOperations.unchecked(builder::start).onExit().join().exitValue();
    return new Result(
        exit,
        FileOperations.read(streams.resolve("out")).orElse(""),
        FileOperations.read(streams.resolve("err")).orElse(""));
  }
}
