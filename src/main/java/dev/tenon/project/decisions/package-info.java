/**
 * Reads and edits {@code .tenon/decisions.md}, which holds the product's users, constraints,
 * decisions and open questions. An idea has a file of its own in its folder until it graduates.
 * Code that only reads calls {@code DecisionRecord.read(project, scope)}.
 *
 * <p>A workflow that asks the user goes through {@code flow.DecisionRecorder}:
 *
 * <pre>{@code
 * context = context.withDecisions("design", scope); // Every model prompt now has the entries.
 * DecisionRecorder decisions = context.decisions();
 * decisions.ask(key, question, topic);              // Or reuseAnswer, then recordAnswer.
 * decisions.addUserText("", request);               // More words that a model may quote.
 * reply = flow.think(..., r -> decisions.problems(r.entries())); // Each is a ModelExtractedDecision.
 * decisions.add(reply.entries());
 * decisions.save(DecisionScope.ofFeature(name), document);
 * }</pre>
 */
package dev.tenon.project.decisions;
