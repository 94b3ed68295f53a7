package dev.tenon.discovery.design;

import dev.tenon.system.StoredAs;
import java.util.List;

/**
 * The sections of a design that follow the architecture. Each section is either filled in, mostly
 * as a table, or left out with a reason.
 */
@StoredAs("Topic")
enum DesignSectionKind {
  STACK("Stack", "with versions", "Layer", "Choice", "Why"),
  NAMING("Naming", "in code, API and data", "What", "Convention"),
  VALIDATION(
      "Input validation",
      "all that crosses a trust boundary: type, range, default, missing and empty",
      "Input",
      "Rule",
      "If it fails"),
  LIMITS(
      "Limits and edge cases", "with numbers; repeats, races, time zones", "Case", "What happens"),
  RULES("Rules", "calculations and their rounding", "Rule", "Logic", "Example"),
  STATES("State machines", "life cycles"),
  ERRORS(
      "Errors",
      "with the timeout, retries and fallback of each outside service",
      "Failure",
      "What the caller sees",
      "Recovery"),
  API(
      "API",
      "endpoints, commands or events, and who may use them",
      "Operation",
      "Request",
      "Response"),
  DATA(
      "Data model",
      "indexes and the queries that they serve, migration, retention",
      "Concern",
      "Decision"),
  SECURITY("Security", "authentication, authorisation, encryption, audit", "Concern", "Measure"),
  PERFORMANCE("Performance", "targets as numbers, caching", "Target", "How it is met"),
  OBSERVABILITY("Observability", "logs, metrics, alerts", "Signal", "Use"),
  DEPLOYMENT("Deployment", "environments, pipeline, rollback", "Step", "How");

  final String heading;
  final String hint;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  final List<String> columns;

  DesignSectionKind(String heading, String hint, String... columns) {
    this.heading = heading;
    this.hint = hint;
    this.columns = List.of(columns);
  }
}
