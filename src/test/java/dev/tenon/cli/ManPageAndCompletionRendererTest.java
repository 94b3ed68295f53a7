package dev.tenon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The man page as man shows it, and the completions in the real shells. */
class ManPageAndCompletionRendererTest {
  @TempDir Path dir;

  @Test
  @NeedsTools
  void theManPageHasEveryCommandWithTheFlagsOfItsHelp() {
    var user =
        Sandbox.folder(dir)
            .write("tenon.1", ManPageAndCompletionRenderer.manPage())
            .env("MANWIDTH", "200");
    user.needs("man");
    CommandOutcome man = user.start(List.of("man", "--warnings", "./tenon.1")).await().exits(0);
    assertThat(man.err()).isEmpty();
    List<String> sections = List.of(man.out().split("\n   (?=tenon )"));
    for (String name : CommandTable.names()) {
      String own =
          sections.stream()
              .filter(section -> section.matches("(?s)tenon " + name + "[ \n].*"))
              .findFirst()
              .orElseThrow(() -> new AssertionError("no section for " + name));
      assertThat(flags(sections.get(0) + own))
          .as(name)
          .containsAll(flags(user.tenon((name + " --help").split(" ")).out()));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"bash", "zsh", "fish"})
  @NeedsTools
  void aShellCompletesCommandsFlagsAndValues(String shell) {
    var user = Sandbox.folder(dir);
    user.needs(shell);
    FileOperations.write(user.side("_tenon"), user.tenon("completion", shell).exits(0).out());
    assertThat(offers(user, shell, "tenon "))
        .containsAll(CommandTable.names().stream().map(name -> name.split(" ")[0]).toList());
    assertThat(offers(user, shell, "tenon -C . task s"))
        .containsOnly("show", "split", "start", "skip");
    assertThat(offers(user, shell, "tenon task done T1 --"))
        .contains("--force", "--json")
        .doesNotContain("--limit");
    assertThat(offers(user, shell, "tenon next --li")).containsOnly("--limit");
    assertThat(offers(user, shell, "tenon verify --no-f")).containsOnly("--no-fix");
    assertThat(offers(user, shell, "tenon plan --depth f")).contains("fast");
    assertThat(offers(user, shell, "tenon completion ")).containsOnly("bash", "zsh", "fish");
  }

  @Test
  void anUnknownShellIsRefused() {
    Sandbox.folder(dir).tenon("completion", "csh", "--json").refuses("usage").says("csh");
  }

  private static List<String> offers(Sandbox user, String shell, String typed) {
    List<String> command =
        switch (shell) {
          case "bash" ->
              List.of(
                  "bash",
                  "-c",
                  """
                  . "$SIDE/_tenon"; read -ra COMP_WORDS <<<"$0"; [[ $0 != *' ' ]] || COMP_WORDS+=('')
                  COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                  set -- $(complete -p tenon); "${@: -2:1}"; printf '%s\\n' "${COMPREPLY[@]}"
                  """,
                  typed);
          case "zsh" ->
              List.of(
                  "zsh",
                  Path.of("src/test/resources/complete.zsh").toAbsolutePath().toString(),
                  typed);
          default ->
              List.of("fish", "-N", "-c", "source $SIDE/_tenon; complete -C $argv[1]", typed);
        };
    CommandOutcome outcome = user.start(command).await().exits(0);
    assertThat(outcome.err()).isEmpty();
    return outcome
        .out()
        .lines()
        .filter(line -> !line.isEmpty())
        .map(line -> line.split("\t")[0])
        .toList();
  }

  private static List<String> flags(String text) {
    return Pattern.compile("--[a-z][a-z-]*[a-z]")
        .matcher(text.replace("[no-]", "").replaceAll("-\n +", "-"))
        .results()
        .map(MatchResult::group)
        .toList();
  }
}
