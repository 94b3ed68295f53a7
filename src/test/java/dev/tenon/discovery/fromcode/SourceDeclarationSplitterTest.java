package dev.tenon.discovery.fromcode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SourceDeclarationSplitterTest {
  private static final String ADD = "  int add() {\n    check();\n\n    save();\n  }\n";
  private static final String DROP = "  @Admin\n  int drop() {\n    return 0;\n  }\n";

  private static List<String> blocks(String members) {
    return SourceDeclarationSplitter.split(
            "Cart.java", "public final class Cart\n{\n\n" + members + "}\n")
        .stream()
        .sorted()
        .toList();
  }

  @Test
  void membersMayMoveAndCommentsMayChange() {
    assertThat(
            blocks(
                DROP
                    + "\n  /**\n   * Adds.\n   */\n"
                    + ADD.replace("check();", "check(); \r\n    // Why.")))
        .isEqualTo(blocks(ADD + "\n" + DROP));
  }

  @Test
  void theOrderOfStatementsAndThePlaceOfAnAnnotationMatter() {
    assertThat(
            List.of(
                ADD.replace("check();\n\n    save();", "save();\n\n    check();") + "\n" + DROP,
                "  @Admin\n" + ADD + "\n" + DROP.replace("  @Admin\n", ""),
                ADD.replace("save();", "/* Why. */ save(1);") + "\n" + DROP))
        .allSatisfy(members -> assertThat(blocks(members)).isNotEqualTo(blocks(ADD + "\n" + DROP)));
    assertThat(SourceDeclarationSplitter.code("a.py", "if a:\n    b()\n    c()\n"))
        .isNotEqualTo(SourceDeclarationSplitter.code("a.py", "if a:\n    b()\nc()\n"));
    assertThat(SourceDeclarationSplitter.code("a.c", "#define A 1\n"))
        .containsExactly("#define A 1");
  }
}
