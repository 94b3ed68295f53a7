package dev.tenon.detect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NonProductFoldersTest {
  private static final String SITE =
      "/package.json = {'scripts': {'build': 'next build', 'dev': 'next dev'}, 'dependencies': {'next': '1'}}\n";
  private static final String TOOL =
      "package.json = {'bin': 'a.js', 'scripts': {'test': 'node --test'}, 'devDependencies': {'express': '1'}}\na.js\n";

  @TempDir Path dir;

  private DetectedProject detect(String files) {
    return ProjectDetector.detect(SampleFiles.tree(SampleFiles.write(Sandbox.folder(dir), files)));
  }

  private static List<String> gates(DetectedProject detectedProject) {
    return detectedProject.commands().stream()
        .filter(command -> command.purpose().isGate())
        .map(command -> command.text() + " " + command.paths())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"website", "docs", "extras/showcase"})
  void aToolsSiteIsNotItsStackAndIsCheckedOnlyWhenItChanges(String site) {
    DetectedProject detectedProject =
        detect(TOOL + site + SITE + site + "/package-lock.json\n" + site + "/page.tsx");
    assertThat(detectedProject.stack()).hasToString("{Language=[JavaScript], Built with=[npm]}");
    assertThat(detectedProject.serverCommand()).isEmpty();
    assertThat(detectedProject.setupCommand()).contains("npm install --no-package-lock");
    assertThat(gates(detectedProject))
        .containsExactly(
            "npm test []", "cd " + site + " && npm ci && npm run build [" + site + "/**]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "api/go.mod\napi/a.go\n", "package.json = {'workspaces': ['site']}\n"})
  void aSiteThatIsTheProductOrItsFrontEndStaysSo(String beside) {
    DetectedProject detectedProject = detect(beside + "site" + SITE + "site/page.tsx");
    assertThat(detectedProject.sideProjects()).isEmpty();
    assertThat(detectedProject.technologyNames(TechnologyCatalog.Kind.WEB))
        .containsExactly("Next.js");
  }

  @Test
  void aSiteGeneratorMarksASiteOfAnyNameAndAFuzzerGetsNoGate() {
    DetectedProject detectedProject =
        detect(
            """
        Cargo.toml = [package]
        src/lib.rs
        fuzz/Cargo.toml = [package]
        web/package.json = {'devDependencies': {'vitepress': '1'}}
        """);
    assertThat(detectedProject.sideProjects()).containsExactly("fuzz", "web");
    assertThat(detectedProject.gates()).containsExactly("cargo clippy", "cargo test");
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
    DetectedProject detectedProject =
        detect(
            lock
                + "\npackage.json = {'workspaces': ['apps/*', 'packages/*'], 'scripts': {'build': '"
                + script
                + "'}}\n"
                + "packages/core/package.json = {'scripts': {'build': 'tsc'}}\napps/docs"
                + SITE);
    assertThat(gates(detectedProject))
        .hasSize(2)
        .startsWith(gate + " []")
        .last()
        .asString()
        .endsWith("run build [apps/docs/**]")
        .doesNotContain("install", " ci");
  }
}
