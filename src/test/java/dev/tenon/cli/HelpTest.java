package dev.tenon.cli;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.setup.config.SettingsPage;
import dev.tenon.system.FileOperations;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a stranger is told. */
class HelpTest {
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");

  @TempDir Path dir;

  @Test
  void everyCommandHasExamplesThatParseAndHelpThatFits() {
    var user = Sandbox.folder(dir);
    assertFits(user.tenon("help", "--all").exits(0).out());
    for (String name : CommandTable.names()) {
      assertThat(HelpExamples.of(name)).as(name).isNotEmpty();
      assertFits(
          user.tenon((name + " --help").split(" ")).says(HelpExamples.of(name).get(0)).out());
      for (String example : HelpExamples.of(name)) {
        List<String> words =
            WORD.matcher(example.replaceFirst(" [<>] .*", ""))
                .results()
                .map(word -> word.group(1) == null ? word.group() : word.group(1))
                .skip(1)
                .toList();
        CommandTable.Call call = CommandTable.find(words);
        assertThat(OptionParser.parse(call.cliCommand(), call)).as(example).isEmpty();
      }
    }
  }

  @Test
  void everyCommandHasHelpAndIsListed() {
    var repo = Sandbox.folder(dir);
    for (String name : CommandTable.names()) {
      repo.tenon((name + " --help").split(" ")).exits(0).says("Usage: tenon " + name);
      repo.tenon("help", "--all").says("  " + name + " ");
    }
  }

  @Test
  void theFirstPageFitsOneScreenAndLeadsWithTheMainJob() {
    var user = Sandbox.folder(dir);
    String page = user.tenon("--help").exits(0).says("tenon help --all").out();
    assertFits(page);
    assertThat(page.lines()).hasSizeLessThanOrEqualTo(40);
    assertThat(page.lines().filter(line -> line.startsWith("  ")).findFirst().orElseThrow())
        .startsWith("  build ");
    assertThat(user.tenon("help").out()).isEqualTo(page);
    user.tenon("help", "task").exits(0).says("task add", "task undo");
  }

  private static void assertFits(String help) {
    assertThat(help.lines()).allSatisfy(line -> assertThat(line).hasSizeLessThanOrEqualTo(80));
  }

  @Test
  void theReferenceIsWhatTheCodeGives() {
    Map.of(
            "docs/reference/commands.md",
            ManPageAndCompletionRenderer.commandsPage(),
            "docs/reference/settings.md",
            SettingsPage.text())
        .forEach(
            (page, text) -> {
              if (Boolean.getBoolean("generate")) {
                FileOperations.write(Path.of(page), text);
              }
              assertThat(FileOperations.read(Path.of(page)).orElse(""))
                  .as("%s; renew it with: scripts/test -Dtest=HelpTest -Dgenerate=true", page)
                  .isEqualTo(text);
            });
  }

  @Test
  void aBareCallWritesNothing() {
    Sandbox repo = Sandbox.init(dir).write(".tenon/features/cart/plan.md", task("T1"));
    repo.run("true", "--attempts", "1").exits(1);
    String before = repo.fingerprint();
    repo.tenon().exits(0);
    assertThat(repo.fingerprint()).isEqualTo(before);
  }

  @Test
  void aWordAfterAFlagThatTakesNoValueIsReadAsACommand() {
    Sandbox.folder(dir).tenon("--debug", "stauts").exits(2).says("did you mean `tenon status`");
  }

  @ParameterizedTest
  @CsvSource({
    "ideas, idea list",
    "task list, status",
    "version, --version",
    "skill, skills --help",
    "specs, spec"
  })
  void aWordFromAnotherToolOrASlipInAFamilyGetsASuggestion(String typed, String meant) {
    var folder = Sandbox.folder(dir);
    folder.tenon(typed.split(" ")).exits(2).says("did you mean `tenon " + meant + "`?");
    assertThat(folder.tenon(meant.split(" ")).err()).doesNotContain("there is no command");
  }
}
