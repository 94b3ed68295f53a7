package dev.tenon.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class YamlKeyEditorTest {
  private static String set(String text, String key, Object value) {
    return YamlKeyEditor.set(text, "c.yaml", List.of(key.split("\\.", -1)), value);
  }

  private static String remove(String text, String key) {
    return YamlKeyEditor.remove(text, "c.yaml", List.of(key.split("\\.", -1)));
  }

  @Test
  void onlyTheValueChanges() {
    assertThat(set("# 🙂 top\r\njobs:    4   # few\r\n\r\nmine: x\r\n", "jobs", 8))
        .isEqualTo("# 🙂 top\r\njobs:    8   # few\r\n\r\nmine: x\r\n");
    assertThat(set("a: \"x\"\n", "a", "y")).isEqualTo("a: \"y\"\n");
    assertThat(set("a:  # later\nb: 1\n", "a", true)).isEqualTo("a: true  # later\nb: 1\n");
    assertThat(set("a: |\n  x\n  y\n\nb: 1\n", "a", "5m")).isEqualTo("a: 5m\n\nb: 1\n");
    assertThat(set("a: &x 1\nb: *x\n", "b", 2)).isEqualTo("a: &x 1\nb: 2\n");
  }

  @Test
  void theSameValueChangesNothing() {
    String text = "a: [ 'x',y ]\nb: '4'\n";
    assertThat(set(set(text, "a", List.of("x", "y")), "b", 4)).isEqualTo(text);
  }

  @Test
  void missingKeysAndParentsAreAddedInTheFilesStyle() {
    assertThat(set("", "a.b", "x")).isEqualTo("a:\n  b: x\n");
    assertThat(set("# note", "a", 1)).isEqualTo("# note\na: 1");
    assertThat(set("a:\r\n    b: 1\r\n      # of b\r\n\r\n# of z\r\nz: 1\r\n", "a.c.d", 2))
        .isEqualTo(
            "a:\r\n    b: 1\r\n      # of b\r\n    c:\r\n        d: 2\r\n\r\n# of z\r\nz: 1\r\n");
    assertThat(set("a: ~ # none\nz: 1\n", "a.b", 1)).isEqualTo("a: # none\n  b: 1\nz: 1\n");
    assertThat(set("a:", "a.b", 1)).isEqualTo("a:\n  b: 1");
    assertThat(set("---\na: 1\n...\n", "b", 2)).isEqualTo("---\na: 1\nb: 2\n...\n");
  }

  @Test
  void flowMappingsStayFlowMappings() {
    assertThat(set("a: { b: 1 } # c\n", "a.c.d", "x, y"))
        .isEqualTo("a: { b: 1, c: { d: 'x, y' } } # c\n");
    assertThat(set("a: {b: 1, c: 2}\n", "a.b", List.of("x"))).isEqualTo("a: {b: [\"x\"], c: 2}\n");
    assertThat(set("a: {}\n", "a.b", 1)).isEqualTo("a: { b: 1 }\n");
    assertThat(set("a: {\n  b: 1 # one\n  }\n", "a.c", 2))
        .isEqualTo("a: {\n  b: 1, # one\n  c: 2\n  }\n");
  }

  @Test
  void listsKeepTheirItemsAndComments() {
    String text = "g:\n  - a # first\n  # then\n  - b # second\n  - c\nz: 1\n";
    assertThat(set(text, "g", List.of("new", "a", "c", "d")))
        .isEqualTo("g:\n  - new\n  - a # first\n  # then\n  # second\n  - c\n  - d\nz: 1\n");
    assertThat(set(text, "g", List.of()))
        .isEqualTo("g: []\n  # first\n  # then\n  # second\nz: 1\n");
    assertThat(set("g:\n- a", "g", List.of("b"))).isEqualTo("g:\n- b\n");
    assertThat(set("g: [\n  'a #1', # why\n  b]\n", "g", List.of("c")))
        .isEqualTo("g: [\"c\"]\n  # why\n");
  }

  @Test
  void yamlAsPeopleTypeItKeepsItsSpelling() {
    assertThat(set("a：\n\tb：“x”\n", "a.b", "y")).isEqualTo("a：\n\tb：y\n");
    assertThat(set("a:\n\tb: 1\n", "a.c", 2)).isEqualTo("a:\n\tb: 1\n\tc: 2\n");
    assertThat(set("g:\n  1. a\n  2. b\n", "g", List.of("b"))).isEqualTo("g:\n  2. b\n");
  }

  @Test
  void anyTextComesBack() {
    for (String value :
        List.of("", " x ", "a: b # c", "it's \"so\" \\", "1\n2\t\u00A0", "null", "[“x”，y]", "*a")) {
      assertThat(Yaml.parse(set("z: 1\n", "a", value), "c", 1).string("a")).contains(value);
      assertThat(
              Yaml.parse(set("a: {}\n", "a.b", List.of(value)), "c", 1).section("a").strings("b"))
          .containsExactly(value);
    }
  }

  @Test
  void removingTakesEmptyParentsAlongAndLeavesComments() {
    assertThat(remove("a:\n  b: 1 # why\nz: 1\n", "a.b")).isEqualTo("  # why\nz: 1\n");
    assertThat(remove("a: { b: 1, c: 2 }\n", "a.b")).isEqualTo("a: { c: 2 }\n");
    assertThat(remove("a: { b: 1, c: 2 }\n", "a.c")).isEqualTo("a: { b: 1 }\n");
    assertThat(remove("a: 1\n", "a")).isEmpty();
    assertThat(remove("a: 1\n", "a.b")).isEqualTo("a: 1\n");
  }

  @Test
  void whatWouldLoseSomethingIsRefused() {
    assertThatThrownBy(() -> set("z: 1\na: x\n", "a.b", 1)).hasMessageContaining("c.yaml:2: `a`");
    assertThatThrownBy(() -> set("a: &x 1\nb: *x\n", "a", 2)).hasMessageContaining("cannot be");
    assertThatThrownBy(() -> set("a: [\n", "a", 2)).hasMessageContaining("not valid YAML");
  }
}
