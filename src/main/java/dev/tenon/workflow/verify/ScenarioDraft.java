package dev.tenon.workflow.verify;

import dev.tenon.flow.Binding;
import dev.tenon.os.Disk;
import dev.tenon.os.Hash;
import dev.tenon.os.Json;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.Subject;
import dev.tenon.workflow.scope.Verdicts;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Scenarios that were written during a run. They wait in this clone's records, so that the checkout
 * stays as it is and a run that fails does not lose them.
 */
record ScenarioDraft(Subject subject) {
  /** Changes when the request or the requirements do, which makes a draft out of date. */
  String basis() {
    return Hash.of(subject.request(), Requirements.of(subject).digest()).substring(0, 16);
  }

  Optional<Proposal> read() {
    return Json.load(file())
        .filter(json -> json.string("basis").equals(basis()))
        .map(json -> Binding.load(json, Proposal.class));
  }

  void write(String basis, Proposal proposal) {
    Disk.write(
        file(),
        Json.stored()
            .put("basis", basis)
            .putAll(Binding.store(proposal))
            .map(subject.project().environment().secrets()::hide)
            .toString());
  }

  void discard() {
    Disk.delete(file());
  }

  private Path file() {
    return new Verdicts(subject).folder().resolve("scenarios.json");
  }
}
