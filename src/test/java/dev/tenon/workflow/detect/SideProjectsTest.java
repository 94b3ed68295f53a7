package dev.tenon.workflow.detect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SideProjectsTest {
  private static final String SITE =
      "/package.json = {'scripts': {'build': 'next build', 'dev': 'next dev'}, 'dependencies': {'next': '1'}}\n";
  private static final String TOOL =
      "package.json = {'bin': 'a.js', 'scripts': {'test': 'node --test'}, 'devDependencies': {'express': '1'}}\na.js\n";

  @TempDir Path dir;

  private Findings detect(String files) {
    return Detector.detect(SampleFiles.tree(SampleFiles.write(Sandbox.folder(dir), files)));
  }

  private static List<String> gates(Findings findings) {
    return findings.commands().stream()
        .filter(command -> command.purpose().isGate())
        .map(command -> command.text() + " " + command.paths())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"website", "docs", "extras/showcase"})
  void aToolsSiteIsNotItsStackAndIsCheckedOnlyWhenItChanges(String site) {
    Findings findings =
        detect(TOOL + site + SITE + site + "/package-lock.json\n" + site + "/page.tsx");
    assertThat(findings.stack()).hasToString("{Language=[JavaScript], Built with=[npm]}");
    assertThat(findings.server()).isEmpty();
    assertThat(findings.setup()).contains("npm install --no-package-lock");
    assertThat(gates(findings))
        .containsExactly(
            "npm test []", "cd " + site + " && npm ci && npm run build [" + site + "/**]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "api/go.mod\napi/a.go\n", "package.json = {'workspaces': ['site']}\n"})
  void aSiteThatIsTheProductOrItsFrontEndStaysSo(String beside) {
    Findings findings = detect(beside + "site" + SITE + "site/page.tsx");
    assertThat(findings.sideProjects()).isEmpty();
    assertThat(findings.named(Technologies.Kind.WEB)).containsExactly("Next.js");
  }

  @Test
  void aSiteGeneratorMarksASiteOfAnyNameAndAFuzzerGetsNoGate() {
    Findings findings =
        detect(
            """
        Cargo.toml = [package]
        src/lib.rs
        fuzz/Cargo.toml = [package]
        web/package.json = {'devDependencies': {'vitepress': '1'}}
        """);
    assertThat(findings.sideProjects()).containsExactly("fuzz", "web");
    assertThat(findings.gates()).containsExactly("cargo clippy", "cargo test");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      pnpm-lock.yaml | pnpm -r build | pnpm --filter './packages/*' run build
      package-lock.json | `` | npm run build -w ./packages --if-present
      package-lock.json | turbo run build | npm run build -- '--filter=!./apps/docs'
      """)
  void aWorkspacesBuildLeavesItsSiteOut(String lock, String script, String gate) {
    Findings findings =
        detect(
            lock
                + "\npackage.json = {'workspaces': ['apps/*', 'packages/*'], 'scripts': {'build': '"
                + script
                + "'}}\n"
                + "packages/core/package.json = {'scripts': {'build': 'tsc'}}\napps/docs"
                + SITE);
    assertThat(gates(findings))
        .hasSize(2)
        .startsWith(gate + " []")
        .last()
        .asString()
        .endsWith("run build [apps/docs/**]")
        .doesNotContain("install", " ci");
  }
}
