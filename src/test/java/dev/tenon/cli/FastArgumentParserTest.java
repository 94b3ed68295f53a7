package dev.tenon.cli;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FastArgumentParserTest {
  private static CommandTable.Call call(String line) {
    return CommandTable.find(List.of(line.split(" ")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "next",
        "next --json",
        "--json -C a next cart --limit 12",
        "next --limit 1 --limit 2 -C a -C b",
        "status @cart --json",
        "status 'a'"
      })
  void aPlainCallIsReadAsPicocliReadsIt(String line) {
    CommandTable.Call quick = call(line);
    CommandTable.Call full = call(line);
    assertThat(FastArgumentParser.tryParse(requireNonNull(quick.cliCommand()), quick.arguments()))
        .isTrue();
    assertThat(OptionParser.parse(requireNonNull(full.cliCommand()), full)).isEmpty();
    assertThat(quick.cliCommand()).usingRecursiveComparison().isEqualTo(full.cliCommand());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "next --json --help",
        "next a b",
        "next --limit",
        "next --limit 0",
        "next --limit 99999999999",
        "next --limit=2",
        "next -C --json",
        "next -- -a",
        "next --format kiro",
        "status --limit 2",
        "status --json --all",
        "graph --json"
      })
  void anyOtherIsLeftToIt(String line) {
    CommandTable.Call call = call(line);
    assertThat(FastArgumentParser.tryParse(requireNonNull(call.cliCommand()), call.arguments()))
        .isFalse();
    assertThat(call.cliCommand())
        .usingRecursiveComparison()
        .isEqualTo(CommandTable.create(call.name()));
  }
}
