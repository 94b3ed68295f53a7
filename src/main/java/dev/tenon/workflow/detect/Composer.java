package dev.tenon.workflow.detect;

import dev.tenon.os.Json;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** PHP's Composer. */
final class Composer implements Ecosystem {
  @Override
  public Optional<Part> read(Folder folder) {
    if (!folder.hasValid("composer.json")) {
      return Optional.empty();
    }
    Json manifest = folder.json("composer.json");
    var part =
        new Part(folder, "composer", "Composer")
            .needs(manifest.object("require").names())
            .needs(manifest.object("require-dev").names());
    part.description = manifest.string("description");
    boolean hasTests = folder.holds("(?i)tests?/.*\\.php");
    return Optional.of(
        part.offer(Purpose.SETUP, "composer install --no-interaction")
            .offer(Purpose.LINT, script(folder, Purpose.LINT, "lint", "test:lint", "cs"))
            .offerIf(part.uses("laravel/pint"), Purpose.LINT, "vendor/bin/pint --test")
            .offerIf(
                part.uses("phpstan/phpstan", "larastan/larastan")
                    && folder.holds("phpstan(?:\\.dist)?\\.neon(?:\\.dist)?"),
                Purpose.TYPES,
                "vendor/bin/phpstan analyse")
            .offer(Purpose.TEST, script(folder, Purpose.TEST, "test", "tests"))
            .offerIf(hasTests && folder.has("artisan"), Purpose.TEST, "php artisan test")
            .offerIf(hasTests && part.uses("pestphp/pest"), Purpose.TEST, "vendor/bin/pest")
            .offerIf(
                hasTests && part.uses("phpunit/phpunit"),
                Purpose.TEST,
                "vendor/bin/phpunit" + (folder.holds("phpunit.*\\.xml.*") ? "" : " tests"))
            .offerFromCi(
                Purpose.TYPES,
                folder.firstInCi(
                    "(?:\\./)?vendor/bin/(?:phpstan|psalm)(?: analy[sz]e)?(?: [\\w/]+)*(?: --no-progress)?"))
            .offerFromCi(
                Purpose.TEST,
                folder.firstInCi(
                    "(?:\\./)?vendor/bin/(?:phpunit|pest)(?: [\\w/]+)*|php artisan test"))
            .offerIf(folder.has("artisan"), Purpose.SERVE, "php artisan serve --port=$PORT")
            .offerIf(
                folder.has("public/index.php"), Purpose.SERVE, "php -S 127.0.0.1:$PORT -t public"));
  }

  private static Optional<String> script(Folder folder, Purpose purpose, String... names) {
    Json scripts = folder.json("composer.json").object("scripts");
    Function<String, String> text =
        name -> scripts.string(name) + String.join("\n", scripts.strings(name));
    Function<String, Stream<String>> calls =
        name ->
            text.apply(name)
                .lines()
                .filter(line -> line.startsWith("@"))
                .map(line -> line.substring(1).replaceFirst(" .*", ""));
    return Scripts.firstFit(
            folder,
            "composer.json",
            Stream.of(names).filter(scripts::has).toList(),
            name -> Scripts.flaw(purpose, Scripts.expanded(name, text, calls)))
        .map(name -> "composer run-script " + name);
  }
}
