package dev.tenon.detect;

import dev.tenon.system.Json;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Detects PHP projects that use Composer. */
final class PhpBuildDetector implements BuildDetector {
  @Override
  public Optional<BuildUnit> read(BuildDetectionFolder folder) {
    if (!folder.hasValid("composer.json")) {
      return Optional.empty();
    }
    Json manifest = folder.json("composer.json");
    var buildUnit =
        new BuildUnit(folder, "composer", "Composer")
            .addDependencies(manifest.object("require").names())
            .addDependencies(manifest.object("require-dev").names());
    buildUnit.description = manifest.string("description");
    boolean hasTests = folder.hasFileMatching("(?i)tests?/.*\\.php");
    return Optional.of(
        buildUnit
            .offer(DetectedCommandPurpose.SETUP, "composer install --no-interaction")
            .offer(
                DetectedCommandPurpose.LINT,
                script(folder, DetectedCommandPurpose.LINT, "lint", "test:lint", "cs"))
            .offerIf(
                buildUnit.uses("laravel/pint"),
                DetectedCommandPurpose.LINT,
                "vendor/bin/pint --test")
            .offerIf(
                buildUnit.uses("phpstan/phpstan", "larastan/larastan")
                    && folder.hasFileMatching("phpstan(?:\\.dist)?\\.neon(?:\\.dist)?"),
                DetectedCommandPurpose.TYPES,
                "vendor/bin/phpstan analyse")
            .offer(
                DetectedCommandPurpose.TEST,
                script(folder, DetectedCommandPurpose.TEST, "test", "tests"))
            .offerIf(
                hasTests && folder.has("artisan"), DetectedCommandPurpose.TEST, "php artisan test")
            .offerIf(
                hasTests && buildUnit.uses("pestphp/pest"),
                DetectedCommandPurpose.TEST,
                "vendor/bin/pest")
            .offerIf(
                hasTests && buildUnit.uses("phpunit/phpunit"),
                DetectedCommandPurpose.TEST,
                "vendor/bin/phpunit"
                    + (folder.hasFileMatching("phpunit.*\\.xml.*") ? "" : " tests"))
            .offerFromCi(
                DetectedCommandPurpose.TYPES,
                folder.firstCiCommand(
                    "(?:\\./)?vendor/bin/(?:phpstan|psalm)(?: analy[sz]e)?(?: [\\w/]+)*(?: --no-progress)?"))
            .offerFromCi(
                DetectedCommandPurpose.TEST,
                folder.firstCiCommand(
                    "(?:\\./)?vendor/bin/(?:phpunit|pest)(?: [\\w/]+)*|php artisan test"))
            .offerIf(
                folder.has("artisan"),
                DetectedCommandPurpose.SERVE,
                "php artisan serve --port=$PORT")
            .offerIf(
                folder.has("public/index.php"),
                DetectedCommandPurpose.SERVE,
                "php -S 127.0.0.1:$PORT -t public"));
  }

  private static Optional<String> script(
      BuildDetectionFolder folder, DetectedCommandPurpose purpose, String... names) {
    Json scripts = folder.json("composer.json").object("scripts");
    Function<String, String> text =
        name -> scripts.string(name) + String.join("\n", scripts.strings(name));
    Function<String, Stream<String>> calls =
        name ->
            text.apply(name)
                .lines()
                .filter(line -> line.startsWith("@"))
                .map(line -> line.substring(1).replaceFirst(" .*", ""));
    return GateScriptSuitability.firstSuitable(
            folder,
            "composer.json",
            Stream.of(names).filter(scripts::has).toList(),
            name ->
                GateScriptSuitability.whyUnsuitable(
                    purpose, GateScriptSuitability.expandedText(name, text, calls)))
        .map(name -> "composer run-script " + name);
  }
}
