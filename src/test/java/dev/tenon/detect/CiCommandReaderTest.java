package dev.tenon.detect;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class CiCommandReaderTest {
  private static final String NODE =
      "package.json = {'scripts': {'test': 'node --test', 'test:ci': 'node --test test/', 'test:e2e': 'node e2e', 'lint': 'eslint .', 'check': 'npm run lint && tsc', 'fmt': 'prettier --write .', 'release': 'npm publish', 'ci': 'node --test x'}}";

  @TempDir Path dir;

  private DetectedProject detect(String files) {
    return ProjectDetector.detect(SampleFiles.tree(SampleFiles.write(Sandbox.folder(dir), files)));
  }

  private static String ci(String... steps) {
    return "\n.github/workflows/ci.yml = on: [push, pull_request]~jobs:~  a:~    steps:"
        + Stream.of(steps).map(step -> "~    - " + step.replace("~", "~      ")).collect(joining());
  }

  static Stream<Arguments> projects() {
    return Stream.of(
        arguments(
            NODE
                + ci(
                    "run: npm ci",
                    "run: npm run test:ci",
                    "run: npm run test:e2e",
                    "run: npm run release",
                    "run: npm run fmt"),
            List.of("npm run test:ci")),
        arguments(
            NODE + ci("run: npm run lint && npm run check", "run: CI=1 npm test -- --coverage"),
            List.of("npm run check", "npm test")),
        arguments(
            NODE + ci("uses: pre-commit/action@v3", "run: npx tsc --noEmit", "run: npm test"),
            List.of("npm run lint", "npx tsc --noEmit", "npm test")),
        arguments(
            NODE
                + ci(
                    "run: npm run test:ci~continue-on-error: true",
                    "run: |~  if x; then~    npm run test:ci~  fi"),
            List.of("npm run lint", "npm test")),
        arguments(
            NODE
                + ci("run: npm test")
                + "\n.github/workflows/out.yml = on: push~jobs: {a: {steps: [{run: npm run check}]}}",
            List.of("npm test")),
        arguments(
            NODE
                + "\n.gitlab-ci.yml = stages: [a]~unit: {script: [npm ci, 'npm run test:ci']}~late: {when: manual, script: npm run check}",
            List.of("npm run test:ci")),
        arguments(
            "package.json = {'scripts': {'build': 'tsc', 'lint': 'eslint .', 'test': 'npm run build && eslint . && node --test'}}",
            List.of("npm test")),
        arguments(
            "web/"
                + NODE
                + "\napi/go.mod\napi/a.go"
                + ci(
                    "run: npm run test:ci~working-directory: ./web",
                    "run: |~  cd api~  go test -race -coverprofile=c.out ./..."),
            List.of("cd api && go test -race ./...", "cd web && npm run test:ci")),
        arguments(
            "package.json = {'scripts': {'fmt': 'oxfmt', 'test': 'x', 'test:spec': 'node --test'}}"
                + ci("run: npm run fmt -- --check", "run: npm run test:spec"),
            List.of("npm run fmt -- --check", "npm run test:spec")),
        arguments(
            """
            package.json = {'workspaces': ['web'], 'scripts': {'lint': 'npm run lint -w web', 'test': 'npm test -w web'}}
            web/package.json = {'scripts': {'lint': 'eslint --fix .', 'test': 'playwright test'}}
            pyproject.toml = [tool.uv.workspace]
            backend/pyproject.toml = [project]~dependencies = ['pytest']
            backend/tests/test_a.py
            """,
            List.of("cd backend && uv run python -m pytest")),
        arguments(
            "pom.xml = <artifactId>maven-checkstyle-plugin</artifactId>",
            List.of("mvn -B checkstyle:check package")),
        arguments(
            "pom.xml = <artifactId>maven-checkstyle-plugin</artifactId>\nbuild.gradle"
                + ci(
                    "run: mvn install -DskipTests",
                    "run: mvn spotless:check",
                    "run: mvn test -D release=${{ matrix.java }}"),
            List.of("mvn -B spotless:check test")),
        arguments(
            "pom.xml = <defaultGoal>clean install site</defaultGoal>" + ci("run: mvn --batch-mode"),
            List.of("mvn -B verify")),
        arguments(
            "pom.xml\nbuild.gradle" + ci("run: gradle check publish"),
            List.of("gradle --no-daemon check test")),
        arguments(
            "Cargo.toml = [package]"
                + ci(
                    "run: cargo test --target wasm32",
                    "run: cargo test --all-features",
                    "run: cargo fmt -- --check"),
            List.of("cargo fmt -- --check", "cargo test --all-features")),
        arguments(
            "pyproject.toml = [project]~dependencies = ['pytest', 'mypy', 'ruff']\nuv.lock\ntests/unit/test_a.py"
                + ci(
                    "run: uv run mypy src",
                    "run: pytest -n 4 --cov tests tests/unit -m 'not slow'"),
            List.of("uv run mypy src", "uv run python -m pytest tests/unit -m \"not slow\"")),
        arguments(
            "go.mod\na.go\nMakefile = check:~\tgo test -tags a ./...~build:~\tgo build"
                + ci("run: make check"),
            List.of("make check")),
        arguments(
            "go.mod\na.go\nMakefile = test:~\tdocker run tests" + ci("run: make test"),
            List.of("go vet ./...", "go test ./...")),
        arguments(
            "a.c\nscripts/test.sh = cc a.c && ./a.out\nscripts/release.sh = git push"
                + ci("run: sh scripts/test.sh", "run: ./scripts/release.sh"),
            List.of("sh scripts/test.sh")),
        arguments(
            "Gemfile = gem 'rspec'~gem 'rubocop'" + ci("run: bundle exec rake"),
            List.of("bundle exec rake")),
        arguments("composer.json = {}" + ci("run: vendor/bin/pest"), List.of("vendor/bin/pest")));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("projects")
  void theGatesAreTheFewCommandsThatCiRuns(String files, List<String> gates) {
    assertThat(detect(files).gates()).isEqualTo(gates);
  }

  @Test
  void aWorkflowThatCannotBeReadIsNamedAndStopsNothing() {
    DetectedProject detectedProject = detect(NODE + "\n.github/workflows/ci.yml = on: [");
    assertThat(detectedProject.gates()).containsExactly("npm run lint", "npm test");
    assertThat(detectedProject.notes())
        .singleElement()
        .asString()
        .contains("ci.yml:", "may therefore differ");
  }
}
