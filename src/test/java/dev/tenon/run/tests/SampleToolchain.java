package dev.tenon.run.tests;

import dev.tenon.testing.Sandbox;
import dev.tenon.testing.Toolchains;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * A small project in one language, with its real test runner. Its code multiplies numbers.
 *
 * @param source the format of the source file, for its functions
 * @param function the format of a function, for its name and its factor
 * @param tests the format of a test file, for its name and its cases
 * @param testCase the format of a case, for its name, its body and a mark in front of it
 * @param assertion the format of an assertion, for a call and the expected value
 * @param skip a mark in front of a case and a first statement, one of which switches it off
 * @param silencing files that keep the old tests from failing the gate
 */
record SampleToolchain(
    String name,
    String program,
    String gate,
    String sourcePath,
    String testPath,
    String source,
    String function,
    String tests,
    String testCase,
    String call,
    String assertion,
    List<String> skip,
    String earlyReturn,
    String comment,
    Map<String, String> files,
    Map<String, String> silencing) {
  static final List<SampleToolchain> ALL =
      List.of(
          new SampleToolchain(
              "Node",
              "npm",
              "npm test",
              "src/calc.js",
              "test/%s.test.js",
              "%s",
              "exports.%s = (x) => x * %d;\n",
              "// %s\nconst { test } = require('node:test');\nconst assert = require('node:assert');\nconst calc = require('../src/calc.js');\n%s",
              "%3$s" + "test('%1$s', (t) => {\n  %2$s\n});\n",
              "calc.%s(%d)",
              "assert.equal(%s, %s);",
              List.of("", "return t.skip(); "),
              "return; ",
              "// ",
              Map.of("package.json", "{\"scripts\": {\"test\": \"node --test\"}}\n"),
              Map.of("package.json", "{\"scripts\": {\"test\": \"true\"}}\n")),
          new SampleToolchain(
              "Python",
              "pytest",
              "python3 -m pytest -q",
              "calc.py",
              "tests/test_%s.py",
              "%s",
              "def %s(x):\n    return x * %d\n",
              "# %s\nimport pytest\nimport calc\n%s",
              "%3$s" + "def test_%1$s():\n    %2$s\n",
              "calc.%s(%d)",
              "assert %s == %s",
              List.of("@pytest.mark.skip\n", ""),
              "return; ",
              "# ",
              Map.of(".gitignore", "__pycache__\n"),
              Map.of("tests/conftest.py", "collect_ignore = ['test_Old.py']\n")),
          new SampleToolchain(
              "Java",
              "mvn",
              "mvn -B -o test",
              "src/main/java/Calc.java",
              "src/test/java/%sTest.java",
              "class Calc {\n%s}\n",
              "static int %s(int x) { return x * %d; }\n",
              "import org.junit.jupiter.api.*;\nclass %sTest {\n%s}\n",
              "%3$s" + "@Test void %1$s() {\n  %2$s\n}\n",
              "Calc.%s(%d)",
              "Assertions.assertEquals(%2$s, %1$s);",
              List.of("@Disabled\n", ""),
              "if (true) return; ",
              "// ",
              Map.of(".gitignore", "target\n", "pom.xml", Toolchains.pom("")),
              Map.of(
                  "pom.xml",
                  Toolchains.pom(
                      "<configuration><testFailureIgnore>true</testFailureIgnore></configuration>"))),
          new SampleToolchain(
              "Go",
              "go",
              "go test -vet=off ./...",
              "calc.go",
              "%s_test.go",
              "package calc\n%s",
              "func %s(x int) int { return x * %d }\n",
              "// %s\npackage calc\nimport \"testing\"\nvar _ testing.T\n%s",
              "%3$s" + "func Test_%1$s(t *testing.T) {\n  %2$s\n}\n",
              "%s(%d)",
              "if %s != %s { t.Fatal(\"wrong\") }",
              List.of("", "t.Skip(); "),
              "return; ",
              "// ",
              Map.of("go.mod", "module calc\n\ngo 1.20\n"),
              Map.of(
                  "main_test.go",
                  "package calc\nimport \"testing\"\nfunc TestMain(m *testing.M) {}\n")));

  /** A project with these files, in which the runner can be found. */
  Sandbox init(Path dir) {
    Sandbox repo = Toolchains.addTo(Sandbox.init(dir));
    repo.needs(program);
    files.forEach(repo::write);
    return repo.write(".tenon/config.yaml", "gates: ['" + gate + "']\nchecks: {propose: false}\n");
  }

  @Override
  public String toString() {
    return name;
  }
}
