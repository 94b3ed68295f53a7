/**
 * Implements the {@code tenon lessons} commands. A lesson is a note on something that went wrong,
 * which later briefs include.
 */
package dev.tenon.setup.lessons;
