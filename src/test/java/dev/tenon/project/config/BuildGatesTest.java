package dev.tenon.project.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.text.Yaml;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BuildGatesTest {
  private static BuildGates of(String gates) {
    return new BuildGates(Gate.read(Yaml.parse("gates: [" + gates + "]", "config.yaml", 1)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "npm run build",
        "CI=true pnpm -r run build",
        "npm run build --workspaces --if-present",
        "yarn build:libs",
        "cd web && npm run build",
        "npx turbo run build",
        "npx tsc -b",
        "make",
        "make -j4 all",
        "make build",
        "sh scripts/build.sh",
        "cmake --build out",
        "cargo build --workspace",
        "./mvnw -B -DskipTests package",
        "mvn install -Dmaven.test.skip=true",
        "./gradlew assemble",
        "go build -o bin/app ./cmd/app"
      })
  void recognisesABuild(String gate) {
    assertThat(of("'" + gate + "'").requiredBefore("sh smoke.sh")).containsExactly(gate);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "npm test",
        "npm run lint",
        "npx tsc --noEmit",
        "make check",
        "make docs",
        "test -f build",
        "sh build/smoke.sh",
        "cd build && ctest",
        "docker build .",
        "go build -o /dev/null ./...",
        "go build ./...",
        "mvn verify",
        "npm run test:build"
      })
  void takesNoOtherGateForOne(String gate) {
    assertThat(of("'" + gate + "'").commands()).isEmpty();
  }

  @Test
  void whatPreparesABuildStaysBeforeIt() {
    var gates = of("npm ci, npm run lint, sh codegen.sh, npm run build, sh smoke.sh");
    assertThat(gates.requiredBefore("npm run lint"))
        .containsExactly("npm ci", "sh codegen.sh", "npm run build");
    assertThat(gates.requiredBefore("npm run build")).containsExactly("npm ci", "sh codegen.sh");
    assertThat(gates.requiredBefore("npm run build && node a.js"))
        .containsExactly("npm ci", "sh codegen.sh");
  }

  @Test
  void onlyTheBuildOfALongerGateRunsEarly() {
    assertThat(
            of("cd web && npm run lint && npm run build && npm test").requiredBefore("node a.js"))
        .containsExactly("cd web && npm run build");
  }

  @Test
  void whenSaysWhatTheTextDoesNot() {
    assertThat(
            of("{run: sh bundle.sh, when: first}, {run: npm run build, when: end}")
                .requiredBefore("node a.js"))
        .containsExactly("sh bundle.sh");
  }

  @Test
  void aSideProjectIsBuiltOnlyForCommandsThatConcernIt() {
    var gates =
        of(
            "{run: npm run build, paths: [packages]}, {run: npm run build -w apps/docs, paths: [apps/docs/**]}, {run: npm run links, paths: [apps/docs]}");
    assertThat(gates.requiredBefore("node --test apps/web")).containsExactly("npm run build");
    assertThat(gates.requiredBefore("node --test apps/docs")).hasSize(2);
    assertThat(gates.requiredBefore("npm run links")).hasSize(2);
  }

  @Test
  void aToolThatBuildsForItselfGetsNoBuildFirst() {
    assertThat(of("cargo build").requiredBefore("cargo test parser")).isEmpty();
    assertThat(of("cargo build").requiredBefore("target/debug/app --help"))
        .containsExactly("cargo build");
    assertThat(of("dotnet build").requiredBefore("dotnet test --no-build"))
        .containsExactly("dotnet build");
  }
}
