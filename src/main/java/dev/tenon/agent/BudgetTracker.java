package dev.tenon.agent;

import dev.tenon.project.config.Budget;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StopException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Adds up what one command has spent, and compares the total with its budget. */
final class BudgetTracker {
  private final @Nullable Budget budget;
  private TokenUsage spent = TokenUsage.NONE;
  private TokenUsage spentOnAnswers = TokenUsage.NONE;

  BudgetTracker(AgentSelector selector) {
    this.budget =
        Optional.ofNullable(selector.flags().budget())
            .flatMap(Budget::parse)
            .orElse(selector.agentSettings().budget());
  }

  void requireMeasurable(AgentSelector.Selection selection) {
    if (budget != null
        && budget.money()
        && selection.definition().price() == null
        && !selection.agent().mayReportCost()) {
      throw new InputException(
          ErrorCode.BUDGET,
          selection.name() + " does not report its cost, so a budget in money cannot be enforced",
          "give the budget in tokens, such as 500k, or set the agent's `price` in .tenon/config.yaml");
    }
  }

  synchronized void count(TokenUsage usage, boolean answered) {
    spent = spent.plus(usage);
    spentOnAnswers = answered ? spentOnAnswers.plus(usage) : spentOnAnswers;
  }

  /** Returns what is left of a budget in money, or null if there is no such budget. */
  synchronized @Nullable Double dollarsLeft() {
    return budget == null || !budget.money() ? null : Math.max(0, budget.amount() - spent.cost());
  }

  synchronized StopException spentError() {
    return new StopException(
        ErrorCode.BUDGET,
        (budget == null ? "The agent's own budget" : "The budget of " + budget)
            + " is spent: "
            + spent
            + ".",
        "run the same command again to spend the same amount once more, or raise --budget");
  }

  synchronized Optional<StopException> overBudget() {
    if (budget == null) {
      return Optional.empty();
    }
    if ((budget.money() ? spent.cost() : spent.tokens()) >= budget.amount()) {
      return Optional.of(spentError());
    }
    if ((budget.money() ? spentOnAnswers.callsWithoutCost() : spentOnAnswers.callsWithoutTokens())
        > 0) {
      return Optional.of(
          new StopException(
              ErrorCode.BUDGET,
              "The agent does not report its "
                  + (budget.money() ? "cost" : "tokens")
                  + ", so the budget of "
                  + budget
                  + " cannot be enforced.",
              budget.money()
                  ? "give the budget in tokens, set the agent's `price`, or continue without a budget"
                  : "continue without a budget"));
    }
    return Optional.empty();
  }
}
