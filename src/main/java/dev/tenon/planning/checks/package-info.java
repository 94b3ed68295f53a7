/**
 * Implements {@code tenon plan --add-checks}. A model proposes checks, files and needs for the
 * tasks that lack them, and the proposals are validated and saved.
 */
package dev.tenon.planning.checks;
