package dev.tenon.run.work;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tenon's own words in a brief are a tenth of an instruction file of 13,538 bytes, at most. */
class BriefSizeTest {
  @ParameterizedTest
  @ValueSource(ints = {3, 3000})
  void evenWithEveryPartAndWhateverThePlansSize(int size, @TempDir Path dir) {
    // What the user wrote is in Chinese, so all ASCII counts as Tenon's, even ids and paths.
    var plan =
        new StringBuilder("---\ntenon: 1\nlogging: verbose\ndocs: true\n---\n# 购物车\n\n目标。\n\n");
    IntStream.range(1, size).forEach(n -> plan.append("- [x] T").append(n).append(" 完成\n"));
    plan.append(
        """
        - [ ] T0 价格
          - needs: T1, T2
          - files: `价`
          - context: 文
          - pattern: 式
          - covers: R1
          - rollback: 退
          - check: `ls 价`

          说明。
        """);
    var repo =
        Sandbox.init(dir)
            .write(".tenon/features/a/plan.md", plan.toString())
            .write(".tenon/features/a/spec.md", "# 规格\n\n- R1 价格\n")
            .write(".tenon/features/a/design.md", "# 设计\n\n价格\n")
            .config("protect: [保]\n");
    repo.tenon("rules", "add", "规则").exits(0);
    repo.run("touch 错; echo 坏; exit 1").exits(1);
    String brief = repo.tenon("log", "T0", "--json").json().string("brief");
    assertThat(brief).contains("目标", "规格", "设计", "规则", "完成", "坏", "保", "Continue from them");
    assertThat(brief.chars().filter(c -> c < 128).count()).as(brief).isLessThanOrEqualTo(1400);
  }
}
