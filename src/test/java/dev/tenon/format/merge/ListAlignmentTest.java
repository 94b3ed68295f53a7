package dev.tenon.format.merge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.system.InputException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ListAlignmentTest {
  private static List<String> numbers(int from, int to) {
    return IntStream.range(from, to).mapToObj(String::valueOf).toList();
  }

  @Test
  void eachOldItemHasItsNewIndexUnlessItIsGone() {
    assertThat(
            ListAlignment.align(List.of("a", "b", "c", "d"), List.of("x", "y", "a", "c", "z", "d")))
        .containsExactly(2, -1, 3, 5);
  }

  @Test
  void aLongListMayHaveFourThousandEditsAndNoMore() {
    List<String> old = numbers(0, 100_000);
    assertThat(ListAlignment.align(old, numbers(2000, 102_000))).startsWith(-1).endsWith(97_999);
    assertThatThrownBy(() -> ListAlignment.align(old, numbers(2000, 102_001)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("changed too much");
  }
}
