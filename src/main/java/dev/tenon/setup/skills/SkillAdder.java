package dev.tenon.setup.skills;

import dev.tenon.setup.skills.content.SkillCandidate;
import dev.tenon.setup.skills.content.SkillOrigin;
import dev.tenon.setup.skills.registry.SkillRegistryEntry;
import dev.tenon.setup.skills.registry.SkillRegistrySearch;
import dev.tenon.setup.skills.scan.SkillScanResult;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.system.TenonException;
import dev.tenon.text.LineWrapper;
import dev.tenon.workflow.QuestionTextBuilder;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Installs skills from a given origin, or those that the user picks from a search's results. */
record SkillAdder(WorkflowContext context, SkillInstallOptions skillInstallOptions) {
  /** Wraps the list in a record, so that the journal can store it. */
  @StoredAs("Outcomes")
  record Outcomes(List<SkillInstallOutcome> all) {}

  List<SkillInstallOutcome> installFrom(
      String key, SkillOrigin origin, List<String> names, String registry) {
    return SkillFetcher.withSkills(
        context,
        key,
        origin,
        names,
        found -> {
          boolean settled = found.size() == 1 || found.size() == names.size();
          var outcomes = new ArrayList<SkillInstallOutcome>();
          List<SkillCandidate> chosen = settled ? found : pick(key, origin, found);
          SkillScanResult.confirmCost(
              chosen.stream().map(SkillCandidate::read).toList(),
              context,
              key,
              skillInstallOptions.rulesOnly());
          for (SkillCandidate each : chosen) {
            outcomes.add(
                new VettingSkillInstaller(context, skillInstallOptions)
                    .vetAndInstall(
                        each.read(),
                        provenance(origin, each, registry),
                        key + "-" + (found.indexOf(each) + 1)));
          }
          return outcomes;
        });
  }

  private List<SkillCandidate> pick(String key, SkillOrigin origin, List<SkillCandidate> found) {
    var question = new QuestionTextBuilder();
    question.line(origin.displayName() + " contains several skills or agents:");
    for (int at = 0; at < found.size(); at++) {
      SkillCandidate each = found.get(at);
      question.line(
          (at + 1)
              + ". "
              + each.label()
              + "  "
              + each.kind()
              + (each.path().isEmpty() ? "" : " at " + Strings.oneLine(each.path())));
    }
    return NumberedListPicker.pick(
        context.session(), key + "-which", question.toString(), found, SkillCandidate::label);
  }

  private VettingSkillInstaller.Provenance provenance(
      SkillOrigin origin, SkillCandidate candidate, String registry) {
    if (!origin.local()) {
      return new VettingSkillInstaller.Provenance(
          origin.repository(), candidate.path(), candidate.tree().commit(), registry);
    }
    Path place =
        Path.of(origin.path() + candidate.path().substring(candidate.tree().basePath().length()));
    Path root = context.project().root();
    return new VettingSkillInstaller.Provenance(
        place.startsWith(root) ? "./" + FileOperations.relative(root, place) : place.toString(),
        "",
        "",
        "");
  }

  List<SkillInstallOutcome> installPicked(String key, SkillRegistrySearch.Result result) {
    List<SkillRegistryEntry> entries = result.suggestions();
    var question = new QuestionTextBuilder();
    result.failures().forEach(question::line);
    question.line("The registries suggest these skills. Their authors wrote the descriptions:");
    for (SkillRegistryEntry entry : entries) {
      question
          .line((entries.indexOf(entry) + 1) + ". ", entry.name(), "  " + entry.kindAndOrigin())
          .line("   " + entry.trustNote());
      if (!entry.description().isEmpty()) {
        question.line(LineWrapper.paragraph("   ", entry.description()));
      }
    }
    var outcomes = new ArrayList<SkillInstallOutcome>();
    for (SkillRegistryEntry registryEntry :
        NumberedListPicker.pick(
            context.session(),
            key + "-pick",
            question.toString(),
            entries,
            SkillRegistryEntry::name)) {
      String entryKey = key + "-" + (entries.indexOf(registryEntry) + 1);
      List<SkillInstallOutcome> done =
          context
              .history()
              .findResult(entryKey, Outcomes.class)
              .map(Outcomes::all)
              .orElseGet(() -> tryInstall(entryKey, registryEntry));
      context
          .flow()
          .once(
              entryKey,
              Outcomes.class,
              () -> new Outcomes(done.stream().map(SkillInstallOutcome::storable).toList()));
      outcomes.addAll(done);
    }
    return outcomes;
  }

  /**
   * Installs a registry entry, and turns an error into a failed outcome. A skill that cannot be
   * fetched therefore stops neither the other skills nor the command that offered it.
   */
  private List<SkillInstallOutcome> tryInstall(String key, SkillRegistryEntry registryEntry) {
    try {
      return installFrom(
          key,
          registryEntry.origin(),
          registryEntry.skill().isEmpty() ? List.of() : List.of(registryEntry.skill()),
          registryEntry.registry());
    } catch (TenonException e) {
      if (e.code() == ErrorCode.INTERRUPTED) {
        throw e;
      }
      return List.of(
          new SkillInstallOutcome(
              registryEntry.name(),
              registryEntry.kind(),
              SkillInstallOutcome.Status.FAILED,
              registryEntry.origin().displayName(),
              "",
              List.of(),
              Strings.head(Strings.oneLine(String.valueOf(e.getMessage())), 400)
                  + "\n  To try again: "
                  + registryEntry.installCommand(),
              null));
    }
  }
}
