/**
 * Implements {@code tenon plan --add-checks}. A model proposes a check for each task that has none,
 * and the user approves them.
 */
package dev.tenon.planning.checks;
