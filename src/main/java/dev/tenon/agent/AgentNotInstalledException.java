package dev.tenon.agent;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;

/** Stops a command because the program of a built-in agent is missing. */
public final class AgentNotInstalledException extends StopException {
  public AgentNotInstalledException(String cause, String remedy) {
    super(ErrorCode.AGENT_FAILED, cause, remedy);
  }
}
