package dev.tenon.workflow.detect;

import java.util.Optional;

/** Ruby's Bundler. */
final class Bundler implements Ecosystem {
  @Override
  public Optional<Part> read(Folder folder) {
    if (!folder.has("Gemfile")) {
      return Optional.empty();
    }
    var part =
        new Part(folder, "gem", "Bundler")
            .needs(folder.matches("Gemfile", "(?m)^\\h*gem[ (]+[\"']([^\"']+)"));
    folder
        .find("[^/]+\\.gemspec")
        .forEach(spec -> part.needs(folder.matches(spec, "_dependency[ (]+[\"']([^\"']+)")));
    boolean rails = part.uses("rails") && folder.has("config/application.rb");
    boolean hasTests = folder.holds("test/.*\\.rb");
    return Optional.of(
        part.offer(Purpose.SETUP, "bundle install")
            .offerIf(
                part.dependencies.stream().anyMatch(name -> name.startsWith("rubocop")),
                Purpose.LINT,
                "bundle exec rubocop")
            .offerIf(part.uses("standard"), Purpose.LINT, "bundle exec standardrb")
            .offerIf(part.uses("rspec", "rspec-rails"), Purpose.TEST, "bundle exec rspec")
            .offerIf(hasTests && rails, Purpose.TEST, "bundle exec rails test")
            .offerIf(
                hasTests && folder.text("Rakefile").contains("TestTask"),
                Purpose.TEST,
                "bundle exec rake test")
            .offerFromCi(
                Purpose.LINT,
                folder.firstInCi("(?:bundle exec |bin/)(?:rubocop|standardrb)(?: --parallel)?"))
            .offerFromCi(
                Purpose.TEST,
                folder.firstInCi("(?:bundle exec |bin/)(?:rspec|rails test|rake(?: test| spec)?)"))
            .offerIf(rails, Purpose.SERVE, "bundle exec rails server -p $PORT")
            .offerIf(folder.has("config.ru"), Purpose.SERVE, "bundle exec rackup -p $PORT"));
  }
}
