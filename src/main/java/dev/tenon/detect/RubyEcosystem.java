package dev.tenon.detect;

import java.util.Optional;

/** Detects Ruby projects that use Bundler. */
final class RubyEcosystem implements Ecosystem {
  @Override
  public Optional<BuildUnit> read(ProjectFolder folder) {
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
            .offer(CommandPurpose.SETUP, "bundle install")
            .offerIf(
                buildUnit.dependencies.stream().anyMatch(name -> name.startsWith("rubocop")),
                CommandPurpose.LINT,
                "bundle exec rubocop")
            .offerIf(buildUnit.uses("standard"), CommandPurpose.LINT, "bundle exec standardrb")
            .offerIf(
                buildUnit.uses("rspec", "rspec-rails"), CommandPurpose.TEST, "bundle exec rspec")
            .offerIf(hasTests && rails, CommandPurpose.TEST, "bundle exec rails test")
            .offerIf(
                hasTests && folder.text("Rakefile").contains("TestTask"),
                CommandPurpose.TEST,
                "bundle exec rake test")
            .offerFromCi(
                CommandPurpose.LINT,
                folder.firstCiCommand(
                    "(?:bundle exec |bin/)(?:rubocop|standardrb)(?: --parallel)?"))
            .offerFromCi(
                CommandPurpose.TEST,
                folder.firstCiCommand(
                    "(?:bundle exec |bin/)(?:rspec|rails test|rake(?: test| spec)?)"))
            .offerIf(rails, CommandPurpose.SERVE, "bundle exec rails server -p $PORT")
            .offerIf(folder.has("config.ru"), CommandPurpose.SERVE, "bundle exec rackup -p $PORT"));
  }
}
