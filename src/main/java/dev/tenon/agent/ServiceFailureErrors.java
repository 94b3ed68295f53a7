package dev.tenon.agent;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;

/** Turns a failure of an agent's service into the error that stops the command, with its remedy. */
final class ServiceFailureErrors {
  private ServiceFailureErrors() {}

  static StopException of(
      AgentSelector.Selection candidate, AgentServiceFailure serviceFailure, Agent.Reply reply) {
    String name = candidate.name();
    String again = "; then run the same command again";
    return switch (serviceFailure.kind()) {
      case LOGIN ->
          new StopException(
              ErrorCode.LOGIN,
              name + " is not logged in: " + serviceFailure.message(),
              candidate.agent().loginAdvice() + again);
      case LIMIT ->
          new StopException(
              ErrorCode.USAGE_LIMIT,
              name
                  + " has reached a limit"
                  + (serviceFailure.reset() == null
                      ? ""
                      : " that resets at " + AgentThrottle.formatTime(serviceFailure.reset()))
                  + ": "
                  + serviceFailure.message(),
              "run the same command again later, with a longer --wait, or with another agent");
      case OUTAGE ->
          new StopException(
              ErrorCode.SERVICE_DOWN,
              name + " cannot reach its service: " + serviceFailure.message(),
              "run the same command again later, or with another agent");
      case NO_CREDIT ->
          new StopException(
              ErrorCode.AGENT_FAILED,
              name + " has no credit left: " + serviceFailure.message(),
              "add credit to the account, or raise its spending cap" + again);
      case DECLINED ->
          new StopException(
              ErrorCode.AGENT_FAILED,
              name + " declined the request: " + serviceFailure.message(),
              "choose another model with --model, or another agent");
      case CONTEXT_FULL ->
          new StopException(
              ErrorCode.AGENT_FAILED,
              name
                  + " cannot fit the request into its model's context: "
                  + serviceFailure.message(),
              "choose a model with a larger context with --model, or give it less to read");
      case OVER_BUDGET ->
          throw new IllegalArgumentException("a spent budget is not a failure of the service");
      case REFUSED ->
          new StopException(
              ErrorCode.AGENT_FAILED,
              name + " was refused by its service: " + serviceFailure.message(),
              "check the account, and the model's name and address" + again);
      case CANNOT_START, NOT_INSTALLED ->
          new StopException(
              ErrorCode.AGENT_FAILED,
              name + " cannot start: " + Strings.tail(reply.output(), 1500).strip(),
              "install it, or correct its command" + again);
    };
  }
}
