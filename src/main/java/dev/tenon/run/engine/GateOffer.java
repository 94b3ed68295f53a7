package dev.tenon.run.engine;

import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.project.config.ProposedGates;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Offers proposed gates in an approval prompt, and records the user's agreement for this clone. */
public record GateOffer(Project project, ProposedGates proposed) {
  /**
   * Returns the paragraph for the approval prompt, or "" if the user has already agreed to all
   * gates.
   */
  public String describe() {
    if (acceptedGates().equals(proposed)) {
      return "";
    }
    return "This project has no gate for "
        + proposed.formatList()
        + ". If you approve, every task must pass each of them that passes on the branch now."
        + " To continue without them, answer no and run `tenon config set checks.propose false`.";
  }

  public List<ApprovedCommandStore.Item> commands() {
    return Stream.concat(
            Stream.ofNullable(proposed.setup())
                .map(setup -> new ApprovedCommandStore.Item("proposed set-up", setup)),
            proposed.gates().stream()
                .map(gate -> new ApprovedCommandStore.Item("proposed gate", gate)))
        .toList();
  }

  /** Records the user's agreement. Call it once the user has approved {@link #commands}. */
  public void accept() {
    if (!proposed.isEmpty()) {
      new ApprovedCommandStore(project)
          .grant(commands().stream().map(item -> agreement(item.command())).toList());
    }
  }

  /** Returns the proposed gates that the user has agreed to, in this run or an earlier one. */
  ProposedGates acceptedGates() {
    List<String> gates = proposed.gates().stream().filter(this::isAccepted).toList();
    return gates.isEmpty()
        ? ProposedGates.NONE
        : new ProposedGates(
            gates, Optional.ofNullable(proposed.setup()).filter(this::isAccepted).orElse(null));
  }

  private boolean isAccepted(String command) {
    return new ApprovedCommandStore(project).areApproved(List.of(agreement(command)));
  }

  // This is a separate item, because approving a command as a check does not
  // make it wanted as a gate.
  private static ApprovedCommandStore.Item agreement(String command) {
    return new ApprovedCommandStore.Item("agreement", "\0proposed\0" + command);
  }
}
