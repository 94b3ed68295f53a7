package dev.tenon.cli;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlainCallTest {
  private static Commands.Call call(String line) {
    return Commands.find(List.of(line.split(" ")));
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
    Commands.Call quick = call(line);
    Commands.Call full = call(line);
    assertThat(PlainCall.fill(requireNonNull(quick.action()), quick.arguments())).isTrue();
    assertThat(Options.parse(requireNonNull(full.action()), full)).isEmpty();
    assertThat(quick.action()).usingRecursiveComparison().isEqualTo(full.action());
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
    Commands.Call call = call(line);
    assertThat(PlainCall.fill(requireNonNull(call.action()), call.arguments())).isFalse();
    assertThat(call.action()).usingRecursiveComparison().isEqualTo(Commands.create(call.name()));
  }
}
