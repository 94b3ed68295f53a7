package dev.tenon.format.merge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.InputException;

/**
 * Any three plans, parted by lines of {@code ===}, are merged or clearly refused. A side that has
 * changed nothing changes nothing.
 */
public final class MergeFuzzer {
  private MergeFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    String[] versions = new String(input, UTF_8).split("(?md)^===\n", -1);
    if (versions.length != 3) {
      return;
    }
    try {
      ThreeWayPlanMerger.Result both =
          ThreeWayPlanMergerTest.merge(versions[0], versions[1], versions[2]);
      assertThat(both.conflicts() == 0 || both.text().contains("<<<<<<<")).isTrue();
      ThreeWayPlanMerger.Result alone =
          ThreeWayPlanMergerTest.merge(versions[0], versions[1], versions[0]);
      assertThat(alone.conflicts()).isZero();
      assertThat(words(alone.text())).isEqualTo(words(versions[1]));
    } catch (InputException clear) {
      assertThat(clear.getMessage()).isNotBlank();
    }
  }

  private static String words(String text) {
    return text.replaceAll("\\s+", " ").strip();
  }
}
