package dev.tenon.detect;

import dev.tenon.system.Json;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Detects Rust projects that are built with Cargo. */
final class CargoBuildDetector implements BuildDetector {
  // The options that a command from CI may have. Any other option could limit the command to one
  // package, one kind of test or another platform.
  private static final String OPTIONS =
      "(?: (?:--(?:all|workspace|all-features|all-targets|tests|benches|examples|locked|verbose|quiet|no-fail-fast|no-deps)|-[vq]+|--features[= ]\\S+))*";

  @Override
  public Optional<BuildUnit> read(BuildDetectionFolder folder) {
    if (!folder.hasValid("Cargo.toml")) {
      return Optional.empty();
    }
    Json manifest = folder.toml("Cargo.toml");
    String all = manifest.has("workspace") ? " --workspace" : "";
    var buildUnit =
        new BuildUnit(folder, "cargo", "Cargo")
            .coverAllSubfolders(manifest.has("workspace"))
            .addDependencies(manifest.object("dependencies").names())
            .addDependencies(manifest.object("workspace").object("dependencies").names());
    for (Json dependencies :
        List.of(
            manifest.object("dependencies"), manifest.object("workspace").object("dependencies"))) {
      // These crates select their database with a Cargo feature.
      Stream.of("sqlx", "diesel")
          .forEach(
              name -> buildUnit.addDependencies(dependencies.object(name).strings("features")));
    }
    buildUnit.description = manifest.object("package").string("description");
    // The tests compile the code, so there is no separate build gate.
    return Optional.of(
        buildUnit
            .offer(DetectedCommandPurpose.LINT, "cargo clippy" + all)
            .offerFromCi(
                DetectedCommandPurpose.LINT,
                folder.firstCiCommand("cargo fmt(?: .*)? --check\\b.*"))
            .offerFromCi(
                DetectedCommandPurpose.LINT,
                folder.firstCiCommand("cargo clippy" + OPTIONS + "(?: -- .*)?"))
            .skipPurposes(DetectedCommandPurpose.BUILD)
            .offer(DetectedCommandPurpose.TEST, "cargo test" + all)
            .offerFromCi(DetectedCommandPurpose.TEST, folder.firstCiCommand("cargo test" + OPTIONS))
            .offerIf(
                TechnologyCatalog.usesWebFramework(buildUnit) && folder.has("src/main.rs"),
                DetectedCommandPurpose.SERVE,
                "cargo run"));
  }
}
