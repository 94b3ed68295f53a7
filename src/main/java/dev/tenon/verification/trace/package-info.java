/**
 * Implements {@code tenon trace}. It follows requirements to their tasks, commits and code, and
 * back again.
 */
package dev.tenon.verification.trace;
