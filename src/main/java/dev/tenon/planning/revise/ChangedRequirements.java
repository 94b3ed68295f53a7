package dev.tenon.planning.revise;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.FeatureRequirements.Stated;
import dev.tenon.feature.RequirementWordingComparer;
import dev.tenon.feature.TargetFeature;
import dev.tenon.format.nativeplan.PlanSections;
import dev.tenon.model.Requirement;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.workflow.sources.StaleDocument;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;

/**
 * The requirements that have changed in a plan's sources since the plan was written.
 *
 * @param reworded the current wording of those that are new or changed
 * @param removed the ids of those that the feature's spec no longer has
 */
record ChangedRequirements(List<Stated> reworded, List<String> removed) {
  static ChangedRequirements of(PlanFile file, Optional<StaleDocument> stale) {
    var reworded = new ArrayList<Stated>();
    var removed = new ArrayList<String>();
    for (StaleDocument.ChangedSource source : stale.map(StaleDocument::sources).orElse(List.of())) {
      List<Stated> current =
          FeatureRequirements.of(new TargetFeature(file)).all().stream()
              .filter(stated -> stated.file().equals(source.path()))
              .toList();
      boolean isOwnSpec =
          file.project()
              .root()
              .resolve(source.path())
              .equals(file.path().resolveSibling("spec.md"));
      for (String id : source.changedIds()) {
        RequirementWordingComparer.find(current, id).ifPresent(reworded::add);
        if (isOwnSpec && RequirementWordingComparer.find(current, id).isEmpty()) {
          removed.add(id);
        }
      }
    }
    return new ChangedRequirements(reworded, removed);
  }

  List<String> ids() {
    return reworded.stream().map(Stated::id).toList();
  }

  /** Returns the reply with these changes in its requirements, which are what agents are told. */
  ReplanReply copyInto(ReplanReply reply, OpenTaskReviser revision) {
    var byId = new LinkedHashMap<String, Requirement>();
    requireNonNullElse(
            reply.requirements(),
            Requirement.parseSection(revision.section(PlanSections.REQUIREMENTS)))
        .forEach(requirement -> byId.put(requirement.id(), requirement));
    if (byId.isEmpty() || (reworded.isEmpty() && removed.isEmpty())) {
      return reply;
    }
    removed.forEach(byId::remove);
    reworded.forEach(
        stated -> byId.put(stated.id(), new Requirement(stated.id(), stated.text(), false)));
    return new ReplanReply(
        reply.summary(), List.copyOf(byId.values()), reply.tasks(), reply.dropped());
  }
}
