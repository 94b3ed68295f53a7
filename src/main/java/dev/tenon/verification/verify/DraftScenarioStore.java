package dev.tenon.verification.verify;

import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.VerificationVerdictStore;
import dev.tenon.flow.JsonBinding;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Stores the scenarios that a model wrote during a run. They are kept in this clone's local
 * records, so that the checkout stays unchanged and a failed run does not lose them.
 */
record DraftScenarioStore(TargetFeature scope) {
  /**
   * Returns a digest of the request and the requirements. A draft is outdated when this changes.
   */
  String inputDigest() {
    return Hashes.of(scope.userRequest(), FeatureRequirements.of(scope).digest()).substring(0, 16);
  }

  Optional<ScenarioProposal> read() {
    return Json.load(file())
        .filter(json -> json.string("basis").equals(inputDigest()))
        .map(json -> JsonBinding.load(json, ScenarioProposal.class));
  }

  void write(String basis, ScenarioProposal proposal) {
    FileOperations.write(
        file(),
        Json.withFormatVersion()
            .put("basis", basis)
            .putAll(JsonBinding.store(proposal))
            .map(scope.project().environment().secrets()::hide)
            .toString());
  }

  void discard() {
    FileOperations.delete(file());
  }

  private Path file() {
    return new VerificationVerdictStore(scope).folder().resolve("scenarios.json");
  }
}
