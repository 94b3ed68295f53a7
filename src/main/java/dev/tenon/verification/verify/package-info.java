/**
 * Implements {@code tenon verify}. It gathers evidence from checks, gates, requirements and
 * scenarios, and decides whether a feature is ready.
 */
package dev.tenon.verification.verify;
