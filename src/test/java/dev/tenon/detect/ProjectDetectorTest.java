package dev.tenon.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.tenon.git.Repository;
import dev.tenon.project.Project;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ProjectDetectorTest {
  @TempDir Path dir;

  private Sandbox files(String files) {
    return SampleFiles.write(Sandbox.folder(dir), files);
  }

  private static ProjectTree tree(Sandbox repo) {
    return SampleFiles.tree(repo);
  }

  private DetectedProject detect(String files) {
    return ProjectDetector.detect(tree(files(files)));
  }

  private static List<String> commands(DetectedProject detectedProject) {
    return detectedProject.commands().stream()
        .map(command -> command.purpose() + " " + command.text())
        .toList();
  }

  static Stream<Arguments> projects() {
    return Stream.of(
        arguments(
            "npm",
            """
            package.json = {'scripts': {'test': 'node --test', 'lint': 'eslint .', 'typecheck': 'tsc --noEmit', 'build': 'vite build', 'dev': 'vite'}}
            package-lock.json
            """,
            """
            SETUP npm ci
            LINT npm run lint
            TYPES npm run typecheck
            BUILD npm run build
            TEST npm test
            SERVE npm run dev
            """),
        arguments(
            "a library's dev script is no server",
            """
            package.json = {'packageManager': 'yarn@4.1.0', 'scripts': {'dev': 'tsup --watch', 'test': 'vitest'}}
            yarn.lock
            src/a.test.ts
            """,
            """
            SETUP yarn install --immutable
            TEST CI=true yarn run test
            """),
        arguments(
            "bun",
            """
            package.json = {}
            bun.lock
            a.test.ts
            """,
            """
            SETUP bun install --frozen-lockfile
            TEST bun test
            """),
        arguments(
            "pnpm workspace",
            """
            package.json = {'scripts': {'lint': 'eslint .'}}
            pnpm-lock.yaml
            pnpm-workspace.yaml = packages: ['apps/*']
            apps/api/package.json = {'scripts': {'test': 'node --test', 'lint': 'eslint .'}}
            apps/docs/package.json = {'scripts': {'build': 'astro build', 'dev': 'astro dev'}}
            """,
            """
            SETUP pnpm install --frozen-lockfile
            LINT pnpm run lint
            TEST pnpm -r run test
            BUILD cd apps/docs && pnpm run build
            """),
        arguments(
            "an npm workspace with a member that watches",
            """
            package.json = {'workspaces': ['packages/**']}
            packages/a/package.json = {'scripts': {'test': 'node --test'}}
            packages/b/package.json = {'scripts': {'test': 'node --test --watch'}}
            examples/x/package.json = {'scripts': {'test': 'node --test'}}
            """,
            """
            SETUP npm install --no-package-lock
            TEST cd packages/a && npm test
            """),
        arguments(
            "Maven modules",
            """
            pom.xml = <modules><module>core</module></modules><!-- <artifactId>spotless-maven-plugin</artifactId> -->
            mvnw
            core/pom.xml
            """,
            """
            TEST sh mvnw -B package
            """),
        arguments(
            "Gradle",
            """
            build.gradle.kts = id('org.springframework.boot')~id('com.diffplug.spotless')~implementation('org.springframework.boot:spring-boot-starter-web')
            lib/build.gradle.kts
            """,
            """
            TEST gradle --no-daemon spotlessCheck assemble test
            SERVE SERVER_PORT=$PORT gradle --no-daemon bootRun
            """),
        arguments(
            "uv",
            """
            pyproject.toml = [project]~dependencies = ['fastapi[standard]>=0.1']~[project.optional-dependencies]~dev = ['pytest', 'ruff']
            uv.lock
            app/main.py = api = FastAPI()
            tests/test_a.py
            """,
            """
            SETUP uv sync --locked --extra dev
            LINT uv run ruff check --no-fix .
            TEST uv run python -m pytest
            SERVE uv run python -m uvicorn app.main:api --port $PORT
            """),
        arguments(
            "Poetry",
            """
            pyproject.toml = [tool.poetry.dependencies]~Django = '^5'
            manage.py
            """,
            """
            SETUP poetry install --no-interaction
            TEST poetry run python manage.py test
            SERVE poetry run python manage.py runserver $PORT
            """),
        arguments(
            "pip",
            """
            requirements.txt = Flask==3.0
            app.py = app = Flask(__name__)
            test_app.py
            """,
            """
            SETUP python3 -m venv .venv && echo '*' > .venv/.gitignore && .venv/bin/pip install -r requirements.txt pytest
            TEST .venv/bin/python -m pytest
            SERVE .venv/bin/python -m flask --app app:app run --port $PORT
            """),
        arguments(
            "Cargo workspace",
            """
            Cargo.toml = [workspace]~members = ['crates/*']
            crates/a/Cargo.toml = [package]
            """,
            """
            LINT cargo clippy --workspace
            TEST cargo test --workspace
            """),
        arguments(
            "Go, whose own commands come before Make's",
            """
            go.mod = module a~require (~\tgithub.com/gin-gonic/gin v1.9.1~)
            go.sum
            cmd/api/main.go
            Makefile = test:~\tgo test ./...
            """,
            """
            SETUP go mod download
            LINT go vet ./...
            TEST go test ./...
            SERVE go run ./cmd/api
            """),
        arguments(
            ".NET",
            """
            My Shop.sln
            src/Web/Web.csproj = <Project Sdk='Microsoft.NET.Sdk.Web'/>
            tests/T/T.csproj = <PackageReference Include='xunit'/>
            """,
            """
            SETUP dotnet restore './My Shop.sln'
            BUILD dotnet build './My Shop.sln'
            TEST dotnet test './My Shop.sln'
            SERVE dotnet run --project ./src/Web/Web.csproj --urls http://127.0.0.1:$PORT
            """),
        arguments(
            "Composer",
            """
            composer.json = {'require-dev': {'laravel/pint': '*'}, 'scripts': {'lint': ['@style'], 'style': 'pint', 'test': ['@php artisan test']}}
            artisan
            """,
            """
            SETUP composer install --no-interaction
            LINT vendor/bin/pint --test
            TEST composer run-script test
            SERVE php artisan serve --port=$PORT
            """),
        arguments(
            "Bundler",
            """
            Gemfile = gem 'rails'~gem 'rspec-rails'~# gem 'rubocop'
            config/application.rb
            """,
            """
            SETUP bundle install
            TEST bundle exec rspec
            SERVE bundle exec rails server -p $PORT
            """),
        arguments(
            "Make",
            """
            Makefile = all: $(OBJECTS)~lint: format~\tshellcheck a.sh~format:~\tshfmt -w .~check:~\t@./run-tests~install:~\tcp a /usr/bin~test := no
            """,
            """
            BUILD make all
            TEST make check
            """),
        arguments(
            "Make with folders that are named like its targets",
            """
            Makefile = .PHONY: build~build:~\tcc a.c~test:~\tsh test/run.sh
            build/notes.txt
            test/run.sh
            """,
            """
            BUILD make build
            TEST make -B test
            """),
        arguments(
            "Godot",
            """
            project.godot = run/main_scene='res://main.tscn'
            addons/gut/gut_cmdln.gd
            test/test_a.gd
            """,
            """
            SETUP godot --headless --import
            BUILD godot --headless --quit
            TEST godot --headless -s addons/gut/gut_cmdln.gd -gdir=res://test -ginclude_subdirs -gexit
            """));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("projects")
  void findsTheCommands(String name, String files, String expected) {
    assertThat(commands(detect(files)))
        .as(name)
        .containsExactlyElementsOf(expected.lines().toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      'test': 'echo \\'Error: no test specified\\' && exit 1' | is a placeholder
      'test': 'jest --watchAll' | waits for changes
      'test': 'npm run unit', 'unit': 'mocha -w' | waits for changes
      'test': 'jest' | has no tests to run yet
      'lint': 'eslint --fix .' | rewrites files
      'lint': 'run-s lint:*', 'lint:style': 'prettier --write .' | rewrites files
      'test': 'node --test', 'pretest': 'prettier -w .' | rewrites files
      """)
  void aScriptThatCannotWorkIsNoGate(String scripts, String why) {
    DetectedProject detectedProject = detect("package.json = {'scripts': {" + scripts + "}}");
    assertThat(detectedProject.gates()).isEmpty();
    assertThat(detectedProject.notes())
        .singleElement()
        .asString()
        .contains("of package.json is not used as a gate, because it " + why);
  }

  @Test
  void anotherScriptStandsInForOneThatWatches() {
    DetectedProject detectedProject =
        detect(
            "package.json = {'scripts': {'test': 'jest --watch', 'test:ci': 'jest --watchAll=false'}}\n__tests__/a.js");
    assertThat(detectedProject.gates()).containsExactly("npm run test:ci");
    assertThat(detectedProject.notes()).isEmpty();
  }

  @Test
  void siblingFoldersGetCommandsThatAShellTakes() {
    Sandbox repo =
        files(
            """
        it's $(a) back end/Makefile = deps:~\ttouch ready~test:~\ttest -f ready~serve:~\t./serve
        -web/Makefile = deps:~\ttouch ready~test:~\ttest -f ready~dev:~\t./serve
        """);
    DetectedProject detectedProject = ProjectDetector.detect(tree(repo));
    repo.sh(detectedProject.setupCommand().orElseThrow());
    assertThat(detectedProject.gates()).hasSize(2).allSatisfy(repo::sh);
    assertThat(detectedProject.serverCommand()).contains("cd ./-web && make dev");
  }

  @Test
  void namesTheStack() {
    DetectedProject detectedProject =
        detect(
            """
        README.md = # Shop~~[![badge](x)](y)~~Sells [socks](http://example.com)~online.
        backend/requirements.txt = Django>=5~stripe
        backend/a.py
        frontend/package.json = {'dependencies': {'next': '1', '@prisma/client': '1'}}
        frontend/prisma/schema.prisma = provider = 'postgresql'
        frontend/a.tsx
        frontend/b.ts
        docker-compose.yml = services:~  cache:~    image: bitnami/redis:7
        .env = DATABASE_URL=mysql://secret
        """);
    assertThat(detectedProject.stack())
        .hasToString(
            "{Language=[TypeScript, Python], Framework=[Next.js, Django], Database=[PostgreSQL, Redis], Data access=[Prisma], Integrations=[Stripe], Built with=[pip, npm]}");
    assertThat(detectedProject.description()).isEqualTo("Sells socks online.");
  }

  @Test
  void aBrokenManifestIsNamedAndStopsNothing() {
    DetectedProject detectedProject = detect("package.json = {\nrust/Cargo.toml = [package");
    assertThat(detectedProject.notes())
        .satisfiesExactly(
            note -> assertThat(note).startsWith("package.json is not valid JSON"),
            note -> assertThat(note).startsWith("rust/Cargo.toml is not valid TOML"));
    assertThat(detectedProject.commands()).isEmpty();
  }

  @Test
  void aWrappersPrepareScriptIsNoPartOfTheSetUp() {
    Sandbox repo = files("package.json = {'scripts': {'prepare': 'make release'}}");
    assertThat(commands(ProjectDetector.detect(tree(repo))))
        .containsExactly("SETUP npm install --no-package-lock --ignore-scripts");
  }

  @Test
  void whatGitIgnoresDoesNotCount() {
    Sandbox repo =
        files(
            ".gitignore = package-lock.json~out\npackage.json = {}\npackage-lock.json\nout/Cargo.toml");
    repo.sh("git init -q");
    assertThat(commands(ProjectDetector.detect(tree(repo))))
        .containsExactly("SETUP npm install --no-package-lock");
  }

  @Test
  void onlyAHabitThatMostCodeFollowsIsARule() {
    ProjectTree tree =
        tree(
            files(
                """
        requirements.txt = structlog
        shop/cart_item.py = def add_item():~    pass~class CartError(Exception):~    pass
        shop/order_line.py = def add_line():~    pass
        shop/user_page.py = def showPage():~    pass
        tests/conftest.py
        tests/test_cart.py
        tests/test_order.py
        """));
    assertThat(ConventionDetector.detectRules(tree, ProjectDetector.detect(tree)))
        .containsExactly(
            "Name Python files in snake_case.",
            "Indent Python with 4 spaces.",
            "Put Python tests under `tests/`, like `tests/test_cart.py`.");
  }

  @Test
  void errorTypesAndLoggersAreRulesOnceTheCodeUsesThem() {
    ProjectTree tree =
        tree(
            files(
                "shop/a.py = class CartError(Exception): pass~logger = getLogger()~"
                    + "raise CartError()~logger.info(1)~".repeat(4)
                    + "raise ValueError()~print(1)\n"
                    + "web/package.json = {}\napi/package.json = {}"));
    assertThat(ConventionDetector.detectRules(tree, ProjectDetector.detect(tree)))
        .containsExactly(
            "Report failures in Python with the project's own error types, such as `CartError`.",
            "In Python, log through the logger, not by printing.");
  }

  @Test
  void theBaseBranchIsCertainOnlyIfItIsCheckedOutAndHasNoRival() {
    Sandbox repo = Sandbox.init(dir);
    Repository repository = Project.find(repo.environment(), repo.root()).repository();
    assertThat(DetectedBaseBranch.of(repository)).contains(new DetectedBaseBranch("dev", true));
    repo.sh("git switch -qc topic");
    assertThat(DetectedBaseBranch.of(repository)).contains(new DetectedBaseBranch("dev", false));
    repo.sh("git branch main && git switch -q dev");
    assertThat(DetectedBaseBranch.of(repository)).contains(new DetectedBaseBranch("main", false));
    repo.sh(
        "git update-ref refs/remotes/origin/2.x HEAD && git symbolic-ref refs/remotes/origin/HEAD refs/remotes/origin/2.x");
    assertThat(DetectedBaseBranch.of(repository)).contains(new DetectedBaseBranch("2.x", false));
  }

  @ParameterizedTest
  @CsvSource({
    "a tai chi booking site,''",
    "remix songs about rails and gut health,''",
    "Pest control that can zap flies,''",
    "an API in Go with chi and zap,Go chi zap",
    "a shop in Remix or Rails,Remix Rails",
    "ruby on rails,Ruby Rails",
    "laravel with pest,Laravel Pest",
    "a game tested with GUT,GUT",
    "chi,chi"
  })
  void aPlainWordNamesNoTechnology(String text, String names) {
    assertThat(
            String.join(
                " ",
                TechnologyCatalog.mentionedIn(text).stream()
                    .map(TechnologyCatalog.Technology::name)
                    .toList()))
        .isEqualTo(names);
  }
}
