package dev.tenon.pipeline.build;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Replays a {@code build --host} of release 0.1. The replies are model-written, and that release
 * accepted each of them. The journal is the one that it wrote, up to the plan's sign-off.
 */
class ReleasedBuildTest {
  private static final Path RECORDING = Path.of("src/test/resources/replays/build-0.1");
  private static final String RECORDED_ROOT = "/tmp/greet";
  private static final String FLOW = "build-0123456789";
  private static final List<String> PLANNING =
      List.of(
          "survey",
          "explore-1",
          "approaches",
          "approach",
          "challenge",
          "q1",
          "tests",
          "logging",
          "docs",
          "draft",
          "review",
          "approve");

  private final Map<String, String> replies = bundle("replies.txt");
  private final List<String> asked = new ArrayList<>();
  private Sandbox repo;

  @BeforeEach
  void makeProject(@TempDir Path dir) {
    repo = Sandbox.init(dir);
    bundle("project.txt").forEach(repo::write);
    repo.sh("git add -A && git commit -qm 'chore: greet'");
  }

  @Test
  void theReleasedRepliesTakeABuildToItsEnd() {
    CommandOutcome end =
        answer(
            repo.tenon(
                "build", "--host", "--json", "Let greet shout the greeting when it gets --shout"),
            request -> false);

    assertThat(end.exits(0).json().string("verdict")).isEqualTo("ready");
    assertThat(asked)
        .startsWith(
            "survey",
            "explore-1",
            "approaches",
            "approach",
            "challenge",
            "q1",
            "draft",
            "review",
            "approve");
    assertThat(repo.landed()).containsExactly("T1", "T2");
    assertThat(repo.sh("sh greet --shout Ada")).isEqualTo("HELLO, ADA!");
  }

  @ParameterizedTest
  @ValueSource(strings = {"survey", "challenge", "tests", "draft", "review"})
  void aFlowThatTheReleaseLeftWaitingGoesOnAndRepeatsNothing(String key) {
    var journal = new StringBuilder();
    for (String line :
        FileOperations.read(RECORDING.resolve("journal.jsonl")).orElseThrow().lines().toList()) {
      journal.append(line.replace("\"" + RECORDED_ROOT, "\"" + repo.root())).append('\n');
      if (line.contains("\"waiting\",\"requests\":[{\"key\":\"" + key + "\"")) {
        break;
      }
    }
    repo.write(".git/tenon/flows/" + FLOW + ".jsonl", journal.toString());

    CommandOutcome working =
        answer(
            repo.piping(replies.get(key), "reply", FLOW, key, "--json"),
            request -> request.string("kind").equals("work"));

    // The sign-off shows more than the release's did, so an open one is put to the user anew.
    int next = PLANNING.indexOf(key) + (key.equals("review") ? 0 : 1);
    assertThat(asked).isEqualTo(PLANNING.subList(next, PLANNING.size()));
    assertThat(working.requests())
        .filteredOn(request -> request.string("kind").equals("work"))
        .extracting(request -> request.string("prompt"))
        .singleElement()
        .asString()
        .contains("Add a filter that makes capitals", "Log only warnings and errors");
  }

  /** Answers by key, as a host would, until the flow ends or hands out the request to stop at. */
  private CommandOutcome answer(CommandOutcome first, Predicate<Json> stopAt) {
    CommandOutcome outcome = first;
    while (outcome.exit() == 3 && outcome.requests().stream().noneMatch(stopAt)) {
      Json request = outcome.requests().get(0);
      String key = request.string("key");
      assertThat(request.strings("problems"))
          .as("what was wrong with the reply to " + key)
          .isEmpty();
      asked.add(key);
      boolean work = request.string("kind").equals("work");
      assertThat(replies.keySet()).contains(work ? request.string("task") : key);
      outcome =
          repo.reply(
              outcome,
              key,
              work
                  ? repo.sh(
                      "cd "
                          + SafeNames.shellQuote(request.string("directory"))
                          + "\n"
                          + replies.get(request.string("task")))
                  : replies.get(key));
    }
    return outcome;
  }

  /** Texts by name, each after a line {@code ==> NAME <==}. */
  private static Map<String, String> bundle(String file) {
    var parts = new LinkedHashMap<String, String>();
    for (String part :
        FileOperations.read(RECORDING.resolve(file)).orElseThrow().split("(?m)^==> ", -1)) {
      String[] named = part.split(" <==\n", 2);
      if (named.length == 2) {
        parts.put(named[0], named[1]);
      }
    }
    return parts;
  }
}
