package dev.tenon.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import dev.tenon.testing.TestLauncher;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Saves the tutorial's files and gives its commands, which must print the lines that it shows. */
@SlowTest
class TutorialTest {
  private static final Pattern BLOCK =
      Pattern.compile("(?s)(?:as `([^`]+)`:\n\n```\\w+|```console)\n(.*?)```\n");

  @Test
  void itWorksAsWritten(@TempDir Path dir) {
    var user = Sandbox.folder(dir);
    user.env(
        "PATH",
        TestLauncher.path().getParent()
            + File.pathSeparator
            + user.environment().get("PATH").orElseThrow());
    for (MatchResult block :
        BLOCK
            .matcher(FileOperations.read(Path.of("docs/getting-started/tutorial.md")).orElseThrow())
            .results()
            .toList()) {
      if (block.group(1) != null) {
        user.write(block.group(1), block.group(2));
      } else {
        Stream.of(block.group(2).split("(?m)^\\$ "))
            .skip(1)
            .forEach(step -> give(user, step.lines().toList()));
      }
    }
    assertThat(user.landed()).containsExactly("T1", "T2");
    assertThat(user.sh("git branch")).isEqualTo("* main");
  }

  private static void give(Sandbox user, List<String> step) {
    String shown =
        step.stream()
            .skip(1)
            .map(line -> "^ *" + Pattern.quote(line).replace("…", "\\E[^\n]*\\Q") + "$")
            .collect(joining(".*", "(?sm)", ""));
    assertThat(user.start(List.of("sh", "-c", "exec 2>&1; " + step.get(0))).await().out())
        .as(step.get(0))
        .containsPattern(shown);
  }
}
