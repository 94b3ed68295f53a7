package dev.tenon.detect;

import java.util.Optional;

/** Detects Ruby projects that use Bundler. */
final class RubyBuildDetector implements BuildDetector {
  @Override
  public Optional<BuildUnit> read(BuildDetectionFolder folder) {
    if (!folder.has("Gemfile")) {
      return Optional.empty();
    }
    var buildUnit =
        new BuildUnit(folder, "gem", "Bundler")
            .addDependencies(folder.findInFile("Gemfile", "(?m)^\\h*gem[ (]+[\"']([^\"']+)"));
    folder
        .find("[^/]+\\.gemspec")
        .forEach(
            spec ->
                buildUnit.addDependencies(
                    folder.findInFile(spec, "_dependency[ (]+[\"']([^\"']+)")));
    boolean rails = buildUnit.uses("rails") && folder.has("config/application.rb");
    boolean hasTests = folder.hasFileMatching("test/.*\\.rb");
    return Optional.of(
        buildUnit
            .offer(DetectedCommandPurpose.SETUP, "bundle install")
            .offerIf(
                buildUnit.dependencies.stream().anyMatch(name -> name.startsWith("rubocop")),
                DetectedCommandPurpose.LINT,
                "bundle exec rubocop")
            .offerIf(
                buildUnit.uses("standard"), DetectedCommandPurpose.LINT, "bundle exec standardrb")
            .offerIf(
                buildUnit.uses("rspec", "rspec-rails"),
                DetectedCommandPurpose.TEST,
                "bundle exec rspec")
            .offerIf(hasTests && rails, DetectedCommandPurpose.TEST, "bundle exec rails test")
            .offerIf(
                hasTests && folder.text("Rakefile").contains("TestTask"),
                DetectedCommandPurpose.TEST,
                "bundle exec rake test")
            .offerFromCi(
                DetectedCommandPurpose.LINT,
                folder.firstCiCommand(
                    "(?:bundle exec |bin/)(?:rubocop|standardrb)(?: --parallel)?"))
            .offerFromCi(
                DetectedCommandPurpose.TEST,
                folder.firstCiCommand(
                    "(?:bundle exec |bin/)(?:rspec|rails test|rake(?: test| spec)?)"))
            .offerIf(rails, DetectedCommandPurpose.SERVE, "bundle exec rails server -p $PORT")
            .offerIf(
                folder.has("config.ru"),
                DetectedCommandPurpose.SERVE,
                "bundle exec rackup -p $PORT"));
  }
}
