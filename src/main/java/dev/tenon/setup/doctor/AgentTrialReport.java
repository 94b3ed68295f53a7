package dev.tenon.setup.doctor;

import dev.tenon.agent.TokenUsage;
import dev.tenon.setup.doctor.DoctorReport.Finding;
import dev.tenon.setup.doctor.DoctorReport.Level;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import java.util.List;
import java.util.stream.Stream;

/**
 * The result of {@code doctor --try}: the usual findings, and those about one real call of an
 * agent.
 */
public record AgentTrialReport(DoctorReport doctor, String agent, Result result) implements Report {
  /** One finding each for login, edit, command and json, and what the call has spent. */
  public record Result(List<Finding> findings, TokenUsage usage) {
    static Result noAnswer(String cause, String remedy, TokenUsage usage) {
      return new Result(
          Stream.concat(
                  Stream.of(new Finding("login", Level.ERROR, cause, remedy)),
                  Stream.of("edit", "command", "json")
                      .map(
                          subject ->
                              new Finding(
                                  subject,
                                  Level.ABSENT,
                                  "not tried, because the agent did not respond",
                                  "")))
              .toList(),
          usage);
    }
  }

  /** Returns the usual findings, followed by those of the call. */
  public DoctorReport combined() {
    return new DoctorReport(
        Stream.concat(doctor.findings().stream(), result.findings.stream()).toList(),
        doctor.agents());
  }

  @Override
  public boolean ok() {
    return combined().ok();
  }

  @Override
  public Json json() {
    Json trial = new Json().put("agent", agent);
    result.findings.forEach(
        finding ->
            trial.put(
                finding.subject(),
                finding.level() == Level.ABSENT
                    ? Json.NULL
                    : (Object) (finding.level() == Level.OK)));
    return combined().json().put("trial", trial.put("usage", result.usage.json()));
  }
}
