package dev.tenon.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Plays a coding agent from a folder of prepared answers. {@code KEY.json} answers a request to
 * think, and {@code KEY-2.json} the next one with that key. A folder such as {@code T1} holds the
 * files that a task writes.
 *
 * <p>An agent that {@code takesTime} waits for as long as a model needs to read and write as much.
 */
final class ScriptedAgent {
  static final Path SAMPLES = Path.of("src/bench/feature").toAbsolutePath();
  private static final int BYTES_READ_EACH_SECOND = 20_000;
  private static final int BYTES_WRITTEN_EACH_SECOND = 200;

  private final BenchWorkspace place;
  private final Path script;
  private final boolean takesTime;
  private final Map<String, Integer> asked = new ConcurrentHashMap<>();

  ScriptedAgent(BenchWorkspace place, String name, boolean takesTime) {
    this.place = place;
    this.script = SAMPLES.resolve(name);
    this.takesTime = takesTime;
  }

  String request() {
    return read(script.resolve("request.md")).strip();
  }

  String answer(Json request) {
    String key = request.string("key");
    if (!request.strings("problems").isEmpty()) {
      throw new IllegalStateException("Tenon refused " + key + ": " + request.strings("problems"));
    }
    if (request.string("kind").equals("question")) {
      return request.strings("options").get(0);
    }
    spend(request.string("prompt"), BYTES_READ_EACH_SECOND);
    if (request.string("kind").equals("work")) {
      write(script.resolve(key.replaceFirst("-\\d+$", "")), Path.of(request.string("directory")));
      return "The change is made, and its tests pass.";
    }
    int turn = asked.merge(key, 1, Integer::sum);
    String reply = read(script.resolve(key + (turn == 1 ? "" : "-" + turn) + ".json"));
    spend(reply.replaceAll("\\n *", ""), BYTES_WRITTEN_EACH_SECOND);
    return reply;
  }

  /** Does the same work with no Tenon: every task and the README, then the suite and a commit. */
  void workAlone() {
    spend(request(), BYTES_READ_EACH_SECOND);
    FileOperations.list(script).stream()
        .filter(Files::isDirectory)
        .sorted()
        .forEach(task -> write(task, place.root()));
    FileOperations.read(script.resolve("documents.json")).flatMap(Json::parse).stream()
        .flatMap(documents -> documents.objects("edits").stream())
        .forEach(this::edit);
    place.sh("sh scripts/lint && sh scripts/test && git add -A && git commit -qm 'feat: add it'");
  }

  private void edit(Json edit) {
    Path file = place.root().resolve(edit.string("path"));
    spend(edit.string("replacement"), BYTES_WRITTEN_EACH_SECOND);
    FileOperations.write(file, read(file).replace(edit.string("old"), edit.string("replacement")));
  }

  /** Writes a task's files, and runs the tests among them. Only changed lines take time. */
  private void write(Path task, Path directory) {
    if (!Files.isDirectory(task)) {
      throw new IllegalStateException("The script has no work for " + task);
    }
    List<String> paths = files(task).map(file -> FileOperations.relative(task, file)).toList();
    for (String path : paths) {
      String text = read(task.resolve(path));
      List<String> before =
          FileOperations.read(directory.resolve(path)).orElse("").lines().toList();
      text.lines()
          .filter(line -> !before.contains(line))
          .forEach(line -> spend(line + "\n", BYTES_WRITTEN_EACH_SECOND));
      FileOperations.write(directory.resolve(path), text);
    }
    paths.stream()
        .filter(path -> path.endsWith("_test.sh"))
        .forEach(
            test ->
                place.sh("cd " + SafeNames.shellQuote(directory.toString()) + " && sh " + test));
  }

  private void spend(String text, int bytesEachSecond) {
    if (takesTime) {
      InterruptFlag.sleep(text.getBytes(UTF_8).length * 1000 / bytesEachSecond);
    }
  }

  private static Stream<Path> files(Path path) {
    return Files.isDirectory(path)
        ? FileOperations.list(path).stream().flatMap(ScriptedAgent::files)
        : Stream.of(path);
  }

  private static String read(Path file) {
    return FileOperations.read(file)
        .orElseThrow(() -> new IllegalStateException("The script has no answer " + file));
  }
}
